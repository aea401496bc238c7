<template>
  <div class="fields" :class="{ scrolls }" :tabindex="scrolls ? 0 : undefined">
    <div v-for="(grid, at) in panel.grids" :key="at" :data-field="grid.caption">
      <div class="label">
        <span class="hint ellipsis" :title="grid.caption">{{ grid.caption }}</span>
        <b v-if="values" class="ellipsis" :title="values[at]">{{ values[at] }}</b>
      </div>
      <GridCanvas :grid="grid" :scale="panel.scale" :label="`${panel.title}: ${grid.caption}`" />
    </div>
  </div>
</template>

<script setup lang="ts">
import { computed } from 'vue';
import type { GridPanel } from '../lab/types';
import GridCanvas from '../panels/GridCanvas.vue';

const MOST_UNSCROLLED = 5;

/** One grid for each field of the input, under its name and its value. */
const { panel } = defineProps<{ panel: GridPanel; values?: string[] }>();
const scrolls = computed(() => panel.grids.length > MOST_UNSCROLLED);
</script>

<style scoped>
.fields {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  gap: 4px;
}

.scrolls {
  max-height: 34vh;
  overflow: hidden auto;
}

.label {
  display: flex;
  align-items: baseline;
  justify-content: space-between;
  gap: 10px;
}

b {
  font-variant-numeric: tabular-nums;
  font-weight: 600;
}

.fields :deep(.fitted) {
  justify-content: flex-start;
}
</style>
