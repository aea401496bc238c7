<template>
  <BenchLayout label="Sizes" v-bind="state">
    <template #inputs>
      <ValueField
        v-for="{ key, stops, ...field } in fields"
        :key="key"
        v-bind="field"
        v-model="capacity[key]"
        :stops="stops.map(String)"
        :place="stops.findLastIndex((stop) => stop <= numberIn(key))"
        :problem="problemOf(key)"
        @slid="pullWithinBounds"
      />
    </template>
    <ResultsView v-if="result" :view="result.view" :controls="{}" />
  </BenchLayout>
</template>

<script setup lang="ts">
import { computed } from 'vue';
import { clamp } from '../../src-main/common/statistics';
import { call } from '../lab/client';
import ResultsView from '../panels/ResultsView.vue';
import BenchLayout from './BenchLayout.vue';
import { useAnswer } from './use-answer';
import ValueField from './ValueField.vue';
import { useWorkbench } from './workbench-store';

const SIZES = Array.from({ length: 13 }, (_, step) => 16 * 2 ** step);
const MOST_SLID = 200;
const BOUNDS = [
  ['activeBits', 'size'],
  ['threshold', 'activeBits'],
  ['sample', 'activeBits'],
] as const;

const { capacity } = useWorkbench();
const { result, problemOf, state } = useAnswer(
  () => capacity,
  (input) => call('workbench.capacity', input),
);

type Key = keyof typeof capacity;
const numberIn = (key: Key) => Number(capacity[key].replace(/\D/g, ''));

/** A slider takes along the values that it bounds, so that sliding never ends in a complaint. */
function pullWithinBounds(): void {
  for (const [key, bound] of BOUNDS) {
    if (numberIn(bound) > 0 && numberIn(key) > numberIn(bound)) capacity[key] = capacity[bound];
  }
}

/** From 1, in even steps. */
function upTo(last: number): number[] {
  const count = clamp(last, 1, MOST_SLID);
  return Array.from({ length: count }, (_, at) => Math.ceil(((at + 1) * last) / count));
}

const fields = computed((): { key: Key; label: string; help: string; stops: number[] }[] => [
  { key: 'size', label: 'Size', help: 'How many bits an SDR has in all.', stops: SIZES },
  {
    key: 'activeBits',
    label: 'Active bits',
    help: 'How many are on: in HTM, about 2%.',
    stops: upTo(Math.min(MOST_SLID, numberIn('size'))),
  },
  {
    key: 'threshold',
    label: 'Threshold',
    help: 'Two SDRs match when they share at least this many bits.',
    stops: upTo(numberIn('activeBits')),
  },
  {
    key: 'sample',
    label: 'Subsample',
    help: 'A cell need not store all the active bits of an SDR to recognise it. It stores this many.',
    stops: upTo(numberIn('activeBits')),
  },
  {
    key: 'union',
    label: 'SDRs in a union',
    help: 'A union lays several SDRs over each other. Each of them still matches it, but so do more unrelated ones.',
    stops: upTo(MOST_SLID / 2),
  },
]);
</script>
