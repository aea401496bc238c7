<template>
  <DataPreview v-if="table && preview" :table="table" :preview="preview" :rows="check?.plan?.data?.rows" />
  <ConfigForm
    v-if="kind"
    :key="kind.name"
    :kind="kind"
    :hidden="['name', 'seed', ...(data === undefined ? [] : ['data'])]"
    aria-label="Settings of the base experiment"
  />
</template>

<script setup lang="ts">
import { computed } from 'vue';
import ConfigForm from './ConfigForm.vue';
import DataPreview from './DataPreview.vue';
import { useCheckedForm } from './use-checked-form';
import { readYaml, withValue } from './yaml-edits';

/** The form of a sweep's base. `data` is the sweep's, which wins over the base's. */
const { data, file } = defineProps<{ data?: unknown; file?: string }>();
const text = defineModel<string>({ required: true });

const withData = computed(() =>
  data === undefined || !readYaml(text.value) ? text.value : withValue(text.value, ['data'], data),
);
const { kind, check, table, preview } = useCheckedForm(text, () => file, withData);
</script>
