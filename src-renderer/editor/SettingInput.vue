<template>
  <div v-if="schema.widget === 'file' || schema.widget === 'folder'" class="row path">
    <NInput
      v-bind="textInput"
      :value="typing ?? shortPath"
      :title="show(own)"
      placeholder="None"
      @focus="typing = show(own)"
      @update:value="type($event, $event || undefined)"
    />
    <NButton size="small" :aria-label="`Choose ${schema.title}`" @click="choosePath(schema.widget)"
      >Choose…</NButton
    >
    <NButton
      v-if="schema.orFolder"
      size="small"
      :aria-label="`Choose a folder as ${schema.title}`"
      @click="choosePath('folder')"
      >Folder…</NButton
    >
  </div>
  <NSelect
    v-else-if="schema.widget === 'column' && takesList && choices"
    multiple
    size="small"
    role="group"
    :aria-label="schema.title"
    :options="choices.map(({ label }) => ({ label, value: label }))"
    :placeholder="placeholder"
    :value="[own ?? []].flat().map(String)"
    @update:value="setList"
  />
  <ChoiceInput
    v-else-if="choices"
    v-bind="inputProps"
    :choices="choices"
    :placeholder="placeholder"
    :model-value="own === undefined ? '' : JSON.stringify(own)"
    @update:model-value="set($event === '' ? undefined : JSON.parse($event))"
  />
  <NInput v-else v-bind="textInput" :placeholder="placeholder" @update:value="type($event, parse($event))" />
</template>

<script setup lang="ts">
import { NButton, NInput, NSelect } from 'naive-ui';
import { computed, ref } from 'vue';
import type { SettingSchema } from '../lab/types';
import ChoiceInput from '../components/ChoiceInput.vue';
import { useAction } from '../composables/use-action';
import { pickPath } from '../lab/files';
import { useForm } from './form-state';
import { branchesOf, choicesOf } from './schema-shapes';
import { inlineYaml, readYaml, type KeyPath } from './yaml-edits';

const { schema, path, id } = defineProps<{ schema: SettingSchema; path: KeyPath; id: string }>();
const form = useForm();
const { act } = useAction();

const own = computed(() => form.own(path) ?? undefined);
const takesList = computed(() => branchesOf(schema).some((branch) => branch.type === 'array'));
const set = (value: unknown) => form.set(path, value);
const setList = (values: string[]) => set(values.length > 0 ? values : undefined);

function show(value: unknown): string {
  if (typeof value === 'string') return value;
  return typeof value === 'boolean' ? (value ? 'Yes' : 'No') : inlineYaml(value);
}

/** Text that is not the kind of value wanted is written as it is, so that the check can say what is wrong. */
function parse(text: string): unknown {
  if (text.trim() === '') return undefined;
  if (schema.type === 'string') return text;
  const isList = takesList.value && !/^\s*[[{]/.test(text) && (schema.type === 'array' || text.includes(','));
  return readYaml(isList ? `[${text}]` : text) ?? text;
}

const placeholder = computed(() => {
  const fallback = own.value === undefined ? (form.effective(path) ?? schema.default) : undefined;
  return show(fallback) || (own.value === undefined ? 'Not set' : 'Default');
});

const choices = computed(() => {
  const columns =
    schema.widget === 'column' && form.columns.value.length > 0 ? form.columns.value : undefined;
  const values = choicesOf(schema) ?? columns;
  const all = values && new Set<unknown>([...values, ...[own.value ?? []].flat()]);
  const titles = new Map(Object.entries(schema.choiceTitles ?? {}));
  return (
    all &&
    [...all].map((value) => ({
      value: JSON.stringify(value),
      label: titles.get(String(value)) ?? show(value),
    }))
  );
});

/** What is being typed, such as `0.` or `1,`, which the stored value would spell otherwise. */
const typing = ref<string>();

function type(text: string, value: unknown): void {
  typing.value = text;
  set(value);
}

const inputProps = computed(() => ({
  id,
  'aria-describedby': `${id}-help`,
  'aria-invalid': form.problem(path) !== undefined,
}));

const textInput = computed(() => ({
  size: 'small' as const,
  value: typing.value ?? show(own.value),
  status: form.problem(path) ? ('error' as const) : undefined,
  inputProps: { ...inputProps.value, spellcheck: false },
  onBlur: () => (typing.value = undefined),
}));

/** A long path would hide the file's name. The whole is shown while it is edited. */
const shortPath = computed(() => show(own.value).replace(/^.{4,}([\\/][^\\/]+)$/, '…$1'));

const choosePath = (what: 'file' | 'folder') => act(async () => set((await pickPath(what)) ?? own.value));
</script>

<style scoped>
.path {
  flex-wrap: wrap;
}

.path > .n-input {
  flex: 1 1 120px;
}
</style>
