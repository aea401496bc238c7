<template>
  <div ref="field" class="field" :data-setting="path.join('.')">
    <div>
      <label :for="id">{{ schema.title ?? path.at(-1) }}</label>
      <p :id="`${id}-help`" class="hint">{{ schema.description }}</p>
    </div>
    <div class="entry">
      <VaryInput v-if="varied" :name="path.join('.')" class="wide" />
      <SettingInput v-else :id="id" :schema="schema" :path="path" />
      <IconButton
        v-if="isOwn && !required && !varied"
        :icon="RotateCcw"
        :label="`Reset ${schema.title}`"
        @click="form.set(path, undefined)"
      />
      <VaryButton :schema="schema" :path="path" class="last" />
      <p v-if="varied" class="note hint"><b>Varied.</b> Each trial sets it.</p>
      <p v-else-if="form.problem(path)" class="note problem" role="alert">{{ form.problem(path) }}</p>
      <p v-else-if="!isOwn && form.reason(path)" class="note hint">
        <b>Automatic.</b> {{ form.reason(path) }}
      </p>
      <p v-else-if="isOwn && isPlain(schema.default)" class="note hint">Default: {{ schema.default }}</p>
    </div>
  </div>
</template>

<script setup lang="ts">
import { RotateCcw } from '@lucide/vue';
import { computed, useId, useTemplateRef, watchPostEffect } from 'vue';
import type { SettingSchema } from '../lab/types';
import IconButton from '../components/IconButton.vue';
import { useApp } from '../stores/app';
import { useForm } from './form-state';
import SettingInput from './SettingInput.vue';
import { useMarksIfAny } from './sweep-marks';
import VaryButton from './VaryButton.vue';
import VaryInput from './VaryInput.vue';
import type { KeyPath } from './yaml-edits';

const { path } = defineProps<{ schema: SettingSchema; path: KeyPath; required?: boolean }>();
const app = useApp();
const form = useForm();
const marks = useMarksIfAny();
const id = useId();

const varied = computed(
  () => form.own(['kind']) !== app.sweepKind && marks?.valuesOf(path.join('.')) !== undefined,
);
const isOwn = computed(() => form.own(path) !== undefined);
const isPlain = (value: unknown) => typeof value === 'number' || typeof value === 'string';

const field = useTemplateRef('field');
watchPostEffect(() => {
  if (!marks || !field.value || !varied.value || marks.justMarked.value !== path.join('.')) return;
  marks.justMarked.value = undefined;
  field.value.querySelector('input')?.focus();
});
</script>

<style scoped>
.field {
  display: grid;
  grid-template-columns: 1fr minmax(0, 1fr);
  gap: 18px;
  padding: 7px 0;
}

label {
  font-weight: 500;
}

.entry {
  display: grid;
  grid-template-columns: minmax(0, 1fr) 28px 28px;
  align-content: start;
  gap: 2px;
  padding-top: 2px;
}

.wide {
  grid-column: span 2;
}

.last {
  grid-column: 3;
}

.note {
  grid-column: 1 / -1;
  overflow-wrap: anywhere;
  font-size: 12px;
}

.note b {
  color: var(--blue);
  font-weight: 500;
}

.problem {
  color: var(--bad);
}
</style>
