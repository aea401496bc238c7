<template>
  <ExperimentEditor v-if="id && draft" :id="id" :draft="draft" />
  <PageFrame v-else title="Editor">
    <ScreenState
      v-if="id && drafts.loaded"
      title="This experiment is closed"
      empty="Its draft was discarded."
    >
      <NButton type="primary" @click="opener.startBlank()">New experiment</NButton>
    </ScreenState>
    <ScreenState v-else />
  </PageFrame>
</template>

<script setup lang="ts">
import { NButton } from 'naive-ui';
import { computed, watch } from 'vue';
import { useRouter } from 'vue-router';
import PageFrame from '../components/PageFrame.vue';
import ScreenState from '../components/ScreenState.vue';
import { useOpener } from '../composables/use-opener';
import ExperimentEditor from '../editor/ExperimentEditor.vue';
import { useDrafts } from '../stores/drafts';

/** Without an id, it goes to the draft that was edited last. */
const { id } = defineProps<{ id?: string }>();
const router = useRouter();
const drafts = useDrafts();
const opener = useOpener();
const draft = computed(() => drafts.byId.get(id ?? ''));

async function showLatest(): Promise<void> {
  const latest =
    drafts.newestFirst[0]?.[0] ?? (await drafts.add({ text: 'kind: forecast\nhorizon: auto\n' }));
  await router.replace(`/experiments/${latest}`);
}

watch(
  () => drafts.loaded && !id,
  (needed) => needed && showLatest(),
  { immediate: true },
);
</script>
