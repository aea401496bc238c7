<template>
  <BenchLayout label="Encoder settings" v-bind="state">
    <template #inputs>
      <div class="stack chooser">
        <ChoiceInput v-model="workbench.encoderType" aria-label="Encoder" :choices="titles" />
        <p class="hint">{{ schema.description }}</p>
      </div>
      <MenuButton :items="destinations">
        <NButton size="small" :disabled="!state.ready || settingProblems.length > 0"
          >Copy into an experiment…</NButton
        >
      </MenuButton>
      <NoticeBox v-if="problemOf('')" tone="bad" role="alert">{{ problemOf('') }}</NoticeBox>
      <div :key="workbench.encoderType" class="form">
        <fieldset v-if="parts.length > 0">
          <legend class="hint">What to encode</legend>
          <label v-for="[key, { title }] in parts" :key="key" class="row">
            <input type="checkbox" :checked="isOn(key)" @change="toggle(key)" />
            {{ title }}
          </label>
        </fieldset>
        <SettingGroup :schema="schema" :path="[]" :only="settingKeys" />
        <SettingGroup :schema="schema" :path="[]" :only="columnKeys" />
      </div>
    </template>
    <template #mend>
      <NButton v-if="settingProblems.length === 0" @click="Object.assign(values, NO_VALUES)"
        >Reset the values</NButton
      >
    </template>
    <template #top>
      <div v-if="result" class="card values" :class="result.valueKind" :data-encoder="result.type">
        <ValueField
          v-for="key in ['a', 'b'] as const"
          :key="key"
          v-model="values[key]"
          inline
          :class="key"
          :label="key.toUpperCase()"
          :placeholder="result[key].text"
          :stops="isTyped ? undefined : result.samples"
          :help="key === 'b' && result.map ? `Each is written as: ${result.map.axes.join(', ')}` : undefined"
          :place="result[key].place"
          :problem="problemOf(key)"
        />
        <template v-if="!isTyped && result.valueKind !== 'category'">
          <ValueField
            v-model="values.from"
            label="From"
            :placeholder="result.samples[0]"
            :problem="problemOf('from')"
          />
          <ValueField
            v-model="values.to"
            label="To"
            :placeholder="result.samples.at(-1)"
            :problem="problemOf('to')"
          />
        </template>
      </div>
    </template>
    <ResultsView
      v-if="result"
      :view="{ figures: result.figures, sections: [{ id: 'details', panels: result.details }] }"
      :controls="{}"
    >
      <PanelCard :panel="result.bits" />
      <div class="halves">
        <PanelCard v-if="result.map" :panel="result.map.panel">
          <div class="stack">
            <PointMap :map="result.map" :texts="values" @move="movePoint" />
            <p class="hint caption">{{ result.map.panel.grids[0].caption }}</p>
            <ColourLegend :scale="result.map.panel.scale" />
          </div>
        </PanelCard>
        <PanelCard v-else :panel="result.heatmap">
          <div class="stack">
            <GridCanvas
              v-model:picked="pickedPair"
              pickable
              :grid="result.heatmap.grids[0]"
              :scale="result.heatmap.scale"
              :label="result.heatmap.grids[0].caption ?? ''"
            />
            <p class="hint caption">{{ result.heatmap.grids[0].caption }}</p>
            <ColourLegend :scale="result.heatmap.scale" />
          </div>
        </PanelCard>
        <PanelCard :key="result.type" :panel="result.overlaps" />
      </div>
    </ResultsView>
  </BenchLayout>
</template>

<script setup lang="ts">
import { NButton } from 'naive-ui';
import { computed, ref } from 'vue';
import { valueAt } from '../../src-main/common/key-paths';
import type { OutputOf } from '../lab/types';
import ChoiceInput from '../components/ChoiceInput.vue';
import MenuButton from '../components/MenuButton.vue';
import NoticeBox from '../components/NoticeBox.vue';
import { provideForm } from '../editor/form-state';
import SettingGroup from '../editor/SettingGroup.vue';
import { readYaml, withoutValue, withValue } from '../editor/yaml-edits';
import { call } from '../lab/client';
import ColourLegend from '../panels/ColourLegend.vue';
import GridCanvas from '../panels/GridCanvas.vue';
import PanelCard from '../panels/PanelCard.vue';
import ResultsView from '../panels/ResultsView.vue';
import BenchLayout from './BenchLayout.vue';
import PointMap from './PointMap.vue';
import { useAnswer } from './use-answer';
import { useEncoderDestinations } from './use-encoder-destinations';
import ValueField from './ValueField.vue';
import { useWorkbench } from './workbench-store';

const NO_VALUES = { a: '', b: '', from: '', to: '' };

const { choices } = defineProps<{ choices: OutputOf<'workbench.start'>['encoders'] }>();
const workbench = useWorkbench();
const titles = choices.map(({ type, schema }) => ({ value: type, label: `${schema.title} (${type})` }));
const schema = computed(() => choices.find(({ type }) => type === workbench.encoderType)?.schema ?? {});
const values = computed(() => workbench.encoders[workbench.encoderType]);

const { result, problems, problemOf, state } = useAnswer(
  () => values.value,
  ({ yaml, ...given }) => call('workbench.encoder', { ...given, settings: readYaml(yaml) }),
);
const settingProblems = computed(() => problems.value.filter(({ key }) => !(key in NO_VALUES)));

const yamlText = computed({ get: () => values.value.yaml, set: takeEdit });
const check = computed(() => ({ problems: settingProblems.value }));
const form = provideForm(yamlText, check, ref([]));

const settings = computed(() => Object.entries(schema.value.properties ?? {}));
/** The groups of a date, each of which is encoded only when it is there. */
const parts = computed(() => settings.value.filter(([, setting]) => setting.properties));
const isOn = (key: string) => form.own([key]) !== undefined;
const columnKeys = computed(() =>
  settings.value.filter(([key, { widget }]) => key === 'field' || widget === 'column').map(([key]) => key),
);
const settingKeys = computed(() =>
  settings.value
    .filter(([key, { properties }]) =>
      properties ? isOn(key) : key !== 'type' && !columnKeys.value.includes(key),
    )
    .map(([key]) => key),
);

function toggle(part: string): void {
  const { yaml } = values.value;
  values.value.yaml = isOn(part) ? withoutValue(yaml, [part]) : withValue(yaml, [part], {});
}

/** The form drops a group with its last key, but here only a part's checkbox may switch it off. */
function takeEdit(yaml: string): void {
  const dropped = parts.value.filter(([key]) => isOn(key) && valueAt(readYaml(yaml), [key]) === undefined);
  values.value.yaml = dropped.reduce((text, [key]) => withValue(text, [key], {}), yaml);
}

const destinations = useEncoderDestinations(() => readYaml(values.value.yaml), choices);

/** Texts and points have no order to slide along. */
const isTyped = computed(() => result.value?.valueKind === 'text' || result.value?.valueKind === 'point');

/** Until it is moved, B stands beside A. It must not follow A once that is dragged. */
function movePoint(point: 'a' | 'b', text: string): void {
  values.value.b ||= result.value?.b.text ?? '';
  values.value[point] = text;
}

/** The heatmap's cell for A and B. */
const pickedPair = computed({
  get() {
    const { a, b, samples } = result.value ?? {};
    return a && b && samples && a.place >= 0 && b.place >= 0 ? a.place * samples.length + b.place : undefined;
  },
  set(cell = 0) {
    const samples = result.value?.samples ?? [];
    Object.assign(values.value, {
      a: samples[Math.floor(cell / samples.length)],
      b: samples[cell % samples.length],
    });
  },
});
</script>

<style scoped>
.chooser {
  gap: 6px;
}

.chooser select {
  height: 32px;
  font-weight: 600;
}

/* The editor's fields, with the help under both the label and the entry. */
.form :deep(.field) {
  grid-template-columns: minmax(0, 1fr) 116px 28px;
  align-items: center;
  gap: 0 4px;
  padding: 5px 0;
}

.form :deep(.field > *) {
  display: contents;
}

.form :deep(.field p) {
  grid-column: 1 / -1;
  order: 2;
}

fieldset {
  display: grid;
  grid-template-columns: 1fr 1fr;
  gap: 2px 8px;
  margin: 0 0 10px;
  padding: 0;
  border: 0;
}

fieldset input {
  margin: 0;
  accent-color: var(--blue);
}

.form :deep([data-setting='categoryList'] .n-input) {
  grid-column: 1 / -1;
  order: 1;
}

.form :deep([data-setting='categoryList'] label) {
  grid-column: span 2;
}

.caption {
  margin-block: -10px;
  text-align: center;
}

.values {
  position: sticky;
  top: 0;
  z-index: 3;
  display: grid;
  grid-auto-flow: column;
  grid-template-rows: auto auto;
  grid-template-columns: 1fr;
  align-items: start;
  gap: 6px 28px;
  padding: 8px 14px;
}

.time,
.category {
  --entry-width: 140px;
}

.point {
  --entry-width: 220px;
}

.text .field {
  grid-template-columns: 30px 1fr;
}

.halves :deep(.ring) {
  box-shadow: 0 0 0 4px var(--paper);
}

.b {
  --accent: var(--orange);
}

.halves {
  display: grid;
  grid-template-columns: repeat(auto-fit, minmax(min(100%, 340px), 1fr));
  gap: 14px;
}
</style>
