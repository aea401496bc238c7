<template>
  <section class="card stack preview" aria-label="Data preview">
    <div>
      <h2 class="ellipsis">{{ name }}</h2>
      <p class="hint">{{ howRead }}</p>
    </div>
    <ColumnCharts :table="table" :preview="preview" />
    <NoticeBox v-if="preview.dateOrderQuestion" tone="caution">
      Day and month cannot be told apart in this file. Which comes first?
      <template #action>
        <NButton size="tiny" @click="form.set(['read', 'dateOrder'], 'day-first')">The day</NButton>
        <NButton size="tiny" @click="form.set(['read', 'dateOrder'], 'month-first')">The month</NButton>
      </template>
    </NoticeBox>
    <ul v-if="decisions.length > 0" class="decisions" aria-label="What was decided">
      <li v-for="{ key, sentence, undo } in decisions" :key="key" class="row">
        <span class="grow"
          >{{ sentence }} <code class="hint">{{ key }}</code></span
        >
        <NButton v-if="undo" size="tiny" @click="form.set(['read', undo.key], undo.value)">{{
          undo.label
        }}</NButton>
      </li>
    </ul>
    <FoldButton v-model="showsRows" class="hint">First rows, as the file has them</FoldButton>
    <div
      v-if="showsRows || preview.dateOrderQuestion"
      class="table-scroll"
      tabindex="0"
      role="group"
      aria-label="First rows"
    >
      <table class="data-table">
        <thead>
          <tr>
            <th v-for="(column, at) in columns" :key="at" :class="{ numeric: column.type === 'number' }">
              <b>{{ column.name }}</b> {{ column.type
              }}{{ column.missing > 0 ? `, ${formatNumber(column.missing)} missing` : '' }}
            </th>
          </tr>
        </thead>
        <tbody>
          <tr v-for="(row, line) in preview.preview" :key="line">
            <td v-for="(column, at) in columns" :key="at" :class="{ numeric: column.type === 'number' }">
              {{ row[at] }}
            </td>
          </tr>
        </tbody>
      </table>
    </div>
  </section>
</template>

<script setup lang="ts">
import { NButton } from 'naive-ui';
import { computed, ref } from 'vue';
import { dataDecisions } from '../../src-main/common/decisions';
import { formatNumber } from '../../src-main/common/format';
import type { TablePreview } from '../lab/types';
import { baseName } from '../lab/files';
import ColumnCharts from './ColumnCharts.vue';
import FoldButton from '../components/FoldButton.vue';
import { useForm } from './form-state';
import NoticeBox from '../components/NoticeBox.vue';

const MAX_COLUMNS = 60;
/** The key under `read` that takes a decision back. */
const UNDO: Record<string, { key: string; value: unknown; label: string } | undefined> = {
  'read.unroll': { key: 'unroll', value: false, label: 'Keep the columns' },
  'read.timeParts': { key: 'timeParts', value: false, label: 'Keep them apart' },
  'read.units': { key: 'units', value: false, label: 'Keep as text' },
  'read.sort': { key: 'sort', value: false, label: "Keep the file's order" },
  splitBy: { key: 'split', value: false, label: 'Model as one' },
};

/** `rows` is the whole file's count, once that is known. */
const { table, preview, rows } = defineProps<{
  table: { path: string; read: unknown };
  preview: TablePreview;
  rows?: number;
}>();
const form = useForm();
const name = computed(() => baseName(table.path));
const showsRows = ref(false);

const columns = computed(() => preview.columns.slice(0, MAX_COLUMNS));

const decisions = computed(() => {
  const { reasons, data } = form.planned.value ?? {};
  // While the config has a problem, the last plan stays on show, and may be another file's.
  const all = (data?.name === name.value && dataDecisions(reasons)) || preview.decisions;
  // The column is explained just below, where it is chosen.
  return Object.entries(all)
    .filter(([key]) => key !== 'field')
    .map(([key, sentence]) => ({ key, sentence, undo: UNDO[key] }));
});

const howRead = computed(() => {
  const { encoding, delimiter, decimal, sheet, header, skipLines, dateOrder, rowOrder } = preview.reading;
  const facts = [
    `${rows === undefined && !preview.complete ? 'Over ' : ''}${formatNumber(rows ?? preview.rows)} rows`,
    sheet && `sheet “${sheet}”`,
    encoding?.toUpperCase(),
    delimiter && delimiter !== 'none' && `${delimiter}-separated`,
    decimal === 'comma' && 'decimal commas',
    header === false && 'no header',
    skipLines && `skips ${skipLines} at the top`,
    preview.time ? dateOrder && `${dateOrder} dates` : 'no timestamps',
    rowOrder === 'newest-first' && 'newest first',
  ];
  return `${facts.filter(Boolean).join(' · ')}. Correct this under “Reading the file”.`;
});
</script>

<style scoped>
.preview {
  gap: 6px;
}

.decisions {
  display: grid;
  gap: 3px;
  margin: 2px 0;
  padding: 0 0 0 10px;
  border-left: 2px solid var(--blue);
  overflow-wrap: anywhere;
}

.table-scroll {
  max-height: 200px;
}

.data-table :is(th, td) {
  padding-block: 3px;
  white-space: nowrap;
}

th b {
  color: var(--ink);
  font-weight: 600;
}
</style>
