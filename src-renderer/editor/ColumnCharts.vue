<template>
  <div v-if="sketches?.columns.length" class="stack charts">
    <p class="hint">{{ prompt }} {{ sketches.note }}</p>
    <div class="columns" role="group" aria-label="Columns">
      <button
        v-for="{ name, caption, line, bars } in sketches.columns"
        :key="name"
        type="button"
        class="plain-button"
        :title="name"
        :aria-pressed="chosen.includes(name.toLowerCase())"
        @click="target && form.set([target.key], name)"
      >
        <b class="two-lines">{{ name }}</b>
        <svg viewBox="0 0 1 1" preserveAspectRatio="none" aria-hidden="true">
          <polyline v-if="line" :points="line.map(([x, y]) => `${x},${1 - y}`).join(' ')" />
          <rect
            v-for="(height, at) in bars"
            :key="at"
            :x="at / 12"
            :y="1 - height"
            width="0.065"
            :height="height"
          />
        </svg>
        <span class="hint ellipsis">{{ caption }}{{ missingText(name) }}</span>
      </button>
    </div>
  </div>
</template>

<script setup lang="ts">
import { computed } from 'vue';
import { formatNumber } from '../../src-main/common/format';
import { valueAt } from '../../src-main/common/key-paths';
import { useLoader } from '../composables/use-loader';
import { call } from '../lab/client';
import type { TablePreview } from '../lab/types';
import { useApp } from '../stores/app';
import { useForm } from './form-state';

/** A small chart of each column of the table. A click makes it the column that the experiment is about. */
const { table, preview } = defineProps<{ table: { path: string; read: unknown }; preview: TablePreview }>();
const app = useApp();
const form = useForm();

const splitBy = computed(() => {
  const own = form.own(['splitBy']) && valueAt(form.planned.value?.config, ['splitBy']);
  return typeof own === 'string' && own !== '' ? own : undefined;
});
const input = computed(() => JSON.stringify([table, splitBy.value]));
const { value: sketches } = useLoader(
  () => input.value,
  // The check reports a file that cannot be read.
  () => call('data.sketches', { ...table, splitBy: splitBy.value }).catch(() => undefined),
);

const target = computed(() => {
  const kind = app.kinds.find(({ name }) => name === form.effective(['kind']));
  const [key, schema] =
    Object.entries(kind?.schema.properties ?? {}).find(([, { widget }]) => widget === 'column') ?? [];
  return key ? { key, title: schema?.title } : undefined;
});

const chosen = computed(() => {
  const streams = [form.effective(['streams']) ?? []].flat().map((stream) => valueAt(stream, ['field']));
  return [form.effective([target.value?.key ?? '']) ?? streams]
    .flat()
    .map((name) => String(name).toLowerCase());
});

const prompt = computed(() => {
  const count = new Set(chosen.value).size;
  if (!target.value) return '';
  return count > 1
    ? `${count} columns are chosen. Click one to take it alone.`
    : `${target.value.title}: click one.`;
});

function missingText(name: string): string {
  const missing = preview.columns.find((column) => column.name === name)?.missing;
  return missing ? `, ${formatNumber(missing)}${preview.complete ? '' : '+'} missing` : '';
}
</script>

<style scoped>
.charts {
  gap: 4px;
}

.columns {
  display: grid;
  grid-template-columns: repeat(auto-fit, minmax(140px, 1fr));
  gap: 8px;
  max-height: var(--charts-height, 200px);
  margin: -3px -3px 3px;
  padding: 3px;
  overflow-y: auto;
}

button {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  gap: 2px;
  padding: 5px 9px;
  border: 1px solid var(--line);
  border-radius: 8px;
  --mark: var(--muted);
}

button:hover {
  border-color: var(--blue);
}

button[aria-pressed='true'] {
  border-color: var(--blue);
  background: color-mix(in srgb, var(--blue) 6%, var(--paper));
  box-shadow: inset 0 0 0 1px var(--blue);
  --mark: var(--blue);
}

b {
  font-weight: 600;
}

svg {
  width: 100%;
  height: var(--chart-height, 34px);
  overflow: visible;
}

polyline {
  fill: none;
  stroke: var(--mark);
  stroke-linejoin: round;
  vector-effect: non-scaling-stroke;
}

rect {
  fill: var(--mark);
  opacity: 0.7;
}
</style>
