<template>
  <div v-if="section.title || section.controls?.length || section.panels.length > 0" class="stack section">
    <h2 v-if="section.folded">
      <FoldButton v-model="unfolded">{{ section.title }}</FoldButton>
    </h2>
    <h2 v-else-if="section.title">{{ section.title }}</h2>
    <ControlBar
      v-if="isShown && section.controls?.length"
      :controls="section.controls"
      :values="values"
      @control="emit('control', $event)"
    />
    <div v-if="isShown" class="panels">
      <PanelCard
        v-for="panel in section.panels"
        :key="panel.id"
        :panel="panel"
        :class="panel.width"
        :stands-alone="!section.title"
        @control="emit('control', $event)"
      />
    </div>
  </div>
</template>

<script setup lang="ts">
import { computed, ref } from 'vue';
import FoldButton from '../components/FoldButton.vue';
import type { ControlValues, Section } from '../lab/types';
import ControlBar from './ControlBar.vue';
import PanelCard from './PanelCard.vue';

const { section, values = {} } = defineProps<{ section: Section; values?: ControlValues }>();
const emit = defineEmits<{ control: [values: ControlValues] }>();
const unfolded = ref(false);
const isShown = computed(() => !section.folded || unfolded.value);
</script>

<style scoped>
.section {
  gap: 10px;
}

h2 {
  margin-top: 6px;
}

/* A panel grows into whatever its line leaves free, and wraps when its share gets too narrow. */
.panels {
  display: flex;
  flex-wrap: wrap;
  gap: 14px;
}

.panels > * {
  flex: 1 1 100%;
}

.panels > .half {
  flex-basis: max(340px, 50% - 14px);
}

.panels > .third {
  flex-basis: max(250px, 33% - 14px);
}

/* The alerts stand beside the two charts before them. */
.panels:has(> [data-layout='alerts']) {
  display: grid;
  grid-template-columns: minmax(0, 1fr) clamp(290px, 28%, 420px);
}

.panels > [data-layout='alerts'] {
  grid-area: 1 / 2 / span 2;
}
</style>
