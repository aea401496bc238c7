<template>
  <PageFrame :title="draftTitle(draft)" fill>
    <template #subtitle>{{ kind?.summary }}</template>
    <template #actions>
      <span v-if="check?.plan?.estimatedBytes" class="hint size">
        The model takes up to {{ formatBytes(check.plan.estimatedBytes) }}
      </span>
      <SaveConfig ref="saver" :draft="draft" @saved="onSaved" />
      <NButton type="primary" :loading="busy !== undefined" :disabled="hasProblems" @click="run">
        <template #icon><Play :size="14" /></template>
        {{ kind?.runsTrials ? 'Run sweep' : 'Run' }}
      </NButton>
    </template>

    <div class="columns">
      <div class="stack settings" :inert="form.written.value === undefined">
        <TabStrip
          label="Kind of experiment"
          :choices="kindChoices"
          :model-value="kind?.name ?? ''"
          @update:model-value="changeKind"
        />
        <NoticeBox v-if="generalProblem" tone="bad" role="alert">{{ generalProblem }}</NoticeBox>
        <WarningList :warnings="[...(draft.warnings ?? []), ...(check?.plan?.warnings ?? [])]" />
        <DataPreview
          v-if="table && preview"
          :name="baseName(table.path)"
          :preview="preview"
          :rows="check?.plan?.data?.rows"
        />
        <PanelCard v-if="fileAsRead" :panel="fileAsRead" />
        <SweepForm
          v-if="kind?.runsTrials"
          v-model="text"
          :kind="kind"
          :planned="check?.plan?.config"
          :file="draft.path"
        />
        <ConfigForm v-else-if="kind" :key="kind.name" :kind="kind" />
        <SectionView v-for="section in furtherPreview" :key="section.id" :section="section" />
      </div>

      <section class="card source" aria-label="Config">
        <YamlEditor v-model="text" class="grow" :problems="check?.problems" />
        <footer role="status" :class="{ faulty: hasProblems }">
          <p v-for="(problem, at) in check?.problems" :key="at">{{ describe(problem) }}</p>
          <p v-if="!hasProblems" class="hint">
            {{
              checkError ??
              (checking ? 'Checking…' : 'Ready to run. Whatever is not set here is chosen for you.')
            }}
          </p>
        </footer>
      </section>
    </div>
  </PageFrame>
</template>

<script setup lang="ts">
import { Play } from '@lucide/vue';
import { NButton } from 'naive-ui';
import { computed, onBeforeUnmount, useTemplateRef } from 'vue';
import { formatBytes } from '../../src-main/common/format';
import type { ConfigProblem, Draft } from '../lab/types';
import { useAction } from '../composables/use-action';
import { useOpener } from '../composables/use-opener';
import { desktop, onLabEvent } from '../lab/client';
import { baseName } from '../lab/files';
import { useApp } from '../stores/app';
import { useDrafts } from '../stores/drafts';
import { draftTitle } from './draft-title';
import { provideMarks } from './sweep-marks';
import { useCheckedForm } from './use-checked-form';
import { useKindChange } from './use-kind-change';
import NoticeBox from '../components/NoticeBox.vue';
import PageFrame from '../components/PageFrame.vue';
import TabStrip from '../components/TabStrip.vue';
import WarningList from '../components/WarningList.vue';
import PanelCard from '../panels/PanelCard.vue';
import SectionView from '../panels/SectionView.vue';
import ConfigForm from './ConfigForm.vue';
import DataPreview from './DataPreview.vue';
import SaveConfig from './SaveConfig.vue';
import SweepForm from './SweepForm.vue';
import YamlEditor from './YamlEditor.vue';

const { id, draft } = defineProps<{ id: string; draft: Draft }>();
const app = useApp();
const drafts = useDrafts();
const opener = useOpener();
const { act, busy } = useAction();
const saver = useTemplateRef('saver');

const text = computed({ get: () => draft.text, set: (next) => drafts.change(id, { text: next }) });
const { form, kind, check, checkError, checking, table, preview } = useCheckedForm(text, () => draft.path);
provideMarks(text, form);
const hasProblems = computed(() => Boolean(check.value?.problems.length));

const generalProblem = computed(() =>
  preview.value?.dateOrderQuestion ? undefined : check.value?.problems.find(({ key }) => key === '')?.message,
);

/** How a file was read comes before the form, for kinds that have no table to preview too. */
const fileAsRead = computed(() => {
  const first = form.planned.value?.preview?.[0]?.panels[0];
  return !table.value && form.own(['data']) && first?.type === 'table' ? first : undefined;
});
const furtherPreview = computed(() =>
  check.value?.plan?.preview?.map((section) => ({
    ...section,
    panels: section.panels.filter((panel) => panel !== fileAsRead.value),
  })),
);

function describe({ line, key, message }: ConfigProblem): string {
  return [line && `Line ${line}`, key, message].filter(Boolean).join(': ');
}

const kindChoices = computed(() => app.kinds.map(({ name, title }) => ({ value: name, label: title })));

const changeKind = useKindChange(id, text, form, check, () => preview.value?.columns ?? []);

const run = () => act(() => opener.run(text.value, draft.path));
const onSaved = (path: string, saved: string) => drafts.change(id, { path, text: saved, savedText: saved });

onLabEvent((event) => {
  if (event.type !== 'menu') return;
  if (event.command === 'run') void run();
  if (event.command === 'save') void saver.value?.save();
  if (event.command === 'save-as') void saver.value?.saveAs();
});

/** On the desktop these keys belong to the menu. */
function onShortcut(event: KeyboardEvent): void {
  if (desktop || !(event.ctrlKey || event.metaKey) || !['s', 'Enter'].includes(event.key)) return;
  event.preventDefault();
  event.stopPropagation();
  void (event.key === 's' ? saver.value?.save() : run());
}
window.addEventListener('keydown', onShortcut, true);
onBeforeUnmount(() => window.removeEventListener('keydown', onShortcut, true));
</script>

<style scoped>
.columns {
  display: grid;
  flex: 1;
  grid-template-columns: minmax(0, 5fr) minmax(280px, 3fr);
  gap: 10px;
  min-height: 0;
}

.settings {
  position: relative;
  gap: 10px;
  padding-right: 4px;
  overflow-y: auto;
}

.settings > * {
  flex: none;
}

.settings[inert] {
  opacity: 0.55;
}

.size {
  margin-right: 6px;
}

.source {
  display: flex;
  flex-direction: column;
  min-height: 0;
  padding: 6px 0 0;
}

.source:focus-within {
  border-color: var(--blue);
}

footer {
  max-height: 35%;
  padding: 8px 14px;
  overflow-wrap: anywhere;
  overflow-y: auto;
  border-top: 1px solid var(--line);
}

.faulty {
  color: var(--bad);
  font-size: 12.5px;
}
</style>
