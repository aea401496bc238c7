<template>
  <PanelCard :panel="panel" class="outcome">
    <FigureList :figures="outcome.figures" :across="Boolean(outcome.chart)" />
    <ChartView v-if="panel.type === 'chart'" :panel="panel" />
  </PanelCard>
</template>

<script setup lang="ts">
import { computed } from 'vue';
import type { Outcome, Panel } from '../lab/types';
import ChartView from '../panels/ChartView.vue';
import PanelCard from '../panels/PanelCard.vue';
import FigureList from './FigureList.vue';

const { outcome } = defineProps<{ outcome: Outcome }>();

const panel = computed((): Panel => {
  const { title, help, chart, figures } = outcome;
  if (chart) return { ...chart, id: 'outcome', title, help };
  const columns = figures.map((figure) => ({ title: figure.label }));
  return {
    type: 'table',
    id: 'outcome',
    title,
    help,
    columns,
    rows: [{ cells: figures.map(({ value }) => value) }],
  };
});
</script>

<style scoped>
/* The chart takes what height the neighbouring cards leave. */
.outcome,
.outcome > :deep(div) {
  display: flex;
  flex: 1;
  flex-direction: column;
}

.chart {
  flex-grow: 1;
}
</style>
