<template>
  <div
    class="chart"
    :class="{ pickable }"
    role="img"
    tabindex="0"
    :aria-label="`${panel.title}. ${zoomable ? 'Plus and minus zoom, the arrows pan, Escape resets.' : ''}${pickable ? ' Comma and full stop pick a point.' : ''}`"
    :style="{ height: `${panel.height ?? 260}px` }"
    @pointerdown="startDrag"
    @pointermove="onMove"
    @pointerleave="cursor.hoverX = undefined"
    @dblclick="zoomTo(undefined)"
    @keydown="onKey"
  >
    <!-- Under the canvas, so that it hides no spike. -->
    <div v-if="pickedAt !== undefined" class="mark picked" :style="between(pickedAt, pickedAt)" />
    <div ref="canvas" class="canvas" />
    <div v-if="drag" class="mark selection" :style="between(drag.from, drag.to)" />
    <div v-if="crosshair !== undefined" class="mark crosshair" :style="between(crosshair, crosshair)" />
  </div>
</template>

<script setup lang="ts">
import { init, type ECharts } from 'echarts';
import { computed, onBeforeUnmount, onMounted, ref, shallowRef, useTemplateRef, watch } from 'vue';
import { clamp } from '../../src-main/common/statistics';
import type { ChartPanel } from '../lab/types';
import { useApp } from '../stores/app';
import { nearestPoint, windowOption } from './chart-options';
import { useStreamCursor } from './stream-cursor';

type Range = [number, number];

const MIN_DRAG_PIXELS = 6;
/** By key: how far the stretch's two ends move, as shares of its length. */
const KEY_MOVES: Record<string, Range> = {
  '+': [0.25, -0.25],
  '=': [0.25, -0.25],
  '-': [-0.5, 0.5],
  ArrowLeft: [-0.25, -0.25],
  ArrowRight: [0.25, 0.25],
};
const PICK_MOVES: Record<string, number> = { ',': -1, '.': 1 };

const { panel } = defineProps<{ panel: ChartPanel }>();
const app = useApp();
const cursor = useStreamCursor();
const canvas = useTemplateRef('canvas');
const ownRange = shallowRef<Range>();
const drag = ref<{ from: number; to: number }>();
/** Where the axes lie, in pixels. Replaced on each drawing, so that the marks follow. */
const plot = shallowRef({ left: 0, right: 0, top: 0, bottom: 0 });
let selected: Record<string, boolean> | undefined;
let chart: ECharts | undefined;

const zoomable = computed(() => panel.option.xAxis !== undefined && !Array.isArray(panel.option.xAxis));
const pickable = computed(() => panel.followsStream || panel.futureAfter !== undefined);
const option = () => windowOption(panel.option, app.themed, { range: ownRange.value, selected });
const valueAt = (pixel: number) => Number(chart?.convertFromPixel({ xAxisIndex: 0 }, pixel));

function pixelOf(x: number | undefined): number | undefined {
  const { left, right } = plot.value;
  if (x === undefined || !pickable.value || right === 0) return undefined;
  const pixel = chart?.convertToPixel({ xAxisIndex: 0 }, x) ?? NaN;
  return pixel >= left - 1 && pixel <= right + 1 ? pixel : undefined;
}

const crosshair = computed(() => (panel.followsStream ? pixelOf(cursor.hoverX) : undefined));
const picked = computed(() => {
  const row = cursor.row ?? Number(panel.futureAfter) + Number(cursor.ahead);
  const point = Number.isNaN(row) ? undefined : nearestPoint(panel.option, 2, row);
  // A chart along the whole stream has only some of its rows, so the nearest stands in.
  return panel.followsStream || point?.[2] === row ? point : undefined;
});
const pickedAt = computed(() => pixelOf(picked.value?.[0]));

function pick(point?: number[]): void {
  if (!point) return;
  const ahead = point[2] - (panel.futureAfter ?? Infinity);
  [cursor.row, cursor.ahead] = ahead > 0 ? [undefined, ahead] : [point[2], undefined];
  cursor.pickedOn = panel.id;
}

function between(from: number, to: number) {
  const { top, bottom } = plot.value;
  const [left, width] = [Math.min(from, to), Math.abs(to - from)];
  return { left: `${left}px`, width: `${width}px`, top: `${top}px`, bottom: `${bottom}px` };
}

function measure(): void {
  const grid = { left: 0, right: 0, top: 0, bottom: 0, ...panel.option.grid };
  const [left, right, top, bottom] = [grid.left, grid.right, grid.top, grid.bottom].map(
    (side) => Number(side) || 0,
  );
  plot.value = { left, right: (chart?.getWidth() ?? 0) - right, top, bottom };
}

function draw(): void {
  chart?.setOption(option(), { notMerge: true });
  measure();
}

function zoomTo(range: Range | undefined): void {
  if (panel.followsStream) cursor.range = range;
  else ownRange.value = range;
}

function pointerPixel(event: PointerEvent): number {
  const pixel = event.clientX - (canvas.value?.getBoundingClientRect().left ?? 0);
  return clamp(pixel, plot.value.left, plot.value.right);
}

function startDrag(event: PointerEvent): void {
  if (!zoomable.value || event.button !== 0 || !chart?.containPixel('grid', [event.offsetX, event.offsetY]))
    return;
  const from = pointerPixel(event);
  drag.value = { from, to: from };
  window.addEventListener('pointerup', endDrag, { once: true });
}

function endDrag(event: PointerEvent): void {
  const [from, to] = [drag.value?.from ?? 0, pointerPixel(event)];
  drag.value = undefined;
  if (Math.abs(to - from) >= MIN_DRAG_PIXELS)
    zoomTo([valueAt(Math.min(from, to)), valueAt(Math.max(from, to))]);
  else if (pickable.value) pick(dotNear(to) ?? nearestPoint(panel.option, 0, valueAt(to)));
}

/** Many rows may share a pixel. A click beside a dot, such as an alert's, means that dot. */
function dotNear(pixel: number): number[] | undefined {
  const series = [panel.option.series ?? []].flat().filter(({ type }) => type === 'scatter');
  const dot = nearestPoint({ series }, 0, valueAt(pixel));
  return Math.abs((pixelOf(dot?.[0]) ?? Infinity) - pixel) <= MIN_DRAG_PIXELS ? dot : undefined;
}

function onMove(event: PointerEvent): void {
  if (drag.value) drag.value.to = pointerPixel(event);
  if (panel.followsStream) cursor.hoverX = valueAt(pointerPixel(event));
}

function onKey(event: KeyboardEvent): void {
  if (event.key === 'Escape') zoomTo(undefined);
  const way = PICK_MOVES[event.key];
  if (way && pickable.value) {
    const from = picked.value?.[0];
    pick(
      from === undefined
        ? nearestPoint(panel.option, 0, valueAt(plot.value.right))
        : nearestPoint(panel.option, 0, from, way),
    );
  }
  const move = KEY_MOVES[event.key];
  if (!move || !zoomable.value || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  const [from, to] = [valueAt(plot.value.left), valueAt(plot.value.right)];
  zoomTo([from + move[0] * (to - from), to + move[1] * (to - from)]);
}

const resizing = new ResizeObserver(() => {
  chart?.resize();
  measure();
});

onMounted(() => {
  if (!canvas.value) return;
  chart = init(canvas.value);
  chart.on('legendselectchanged', (event) => {
    ({ selected } = event as { selected: Record<string, boolean> });
  });
  resizing.observe(canvas.value);
  draw();
  // A canvas does not redraw by itself when its font arrives.
  if (document.fonts.status === 'loading') void document.fonts.ready.then(draw);
});
watch([() => panel.option, () => app.dark, ownRange], draw);
onBeforeUnmount(() => {
  resizing.disconnect();
  chart?.dispose();
  chart = undefined;
});

defineExpose({
  toCanvas: () => chart?.renderToCanvas({ pixelRatio: 2, backgroundColor: app.colours.paper }),
  toSvg(): string {
    const size = { width: chart?.getWidth(), height: chart?.getHeight() };
    const copy = init(null, null, { renderer: 'svg', ssr: true, ...size });
    copy.setOption({ ...option(), backgroundColor: app.colours.paper });
    const svg = copy.renderToSVGString();
    copy.dispose();
    return svg;
  },
});
</script>

<style scoped>
.chart {
  position: relative;
  border-radius: 6px;
  user-select: none;
}

.pickable :deep(canvas) {
  cursor: crosshair;
}

.canvas {
  position: absolute;
  inset: 0;
  /* A hidden tooltip stays where it was, also when the window shrinks. */
  overflow-x: clip;
}

.mark {
  position: absolute;
  pointer-events: none;
}

.selection {
  background: color-mix(in srgb, var(--blue) 16%, transparent);
}

.crosshair {
  border-left: 1px solid var(--faint);
}

.picked {
  border-left: 2px solid var(--purple);
  margin-left: -1px;
}
</style>
