<template>
  <span class="status" :class="status">
    {{ isLive && status === 'cancelled' ? 'Stopped' : status[0].toUpperCase() + status.slice(1) }}
    <template v-if="status === 'running' && progress && progress.done < progress.total">
      {{ Math.floor((100 * progress.done) / progress.total) }}%
    </template>
  </span>
</template>

<script setup lang="ts">
import type { Progress, RunSummary } from '../lab/types';

defineProps<{ status: RunSummary['status']; progress?: Progress; isLive?: boolean }>();
</script>

<style scoped>
.status {
  flex: none;
  padding: 1px 9px;
  border-radius: 10px;
  background: color-mix(in srgb, currentColor 7%, var(--paper));
  box-shadow: inset 0 0 0 1px color-mix(in srgb, currentColor 20%, transparent);
  color: var(--muted);
  font-size: 12px;
  font-variant-numeric: tabular-nums;
  font-weight: 500;
  white-space: nowrap;
}

.running {
  color: var(--blue);
}

.finished {
  color: var(--good);
}

.interrupted {
  color: var(--caution);
}

.failed,
.unreadable {
  color: var(--bad);
}
</style>
