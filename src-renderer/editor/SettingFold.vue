<template>
  <details
    :open="open"
    :data-setting="path?.join('.')"
    @toggle="open = ($event.target as HTMLDetailsElement).open"
  >
    <summary>
      <span class="title">{{ title }}</span>
      <span v-if="hasProblem" class="flag problem">has a problem</span>
      <span v-else-if="marks?.keys().some(holds)" class="flag">varied</span>
      <span v-else-if="path && form.own(path) !== undefined" class="flag">edited</span>
      <span v-else-if="path && form.reason(path)" class="flag">automatic</span>
      <span class="hint grow ellipsis" :title="description">{{ open ? '' : description }}</span>
    </summary>
    <div v-if="open" class="inside">
      <p v-if="description" class="hint">{{ description }}</p>
      <p v-if="path && form.own(path) === undefined && form.reason(path)" class="hint">
        {{ form.reason(path) }}
      </p>
      <slot />
    </div>
  </details>
</template>

<script setup lang="ts">
import { computed, ref, watch } from 'vue';
import { useApp } from '../stores/app';
import { useForm } from './form-state';
import { useMarksIfAny } from './sweep-marks';
import type { KeyPath } from './yaml-edits';

/** Folded settings. They unfold by themselves when a problem lies in `path`, or in one of the `keys`. */
const { path, keys = [] } = defineProps<{
  title: string;
  description?: string;
  path?: KeyPath;
  keys?: string[];
}>();
const app = useApp();
const form = useForm();
const marks = useMarksIfAny();

const paths = computed(() => (path ? [path] : keys.map((key) => [key])));
const holds = (key = '') =>
  form.own(['kind']) !== app.sweepKind &&
  paths.value.some((own) => `${key}.`.startsWith(`${own.join('.')}.`));
const open = ref(holds(marks?.justMarked.value));

const hasProblem = computed(() => paths.value.some(form.problem));
watch(hasProblem, (has) => (open.value ||= has), { immediate: true });
</script>

<style scoped>
details {
  border-top: 1px solid var(--wash);
}

summary {
  display: flex;
  align-items: center;
  gap: 8px;
  padding: 9px 0;
  cursor: pointer;
}

summary::before {
  flex: none;
  width: 6px;
  height: 6px;
  margin: 0 3px 0 1px;
  border: solid var(--muted);
  border-width: 0 1.5px 1.5px 0;
  content: '';
  rotate: -45deg;
}

[open] > summary::before {
  rotate: 45deg;
}

.title {
  flex: none;
  max-width: 70%;
  overflow-wrap: anywhere;
  font-weight: 600;
}

.flag {
  flex: none;
  color: var(--blue);
  font-size: 12px;
}

.problem {
  color: var(--bad);
}

.inside {
  padding: 0 0 10px 18px;
}
</style>
