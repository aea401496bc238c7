<template>
  <NButton v-if="run.canCancel" :loading="busy === 'cancel'" @click="act(cancel, 'cancel')">{{
    run.record.live ? 'Stop' : 'Cancel'
  }}</NButton>
  <NButton v-if="run.canResume" type="primary" @click="act(askAndResume)">Resume</NButton>
  <NButton v-if="run.canInspect" @click="tools?.inspect()">
    <template #icon><ScanSearch :size="15" /></template>
    Inspect{{ picked }}
  </NButton>
  <MenuButton v-if="run.canLabelData" :items="newData">
    <NButton :loading="busy === 'label'">Label new data…</NButton>
  </MenuButton>
  <LabelledDialog v-if="labelled" :labelled="labelled" @close="labelled = undefined" />
  <NButton v-if="original" type="primary" secondary @click="router.push(compareRoute([original, id]))">
    Compare with the original
  </NButton>
  <NButton :loading="busy === 'copy'" @click="act(() => opener.editCopy(id), 'copy')">Edit a copy</NButton>
  <MenuButton :items="exports">
    <NButton :loading="busy === 'export'" icon-placement="right">
      <template #icon><ChevronDown :size="14" /></template>
      Export
    </NButton>
  </MenuButton>
  <MenuButton :items="more"><IconButton :icon="Ellipsis" label="More" /></MenuButton>
  <LabelDialog v-if="labelling" :run="run.summary" @close="labelling = false" />
  <ResumeDialog v-if="question" :id="id" :source="question" @close="question = undefined" />
  <SourceDialog v-if="goingLive" :run-id="id" @close="goingLive = false" />
</template>

<script setup lang="ts">
import { ChevronDown, Ellipsis, ScanSearch } from '@lucide/vue';
import { NButton } from 'naive-ui';
import { computed, ref, shallowRef } from 'vue';
import { useRouter } from 'vue-router';
import { formatNumber } from '../../src-main/common/format';
import type { OutputOf, ViewRequest } from '../lab/types';
import { useAction } from '../composables/use-action';
import { useOpener } from '../composables/use-opener';
import { call, desktop } from '../lab/client';
import { download, pickPath, saveFile } from '../lab/files';
import { useRunTools } from '../panels/run-tools';
import type { StreamCursor } from '../panels/stream-cursor';
import { compareRoute } from '../router';
import { useRuns } from '../stores/runs';
import { useRunDeletion } from './use-run-deletion';
import IconButton from '../components/IconButton.vue';
import MenuButton, { type MenuItem } from '../components/MenuButton.vue';
import ResumeDialog from '../live/ResumeDialog.vue';
import SourceDialog from '../live/SourceDialog.vue';
import LabelDialog from './LabelDialog.vue';
import LabelledDialog from './LabelledDialog.vue';

/** `view` is what is on show, which exports follow. */
const { id, run, view, cursor } = defineProps<{
  id: string;
  run: OutputOf<'runs.get'>;
  view: ViewRequest;
  cursor: StreamCursor;
}>();
const router = useRouter();
const tools = useRunTools();
const opener = useOpener();
const runs = useRuns();
/** While it still exists. A trial is listed by its sweep. */
const original = computed(() => {
  const { copyOf } = run.summary;
  return runs.all?.some((other) => other.id === copyOf?.split('/')[0]) ? copyOf : undefined;
});
const picked = computed(() =>
  cursor.row !== undefined ? ` row ${formatNumber(cursor.row)}` : cursor.ahead ? ' the point' : '',
);
const deleteRuns = useRunDeletion();
const { act, busy } = useAction();
const labelling = ref(false);
const goingLive = ref(false);
const question = ref<OutputOf<'live.beforeResuming'>>();

const cancel = () => call('runs.cancel', { id });
const resume = (data?: string) => call('runs.resume', { id, data });

async function askAndResume(): Promise<void> {
  const source = run.record.live && (await call('live.beforeResuming', { id }));
  if (source?.isForeign || source?.needsPassword) question.value = source;
  else await resume();
}

async function exportAs(format: string, isLarge: boolean): Promise<void> {
  if (isLarge && desktop) return void (await call('desktop.export', { id, format, view }));
  if (isLarge) return download(`/export?${new URLSearchParams({ id, format, view: JSON.stringify(view) })}`);
  const { name, content } = await call('runs.export', { id, format, view });
  await saveFile(name, content);
}

async function continueOnFile(): Promise<void> {
  const data = await pickPath('file');
  if (data) await resume(data);
}

const labelled = shallowRef<OutputOf<'runs.labelData'>>();

async function labelData(what: 'file' | 'folder'): Promise<void> {
  const path = await pickPath(what);
  if (path) await act(async () => (labelled.value = await call('runs.labelData', { id, path })), 'label');
}

const newData: MenuItem[] = [
  { label: 'From a file…', action: () => labelData('file') },
  { label: 'From a folder of images…', action: () => labelData('folder') },
];

async function remove(): Promise<void> {
  await deleteRuns([id]);
  await router.push('/runs');
}

const exports = computed(() =>
  run.exports.map(({ format, title, isLarge }) => ({
    label: title,
    action: () => act(() => exportAs(format, isLarge), 'export'),
  })),
);

const more = computed(() => {
  const items: MenuItem[] = [{ label: 'Name, tags and notes…', action: () => (labelling.value = true) }];
  const stopped = run.record.status !== 'running';
  if (run.canContinue && stopped) items.push({ label: 'Continue on further rows…', action: continueOnFile });
  if (run.canGoLive && stopped)
    items.push({ label: 'Continue on a live source…', action: () => (goingLive.value = true) });
  if (desktop) items.push({ label: 'Show in folder', action: () => call('desktop.showRun', { id }) });
  if (stopped && !id.includes('/')) items.push({ label: 'Delete', action: remove });
  return items;
});
</script>
