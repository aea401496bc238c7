<template>
  <ScreenState v-if="error || text === undefined" :error="error" />
  <div v-else-if="file === 'config.yaml'" class="card"><YamlEditor :model-value="text" readonly /></div>
  <pre v-else class="card">{{ text }}</pre>
</template>

<script setup lang="ts">
import { defineAsyncComponent } from 'vue';
import type { InputOf } from '../lab/types';
import ScreenState from '../components/ScreenState.vue';
import { useLoader } from '../composables/use-loader';
import { call } from '../lab/client';

const YamlEditor = defineAsyncComponent(() => import('../editor/YamlEditor.vue'));

/** One of a run's text files. It is read again whenever `revision` changes. */
const props = defineProps<{ id: string; file: InputOf<'runs.text'>['file']; revision: unknown }>();
const { value: text, error } = useLoader(
  () => props.revision,
  () => call('runs.text', { id: props.id, file: props.file }),
);
</script>

<style scoped>
pre {
  margin: 0;
  overflow-wrap: anywhere;
  font: 12.5px/1.6 var(--mono);
  white-space: pre-wrap;
}
</style>
