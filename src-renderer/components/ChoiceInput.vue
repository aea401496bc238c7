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
  padding: 0 26px 0 9px;
  appearance: none;
  border: 1px solid light-dark(#e0e0e6, transparent);
  border-radius: 6px;
  background: light-dark(var(--paper), #31353b) no-repeat right 10px center / 11px;
  background-image: url("data:image/svg+xml,%3Csvg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 12 8'%3E%3Cpath d='M1 1l5 5 5-5' fill='none' stroke='%23868f9c' stroke-width='1.3'/%3E%3C/svg%3E");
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
