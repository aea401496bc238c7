<template>
  <button type="button" class="plain-button fold" :aria-expanded="open" @click="open = !open">
    <component :is="open ? ChevronDown : ChevronRight" :size="15" />
    <span><slot /></span>
  </button>
</template>

<script setup lang="ts">
import { ChevronDown, ChevronRight } from '@lucide/vue';

/** A line that unfolds what follows it. */
const open = defineModel<boolean>({ required: true });
</script>

<style scoped>
.fold {
  display: flex;
  align-items: center;
  gap: 4px;
  width: fit-content;
}

.fold:hover {
  color: var(--blue);
}

svg {
  flex: none;
  color: var(--muted);
}
</style>
