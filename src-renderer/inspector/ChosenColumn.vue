<template>
  <h2>Column {{ frame.column.index }}</h2>
  <div class="cards">
    <section class="card facts" aria-label="The column in figures">
      <FigureList :figures="figures" />
      <OccasionText v-for="(occasion, at) in frame.column.activity.latest" :key="at" :occasion="occasion" />
    </section>
    <PanelCard v-for="panel in panels" :key="panel.id" :panel="panel">
      <FieldGrids :panel="panel" />
      <ColourLegend :scale="panel.scale" class="key" />
    </PanelCard>
  </div>
</template>

<script setup lang="ts">
import { computed } from 'vue';
import { sumOf } from '../../src-main/common/statistics';
import { formatNumber, formatPercent } from '../../src-main/common/format';
import type { Figure, Frame, PoolDetail } from '../lab/types';
import { useApp } from '../stores/app';
import { poolPanels } from './input-panels';
import ColourLegend from '../panels/ColourLegend.vue';
import PanelCard from '../panels/PanelCard.vue';
import FieldGrids from './FieldGrids.vue';
import FigureList from './FigureList.vue';
import OccasionText from './OccasionText.vue';

const { frame } = defineProps<{ frame: Frame }>();
const app = useApp();

const panels = computed(() => (frame.column.pool ? poolPanels(frame, frame.column.pool, app.colours) : []));

function poolFigures(pool: PoolDetail): Figure[] {
  const { activity } = frame.column;
  const connected = pool.permanences.filter((permanence) => permanence >= pool.connectedPermanence).length;
  return [
    {
      label: 'Overlap',
      value: formatNumber(pool.overlap),
      note: `Its connected synapses whose bit is on. The weakest active column had ${pool.lowestWinningOverlap}.`,
    },
    {
      label: 'Boost',
      value: formatNumber(pool.boost),
      note: 'Multiplies the overlap, to give idle columns a turn.',
    },
    {
      label: 'Duty cycle',
      // A pooler that has never learned keeps none, so it is counted.
      value: formatPercent(pool.dutyCycle ?? activity.count / (activity.of || 1), 1),
      note: 'How often it has been active lately.',
    },
    {
      label: 'Connected synapses',
      value: `${formatNumber(connected)} of ${formatNumber(pool.inputs.length)}`,
    },
  ];
}

function bitFigure(bit: number): Figure {
  const field = frame.fields.findLast(({ offset }) => offset <= bit) ?? frame.fields[0];
  return {
    label: 'Input bit',
    value: `${bit - field.offset} of ${field.name}`,
    note: 'No pooler stands between.',
  };
}

const figures = computed((): Figure[] => {
  const { pool, index, cells, activity } = frame.column;
  return [
    ...(pool ? poolFigures(pool) : [bitFigure(index)]),
    {
      label: 'Segments on its cells',
      value: formatNumber(sumOf(cells.map((cell) => cell.segmentCount))),
    },
    {
      label: 'Active for',
      value: `${formatNumber(activity.count)} of ${formatNumber(activity.of)} known inputs`,
      note: activity.count > 0 ? 'Such as:' : undefined,
    },
  ];
});
</script>

<style scoped>
h2 {
  margin-bottom: -4px;
}

.cards {
  display: grid;
  grid-template-columns: repeat(auto-fit, minmax(280px, 1fr));
  gap: 12px;
}

.facts {
  max-width: 620px;
  padding: 12px 14px;
}

.key {
  margin-top: 8px;
}

.key :deep(i) {
  box-shadow: inset 0 0 0 1px var(--line);
}
</style>
