<template>
  <section class="card live" aria-label="Live source">
    <div class="row">
      <span class="dot" :class="state.tone" />
      <b role="status">{{ state.label }}</b>
      <span class="grow hint ellipsis" :title="live.data">{{ facts }}</span>
      <NButton v-if="run.canInjectFault" size="small" @click="act(() => call('live.injectFault', { id }))">
        <template #icon><Zap :size="14" /></template>
        Inject a fault
      </NButton>
      <template v-if="isActive && !warmUp">
        <span v-if="isPaused" class="hint">Paused while zoomed</span>
        <NButton v-if="isPaused" size="small" type="primary" @click="emit('follow')">Follow again</NButton>
        <TabStrip v-else v-model="extent" label="Rows on show" :choices="EXTENTS" />
      </template>
    </div>
    <template v-if="warmUp">
      <NProgress
        type="line"
        aria-label="Warm-up"
        :percentage="Math.floor((100 * warmUp.done) / warmUp.total)"
        :show-indicator="false"
        :color="app.colours.blue"
      />
      <p class="hint">
        {{ formatNumber(warmUp.done) }} of about {{ formatNumber(warmUp.total) }} rows. The settings are
        chosen from those, and the results begin after them.
      </p>
    </template>
    <p v-if="problems" class="hint">{{ problems }}</p>
  </section>
</template>

<script setup lang="ts">
import { Zap } from '@lucide/vue';
import { NButton, NProgress } from 'naive-ui';
import { computed, onBeforeUnmount, ref } from 'vue';
import { formatCount, formatDuration, formatNumber, listSome } from '../../src-main/common/format';
import { PIPE } from '../../src-main/common/live-address';
import TabStrip from '../components/TabStrip.vue';
import { useAction } from '../composables/use-action';
import { call } from '../lab/client';
import type { LiveStatus, OutputOf } from '../lab/types';
import { useApp } from '../stores/app';

const EXTENTS = [
  { value: 'latest', label: 'Newest rows' },
  { value: 'all', label: 'All rows' },
] as const;

const { id, run, live } = defineProps<{
  id: string;
  run: OutputOf<'runs.get'>;
  live: LiveStatus;
  isPaused: boolean;
}>();
const extent = defineModel<'latest' | 'all'>('extent', { required: true });
const emit = defineEmits<{ follow: [] }>();
const app = useApp();
const { act } = useAction();

const now = ref(Date.now());
const clock = setInterval(() => (now.value = Date.now()), 500);
onBeforeUnmount(() => clearInterval(clock));

const isActive = computed(() => run.record.status === 'running');
const hasRows = computed(() => run.record.progress?.unit === 'rows');
const warmUp = computed(() => (hasRows.value ? undefined : run.record.progress));

const state = computed(() => {
  if (!isActive.value) return { tone: '', label: run.record.status === 'finished' ? 'Ended' : 'Stopped' };
  if (live.state === 'connecting') return { tone: 'waiting', label: 'Connecting' };
  if (live.state === 'lost')
    return { tone: 'bad', label: live.follow ? 'The file is missing' : 'Reconnecting' };
  if (live.silent.length > 0) return { tone: 'bad', label: `Silent: ${listSome(live.silent, 3)}` };
  return hasRows.value ? { tone: 'good', label: 'Live' } : { tone: 'waiting', label: 'Warming up' };
});

const facts = computed(() => {
  const { done = 0, total = 0 } = (hasRows.value && run.record.progress) || {};
  const age = live.lastRowAt && Math.max(0, now.value - Date.parse(live.lastRowAt)) / 1000;
  const ago =
    typeof age === 'number' && (age < 2 ? 'just now' : `${formatDuration(age).replace(/\.\d s/, ' s')} ago`);
  return [
    ago ? `last row ${ago}` : 'no row yet',
    hasRows.value && formatCount(done, 'row'),
    total > done && `${formatNumber(total - done)} waiting`,
    hasRows.value && live.warmingUp > 0 && `${formatCount(live.warmingUp, 'stream')} warming up`,
    live.data === PIPE ? 'standard input' : live.follow ? live.data.split(/[\\/]/).at(-1) : live.data,
  ]
    .filter(Boolean)
    .join(' · ');
});

const problems = computed(() =>
  [
    live.dropped && `The broker seems to have dropped ${formatCount(live.dropped, 'message')}.`,
    live.late > 0 && `${formatCount(live.late, 'row')} came late.`,
    live.covered > 0 && `${formatCount(live.covered, 'row')} had been covered already.`,
    live.skipped > 0 && `${formatNumber(live.skipped)} skipped. The latest: ${live.lastFault ?? ''}`,
  ]
    .filter(Boolean)
    .join(' '),
);
</script>

<style scoped>
.live {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  gap: 6px;
  padding: 8px 14px;
  font-variant-numeric: tabular-nums;
}

.row {
  min-height: 32px;
}

b {
  font-weight: 600;
}

.dot {
  flex: none;
  width: 9px;
  height: 9px;
  border-radius: 50%;
  background: var(--faint);
}

.good {
  background: var(--green);
}

.waiting {
  background: var(--blue);
}

.bad {
  background: var(--bad);
}
</style>
