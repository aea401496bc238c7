<template>
  <DialogCard title="Take an SDR from a run" @close="emit('close')">
    <ScreenState v-if="!runs.all" :error="runs.error" />
    <ScreenState
      v-else-if="offered.length === 0"
      empty="No run has SDRs yet. Try an example on the start screen."
    />
    <template v-else>
      <label class="row">
        <b>Run</b>
        <ChoiceInput class="grow" :choices="choices" :model-value="run.id" @update:model-value="chooseRun" />
      </label>
      <ValueField
        v-model="place.row"
        :label="rowName ?? 'Row'"
        :help="found && `From 0 to ${formatNumber(found.rows - 1)}.`"
        :problem="error"
        :stops="stops"
        :place="Math.round(Number(place.row) / stride)"
      />
      <ScreenState v-if="!found && !error" />
      <div v-for="(sdr, at) in found?.sdrs" :key="at" class="row">
        <span class="grow ellipsis">{{ sdr.name }}</span>
        <span class="hint">{{ formatNumber(sdr.bits.length) }} of {{ formatNumber(sdr.size) }} bits on</span>
        <NButton
          size="small"
          :disabled="loading || Boolean(error)"
          :aria-label="`Take ${sdr.name}`"
          @click="take(sdr)"
        >
          Take
        </NButton>
      </div>
    </template>
  </DialogCard>
</template>

<script setup lang="ts">
import { NButton } from 'naive-ui';
import { computed } from 'vue';
import { formatNumber } from '../../src-main/common/format';
import type { RunSdrs, RunSummary } from '../lab/types';
import { useLoader } from '../composables/use-loader';
import { formatDate } from '../format';
import { call } from '../lab/client';
import { useApp } from '../stores/app';
import { useRuns } from '../stores/runs';
import { useWorkbench } from './workbench-store';
import ChoiceInput from '../components/ChoiceInput.vue';
import DialogCard from '../components/DialogCard.vue';
import ScreenState from '../components/ScreenState.vue';
import ValueField from './ValueField.vue';

type RunSdr = RunSdrs['sdrs'][number];

const MAX_STOPS = 500;

const emit = defineEmits<{ close: []; take: [sdr: RunSdr] }>();
const app = useApp();
const runs = useRuns();
const place = useWorkbench().runPlace;

const kindOf = (name?: string) => app.kinds.find((kind) => kind.name === name);

const offered = computed((): Pick<RunSummary, 'id' | 'name' | 'kind' | 'createdAt'>[] => {
  const listed = runs.all?.filter(({ kind }) => kindOf(kind)?.sdrRowName ?? kindOf(kind)?.canInspect) ?? [];
  // The inspector also links here from a sweep's trials, which the list of runs leaves out.
  const isLinked = place.id !== '' && !listed.some(({ id }) => id === place.id);
  return isLinked ? [{ id: place.id, name: place.id }, ...listed] : listed;
});
const choices = computed(() =>
  offered.value.map(({ id, name, kind, createdAt }) => ({
    value: id,
    label: [name, app.kindTitle(kind), createdAt && formatDate(createdAt)].filter(Boolean).join(' · '),
  })),
);
const run = computed(() => offered.value.find(({ id }) => id === place.id) ?? offered.value[0]);
/** Absent for a kind that lists no SDRs. Its run is replayed, as in the inspector. */
const rowName = computed(() => kindOf(run.value?.kind)?.sdrRowName);
const isListed = computed(() => rowName.value !== undefined);
const chooseRun = (id: string) => Object.assign(place, { id, row: '0' });

/** Its own value, so that a refreshed list of runs does not load the SDRs again. */
const runId = computed((): string | undefined => run.value?.id);

const {
  value: found,
  error,
  loading,
} = useLoader(
  () => ({ id: runId.value, text: place.row }),
  async ({ id, text }): Promise<RunSdrs | undefined> => {
    if (id === undefined) return undefined;
    if (!/^\s*\d{1,15}\s*$/.test(text)) throw new Error('Must be a whole number, counted from 0.');
    return call(isListed.value ? 'workbench.runSdrs' : 'inspector.sdrs', { id, row: Number(text) });
  },
);

const stride = computed(() => Math.max(1, Math.ceil((found.value?.rows ?? 1) / MAX_STOPS)));
const stops = computed(() =>
  Array.from({ length: Math.ceil((found.value?.rows ?? 1) / stride.value) }, (_, stop) =>
    String(stop * stride.value),
  ),
);

function take(sdr: RunSdr): void {
  emit('take', isListed.value ? sdr : { ...sdr, name: `${sdr.name}, row ${Number(place.row)}` });
}
</script>

<style scoped>
b {
  margin-right: 6px;
  font-weight: 500;
}
</style>
