<template>
  <span class="occasion">
    <span class="ellipsis text" :title="occasion.text">{{ occasion.text }}</span>
    <span v-if="occasion.time" class="hint ellipsis time">{{ occasion.time }}</span>
    <button
      v-if="occasion.row !== undefined"
      type="button"
      class="plain-button"
      @click="cursor.row = occasion.row"
    >
      row {{ formatNumber(occasion.row) }}
    </button>
  </span>
</template>

<script setup lang="ts">
import { formatNumber } from '../../src-main/common/format';
import type { Occasion } from '../lab/types';
import { useStreamCursor } from '../panels/stream-cursor';

/** An earlier input on one line, with a link to its row. */
defineProps<{ occasion: Occasion }>();
const cursor = useStreamCursor();
</script>

<style scoped>
.occasion {
  display: flex;
  flex: 1;
  align-items: baseline;
  gap: 8px;
  min-width: 0;
  font-size: 13px;
  font-variant-numeric: tabular-nums;
}

.text {
  font-weight: 500;
}

.time {
  flex-shrink: 100;
}

button {
  flex: none;
  margin-left: auto;
  color: var(--blue);
  font-size: 12.5px;
}

button:hover {
  text-decoration: underline;
}
</style>
