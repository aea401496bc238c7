<template>
  <IconButton
    v-if="marks && canVary"
    :icon="varied ? X : Split"
    :label="varied ? `Stop varying ${key}` : `Vary ${key} in a sweep`"
    :class="{ offer: !varied }"
    @click="toggle"
  />
</template>

<script setup lang="ts">
import { Split, X } from '@lucide/vue';
import { computed } from 'vue';
import type { SettingSchema } from '../lab/types';
import IconButton from '../components/IconButton.vue';
import { useApp } from '../stores/app';
import { useForm } from './form-state';
import { useMarksIfAny, valuesToTry } from './sweep-marks';
import type { KeyPath } from './yaml-edits';

const { path, schema } = defineProps<{ path: KeyPath; schema: SettingSchema }>();
const app = useApp();
const form = useForm();
const marks = useMarksIfAny();

const key = computed(() => path.join('.'));
const varied = computed(() => marks?.valuesOf(key.value) !== undefined);
const canVary = computed(() => form.own(['kind']) !== app.sweepKind && !['name', 'seed'].includes(key.value));

function toggle(): void {
  if (!marks) return;
  if (varied.value) return marks.set(key.value);
  marks.justMarked.value = key.value;
  marks.set(key.value, valuesToTry(schema, form.effective(path) ?? schema.default));
}
</script>

<style scoped>
.offer {
  color: var(--muted);
}
</style>
