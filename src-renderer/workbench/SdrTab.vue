<template>
  <BenchLayout label="Your SDRs" v-bind="state">
    <template #inputs>
      <div class="stack sizes">
        <ValueField v-model="workbench.bench.size" label="Size in bits" :problem="problemOf('size')" />
        <ValueField
          v-model="workbench.random.activeBits"
          label="Active in a random SDR"
          :problem="randomProblem"
          @update:model-value="randomProblem = undefined"
        />
      </div>
      <SdrEntry
        v-for="(_, at) in sdrs"
        :key="at"
        v-model:name="sdrs[at].name"
        v-model:text="sdrs[at].text"
        :letter="letterOf(at)"
        :count="state.stale ? undefined : result?.counts[at]"
        :problem="problemOf(`sdrs.${at}`)"
        :actions="actionsFor(at)"
      />
      <div class="row adders">
        <NButton size="small" :disabled="isFull" @click="act(addRandom)">Add random</NButton>
        <MenuButton :items="additions">
          <NButton size="small" :disabled="isFull"
            >Add other<ChevronDown :size="14" class="chevron"
          /></NButton>
        </MenuButton>
      </div>
      <p class="hint">Type or paste the active bits, such as 3, 17, 40-45, or a 0 or 1 for every bit.</p>
      <RunSdrDialog
        v-if="workbench.choosingRun"
        @close="workbench.choosingRun = false"
        @take="(sdr) => act(() => takeFromRun(sdr))"
      />
    </template>
    <ResultsView v-if="result" v-model:controls="workbench.controls" :view="result.view" />
  </BenchLayout>
</template>

<script setup lang="ts">
import { ChevronDown } from '@lucide/vue';
import { NButton } from 'naive-ui';
import { computed, ref } from 'vue';
import type { Bench, RunSdrs } from '../lab/types';
import MenuButton, { type MenuItem } from '../components/MenuButton.vue';
import { useAction } from '../composables/use-action';
import { useUndo } from '../composables/use-undo';
import { call } from '../lab/client';
import ResultsView from '../panels/ResultsView.vue';
import BenchLayout from './BenchLayout.vue';
import RunSdrDialog from './RunSdrDialog.vue';
import SdrEntry from './SdrEntry.vue';
import { useAnswer } from './use-answer';
import ValueField from './ValueField.vue';
import { useWorkbench } from './workbench-store';

type Entry = Bench['sdrs'][number];

const MAX_NAME = 200;

const { maxSdrs } = defineProps<{ maxSdrs: number }>();
const workbench = useWorkbench();
const { act } = useAction();
const offerUndo = useUndo();
const randomProblem = ref<string>();
const sdrs = computed(() => workbench.bench.sdrs);
const isFull = computed(() => sdrs.value.length >= maxSdrs);
const letterOf = (at: number) => String.fromCharCode('A'.charCodeAt(0) + at);

const { result, problemOf, state } = useAnswer(
  () => ({ ...workbench.bench, controls: workbench.controls }),
  (input) => call('workbench.sdrs', input),
);

/** What is added is compared at once. */
function add(entry: Entry): void {
  if (isFull.value) throw new Error(`The workbench holds at most ${maxSdrs} SDRs. Remove one first.`);
  workbench.controls.second = letterOf(sdrs.value.push({ ...entry }) - 1);
}

/** The letters move, so the comparison starts over. */
function replaceBench(bench: Bench, done: string): void {
  const before = { bench: workbench.bench, controls: workbench.controls };
  const { first, second, ...controls } = workbench.controls;
  Object.assign(workbench, { bench, controls });
  offerUndo(done, () => Object.assign(workbench, before));
}

async function randomText(): Promise<string | undefined> {
  workbench.random.seed++;
  const answer = await call('workbench.random', { size: workbench.bench.size, ...workbench.random });
  randomProblem.value = answer.problems.find(({ key }) => key === 'activeBits')?.message;
  return answer.result;
}

async function addRandom(): Promise<void> {
  const text = await randomText();
  if (text !== undefined) add({ name: 'Random', text });
}

function takeFromRun({ name, size, bits }: RunSdrs['sdrs'][number]): void {
  workbench.choosingRun = false;
  const entry = { name: name.slice(0, MAX_NAME), text: bits.join(', ') };
  if (String(size) === workbench.bench.size.replace(/\D/g, '')) return add(entry);
  replaceBench(
    { size: String(size), sdrs: [entry] },
    `It has ${size} bits, so it replaces the SDRs of another size.`,
  );
}

const additions = computed((): MenuItem[] => [
  { label: 'An empty one, to type or paste into', action: () => add({ name: '', text: '' }) },
  { label: 'From a run…', action: () => (workbench.choosingRun = true) },
  ...(state.value.stale ? [] : (result.value?.derived ?? [])).map((entry) => ({
    label: entry.name,
    action: () => add(entry),
  })),
]);

function actionsFor(at: number): MenuItem[] {
  const { size } = workbench.bench;
  const entry = sdrs.value[at];
  const rewrite = (as: 'indices' | 'digits') => async () => {
    entry.text = await call('workbench.rewrite', { size, text: entry.text, as });
  };
  const remove = () => replaceBench({ size, sdrs: sdrs.value.toSpliced(at, 1) }, `Removed ${letterOf(at)}.`);
  return [
    { label: 'Write as indices', action: rewrite('indices') },
    { label: 'Write as 0s and 1s', action: rewrite('digits') },
    ...(sdrs.value.length > 1 ? [{ label: 'Remove', action: remove }] : []),
  ];
}
</script>

<style scoped>
.sizes {
  gap: 6px;
}

.adders > * {
  flex: 1;
}

.chevron {
  margin-left: 6px;
}
</style>
