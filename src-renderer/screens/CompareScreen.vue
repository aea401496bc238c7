<template>
  <PageFrame :title="ids.length > 1 ? `Compare ${formatNumber(ids.length)} runs` : 'Compare'">
    <template #actions>
      <ChoiceInput
        v-if="others.length > 0"
        v-model="added"
        class="add"
        aria-label="Add a run"
        placeholder="Add a run…"
        :choices="others"
      />
      <MenuButton v-if="ids.length > 0 && comparison && !error" :items="exports">
        <NButton :loading="busy !== undefined" icon-placement="right">
          <template #icon><ChevronDown :size="14" /></template>
          Export
        </NButton>
      </MenuButton>
    </template>

    <ul v-if="ids.length > 0" class="chips" aria-label="Compared runs">
      <li v-for="(id, at) in ids" :key="id" class="row">
        <RouterLink :to="runRoute(id)" class="ellipsis">#{{ at + 1 }} {{ nameOf(id) }}</RouterLink>
        <IconButton :icon="X" :label="`Remove #${at + 1}`" @click="show(ids.toSpliced(at, 1))" />
      </li>
    </ul>
    <ScreenState
      v-if="ids.length === 0"
      title="Nothing to compare"
      empty="Select runs in the list, then press Compare."
    >
      <NButton type="primary" @click="$router.push('/runs')">Go to the runs</NButton>
    </ScreenState>
    <ScreenState v-else-if="error || !comparison" title="These runs cannot be compared" :error="error">
      <NButton @click="$router.push('/runs')">Back to the runs</NButton>
    </ScreenState>
    <ResultsView v-else v-model:controls="controls" :view="comparison.view">
      <WarningList :warnings="comparison.warnings" />
    </ResultsView>
  </PageFrame>
</template>

<script setup lang="ts">
import { ChevronDown, X } from '@lucide/vue';
import { NButton } from 'naive-ui';
import { computed, onBeforeUnmount, ref } from 'vue';
import { useRoute, useRouter } from 'vue-router';
import { formatNumber, listSome } from '../../src-main/common/format';
import type { ControlValues } from '../lab/types';
import { useAction } from '../composables/use-action';
import { useLoader } from '../composables/use-loader';
import { call } from '../lab/client';
import { saveFile } from '../lab/files';
import { provideStreamCursor } from '../panels/stream-cursor';
import { formatDate } from '../format';
import { compareRoute, runRoute } from '../router';
import { useRuns } from '../stores/runs';
import ChoiceInput from '../components/ChoiceInput.vue';
import IconButton from '../components/IconButton.vue';
import MenuButton from '../components/MenuButton.vue';
import PageFrame from '../components/PageFrame.vue';
import ScreenState from '../components/ScreenState.vue';
import WarningList from '../components/WarningList.vue';
import ResultsView from '../panels/ResultsView.vue';

/** While one of the runs is under way. */
const POLL_MS = 1500;

const route = useRoute();
const router = useRouter();
const runs = useRuns();
const cursor = provideStreamCursor();
const { act, busy } = useAction();
const controls = ref<ControlValues>({});
const ids = computed(() => [route.query.run ?? []].flat().filter((id) => id !== null));
const selection = computed(() => ({
  ids: ids.value,
  view: { controls: controls.value, range: cursor.range },
}));

const {
  value: comparison,
  error,
  loading,
  reload,
} = useLoader(
  () => selection.value,
  async (input) => (input.ids.length > 0 ? call('compare.view', input) : undefined),
);
const polling = setInterval(() => comparison.value?.live && !loading.value && reload(), POLL_MS);
onBeforeUnmount(() => clearInterval(polling));

const nameOf = (id: string) => runs.all?.find((run) => run.id === id)?.name ?? id;
const others = computed(() =>
  (runs.all ?? [])
    .filter(({ id, kind }) => kind && !ids.value.includes(id))
    .map(({ id, name, changes = [], createdAt = '' }) => ({
      value: id,
      label: [name, listSome(changes, 2), formatDate(createdAt)].filter(Boolean).join(' · '),
    })),
);
const added = computed({ get: () => '', set: (id) => id && show([...ids.value, id]) });

function show(next: string[]): void {
  runs.listing.selected = next;
  void router.replace(compareRoute(next));
}

const exports = (['html', 'pdf'] as const).map((format) => ({
  label: `Report (${format.toUpperCase()})`,
  action: () =>
    act(async () => {
      const { name, content } = await call('compare.export', { ...selection.value, format });
      await saveFile(name, content);
    }),
}));
</script>

<style scoped>
.add {
  width: 200px;
  height: 32px;
}

.chips {
  display: flex;
  flex-wrap: wrap;
  gap: 6px;
  max-height: 102px;
  margin: 0;
  padding: 0;
  overflow-y: auto;
}

.chips li {
  gap: 0;
  max-width: 300px;
  padding-left: 12px;
  border: 1px solid var(--line);
  border-radius: 15px;
  background: var(--paper);
}
</style>
