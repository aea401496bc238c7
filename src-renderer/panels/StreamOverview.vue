<template>
  <div v-if="cards.length > across" class="row tools">
    <NInput
      v-model:value="query"
      size="small"
      placeholder="Find"
      :input-props="{ 'aria-label': 'Find a stream' }"
    />
    <ChoiceInput v-model="order" :choices="orders" aria-label="Order of the streams" />
  </div>
  <div ref="grid" class="tiles" role="group" :aria-label="panel.title" @keydown="onKey">
    <button
      v-for="(card, at) in shown"
      :key="card.title"
      type="button"
      class="plain-button tile"
      :class="{ dotted: card.sparkline?.marked.length }"
      :aria-pressed="card.picked"
      :tabindex="at === tabStop ? 0 : -1"
      :title="card.title"
      @click="choose(card.controls)"
    >
      <span class="row heading">
        <b class="two-lines">{{ card.title }}</b>
        <span class="hint">{{ card.note }}</span>
      </span>
      <SparkLine v-if="card.sparkline" :line="card.sparkline" />
      <span v-for="line in card.lines" :key="line" class="hint ellipsis line">{{ line }}</span>
    </button>
  </div>
  <p v-if="found.length === 0" class="hint">No stream has that in its name.</p>
  <div v-if="found.length > first" class="row more">
    <NButton v-if="shown.length < found.length" text type="primary" @click="extraLines += MORE_LINES">
      Show more
    </NButton>
    <NButton v-if="extraLines > 0" text type="primary" @click="extraLines = 0">Show fewer</NButton>
    <span class="hint">{{ formatNumber(shown.length) }} of {{ formatNumber(found.length) }}</span>
  </div>
</template>

<script setup lang="ts">
import { NButton, NInput } from 'naive-ui';
import { computed, nextTick, onBeforeUnmount, onMounted, ref, useTemplateRef } from 'vue';
import { formatNumber } from '../../src-main/common/format';
import ChoiceInput from '../components/ChoiceInput.vue';
import type { ControlValues, TablePanel } from '../lab/types';
import SparkLine from './SparkLine.vue';
import { useStreamCursor } from './stream-cursor';
import { useCards } from './use-cards';

const TILE_PIXELS = 186;
const MORE_LINES = 20;
/** A taller window has room for a second line of tiles above the charts. */
const TALL_PIXELS = 780;

const { panel } = defineProps<{ panel: TablePanel }>();
const emit = defineEmits<{ control: [values: ControlValues] }>();
const cursor = useStreamCursor();
const grid = useTemplateRef('grid');
const { order, orders, cards } = useCards(() => panel);
const query = ref('');
const across = ref(4);
const lines = ref(1);
const extraLines = ref(0);

const found = computed(() =>
  cards.value.filter(({ title }) => title.toLowerCase().includes(query.value.trim().toLowerCase())),
);
const first = computed(() => across.value * lines.value);
const shown = computed(() => found.value.slice(0, first.value + across.value * extraLines.value));
const tabStop = computed(() =>
  Math.max(
    0,
    shown.value.findIndex((card) => card.picked),
  ),
);

function choose(controls: ControlValues = {}): void {
  cursor.range = cursor.row = undefined;
  emit('control', controls);
  const chart = grid.value?.closest('.section')?.parentElement?.querySelector('.chart');
  chart?.scrollIntoView({ block: 'nearest', behavior: 'smooth' });
}

async function onKey(event: KeyboardEvent): Promise<void> {
  const move = { ArrowLeft: -1, ArrowRight: 1, ArrowUp: -across.value, ArrowDown: across.value }[event.key];
  const tiles = grid.value?.children;
  if (!move || !tiles || event.altKey || event.metaKey) return;
  event.preventDefault();
  const next = [...tiles].indexOf(event.target as Element) + move;
  if (next >= tiles.length && next < found.value.length) extraLines.value++;
  await nextTick();
  (tiles[next] as HTMLElement | undefined)?.focus();
}

const resizing = new ResizeObserver(([{ contentRect }]) => {
  // The change of height that follows must not come within the observer's own turn.
  requestAnimationFrame(() => {
    across.value = Math.max(1, Math.floor(contentRect.width / TILE_PIXELS));
    lines.value = innerHeight < TALL_PIXELS ? 1 : 2;
  });
});
onMounted(() => grid.value && resizing.observe(grid.value));
onBeforeUnmount(() => resizing.disconnect());
</script>

<style scoped>
/* In the card's header, beside its menu. */
.tools {
  position: absolute;
  top: 9px;
  right: 44px;
}

.tools .n-input {
  width: 130px;
}

.tiles {
  display: grid;
  grid-template-columns: repeat(v-bind(across), minmax(0, 1fr));
  gap: 8px;
}

.tile {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  grid-template-rows: 1fr;
  padding: 4px 9px;
  border: 1px solid var(--line);
  border-radius: 7px;
  font-variant-numeric: tabular-nums;
}

.tile:hover {
  background: var(--page);
}

.tile[aria-pressed='true'] {
  border-color: var(--blue);
  box-shadow: inset 0 0 0 1px var(--blue);
}

/* A long name takes the line, and the note goes under it. */
.heading {
  flex-wrap: wrap;
  place-content: start space-between;
  gap: 0 8px;
}

b {
  font-size: 12.5px;
  font-weight: 600;
}

.tile .hint {
  font-size: 11.5px;
}

.line {
  margin-top: -5px;
}

/* Clear of the small chart's dots. */
.dotted .line {
  margin-top: 0;
}

.more {
  gap: 14px;
  margin: 7px 0 -4px;
}
</style>
