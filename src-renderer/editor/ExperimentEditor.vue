<template>
  <PageFrame :title="draftTitle(draft)" fill>
    <template #subtitle>{{ kind?.summary }}</template>
    <template #actions>
      <DraftSwitcher :id="id" />
      <NButton :aria-expanded="showsYaml" :disabled="needsYaml" @click="toggleYaml">
        <template #icon><component :is="showsYaml ? PanelRightClose : PanelRightOpen" :size="15" /></template>
        YAML
      </NButton>
      <SaveConfig ref="saver" :draft="draft" @saved="onSaved" />
      <NButton type="primary" :loading="busy !== undefined" :disabled="hasProblems" @click="run">
        <template #icon><Play :size="14" /></template>
        {{ kind?.runsTrials ? 'Run sweep' : 'Run' }}
      </NButton>
    </template>

    <TabStrip
      class="kinds"
      :inert="form.written.value === undefined"
      label="Kind of experiment"
      :choices="kindChoices"
      :model-value="kind?.name ?? ''"
      @update:model-value="changeKind"
    />
    <div class="columns" :class="{ split: showsYaml }">
      <div class="stack settings" :inert="form.written.value === undefined">
        <NoticeBox v-if="generalProblem" tone="bad" role="alert">{{ generalProblem }}</NoticeBox>
        <WarningList
          :warnings="[...(draft.warnings ?? []), ...warnings]"
          @fix="text = withFix(text, $event)"
        />
        <div class="parts" :class="{ paired: table }">
          <DataPreview
            v-if="table && preview"
            class="data"
            :table="table"
            :preview="preview"
            :rows="check?.plan?.data?.rows"
          />
          <div class="stack form">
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
        </div>
      </div>

      <section v-if="showsYaml" class="card source" aria-label="Config">
        <YamlEditor v-model="text" class="grow" :problems="check?.problems" />
      </section>
    </div>
    <footer :class="{ faulty: hasProblems }" aria-live="polite">
      <p v-for="(problem, at) in check?.problems" :key="at">{{ describe(problem) }}</p>
      <p v-if="!hasProblems" class="hint" :class="{ doubtful: !checking && warnings.length > 0 }">
        {{ readiness }}
      </p>
    </footer>
  </PageFrame>
</template>

<script setup lang="ts">
import { PanelRightClose, PanelRightOpen, Play } from '@lucide/vue';
import { NButton } from 'naive-ui';
import { computed, onBeforeUnmount, ref, useTemplateRef, watch, watchEffect } from 'vue';
import { formatBytes, formatCount } from '../../src-main/common/format';
import type { ConfigProblem, Draft } from '../lab/types';
import { useAction } from '../composables/use-action';
import { takeData, useOpener } from '../composables/use-opener';
import { useUndo } from '../composables/use-undo';
import { desktop, onLabEvent } from '../lab/client';
import { baseName } from '../lab/files';
import { useApp } from '../stores/app';
import { useDrafts } from '../stores/drafts';
import { draftTitle } from './draft-title';
import { provideMarks } from './sweep-marks';
import { useCheckedForm } from './use-checked-form';
import { useKindChange } from './use-kind-change';
import { withFix } from './warning-fixes';
import NoticeBox from '../components/NoticeBox.vue';
import PageFrame from '../components/PageFrame.vue';
import TabStrip from '../components/TabStrip.vue';
import WarningList from '../components/WarningList.vue';
import PanelCard from '../panels/PanelCard.vue';
import SectionView from '../panels/SectionView.vue';
import ConfigForm from './ConfigForm.vue';
import DataPreview from './DataPreview.vue';
import DraftSwitcher from './DraftSwitcher.vue';
import SaveConfig from './SaveConfig.vue';
import SweepForm from './SweepForm.vue';
import YamlEditor from './YamlEditor.vue';

const YAML_PREFERENCE = 'showsYaml';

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
const warnings = computed(() => check.value?.plan?.warnings ?? []);

const readiness = computed(() => {
  if (checkError.value ?? checking.value) return checkError.value ?? 'Checking…';
  if (warnings.value.length > 0)
    return `It can run, but the result may mislead. See the ${formatCount(warnings.value.length, 'warning').replace(/^1 /, '')} at the top.`;
  const bytes = check.value?.plan?.estimatedBytes;
  return `Ready to run. Whatever is not set here is chosen for you.${bytes ? ` The model takes up to ${formatBytes(bytes)}.` : ''}`;
});

const showsYaml = ref(localStorage.getItem(YAML_PREFERENCE) === 'true');
/** The form can mend neither broken YAML nor a key that it does not know. */
const needsYaml = computed(
  () =>
    form.written.value === undefined ||
    Boolean(check.value?.problems.some(({ message }) => message.includes('no such key'))),
);
watch(needsYaml, (needed) => (showsYaml.value ||= needed), { immediate: true });

function toggleYaml(): void {
  showsYaml.value = !showsYaml.value;
  localStorage.setItem(YAML_PREFERENCE, String(showsYaml.value));
}

const offerUndo = useUndo();
const asksForData = computed(
  () =>
    form.written.value !== undefined &&
    kind.value?.schema.properties?.data !== undefined &&
    ((form.own(['data']) === undefined && kind.value.schema.required?.includes('data')) ||
      check.value?.problems.some(
        ({ key, message }) => /(^|\.)data$/.test(key) || /does not exist|outside the workspace/.test(message),
      )),
);

function useData(file: string): void {
  const before = text.value;
  form.set(['data'], file);
  offerUndo(`The config now reads ${baseName(file)}.`, () => (text.value = before));
}
watchEffect((onCleanup) => {
  if (!asksForData.value) return;
  takeData.value = useData;
  onCleanup(() => (takeData.value = undefined));
});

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

const run = () =>
  act(async () => {
    await opener.run(text.value, draft);
    // The run has the text now, so the draft holds nothing that could be lost.
    if (!draft.path) drafts.change(id, { untouched: true });
  });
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
  grid-template-columns: minmax(0, 1fr);
  gap: 10px;
  min-height: 0;
}

.split {
  grid-template-columns: minmax(0, 5fr) minmax(280px, 3fr);
}

.parts {
  display: grid;
  grid-template-columns: minmax(0, 1100px);
  align-items: start;
  gap: 10px;
}

.form {
  gap: 10px;
}

/* With room, the data stays in sight beside its settings. */
@container (width >= 840px) {
  .paired {
    grid-template-columns: minmax(0, 5fr) minmax(0, 6fr);
    --charts-height: 53vh;
    --chart-height: clamp(34px, 6vh, 70px);
  }

  .paired > .data {
    position: sticky;
    top: 0;
  }

  .paired > .form {
    grid-column: 2;
  }
}

.settings {
  container-type: inline-size;
  position: relative;
  gap: 10px;
  padding-right: 4px;
  overflow-y: auto;
}

.settings > * {
  flex: none;
}

.kinds {
  flex: none;
  margin-bottom: -4px;
}

/* All the kinds stay on one line of a small window. */
@media (width < 1100px) {
  .kinds :deep(button) {
    padding-inline: 6px;
  }
}

[inert] {
  opacity: 0.55;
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
  flex: none;
  max-height: 25%;
  margin-block: -6px -8px;
  overflow-wrap: anywhere;
  overflow-y: auto;
}

.doubtful {
  color: var(--caution);
  font-weight: 500;
}

.faulty {
  color: var(--bad);
  font-size: 12.5px;
}
</style>
