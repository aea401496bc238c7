<template>
  <section class="card picker" aria-label="Row">
    <div class="upper">
      <ChartView v-if="strip" :panel="strip" class="grow" data-timeline :title="strip.help" />
      <span v-if="strip" class="hint strip-title">{{ strip.title }}</span>
      <div class="place">
        <b class="ellipsis" :title="caption">{{ caption }}</b>
        <span v-if="reached === undefined" class="hint">← → step, Shift by ten, Space plays</span>
        <span v-else class="hint" role="status">Replaying: at row {{ formatNumber(reached) }}…</span>
      </div>
    </div>
    <PlayerControl ref="player" v-model="position" label="Row slider" :frames="positions">
      <div class="row steps">
        <IconButton :icon="ChevronLeft" label="Previous row" @click="position--" />
        <input
          :value="row"
          type="number"
          min="0"
          :max="outline.rows - 1"
          aria-label="Row number"
          @change="onTyped"
        />
        <IconButton :icon="ChevronRight" label="Next row" @click="position++" />
        <span class="hint">0–{{ formatNumber(outline.rows - 1) }}</span>
      </div>
    </PlayerControl>
  </section>
</template>

<script setup lang="ts">
import { ChevronLeft, ChevronRight } from '@lucide/vue';
import { computed, onBeforeUnmount, useTemplateRef } from 'vue';
import { clamp } from '../../src-main/common/statistics';
import { formatNumber } from '../../src-main/common/format';
import type { ChartPanel, Outline } from '../lab/types';
import { positionOf } from './use-inspection';
import IconButton from '../components/IconButton.vue';
import ChartView from '../panels/ChartView.vue';
import PlayerControl from '../panels/PlayerControl.vue';

const LEAP = 10;
/** These take the keys themselves. */
const TYPING = 'input[type=number], select, textarea, [role=dialog], [role=menu]';

const { outline, timeline, row } = defineProps<{
  outline: Outline;
  row: number;
  timeline?: ChartPanel;
  caption?: string;
  reached?: number;
}>();
const emit = defineEmits<{ pick: [row: number] }>();
const player = useTemplateRef('player');

const clamped = (value: number, count: number) => clamp(value, 0, count - 1);

/** Steps and the slider keep to the rows of the stream on show. */
const ownRows = computed(() => (outline.ownRows?.length ? outline.ownRows : undefined));
const positions = computed(() => ownRows.value?.length ?? outline.rows);
const position = computed({
  get: () => (ownRows.value ? positionOf(ownRows.value, row) : row),
  set(wanted) {
    const at = clamped(wanted, positions.value);
    emit('pick', ownRows.value?.[at] ?? at);
  },
});

/** The run's main chart, cut down to a strip that lines up with the slider. So low a chart has room for one line. */
const strip = computed((): ChartPanel | undefined => {
  if (!timeline) return undefined;
  const [xAxis] = [timeline.option.xAxis ?? {}].flat();
  const option = {
    ...timeline.option,
    grid: { left: 48, right: 8, top: 3, bottom: 17, outerBoundsMode: 'none' },
    legend: { show: false },
    series: [timeline.option.series ?? []]
      .flat()
      .filter((series, at) => outline.timeline || at === 0 || series.type !== 'line' || 'markArea' in series)
      .map((series) =>
        'markArea' in series
          ? { ...series, markArea: { ...series.markArea, label: { show: false } } }
          : series,
      ),
    tooltip: { ...timeline.option.tooltip, confine: false },
    xAxis: {
      ...xAxis,
      name: '',
      axisTick: { show: false },
      axisLabel: { ...xAxis.axisLabel, fontSize: 10, margin: 4 },
    },
    yAxis: { ...timeline.option.yAxis, show: false },
  };
  const title = outline.timeline?.title ?? [timeline.option.yAxis].flat()[0]?.name ?? '';
  return { ...timeline, title, height: 56, option: option as ChartPanel['option'] };
});

function onTyped(event: Event): void {
  const input = event.target as HTMLInputElement;
  const typed = Number.isNaN(input.valueAsNumber)
    ? row
    : clamped(Math.round(input.valueAsNumber), outline.rows);
  input.valueAsNumber = typed;
  emit('pick', typed);
}

function onKey(event: KeyboardEvent): void {
  const target = event.target as HTMLElement;
  if (event.defaultPrevented || event.ctrlKey || event.metaKey || event.altKey || target.closest(TYPING))
    return;
  const step = event.shiftKey ? LEAP : 1;
  const move = { ArrowLeft: -step, ArrowRight: step, Home: -Infinity, End: Infinity }[event.key];
  if (move) position.value += move;
  else if (event.key === ' ' && !target.closest('button')) player.value?.toggle();
  else return;
  event.preventDefault();
}

/** After a click on the strip the arrows should step, where on other charts they pan. */
function onKeyFirst(event: KeyboardEvent): void {
  if (!(event.target as HTMLElement).closest('[data-timeline]')) return;
  onKey(event);
  if (event.defaultPrevented) event.stopPropagation();
}

window.addEventListener('keydown', onKey);
window.addEventListener('keydown', onKeyFirst, true);
onBeforeUnmount(() => {
  window.removeEventListener('keydown', onKey);
  window.removeEventListener('keydown', onKeyFirst, true);
});
</script>

<style scoped>
.picker {
  --side: 232px;
  padding: 6px 14px;
}

.strip-title {
  position: absolute;
  top: -2px;
  left: 48px;
  padding-inline: 4px;
  border-radius: 4px;
  background: color-mix(in srgb, var(--paper) 85%, transparent);
  font-size: 11px;
  pointer-events: none;
}

.upper {
  position: relative;
  display: flex;
  justify-content: flex-end;
  gap: 14px;
  height: 56px;
}

.place {
  display: grid;
  align-content: center;
  width: var(--side);
}

.place b {
  font-size: 15px;
  font-variant-numeric: tabular-nums;
  font-weight: 600;
}

.steps {
  gap: 2px;
  width: var(--side);
}

.steps > :first-child {
  margin-left: -8px;
}

.steps input {
  width: 88px;
  height: 26px;
  padding: 0 4px 0 8px;
  border: 1px solid var(--line);
  border-radius: 6px;
  background: var(--paper);
  color: var(--ink);
  font: 500 13px var(--sans);
  font-variant-numeric: tabular-nums;
}
</style>
