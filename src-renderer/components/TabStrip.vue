<template>
  <div class="strip" role="group" :aria-label="label">
    <button
      v-for="choice in choices"
      :key="choice.value"
      type="button"
      class="plain-button"
      :aria-pressed="choice.value === value"
      @click="value = choice.value"
    >
      {{ choice.label }}
    </button>
  </div>
</template>

<script setup lang="ts" generic="Value extends string">
/** A few choices side by side, one of them on. */
defineProps<{ label: string; choices: readonly { value: Value; label: string }[] }>();
const value = defineModel<Value>({ required: true });
</script>

<style scoped>
.strip {
  display: inline-flex;
  flex-wrap: wrap;
  width: fit-content;
  padding: 2px;
  border-radius: 8px;
  background: var(--wash);
}

button {
  padding: 3px 10px;
  border-radius: 6px;
  color: var(--muted);
  font-size: 13px;
  font-weight: 500;
}

button:hover {
  color: var(--ink);
}

button[aria-pressed='true'] {
  background: var(--paper);
  box-shadow: 0 1px 2px #0002;
  color: var(--ink);
}
</style>
