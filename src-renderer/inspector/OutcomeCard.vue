<template>
  <PanelCard :panel="panel" class="outcome">
    <ChoiceInput
      v-if="outcomes.length > 1"
      v-model="label"
      :choices="choices"
      aria-label="Horizon"
      class="horizon"
    />
    <FigureList :figures="outcome.figures" :across="Boolean(outcome.chart)" />
    <ChartView v-if="panel.type === 'chart'" :panel="panel" />
  </PanelCard>
</template>

<script setup lang="ts">
import { computed, ref } from 'vue';
import type { Outcome, Panel } from '../lab/types';
import ChoiceInput from '../components/ChoiceInput.vue';
import ChartView from '../panels/ChartView.vue';
import PanelCard from '../panels/PanelCard.vue';
import FigureList from './FigureList.vue';

const { outcomes } = defineProps<{ outcomes: Outcome[] }>();
const label = ref(outcomes[0].label);

const choices = computed(() => outcomes.map((each) => ({ value: each.label, label: each.label })));
const outcome = computed(() => outcomes.find((each) => each.label === label.value) ?? outcomes[0]);
const panel = computed((): Panel => {
  const { title, help, chart, figures } = outcome.value;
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
.outcome {
  position: relative;
}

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

.outcome .horizon {
  position: absolute;
  top: 9px;
  right: 42px;
  height: 24px;
  font-size: 12.5px;
}
</style>
