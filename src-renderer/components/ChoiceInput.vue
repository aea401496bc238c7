<template>
  <select v-model="value" :class="{ unset: value === '' && placeholder !== undefined }">
    <option v-if="placeholder !== undefined" value="">{{ placeholder }}</option>
    <option v-for="choice in choices" :key="choice.value" :value="choice.value">{{ choice.label }}</option>
  </select>
</template>

<script setup lang="ts">
/** The browser's own select, which screen readers and keyboards know. The placeholder is the choice ''. */
defineProps<{ choices: { value: string; label: string }[]; placeholder?: string }>();
const value = defineModel<string>({ required: true });
</script>

<style scoped>
select {
  max-width: 100%;
  height: 28px;
  padding: 0 6px;
  border: 1px solid light-dark(#e0e0e6, transparent);
  border-radius: 6px;
  background: light-dark(var(--paper), #31353b);
  color: var(--ink);
  font: 13px var(--sans);
  text-overflow: ellipsis;
}

select:hover {
  border-color: var(--blue);
}

.unset {
  color: var(--muted);
}

option {
  color: var(--ink);
}
</style>
