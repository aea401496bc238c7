<template>
  <div class="card table-scroll">
    <table class="data-table">
      <thead>
        <tr>
          <th class="narrow">
            <input
              type="checkbox"
              aria-label="Select all on this page"
              :checked="allSelected"
              @change="toggleAll"
            />
          </th>
          <th
            v-for="(_, by) in SORT_KEYS"
            :key="by"
            :class="{ numeric: by === 'Time', spare: by === 'Time' || by === 'Data' }"
            :aria-sort="sortOf(by)"
          >
            <button
              type="button"
              class="plain-button"
              @click="order = { by, descending: sortOf(by) === 'ascending' }"
            >
              {{ by }}
            </button>
          </th>
          <th class="narrow"><span class="visually-hidden">Actions</span></th>
        </tr>
      </thead>
      <tbody>
        <tr v-for="run in runs" :key="run.id" :data-run="run.id">
          <td>
            <input v-model="selected" type="checkbox" :value="run.id" :aria-label="`Select ${run.name}`" />
          </td>
          <td class="name">
            <RouterLink :to="runRoute(run.id)">{{ run.name }}</RouterLink>
            <span v-for="tag in run.tags" :key="tag" class="tag">{{ tag }}</span>
            <p v-if="run.changes?.length" class="hint brief" :title="run.changes.join('\n')">
              {{ run.copyOf ? 'Changed: ' : '' }}{{ listSome(tellingChanges(run), 3) }}
            </p>
            <p v-if="run.notes" class="hint brief notes" :title="run.notes">{{ run.notes }}</p>
          </td>
          <td>
            {{ app.kindTitle(run.kind) }}
            <p v-if="run.seed" class="hint nowrap">seed {{ run.seed }}</p>
          </td>
          <td>
            <StatusTag
              :status="run.status"
              :is-live="run.isLive"
              :progress="store.progress.get(run.id) ?? run.progress"
            />
          </td>
          <td class="data ellipsis spare" :title="run.dataName">{{ run.dataName }}</td>
          <td class="result">
            <span v-if="run.problem" class="hint">{{ run.problem }}</span>
            <template v-else-if="run.headline">
              <b>{{ run.headline.text }}</b> <span class="hint">{{ run.headline.label }}</span>
            </template>
          </td>
          <td class="nowrap">{{ run.createdAt && formatDate(run.createdAt) }}</td>
          <td class="numeric spare">{{ run.seconds === undefined ? '' : formatDuration(run.seconds) }}</td>
          <td class="nowrap actions">
            <IconButton
              v-if="run.copyOf && store.all?.some(({ id }) => id === run.copyOf)"
              :icon="GitCompareArrows"
              :label="`Compare ${run.name} with the original`"
              @click="$router.push(compareRoute([run.copyOf, run.id]))"
            />
            <IconButton
              v-if="isActive(run.status)"
              :icon="CircleStop"
              :label="`Cancel ${run.name}`"
              @click="cancel(run)"
            />
            <IconButton
              v-if="run.kind"
              :icon="Pencil"
              :label="`Rename, tag or add notes to ${run.name}`"
              @click="labelling = run"
            />
          </td>
        </tr>
      </tbody>
    </table>
    <LabelDialog v-if="labelling" :run="labelling" @close="labelling = undefined" />
  </div>
</template>

<script setup lang="ts">
import { CircleStop, GitCompareArrows, Pencil } from '@lucide/vue';
import { computed, shallowRef } from 'vue';
import { formatDuration, listSome } from '../../src-main/common/format';
import type { RunSummary } from '../lab/types';
import { useAction } from '../composables/use-action';
import { formatDate } from '../format';
import { call } from '../lab/client';
import { compareRoute, runRoute } from '../router';
import { useApp } from '../stores/app';
import { isActive, useRuns } from '../stores/runs';
import { SORT_KEYS, type RunOrder } from './run-order';
import IconButton from '../components/IconButton.vue';
import StatusTag from '../components/StatusTag.vue';
import LabelDialog from './LabelDialog.vue';

const { runs } = defineProps<{ runs: RunSummary[] }>();
const selected = defineModel<string[]>('selected', { required: true });
const order = defineModel<RunOrder>('order', { required: true });
const app = useApp();
const store = useRuns();
const { act } = useAction();
const labelling = shallowRef<RunSummary>();

const allSelected = computed(() => runs.every((run) => selected.value.includes(run.id)));

/** What sets a run apart from others of its name comes first, since only a few changes have room. */
function tellingChanges({ name, changes = [] }: RunSummary): string[] {
  const namesakes = runs.filter((other) => other.name === name);
  const sharers = (change: string) => namesakes.filter((other) => other.changes?.includes(change)).length;
  return changes.toSorted((a, b) => sharers(a) - sharers(b));
}

const cancel = ({ id }: RunSummary) => act(() => call('runs.cancel', { id }));

function toggleAll(): void {
  selected.value = allSelected.value ? [] : [...new Set([...selected.value, ...runs.map((run) => run.id)])];
}

function sortOf(by: RunOrder['by']) {
  if (order.value.by !== by) return undefined;
  return order.value.descending ? 'descending' : 'ascending';
}
</script>

<style scoped>
.table-scroll {
  padding: 0 6px;
}

.data-table th {
  padding-block: 10px;
}

.data-table td {
  padding-block: 4px;
}

th[aria-sort='ascending'] button::after {
  content: ' ↑';
}

th[aria-sort='descending'] button::after {
  content: ' ↓';
}

input {
  margin: 0;
  accent-color: var(--blue);
  vertical-align: middle;
}

.narrow {
  width: 1%;
}

.nowrap {
  white-space: nowrap;
}

.actions {
  text-align: right;
}

.name,
.result {
  min-width: 160px;
  overflow-wrap: anywhere;
}

.name a,
b {
  font-weight: 500;
}

.data {
  max-width: 140px;
}

.brief {
  display: -webkit-box;
  overflow: hidden;
  -webkit-box-orient: vertical;
  -webkit-line-clamp: 2;
}

.notes {
  font-style: italic;
}

@media (width < 1200px) {
  .spare {
    display: none;
  }
}

.tag {
  display: inline-block;
  margin-left: 6px;
  padding: 0 7px;
  border-radius: 5px;
  background: var(--wash);
  font-size: 12px;
}
</style>
