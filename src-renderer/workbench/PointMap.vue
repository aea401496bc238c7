<template>
  <div ref="pad" class="pad" @pointerdown="grab" @pointermove="drag" @lostpointercapture="held = undefined">
    <canvas ref="canvas" role="img" :aria-label="map.panel.grids[0].caption" />
    <button
      v-for="key in POINTS"
      :key="key"
      type="button"
      class="point"
      :class="key"
      :style="styleOf(key)"
      :aria-label="`Point ${key.toUpperCase()}, at ${map.texts[cellOf(key)]}`"
      @keydown="step(key, $event)"
    >
      {{ key.toUpperCase() }}
    </button>
  </div>
</template>

<script setup lang="ts">
import { computed, ref, useTemplateRef, watchPostEffect } from 'vue';
import type { OutputOf } from '../lab/types';
import { paintGrid } from '../panels/grid-painting';
import { useApp } from '../stores/app';

const PIXELS = 800;
const POINTS = ['a', 'b'] as const;
type Point = (typeof POINTS)[number];
type Result = NonNullable<OutputOf<'workbench.encoder'>['result']>;

/** A map of overlaps, on which two points can be dragged. `texts` are the user's, and show at once. */
const { map, texts } = defineProps<{ map: NonNullable<Result['map']>; texts: Record<Point, string> }>();
const emit = defineEmits<{ move: [point: Point, text: string] }>();
const app = useApp();
const pad = useTemplateRef('pad');
const canvas = useTemplateRef('canvas');
const held = ref<Point>();

const side = computed(() => map.panel.grids[0].columns);

watchPostEffect(() => {
  const { grids, scale } = map.panel;
  const themed = { ...scale, colours: scale.colours.map(app.themed) };
  if (canvas.value) paintGrid(canvas.value, grids[0], themed, Math.ceil(PIXELS / side.value));
});

const cellOf = (point: Point) =>
  map.texts.includes(texts[point]) ? map.texts.indexOf(texts[point]) : map.cells[point];
const placeOf = (point: Point) => [cellOf(point) % side.value, Math.floor(cellOf(point) / side.value)];

function styleOf(point: Point) {
  const [left, top] = placeOf(point).map((at) => `${(100 * (at + 0.5)) / side.value}%`);
  return { left, top };
}

function move(point: Point, place: number[]): void {
  const [across, down] = place.map((at) => Math.max(0, Math.min(side.value - 1, Math.floor(at))));
  emit('move', point, map.texts[down * side.value + across]);
}

function placeUnder({ clientX, clientY }: PointerEvent): number[] {
  const { left, top, width } = pad.value?.getBoundingClientRect() ?? { left: 0, top: 0, width: 1 };
  return [clientX - left, clientY - top].map((pixels) => (side.value * pixels) / width);
}

function grab(event: PointerEvent): void {
  const [x, y] = placeUnder(event);
  const [toA, toB] = POINTS.map(placeOf).map(([across, down]) =>
    Math.hypot(across + 0.5 - x, down + 0.5 - y),
  );
  held.value = toA < toB ? 'a' : 'b';
  pad.value?.setPointerCapture(event.pointerId);
  drag(event);
}

function drag(event: PointerEvent): void {
  if (held.value) move(held.value, placeUnder(event));
}

function step(point: Point, event: KeyboardEvent): void {
  const by = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] }[event.key];
  if (!by) return;
  event.preventDefault();
  move(
    point,
    placeOf(point).map((at, axis) => at + by[axis]),
  );
}
</script>

<style scoped>
.pad {
  position: relative;
  width: min(100%, 400px);
  aspect-ratio: 1;
  margin-inline: auto;
  cursor: crosshair;
  touch-action: none;
  user-select: none;
}

canvas {
  display: block;
  width: 100%;
}

.point {
  position: absolute;
  width: 24px;
  height: 24px;
  padding: 0;
  translate: -50% -50%;
  border: 3px solid var(--blue);
  border-radius: 50%;
  background: var(--paper);
  color: var(--ink);
  font: inherit;
  font-size: 11px;
  font-weight: 600;
  cursor: grab;
}

.b {
  border-color: var(--orange);
}
</style>
