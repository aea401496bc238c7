<template>
  <div class="state" :role="error ? 'alert' : 'status'">
    <template v-if="error">
      <CircleAlert :size="30" :stroke-width="1.5" class="bad" />
      <h2>{{ title ?? 'That did not work' }}</h2>
      <p>{{ error }}</p>
    </template>
    <template v-else-if="empty">
      <Inbox :size="30" :stroke-width="1.5" />
      <h2 v-if="title">{{ title }}</h2>
      <p>{{ empty }}</p>
    </template>
    <NSpin v-else :size="24" aria-label="Loading" />
    <div v-if="error || empty" class="row"><slot /></div>
  </div>
</template>

<script setup lang="ts">
import { CircleAlert, Inbox } from '@lucide/vue';
import { NSpin } from 'naive-ui';

/** What stands in for content: an error, an empty state, or else a spinner. The slot holds the way on. */
defineProps<{ error?: string; empty?: string; title?: string }>();
</script>

<style scoped>
.state {
  display: grid;
  justify-items: center;
  gap: 8px;
  padding: 44px 20px;
  color: var(--muted);
  text-align: center;
}

h2 {
  color: var(--ink);
}

p {
  max-width: 560px;
  overflow-wrap: anywhere;
  white-space: pre-line;
}

.bad {
  color: var(--bad);
}
</style>
