<template>
  <PageFrame title="Inspector" manual="inspector">
    <template v-if="run" #badge>
      <StatusTag
        v-if="run.summary.status !== 'finished'"
        :status="run.summary.status"
        :is-live="run.summary.isLive"
        role="status"
      />
    </template>
    <template v-if="run" #subtitle>{{ run.summary.name }} · {{ app.kindTitle(run.record.kind) }}</template>
    <template #actions>
      <ChoiceInput
        v-if="streams.length > 1 && stream !== undefined"
        :model-value="stream"
        :choices="streams"
        aria-label="Stream"
        @update:model-value="(key) => act(() => chooseStream(key))"
      />
      <ChoiceInput
        v-if="horizons.length > 1"
        :model-value="String(outcome?.horizon)"
        :choices="horizons"
        aria-label="Horizon"
        @update:model-value="horizon = Number($event)"
      />
      <NButton
        v-if="frame"
        size="small"
        @click="$router.push({ path: '/workbench', query: { run: id, row } })"
      >
        Open in the workbench
      </NButton>
      <NButton size="small" @click="$router.push(runRoute(id))">Back to the results</NButton>
    </template>

    <RowPicker
      v-if="outline && row !== undefined"
      :outline="outline"
      :row="row"
      :timeline="timeline"
      :caption="frame && (frame.caption || `Row ${formatNumber(frame.row)}`)"
      :reached="reached"
      class="picker"
      @pick="cursor.row = $event"
    />
    <ScreenState v-if="runError || error" title="The model cannot be shown" :error="runError ?? error">
      <NButton v-if="!runError" @click="retry">Try again</NButton>
    </ScreenState>
    <ScreenState
      v-else-if="outline?.rows === 0"
      title="No rows yet"
      :empty="active ? WAITING : ENDED_EARLY"
    />
    <ScreenState v-else-if="!frame || !outcome" />
    <template v-else>
      <WarningList :warnings="frame.warnings" />
      <template v-if="frame.explanation">
        <ExplanationCard :explanation="frame.explanation" :stale="reached !== undefined" />
        <div class="row sizes">
          <h2>Inside HTM</h2>
          <p class="hint">From this row’s bits to the columns, and down to one cell’s synapses.</p>
        </div>
      </template>
      <FrameView v-model:pinned="column" :frame="frame" :outcome="outcome" :stale="reached !== undefined" />
      <div class="row sizes">
        <h2>The whole model</h2>
        <p class="hint">
          At this row: {{ counted(frame.memory.segments, 'segment') }} with
          {{ counted(frame.memory.synapses, 'synapse') }}.
        </p>
      </div>
      <SectionView v-if="overTime.panels.length > 0" :section="overTime" @control="onControl" />
    </template>
  </PageFrame>
</template>

<script setup lang="ts">
import { NButton } from 'naive-ui';
import { computed, onBeforeUnmount, watch } from 'vue';
import { formatNumber } from '../../src-main/common/format';
import type { ChartPanel, ControlValues, Section } from '../lab/types';
import { useAction } from '../composables/use-action';
import { useLoader } from '../composables/use-loader';
import { counted } from '../inspector/explanation';
import { useInspection } from '../inspector/use-inspection';
import { call, onLabEvent } from '../lab/client';
import { runRoute } from '../router';
import { useApp } from '../stores/app';
import { useDashboards } from '../stores/dashboards';
import { isActive } from '../stores/runs';
import ChoiceInput from '../components/ChoiceInput.vue';
import PageFrame from '../components/PageFrame.vue';
import ScreenState from '../components/ScreenState.vue';
import StatusTag from '../components/StatusTag.vue';
import WarningList from '../components/WarningList.vue';
import ExplanationCard from '../inspector/ExplanationCard.vue';
import FrameView from '../inspector/FrameView.vue';
import RowPicker from '../inspector/RowPicker.vue';
import SectionView from '../panels/SectionView.vue';

const POLL_MS = 1000;
const WAITING = 'The model appears here with the first results.';
const ENDED_EARLY = 'The run ended before its first result. Resume it from its results page.';

const { id } = defineProps<{ id: string }>();
const app = useApp();
const { act } = useAction();
const inspection = useInspection(() => id);
const { cursor, row, stream, horizon, column, reached, outline, frame, error, chooseStream, retry } =
  inspection;
const dashboard = useDashboards().of(id);

const {
  value: run,
  error: runError,
  reload: reloadRun,
} = useLoader(
  () => ({ id }),
  (input) => call('runs.get', input),
);
// The charts along the run are the dashboard's own.
const { value: view, reload: reloadView } = useLoader(
  () => {
    const own = {
      rows: 'all',
      ...(stream.value && { stream: stream.value }),
      ...(horizon.value && { horizon: String(horizon.value) }),
    };
    return { id, view: { controls: { ...dashboard.controls, ...own }, range: cursor.range } };
  },
  (input) => call('runs.view', input),
);

const active = computed(() => isActive(run.value?.summary.status));
const streams = computed(
  () => outline.value?.streams.map(({ key, name }) => ({ value: key, label: name })) ?? [],
);
const outcomes = computed(() => frame.value?.outcomes ?? []);
const outcome = computed(
  () => outcomes.value.find((each) => each.horizon === horizon.value) ?? outcomes.value.at(0),
);
const horizons = computed(() =>
  outcomes.value.map((each) => ({ value: String(each.horizon), label: each.label })),
);
const panels = computed(() => view.value?.sections.flatMap((section) => section.panels) ?? []);
const timeline = computed(
  () =>
    outline.value?.timeline ??
    panels.value.find((panel): panel is ChartPanel => panel.type === 'chart' && panel.followsStream === true),
);
const overTime = computed((): Section => ({
  id: 'over-time',
  panels: [
    ...(view.value?.sections.find((section) => section.id === 'model')?.panels ?? []),
    // As a plain table, since the arrow keys step through rows here.
    ...panels.value.flatMap((panel) =>
      panel.type === 'table' && panel.rows.some(({ focus }) => focus) ? { ...panel, layout: undefined } : [],
    ),
  ],
}));

function onControl(values: ControlValues): void {
  if (typeof values.stream === 'string') stream.value = values.stream;
}

const polling = setInterval(() => active.value && reloadRun(), POLL_MS);
onBeforeUnmount(() => clearInterval(polling));
onLabEvent((event) => (event.type === 'runs-changed' || event.type === 'run-ended') && reloadRun());
watch(run, (_, before) => before && Promise.all([inspection.reloadOutline(), reloadView()]));
</script>

<style scoped>
/* The shadow hides what scrolls past behind the corners. */
.picker {
  position: sticky;
  top: 0;
  z-index: 3;
  margin-bottom: -2px;
  box-shadow: 0 -4px 0 4px var(--page);
}

.sizes {
  align-items: baseline;
  gap: 12px;
  margin-bottom: -4px;
}
</style>
