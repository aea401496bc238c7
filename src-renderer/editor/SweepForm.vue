<template>
  <section class="card stack varied" aria-label="Keys to vary">
    <div class="row">
      <h2 class="grow">Keys to vary</h2>
      <span class="hint">{{ form.reason(['trials']) }}</span>
    </div>
    <div v-for="key in marks.keys()" :key="key" class="key">
      <code>{{ key }}</code>
      <VaryInput :name="key" />
      <IconButton :icon="X" :label="`Stop varying ${key}`" @click="marks.set(key)" />
    </div>
    <p class="hint">
      Press <Split :size="13" aria-label="Vary" role="img" /> beside a setting of the base experiment, below,
      to vary it.
    </p>
  </section>
  <ConfigForm :kind="kind" :hidden="inPlace ? ['vary', 'base'] : ['vary']" />

  <div class="row heading">
    <h2 class="grow">Base experiment</h2>
    <NButton v-if="!inPlace && planned" size="small" @click="copyBase(planned)"
      >Copy its settings here</NButton
    >
    <ChoiceInput
      v-else-if="form.own(['base']) === undefined"
      aria-label="Kind of the base experiment"
      placeholder="Choose a kind"
      model-value=""
      :choices="baseKinds"
      @update:model-value="form.set(['base'], { kind: $event })"
    />
  </div>
  <BaseForm v-if="inPlace" v-model="baseText" :data="form.own(['data'])" :file="file" />
</template>

<script setup lang="ts">
import { Split, X } from '@lucide/vue';
import { NButton } from 'naive-ui';
import { computed } from 'vue';
import { valueAt } from '../../src-main/common/key-paths';
import ChoiceInput from '../components/ChoiceInput.vue';
import IconButton from '../components/IconButton.vue';
import { useApp, type KindInfo } from '../stores/app';
import BaseForm from './BaseForm.vue';
import ConfigForm from './ConfigForm.vue';
import { useForm } from './form-state';
import { useMarks } from './sweep-marks';
import VaryInput from './VaryInput.vue';
import { baseOfSweep, withBaseOfSweep, withValue } from './yaml-edits';

/** A sweep's own settings, then the form of its base. `planned` is the config with the base's file read. */
const { kind } = defineProps<{ kind: KindInfo; planned?: object; file?: string }>();
const text = defineModel<string>({ required: true });
const app = useApp();
const form = useForm();
const marks = useMarks();

const inPlace = computed(() => baseOfSweep(text.value) !== undefined);
const baseText = computed({
  get: () => baseOfSweep(text.value) ?? '',
  set: (next) => (text.value = withBaseOfSweep(text.value, next)),
});
const baseKinds = computed(() =>
  app.kinds
    .filter(({ name }) => name !== kind.name)
    .map(({ name, title }) => ({ value: name, label: title })),
);

/** The plan has taken the base's data and seed out of it. */
function copyBase(planned: object): void {
  text.value = ['base', 'data', 'seeds']
    .filter((key) => valueAt(planned, [key]) !== undefined)
    .reduce((edited, key) => withValue(edited, [key], valueAt(planned, [key])), text.value);
}
</script>

<style scoped>
.varied {
  gap: 8px;
}

.key {
  display: grid;
  grid-template-columns: minmax(0, 2fr) minmax(0, 3fr) 28px;
  align-items: start;
  gap: 4px;
}

code {
  padding-top: 5px;
  overflow-wrap: anywhere;
}

svg {
  vertical-align: middle;
}

.heading {
  padding-top: 6px;
}
</style>
