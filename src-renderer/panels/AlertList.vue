<template>
  <p v-if="cards.length === 0" class="hint empty">{{ panel.empty }}</p>
  <div v-else class="alerts">
    <div class="row">
      <ChoiceInput v-model="order" :choices="orders" aria-label="Order of the alerts" />
      <span class="hint grow keys">← → to walk</span>
    </div>
    <ul ref="list" :aria-label="panel.title" @keydown="onListKey">
      <li v-for="(card, at) in cards" :key="card.focus?.row" :class="{ picked: at === picked }">
        <button
          type="button"
          class="plain-button entry"
          :data-alert="card.focus?.row"
          :aria-current="at === picked"
          :tabindex="at === Math.max(0, picked) ? 0 : -1"
          @click="pick(at)"
        >
          <span class="row">
            <b class="grow">{{ card.title }}</b>
            <span v-if="card.mark" class="mark" :class="card.mark">{{ card.mark }}</span>
            <span class="hint">{{ card.note }}</span>
          </span>
          <span v-for="(line, place) in card.lines" :key="place" :class="{ hint: place > 0 }">{{
            line
          }}</span>
        </button>
        <div v-if="at === picked && tools" class="row actions">
          <NButton
            v-for="{ mark, label } in MARKS"
            :key="mark"
            size="tiny"
            :type="card.mark === mark ? 'primary' : 'default'"
            :aria-pressed="card.mark === mark"
            :title="`Key: ${label[0]}`"
            @click="toggle(mark)"
          >
            {{ label }}
          </NButton>
          <span class="grow" />
          <NButton size="tiny" title="Key: W" @click="tools.inspect()">Why?</NButton>
        </div>
      </li>
    </ul>
  </div>
</template>

<script setup lang="ts">
import { NButton } from 'naive-ui';
import { computed, nextTick, onBeforeUnmount, onMounted, useTemplateRef, watch } from 'vue';
import { clamp } from '../../src-main/common/statistics';
import ChoiceInput from '../components/ChoiceInput.vue';
import type { ControlValues, TablePanel } from '../lab/types';
import { useRunTools } from './run-tools';
import { useStreamCursor } from './stream-cursor';
import { useCards } from './use-cards';

const MARKS = [
  { mark: 'real', label: 'Real' },
  { mark: 'false', label: 'False alarm' },
] as const;
/** These take the arrow keys themselves. */
const HAS_OWN_KEYS = 'input, select, textarea, dialog, [aria-haspopup]';

const { panel } = defineProps<{ panel: TablePanel }>();
const emit = defineEmits<{ control: [values: ControlValues] }>();
const cursor = useStreamCursor();
const tools = useRunTools();
const list = useTemplateRef('list');
const { order, orders, cards } = useCards(() => panel);

const picked = computed(() => cards.value.findIndex(({ focus }) => focus?.row === cursor.row));
const pickedItem = () => list.value?.querySelector<HTMLElement>('.picked');

async function pick(at: number): Promise<void> {
  const { focus } = cards.value[clamp(at, 0, cards.value.length - 1)] ?? {};
  if (!focus) return;
  Object.assign(cursor, { range: focus.range, row: focus.row });
  if (focus.controls) emit('control', focus.controls);
  await nextTick();
  pickedItem()?.querySelector('button')?.focus({ preventScroll: true });
  pickedItem()?.scrollIntoView({ block: 'nearest' });
}

/** Scrolls the list alone, so that the charts stay where they are. */
function reveal(): void {
  const [item, frame] = [pickedItem(), list.value];
  if (!item || !frame) return;
  frame.scrollTop = clamp(
    frame.scrollTop,
    item.offsetTop + item.offsetHeight - frame.clientHeight,
    item.offsetTop,
  );
}

function toggle(mark: 'real' | 'false'): void {
  const card = cards.value[picked.value];
  if (card?.focus) void tools?.review({ row: card.focus.row, mark: card.mark === mark ? null : mark });
}

const isPlain = (event: KeyboardEvent) =>
  !(event.defaultPrevented || event.ctrlKey || event.metaKey || event.altKey);

function onListKey(event: KeyboardEvent): void {
  const move = { ArrowUp: -1, ArrowDown: 1, Home: -Infinity, End: Infinity }[event.key];
  const letters: Record<string, (() => void) | undefined> = {
    r: () => toggle('real'),
    f: () => toggle('false'),
    w: tools?.inspect,
  };
  const action = move ? () => pick(picked.value + move) : letters[event.key.toLowerCase()];
  if (!action || !isPlain(event)) return;
  event.preventDefault();
  void action();
}

/** Anywhere on the screen, Left and Right go to the alert before and after. Without a picked row, to the last. */
function onWindowKey(event: KeyboardEvent): void {
  const way = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
  if (!way || !isPlain(event) || (event.target as HTMLElement).closest(HAS_OWN_KEYS)) return;
  event.preventDefault();
  const rows = cards.value.map(({ focus }) => focus?.row ?? NaN);
  const from = cursor.row;
  const onward = from === undefined ? [Math.max(...rows)] : rows.filter((row) => way * (row - from) > 0);
  if (onward.length > 0) void pick(rows.indexOf(way > 0 ? Math.min(...onward) : Math.max(...onward)));
}

watch([picked, order], reveal, { flush: 'post' });
onMounted(reveal);
window.addEventListener('keydown', onWindowKey);
onBeforeUnmount(() => window.removeEventListener('keydown', onWindowKey));
</script>

<style scoped>
.empty {
  padding: 18px 0;
  text-align: center;
}

/* It takes the height of the charts beside it, however many alerts there are. */
.alerts {
  position: absolute;
  inset: 0;
  display: flex;
  flex-direction: column;
  gap: 8px;
}

.keys {
  text-align: right;
}

ul {
  position: relative;
  margin: 0 -14px -11px;
  padding: 0;
  overflow-y: auto;
  border-top: 1px solid var(--line);
  border-radius: 0 0 10px 10px;
  list-style: none;
}

li + li {
  border-top: 1px solid var(--wash);
}

li:hover,
.picked {
  background: var(--page);
}

.picked {
  box-shadow: inset 3px 0 var(--purple);
}

.entry {
  display: grid;
  width: 100%;
  padding: 7px 14px;
  outline-offset: -2px;
  overflow-wrap: anywhere;
  font-variant-numeric: tabular-nums;
  line-height: 1.4;
}

b {
  font-weight: 600;
}

.mark {
  padding: 0 7px;
  border: 1px solid;
  border-radius: 9px;
  color: var(--muted);
  font-size: 11.5px;
}

.real {
  color: var(--bad);
}

.actions {
  gap: 6px;
  padding: 2px 14px 9px;
}
</style>
