<template>
  <PageFrame :title="run?.summary.name ?? 'Run'" :manual="run?.manual">
    <template v-if="run" #badge>
      <StatusTag :status="run.summary.status" :is-live="run.summary.isLive" role="status" />
    </template>
    <template v-if="run" #subtitle>
      <template v-if="parentId"
        ><RouterLink :to="runRoute(parentId)" class="up">Its sweep</RouterLink> ·
      </template>
      <span :title="run.folder">{{ facts }}</span>
    </template>
    <template v-if="run" #actions>
      <TabStrip v-model="tab" label="Part of the run" :choices="TABS" class="tabs" />
      <RunActions :id="id" :run="run" :view="request" :cursor="cursor" />
    </template>

    <ScreenState v-if="runError || !run" title="This run cannot be opened" :error="runError">
      <NButton @click="$router.push('/runs')">Back to the runs</NButton>
    </ScreenState>
    <template v-else>
      <LiveStatus
        v-if="live"
        :id="id"
        v-model:extent="extent"
        :run="run"
        :live="live"
        :is-paused="isPaused"
        @follow="cursor.range = cursor.row = undefined"
      />
      <RunProgress v-else-if="active" :progress="progress" :waiting="run.summary.status === 'waiting'" />
      <NoticeBox
        v-if="!active && run.record.status !== 'finished' && (!live || run.record.error)"
        :tone="run.record.error ? 'bad' : 'caution'"
        role="alert"
      >
        {{ ending }}
      </NoticeBox>
      <NoticeBox v-if="refusal" tone="bad" role="alert">{{ refusal }}</NoticeBox>
      <RunText
        v-if="tab !== 'results'"
        :id="id"
        :key="tab"
        :file="tab"
        :revision="run.record.timing.seconds"
      />
      <ScreenState v-else-if="viewError || !view" title="The results cannot be shown" :error="viewError" />
      <ResultsView v-else v-model:controls="controls" :view="view">
        <p v-if="run.summary.notes" class="card notes">{{ run.summary.notes }}</p>
        <WarningList :warnings="run.record.warnings" :fixes-copy="id" />
      </ResultsView>
    </template>
  </PageFrame>
</template>

<script setup lang="ts">
import { NButton } from 'naive-ui';
import { computed, onBeforeUnmount, ref, toRef, watch } from 'vue';
import NoticeBox from '../components/NoticeBox.vue';
import PageFrame from '../components/PageFrame.vue';
import ScreenState from '../components/ScreenState.vue';
import StatusTag from '../components/StatusTag.vue';
import TabStrip from '../components/TabStrip.vue';
import WarningList from '../components/WarningList.vue';
import { formatDuration, formatNumber } from '../../src-main/common/format';
import { useLoader } from '../composables/use-loader';
import { formatDate } from '../format';
import { call, onLabEvent } from '../lab/client';
import { provideStreamCursor } from '../panels/stream-cursor';
import { runRoute } from '../router';
import { useApp } from '../stores/app';
import { useDashboards } from '../stores/dashboards';
import { isActive, useRuns } from '../stores/runs';
import LiveStatus from '../live/LiveStatus.vue';
import { useAlertRoute } from '../live/use-alert-route';
import ResultsView from '../panels/ResultsView.vue';
import RunActions from '../runs/RunActions.vue';
import RunProgress from '../runs/RunProgress.vue';
import RunText from '../runs/RunText.vue';
import { offerRunTools } from '../runs/offer-run-tools';

/** The dashboard polls, so that it also follows a run of another process. */
const POLL_MS = 400;
const TABS = [
  { value: 'results', label: 'Results' },
  { value: 'config.yaml', label: 'Config' },
  { value: 'log.txt', label: 'Log' },
] as const;

const { id } = defineProps<{ id: string }>();
const app = useApp();
const runs = useRuns();
const dashboard = useDashboards().of(id);
const cursor = provideStreamCursor(dashboard.cursor);
const tab = ref<(typeof TABS)[number]['value']>('results');
/** Why further rows were not taken. The run itself stays as it was. */
const refusal = ref<string>();
const controls = toRef(dashboard, 'controls');
const request = computed(() => ({ controls: controls.value, range: cursor.range }));

const {
  value: run,
  error: runError,
  reload: reloadRun,
} = useLoader(
  () => ({ id }),
  (input) => call('runs.get', input),
);
const live = computed(() => run.value?.record.live);
const extent = ref<'latest' | 'all'>('latest');
const active = computed(() => isActive(run.value?.summary.status));
const followsLatest = computed(() => live.value !== undefined && active.value && extent.value === 'latest');
const isPaused = computed(() => live.value !== undefined && cursor.range !== undefined);
const {
  value: view,
  error: viewError,
  loading: viewLoading,
  reload: reloadView,
} = useLoader(
  () => ({ id, view: request.value, latest: followsLatest.value }),
  (input) => call('runs.view', input),
);

const progress = computed(() => runs.progress.get(id) ?? run.value?.summary.progress);
const parentId = computed(() => (id.includes('/') ? id.split('/')[0] : undefined));

const polling = setInterval(() => active.value && !viewLoading.value && reloadRun(), POLL_MS);
onBeforeUnmount(() => clearInterval(polling));
onLabEvent((event) => {
  if (event.type === 'runs-changed' || event.type === 'run-ended') void reloadRun();
  if (event.type === 'run-ended' && event.id === id)
    refusal.value = event.problem === event.record.error ? undefined : event.problem;
});
// The record is asked for before the view, so the first view is never older than the first record.
watch(run, (now, before) => {
  // A live run's record changes only when it has news.
  const isStill =
    live.value && (isPaused.value || before?.record.timing.seconds === now?.record.timing.seconds);
  if (before && ((active.value && !isStill) || before.record.endedAt !== now?.record.endedAt))
    void reloadView();
});
useAlertRoute(id, dashboard);

offerRunTools(id, cursor, view, reloadView, () => run.value?.canInspect === true);

const facts = computed(() => {
  if (!run.value) return '';
  const { kind, data, seed, createdAt, timing } = run.value.record;
  const time = active.value ? undefined : formatDuration(timing.seconds);
  return [app.kindTitle(kind), data?.name, `seed ${seed}`, formatDate(createdAt), time]
    .filter(Boolean)
    .join(' · ');
});

const ending = computed(() => {
  const { status, error, progress: reached } = run.value?.record ?? {};
  const place = reached
    ? ` at ${formatNumber(reached.done)} of ${formatNumber(reached.total)} ${reached.unit}`
    : '';
  if (status === 'failed') return `The run failed${place}. ${error}`;
  return `The run was ${status}${place}. ${error ?? 'Resume goes on from there, and gives the same results.'}`;
});
</script>

<style scoped>
.tabs {
  flex: none;
  margin-right: 8px;
}

.notes {
  overflow-wrap: anywhere;
  white-space: pre-line;
}

.up {
  text-decoration: underline;
}
</style>
