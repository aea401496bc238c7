<template>
  <div class="notice" :class="tone">
    <component :is="ICONS[tone]" :size="17" class="icon" />
    <div class="grow text"><slot /></div>
    <slot name="action" />
  </div>
</template>

<script setup lang="ts">
import { CircleAlert, CircleCheck, Info, TriangleAlert } from '@lucide/vue';

const ICONS = { good: CircleCheck, neutral: Info, caution: TriangleAlert, bad: CircleAlert };

defineProps<{ tone: keyof typeof ICONS }>();
</script>

<style scoped>
.notice {
  --tone: var(--blue);
  display: flex;
  align-items: flex-start;
  gap: 10px;
  padding: 9px 14px;
  border: 1px solid color-mix(in srgb, var(--tone) 28%, var(--paper));
  border-radius: 10px;
  background: color-mix(in srgb, var(--tone) 6%, var(--paper));
}

.good {
  --tone: var(--green);
}

.caution {
  --tone: var(--orange);
}

.bad {
  --tone: var(--bad);
}

.icon {
  flex: none;
  margin-top: 2px;
  color: var(--tone);
}

.text {
  overflow-wrap: anywhere;
  white-space: pre-line;
}
</style>
