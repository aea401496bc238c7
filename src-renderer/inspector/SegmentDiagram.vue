<template>
  <svg :viewBox="`0 0 ${WIDTH} 128`" role="img" :aria-label="label" :style="{ '--cell': colour }">
    <line
      class="threshold"
      x1="0"
      :x2="END"
      :y1="heightOf(connectedPermanence)"
      :y2="heightOf(connectedPermanence)"
    />
    <text :x="END + 4" :y="Math.min(heightOf(connectedPermanence) + 4, BASE - 24)">connected</text>
    <g v-for="(synapse, at) in synapses" :key="at" :class="synapse.role" :data-synapse="synapse.role">
      <title>{{ synapse.title }}</title>
      <line :x1="xOf(at + 0.5)" :x2="xOf(at + 0.5)" :y1="BASE" :y2="heightOf(synapse.permanence)" />
      <circle :cx="xOf(at + 0.5)" :cy="heightOf(synapse.permanence)" :r="Math.min(4, spacing * 0.38)" />
    </g>
    <line class="segment" :class="{ absent: !segment }" :x1="xOf(0)" :x2="CELL_X" :y1="BASE" :y2="BASE" />
    <line v-if="support > 0" class="segment filled" :x1="xOf(0)" :x2="xOf(support)" :y1="BASE" :y2="BASE" />
    <path class="needed" :d="`M${xOf(0)} ${BASE + 7} v4 H${xOf(needed)} v-4`" />
    <text :x="xOf(0)" :y="BASE + 25">{{ support }} heard, {{ needed }} needed</text>
    <circle class="cell" :cx="CELL_X" :cy="BASE" r="15" />
    <text class="number" :x="CELL_X" :y="BASE + 4">{{ cell }}</text>
  </svg>
</template>

<script setup lang="ts">
import { computed } from 'vue';
import { formatNumber } from '../../src-main/common/format';
import type { Frame } from '../lab/types';

const WIDTH = 380;
const [START, END, CELL_X] = [3, 316, 356];
const [TOP, BASE] = [6, 98];
const ROLES = ['heard', 'weak', 'silent'] as const;

/** A cell's segment as a branch. Each synapse stands on it as tall as its permanence, those that count first. */
const { frame, cell } = defineProps<{ frame: Frame; cell: number; colour: string }>();

const segment = computed(() => frame.column.cells[cell].segment);
const support = computed(() => segment.value?.support ?? 0);
const needed = computed(() => frame.memory.activationThreshold);
const connectedPermanence = computed(() => frame.memory.connectedPermanence);
const label = computed(
  () => `A segment of cell ${cell}: ${support.value} synapses heard, ${needed.value} needed.`,
);

const synapses = computed(() => {
  const { length } = frame.column.cells;
  const described = (segment.value?.synapses ?? []).map(
    ({ presynapticCell, permanence, active, connected }) => ({
      permanence,
      role: ROLES[!active ? 2 : connected ? 0 : 1],
      title: `From column ${Math.floor(presynapticCell / length)}, cell ${presynapticCell % length}: permanence ${formatNumber(permanence)}`,
    }),
  );
  return described.sort(
    (a, b) => ROLES.indexOf(a.role) - ROLES.indexOf(b.role) || b.permanence - a.permanence,
  );
});

const spacing = computed(() => (END - START) / Math.max(synapses.value.length, needed.value));
const xOf = (slot: number) => START + slot * spacing.value;
const heightOf = (permanence: number) => BASE - Math.min(1, permanence) * (BASE - TOP);
</script>

<style scoped>
svg {
  display: block;
  width: 100%;
  max-height: 165px;
  overflow: visible;
}

text {
  fill: var(--muted);
  font-size: 11px;
}

g {
  fill: var(--faint);
  stroke: var(--faint);
  stroke-width: 1.2;
}

.heard {
  fill: var(--ink);
  stroke: var(--ink);
}

.weak {
  fill: var(--paper);
  stroke: var(--ink);
}

g line {
  stroke-opacity: 0.5;
}

.threshold {
  stroke: var(--faint);
  stroke-dasharray: 3 3;
}

.segment {
  stroke: var(--faint);
  stroke-linecap: round;
  stroke-width: 5;
}

.absent {
  stroke: var(--wash);
}

.filled {
  stroke: var(--cell);
}

.needed {
  fill: none;
  stroke: var(--muted);
}

.cell {
  fill: color-mix(in srgb, var(--cell) 20%, var(--paper));
  stroke: var(--cell);
  stroke-width: 3;
}

.number {
  fill: var(--ink);
  font-size: 12px;
  font-weight: 600;
  text-anchor: middle;
}
</style>
