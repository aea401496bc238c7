<template>
  <PanelCard :panel="panel">
    <div class="map">
      <GridCanvas
        :grid="panel.grids[0]"
        :scale="panel.scale"
        label="Columns. The arrow keys choose one."
        :picked="frame.column.index"
        :max-height="360"
        pickable
        @update:picked="pinned = $event"
      />
      <svg :viewBox="`0 0 ${width} ${Math.ceil(frame.columnCount / width)}`" aria-hidden="true">
        <g v-for="(link, at) in links" :key="at" :class="{ weak: !link.connected }">
          <path :d="link.path" />
          <circle :cx="link.x" :cy="link.y" r="0.3" />
        </g>
      </svg>
    </div>
    <p class="hint choice">
      <span class="grow">Lines: what the chosen cell heard from the step before.</span>
      <NButton v-if="pinned !== undefined" size="tiny" secondary @click="pinned = undefined">Unpin</NButton>
    </p>

    <p class="verdict">{{ verdictOn(frame) }}</p>
    <ul class="states">
      <li v-for="state in states" :key="state.key" :data-state="state.key">
        <i :style="{ background: colourOf(state) }" />
        <b>{{ formatNumber(frame.columns[state.key].length) }}</b>
        <span>{{ state.name }}</span>
        <span class="hint ellipsis">{{ state.help }}</span>
      </li>
    </ul>

    <h4 class="hint">What the predicted columns stood for</h4>
    <ul class="expected">
      <li v-for="(lookalike, at) in frame.expected" :key="at">
        <span class="hint share" :title="`${lookalike.shared} of its ${lookalike.of} columns were predicted`">
          {{ lookalike.shared }}/{{ lookalike.of }}
        </span>
        <OccasionText :occasion="lookalike" />
      </li>
      <li v-if="frame.expected.length === 0">{{ nothingExpected(frame) }}</li>
    </ul>
  </PanelCard>
</template>

<script setup lang="ts">
import { NButton } from 'naive-ui';
import { computed } from 'vue';
import { formatNumber } from '../../src-main/common/format';
import type { Frame, GridPanel } from '../lab/types';
import { useApp } from '../stores/app';
import { COLUMN_STATES, columnStates } from './column-states';
import { nothingExpected, verdictOn } from './explanation';
import { gridWidth, labelledScale } from './input-panels';
import GridCanvas from '../panels/GridCanvas.vue';
import PanelCard from '../panels/PanelCard.vue';
import OccasionText from './OccasionText.vue';

/** How far a line bows out, as a share of its length. */
const BOW = 0.16;
const ASPECT = 1.7;

const { frame, cell } = defineProps<{ frame: Frame; cell: number }>();
const pinned = defineModel<number | undefined>('pinned');
const app = useApp();
const states = COLUMN_STATES.filter((state) => state.key !== 'quiet');

const colourOf = ({ colour, alpha }: (typeof COLUMN_STATES)[number]) => app.colours[colour] + alpha;
const width = computed(() => gridWidth(frame.columnCount, ASPECT));

const panel = computed((): GridPanel => ({
  type: 'grids',
  id: 'columns',
  title: `${formatNumber(frame.columnCount)} columns`,
  help: frame.column.pool
    ? 'The pooler activates the few that fit the input best. Click one.'
    : 'Without a pooler, each input bit is a column. Click one.',
  grids: [{ columns: width.value, values: columnStates(frame) }],
  scale: labelledScale(Object.fromEntries(COLUMN_STATES.map((state) => [state.name, colourOf(state)]))),
}));

const centreOf = (column: number) => [(column % width.value) + 0.5, Math.floor(column / width.value) + 0.5];

const links = computed(() => {
  const { index, cells } = frame.column;
  const [toX, toY] = centreOf(index);
  const heard = frame.skipped ? [] : (cells[cell].segment?.synapses.filter(({ active }) => active) ?? []);
  return heard.map(({ presynapticCell, connected }) => {
    const [x, y] = centreOf(Math.floor(presynapticCell / cells.length));
    const bend = [(x + toX) / 2 + BOW * (toY - y), (y + toY) / 2 - BOW * (toX - x)];
    return { x, y, connected, path: `M${x} ${y} Q${bend.join(' ')} ${toX} ${toY}` };
  });
});
</script>

<style scoped>
.map {
  position: relative;
}

svg {
  position: absolute;
  inset: 0;
  width: 100%;
  height: 100%;
  fill: var(--ink);
  pointer-events: none;
}

path {
  fill: none;
  stroke: var(--ink);
  stroke-opacity: 0.36;
  vector-effect: non-scaling-stroke;
}

.weak {
  fill: var(--muted);
}

.weak path {
  stroke-dasharray: 2 3;
}

.choice {
  display: flex;
  align-items: center;
  gap: 8px;
  min-height: 26px;
}

.verdict {
  margin: 6px 0 4px;
  font-weight: 600;
}

ul {
  margin: 0;
  padding: 0;
  list-style: none;
}

.states li {
  display: grid;
  grid-template-columns: 10px 36px 112px minmax(0, 1fr);
  align-items: baseline;
  gap: 0 8px;
  font-size: 13px;
}

.states i {
  height: 10px;
  border-radius: 2px;
}

.states b {
  font-variant-numeric: tabular-nums;
  font-weight: 600;
  text-align: right;
}

h4 {
  margin: 10px 0 2px;
  padding-top: 8px;
  border-top: 1px solid var(--wash);
  font-weight: 400;
}

.expected {
  min-height: 60px;
  font-size: 13px;
}

.expected li {
  display: flex;
  align-items: baseline;
  gap: 8px;
}

.share {
  flex: none;
  min-width: 38px;
  font-variant-numeric: tabular-nums;
}
</style>
