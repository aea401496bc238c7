<template>
  <div class="stack">
    <div class="grids" :style="{ '--least-width': panel.grids.length > 4 ? '130px' : '170px' }">
      <figure v-for="(grid, at) in panel.grids" :key="at">
        <GridCanvas :grid="grid" :scale="panel.scale" :label="grid.caption ?? panel.title" />
        <figcaption v-if="grid.caption" class="hint">{{ grid.caption }}</figcaption>
      </figure>
    </div>
    <ColourLegend :scale="panel.scale" />
  </div>
</template>

<script setup lang="ts">
import type { GridPanel } from '../lab/types';
import ColourLegend from './ColourLegend.vue';
import GridCanvas from './GridCanvas.vue';

defineProps<{ panel: GridPanel }>();
</script>

<style scoped>
.grids {
  display: grid;
  grid-template-columns: repeat(auto-fit, minmax(min(100%, var(--least-width)), 1fr));
  gap: 12px;
}

figure {
  min-width: 0;
  margin: 0;
}

figcaption {
  margin-top: 4px;
  overflow-wrap: anywhere;
  text-align: center;
}
</style>
