<template>
  <div ref="frame" class="frame">
    <div class="fitted">
      <div v-if="namesFit" class="names rows" :style="{ width: `${namesWidth}px` }" aria-hidden="true">
        <div
          v-for="{ name, middle } in spaced(grid.rowNames)"
          :key="middle"
          class="ellipsis"
          :style="{ top: middle }"
        >
          {{ name }}
        </div>
      </div>
      <div class="cells" :style="{ width: `${cellSize * grid.columns}px` }">
        <canvas
          ref="canvas"
          role="img"
          :aria-label="label"
          :class="{ pickable }"
          :tabindex="pickable ? 0 : undefined"
          @pointermove="hover(cellAt($event))"
          @pointerleave="hover(undefined)"
          @click="pick(cellAt($event))"
          @keydown="onKey"
        />
        <div
          v-if="isMatrix"
          class="names columns"
          :style="{ height: `${roomFor(grid.columnNames)}px` }"
          aria-hidden="true"
        >
          <div
            v-for="{ name, middle } in spaced(grid.columnNames)"
            :key="middle"
            class="ellipsis"
            :style="{ left: middle }"
          >
            {{ name }}
          </div>
        </div>
        <div v-if="picked !== undefined" class="ring" :style="boxOf(picked)" />
        <div v-if="hovered !== undefined" class="tip" :style="tipPlace(hovered)">{{ describe(hovered) }}</div>
      </div>
    </div>
  </div>
</template>

<script setup lang="ts">
import { computed, onBeforeUnmount, onMounted, ref, useTemplateRef, watchPostEffect } from 'vue';
import { formatNumber } from '../../src-main/common/format';
import type { ColourScale, Grid } from '../lab/types';
import { useApp } from '../stores/app';
import { paintGrid, rowCount } from './grid-painting';

const NAMES_WIDTH = 84;
const MIN_NAMED_CELL = 11;
const NAME_LETTER_WIDTH = 6.5;
const MAX_CELL = 34;

/** A grid as large as its place allows. With `pickable`, a click or the arrow keys pick a cell. */
const props = withDefaults(
  defineProps<{ grid: Grid; scale: ColourScale; label: string; maxHeight?: number; pickable?: boolean }>(),
  { maxHeight: 420 },
);
const picked = defineModel<number | undefined>('picked');
const app = useApp();
const frame = useTemplateRef('frame');
const canvas = useTemplateRef('canvas');
const width = ref(0);
const hovered = ref<number>();
const hover = (cell?: number) => (hovered.value = cell);

/** A matrix of things against themselves fills its place, and shows as many names as fit. */
const isMatrix = computed(
  () => props.grid.rowNames !== undefined && String(props.grid.rowNames) === String(props.grid.columnNames),
);
const roomFor = (names: string[] = []) =>
  Math.min(NAMES_WIDTH, 10 + NAME_LETTER_WIDTH * Math.max(0, ...names.map((name) => name.length)));
const namesWidth = computed(() => roomFor(props.grid.rowNames));
const sizeWithin = (room: number) =>
  Math.min(
    isMatrix.value ? Infinity : MAX_CELL,
    room / props.grid.columns,
    props.maxHeight / rowCount(props.grid),
  );
const namesFit = computed(
  () =>
    isMatrix.value || (props.grid.rowNames && sizeWithin(width.value - namesWidth.value) >= MIN_NAMED_CELL),
);
const fittingPixels = computed(
  () => sizeWithin(Math.max(0, width.value - (namesFit.value ? namesWidth.value : 0))) * devicePixelRatio,
);
const cellPixels = computed(() => Math.max(1, Math.floor(fittingPixels.value)));
/** In CSS pixels. Small cells are stretched to fill the room; larger ones stay whole, so that their gaps are even. */
const cellSize = computed(
  () => (cellPixels.value < 5 ? fittingPixels.value : cellPixels.value) / devicePixelRatio,
);

function spaced(names: string[] = []) {
  const every = cellSize.value >= MIN_NAMED_CELL ? 1 : Math.ceil((2 * MIN_NAMED_CELL) / cellSize.value);
  return names.flatMap((name, at) =>
    at % every === 0 ? { name, middle: `${(at + 0.5) * cellSize.value}px` } : [],
  );
}

const place = (cell: number) => [cell % props.grid.columns, Math.floor(cell / props.grid.columns)];

function boxOf(cell: number) {
  const [left, top] = place(cell).map((at) => `${at * cellSize.value}px`);
  return { left, top, width: `${cellSize.value}px`, height: `${cellSize.value}px` };
}

function tipPlace(cell: number) {
  const { left, top } = boxOf(cell);
  return { left, top, translate: `${(-100 * place(cell)[0]) / props.grid.columns}% calc(-100% - 6px)` };
}

function cellAt({ offsetX, offsetY }: MouseEvent): number | undefined {
  const [column, row] = [offsetX, offsetY].map((pixel) => Math.max(0, Math.floor(pixel / cellSize.value)));
  const cell = row * props.grid.columns + column;
  return column < props.grid.columns && cell < props.grid.values.length ? cell : undefined;
}

function describe(cell: number): string {
  const { grid, scale } = props;
  const [column, row] = place(cell);
  const names = [grid.rowNames?.[row], grid.columnNames?.[column]].filter((name) => name !== undefined);
  const value = scale.labels?.[grid.values[cell]] ?? `${formatNumber(grid.values[cell])} ${scale.unit ?? ''}`;
  return `${names.join(' × ') || cell}: ${value}`;
}

function pick(cell?: number): void {
  if (props.pickable && cell !== undefined && cell >= 0 && cell < props.grid.values.length)
    picked.value = cell;
}

function onKey(event: KeyboardEvent): void {
  const { columns } = props.grid;
  const step = { ArrowLeft: -1, ArrowRight: 1, ArrowUp: -columns, ArrowDown: columns }[event.key];
  if (step === undefined) return;
  event.preventDefault();
  event.stopPropagation();
  pick(picked.value === undefined ? 0 : picked.value + step);
}

const resizing = new ResizeObserver(([entry]) => (width.value = entry.contentRect.width));
onMounted(() => frame.value && resizing.observe(frame.value));
onBeforeUnmount(() => resizing.disconnect());

watchPostEffect(() => {
  const scale = { ...props.scale, colours: props.scale.colours.map(app.themed) };
  if (canvas.value && width.value > 0) paintGrid(canvas.value, props.grid, scale, cellPixels.value);
});
</script>

<style scoped>
.frame {
  contain: inline-size;
}

.fitted {
  display: flex;
  justify-content: center;
}

.names {
  position: relative;
  flex: none;
  color: var(--muted);
  font-size: 10.5px;
}

.names > * {
  position: absolute;
}

.rows > * {
  right: 6px;
  max-width: calc(100% - 6px);
  translate: 0 -50%;
}

.columns > * {
  top: 6px;
  max-height: calc(100% - 6px);
  translate: -50% 0;
  writing-mode: vertical-rl;
}

.cells {
  position: relative;
  flex: none;
}

canvas {
  display: block;
  width: 100%;
  image-rendering: pixelated;
}

.pickable {
  cursor: pointer;
}

.ring,
.tip {
  position: absolute;
  pointer-events: none;
}

.ring {
  outline: 2px solid var(--ink);
}

.tip {
  z-index: 2;
  padding: 2px 8px;
  border-radius: 6px;
  background: var(--ink);
  color: var(--paper);
  font-size: 12px;
  white-space: nowrap;
}
</style>
