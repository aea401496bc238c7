<template>
  <template v-if="isGroupList(schema) && schema.items">
    <SettingFold v-for="(item, at) in items" :key="at" :title="itemTitle(item, at)" :path="[...path, at]">
      <SettingGroup :schema="schema.items" :path="[...path, at]" />
      <NButton size="small" @click="form.set([...path, at], undefined)">Remove</NButton>
    </SettingFold>
    <div class="row buttons">
      <NButton size="small" :aria-label="`Add to ${schema.title}`" @click="addItem(schema.items)"
        >Add</NButton
      >
      <NButton v-if="form.own(path) !== undefined" size="small" @click="form.set(path, undefined)"
        >Reset</NButton
      >
    </div>
  </template>
  <template v-else>
    <div v-if="types.length > 1" class="row">
      <label class="row type">
        Type
        <ChoiceInput :choices="types" :model-value="type" @update:model-value="changeType" />
      </label>
      <VaryButton :schema="{ enum: types.map(({ value }) => value) }" :path="[...path, 'type']" />
    </div>
    <template v-for="[key, child] in children" :key="`${type} ${key}`">
      <SettingFold
        v-if="isCompound(child)"
        :title="child.title ?? key"
        :description="child.description"
        :path="[...path, key]"
      >
        <SettingGroup :schema="child" :path="[...path, key]" />
      </SettingFold>
      <SettingField v-else :schema="child" :path="[...path, key]" :required="shape.required?.includes(key)" />
    </template>
  </template>
</template>

<script setup lang="ts">
import { NButton } from 'naive-ui';
import { computed } from 'vue';
import { valueAt } from '../../src-main/common/key-paths';
import type { SettingSchema } from '../lab/types';
import ChoiceInput from '../components/ChoiceInput.vue';
import { useForm } from './form-state';
import { groupForms, isCompound, isGroupList, typesOf } from './schema-shapes';
import SettingField from './SettingField.vue';
import SettingFold from './SettingFold.vue';
import VaryButton from './VaryButton.vue';
import { type KeyPath } from './yaml-edits';

/** The fields of a group of keys, or `only` some of them; or the items of a list of groups. */
const { schema, path, only } = defineProps<{ schema: SettingSchema; path: KeyPath; only?: string[] }>();
const form = useForm();

const forms = computed(() => groupForms(schema));
const types = computed(() => {
  const values = forms.value.length > 1 ? forms.value.flatMap(typesOf).map(String) : [];
  return values.map((value) => ({ value, label: value }));
});
const type = computed(() => String(form.effective([...path, 'type']) ?? types.value[0]?.value));
const formOf = (name: string) =>
  forms.value.find((candidate) => typesOf(candidate).includes(name)) ?? forms.value[0];
const shape = computed(() => formOf(type.value));

const children = computed(() =>
  Object.entries(shape.value.properties ?? {})
    .filter(([key]) => (only ? only.includes(key) : key !== 'type' || types.value.length <= 1))
    .sort(([a], [b]) => (only ? only.indexOf(a) - only.indexOf(b) : 0))
    .sort(([, a], [, b]) => Number(isCompound(a)) - Number(isCompound(b))),
);

/** The keys that both types have are kept. */
function changeType(name: string): void {
  const kept = Object.entries(form.own(path) ?? { field: form.effective([...path, 'field']) }).filter(
    ([key, value]) => value !== undefined && formOf(name).properties?.[key],
  );
  form.set(path, { ...Object.fromEntries(kept), type: name });
}

const items = computed(() => [form.effective(path) ?? []].flat());

function itemTitle(item: unknown, at: number): string {
  const words = ['field', 'name', 'type', 'metric'].map((key) => valueAt(item, [key]));
  return words.filter((word) => typeof word === 'string').join(' · ') || `Item ${at + 1}`;
}

function addItem(itemSchema: SettingSchema): void {
  const [firstType] = typesOf(groupForms(itemSchema)[0]);
  form.set(path, [...items.value, firstType === undefined ? {} : { type: firstType }]);
}
</script>

<style scoped>
.type {
  gap: 14px;
  padding: 7px 0;
  font-weight: 500;
}

.buttons {
  padding-top: 8px;
}
</style>
