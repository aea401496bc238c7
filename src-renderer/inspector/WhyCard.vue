<template>
  <PanelCard :panel="panel">
    <div class="cells" :class="{ many: cells.length > 8 }" role="group" aria-label="The column's cells">
      <button
        v-for="(each, at) in cells"
        :key="at"
        type="button"
        class="plain-button"
        :style="{ '--cell': colourOf(each) }"
        :aria-pressed="at === cell"
        :aria-label="describe(each, at)"
        :title="describe(each, at)"
        @click="cell = at"
      >
        {{ at }}
      </button>
    </div>
    <p class="answer">{{ answerOn(frame, cell) }}</p>

    <template v-if="!frame.skipped">
      <SegmentDiagram :frame="frame" :cell="cell" :colour="colourOf(cells[cell])" />
      <p class="hint key">
        <span><i class="heard" />Heard</span>
        <span><i class="weak" />Active, but too weak</span>
        <span><i />Silent</span>
      </p>
      <p class="hint terms">
        A <b>segment</b> is a branch that knows one context. Its <b>synapses</b> listen to cells; height is
        <b>permanence</b>, or strength.
      </p>

      <dl>
        <dt class="hint">
          {{ segment?.support ? 'The cells that it heard stood for' : 'The step before was' }}
        </dt>
        <dd data-about="previous">
          <OccasionText v-if="frame.previous" :occasion="frame.previous" />
          <template v-else>Nothing: this is a beginning.</template>
        </dd>
        <template v-if="chosenState(frame).key === 'bursting'">
          <dt class="hint">What the memory expected instead</dt>
          <dd data-about="expected">
            <OccasionText v-if="frame.expected[0]" :occasion="frame.expected[0]" />
            <template v-else>{{ nothingExpected(frame) }}</template>
          </dd>
        </template>
        <template v-else-if="segment?.listensFor">
          <dt class="hint">The segment listens for input like</dt>
          <dd data-about="listens"><OccasionText :occasion="segment.listensFor" /></dd>
        </template>
      </dl>
    </template>
  </PanelCard>
</template>

<script setup lang="ts">
import { computed } from 'vue';
import type { CellDetail, Frame, TablePanel } from '../lab/types';
import PanelCard from '../panels/PanelCard.vue';
import { chosenState } from './column-states';
import { answerOn, counted, nothingExpected, questionOn } from './explanation';
import OccasionText from './OccasionText.vue';
import SegmentDiagram from './SegmentDiagram.vue';

const { frame } = defineProps<{ frame: Frame }>();
const cell = defineModel<number>('cell', { required: true });

const cells = computed(() => frame.column.cells);
const segment = computed(() => cells.value[cell.value].segment);

const panel = computed((): TablePanel => ({
  type: 'table',
  id: 'why',
  title: questionOn(frame),
  help:
    cells.value.length > 1
      ? 'Each of its cells is this input in another context.'
      : 'It has one cell, so it recalls just one step.',
  columns: ['from_column', 'from_cell', 'permanence', 'connected', 'active'].map((title) => ({ title })),
  rows: (segment.value?.synapses ?? []).map(({ presynapticCell: from, permanence, connected, active }) => ({
    cells: [
      Math.floor(from / cells.value.length),
      from % cells.value.length,
      permanence,
      +connected,
      +active,
    ],
  })),
}));

function colourOf({ predicted, active }: CellDetail): string {
  return `var(--${predicted ? (active ? 'green' : 'sky') : active ? 'red' : 'faint'})`;
}

function describe({ predicted, active, winner, segmentCount }: CellDetail, at: number): string {
  const facts = [
    predicted && 'predicted',
    active && 'active',
    winner && 'winner',
    counted(segmentCount, 'segment'),
  ];
  return `Cell ${at}: ${facts.filter(Boolean).join(', ')}`;
}
</script>

<style scoped>
.cells {
  display: flex;
  flex-wrap: wrap;
  gap: 6px;
}

.cells button {
  width: 26px;
  height: 26px;
  border: 2px solid var(--cell);
  border-radius: 50%;
  background: color-mix(in srgb, var(--cell) 20%, var(--paper));
  font-size: 11.5px;
  line-height: 1;
  text-align: center;
}

.many {
  display: grid;
  grid-template-columns: repeat(auto-fill, minmax(18px, calc(100% / 16 - 3px)));
  gap: 3px;
}

.many button {
  width: min(100%, 26px);
  height: auto;
  aspect-ratio: 1;
  border-width: 1.5px;
  font-size: 9.5px;
}

.cells [aria-pressed='true'] {
  box-shadow:
    0 0 0 1.5px var(--paper),
    0 0 0 3px var(--ink);
  font-weight: 650;
}

.answer {
  min-height: 61px;
  margin: 8px 0 6px;
}

.key {
  display: flex;
  flex-wrap: wrap;
  gap: 0 14px;
  margin-top: 4px;
}

.key i {
  display: inline-block;
  width: 9px;
  height: 9px;
  margin-right: 5px;
  border-radius: 50%;
  background: var(--faint);
}

.key .heard {
  background: var(--ink);
}

.key .weak {
  border: 1.5px solid var(--ink);
  background: none;
}

.terms {
  margin-top: 6px;
}

b {
  color: var(--ink);
  font-weight: 500;
}

dl {
  margin: 10px 0 0;
  padding-top: 4px;
  border-top: 1px solid var(--wash);
}

dt {
  margin-top: 4px;
}

dd {
  margin: 0;
  font-size: 13px;
}
</style>
