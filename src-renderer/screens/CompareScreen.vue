<template>
  <PageFrame :title="ids.length > 1 ? `Compare ${formatNumber(ids.length)} runs` : 'Compare'">
    <template v-if="ids.length > 0 && comparison && !error" #actions>
      <MenuButton :items="exports">
        <NButton :loading="busy !== undefined" icon-placement="right">
          <template #icon><ChevronDown :size="14" /></template>
          Export
        </NButton>
      </MenuButton>
    </template>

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
import { ChevronDown } from '@lucide/vue';
import { NButton } from 'naive-ui';
import { computed, onBeforeUnmount, ref } from 'vue';
import { useRoute } from 'vue-router';
import { formatNumber } from '../../src-main/common/format';
import type { ControlValues } from '../lab/types';
import { useAction } from '../composables/use-action';
import { useLoader } from '../composables/use-loader';
import { call } from '../lab/client';
import { saveFile } from '../lab/files';
import { provideStreamCursor } from '../panels/stream-cursor';
import MenuButton from '../components/MenuButton.vue';
import PageFrame from '../components/PageFrame.vue';
import ScreenState from '../components/ScreenState.vue';
import WarningList from '../components/WarningList.vue';
import ResultsView from '../panels/ResultsView.vue';

/** While one of the runs is under way. */
const POLL_MS = 1500;

const route = useRoute();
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

const exports = (['html', 'pdf'] as const).map((format) => ({
  label: `Report (${format.toUpperCase()})`,
  action: () =>
    act(async () => {
      const { name, content } = await call('compare.export', { ...selection.value, format });
      await saveFile(name, content);
    }),
}));
</script>
