<template>
  <p v-if="panel.rows.length === 0" class="hint empty">{{ panel.empty ?? 'Nothing yet.' }}</p>
  <div
    v-else
    class="table-scroll"
    :class="{ capped: isLong && !showsAll }"
    tabindex="0"
    role="group"
    :aria-label="panel.title"
  >
    <table class="data-table">
      <thead>
        <tr>
          <th v-for="(column, at) in panel.columns" :key="at" :class="{ numeric: column.numeric }">
            {{ column.title }}
          </th>
        </tr>
      </thead>
      <tbody>
        <tr
          v-for="(row, index) in panel.rows"
          :key="index"
          :class="[
            row.tone,
            { link: row.focus || row.runId, picked: row.focus && row.focus.row === cursor.row },
          ]"
          @click="follow(row)"
        >
          <td
            v-for="(cell, at) in row.cells"
            :key="at"
            :class="{ numeric: panel.columns[at]?.numeric, matrix: row.cellLinks?.[at] }"
          >
            <button
              v-if="row.cellLinks?.[at]"
              type="button"
              class="plain-button"
              :class="[row.cellLinks[at].tone, { none: cell === 0 }]"
              :style="{ '--shade': `${50 * row.cellLinks[at].shade}%` }"
              :aria-label="`${row.cellLinks[at].label}: ${text(cell)}`"
              :aria-pressed="row.cellLinks[at].picked"
              @click="emit('control', row.cellLinks[at].controls)"
            >
              {{ text(cell) }}
            </button>
            <button v-else-if="at === 0 && (row.focus || row.runId)" type="button" class="plain-button">
              {{ text(cell) }}
            </button>
            <template v-else>{{
              formatCell(cell, panel.columns[at]?.decimals, panel.columns[at]?.digits)
            }}</template>
          </td>
        </tr>
      </tbody>
    </table>
  </div>
  <NButton v-if="isLong" text type="primary" class="more" @click="showsAll = !showsAll">
    {{ showsAll ? 'Show fewer' : `Show all ${formatNumber(panel.rows.length)} rows` }}
  </NButton>
</template>

<script setup lang="ts">
import { NButton } from 'naive-ui';
import { computed, ref } from 'vue';
import { useRouter } from 'vue-router';
import { formatCell, formatNumber } from '../../src-main/common/format';
import type { ControlValues, TableCell, TablePanel, TableRow } from '../lab/types';
import { runRoute } from '../router';
import { useStreamCursor } from './stream-cursor';

/** A longer table scrolls by itself. */
const MOST_ROWS_WHOLE = 15;

const { panel } = defineProps<{ panel: TablePanel }>();
const emit = defineEmits<{ control: [values: ControlValues] }>();
const router = useRouter();
const cursor = useStreamCursor();
const showsAll = ref(false);
const isLong = computed(() => panel.rows.length > MOST_ROWS_WHOLE);

const text = (cell: TableCell) => (typeof cell === 'string' ? cell : formatNumber(cell));

function follow({ focus, runId }: TableRow): void {
  if (runId) void router.push(runRoute(runId));
  if (!focus) return;
  Object.assign(cursor, { range: focus.range, row: focus.row });
  if (focus.controls) emit('control', focus.controls);
  document.querySelector('[data-follows-stream]')?.scrollIntoView({ block: 'nearest', behavior: 'smooth' });
}
</script>

<style scoped>
.capped {
  max-height: 362px;
  border-bottom: 1px solid var(--line);
}

.more {
  margin: 12px 10px 0;
}

.empty {
  padding: 18px 0;
  text-align: center;
}

.good td:first-child {
  box-shadow: inset 3px 0 var(--green);
}

.bad td:first-child {
  box-shadow: inset 3px 0 var(--red);
}

td.matrix {
  width: calc(84% / v-bind('panel.columns.length - 1'));
  padding: 1px;
}

.matrix button {
  width: 100%;
  padding: 5px 9px;
  border-radius: 4px;
  background: color-mix(in srgb, var(--tone, var(--green)) var(--shade), transparent);
  color: inherit;
  text-align: right;
}

.matrix .bad {
  --tone: var(--red);
}

.matrix .none {
  color: var(--muted);
}

.matrix button:hover,
.matrix [aria-pressed='true'] {
  box-shadow: inset 0 0 0 2px var(--blue);
}

.link {
  cursor: pointer;
}

.link:hover,
.picked {
  background: var(--page);
}

.link button {
  color: var(--blue);
  white-space: nowrap;
}
</style>
