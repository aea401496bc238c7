<template>
  <div class="stack section">
    <h2 v-if="section.title">{{ section.title }}</h2>
    <ControlBar
      v-if="section.controls?.length"
      :controls="section.controls"
      :values="values"
      @control="emit('control', $event)"
    />
    <div class="panels">
      <PanelCard
        v-for="panel in section.panels"
        :key="panel.id"
        :panel="panel"
        :class="panel.width"
        @control="emit('control', $event)"
      />
    </div>
  </div>
</template>

<script setup lang="ts">
import type { ControlValues, Section } from '../lab/types';
import ControlBar from './ControlBar.vue';
import PanelCard from './PanelCard.vue';

const { values = {} } = defineProps<{ section: Section; values?: ControlValues }>();
const emit = defineEmits<{ control: [values: ControlValues] }>();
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
</style>
