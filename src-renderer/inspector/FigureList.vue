<template>
  <dl :class="{ across }">
    <div v-for="figure in figures" :key="figure.label" :data-figure="figure.label" :title="figure.help">
      <dt>{{ figure.label }}</dt>
      <dd class="value ellipsis">{{ figure.value }}</dd>
      <dd v-if="figure.note" class="hint note">{{ figure.note }}</dd>
    </div>
  </dl>
</template>

<script setup lang="ts">
import type { Figure } from '../lab/types';

/** Named values, each with the line that explains it. `across` puts them side by side. */
defineProps<{ figures: Figure[]; across?: boolean }>();
</script>

<style scoped>
dl {
  display: grid;
  gap: 6px 18px;
  margin: 0;
}

div {
  display: grid;
  grid-template-columns: auto minmax(0, 1fr);
  align-items: baseline;
  gap: 0 8px;
}

dd {
  margin: 0;
}

.value {
  font-variant-numeric: tabular-nums;
  font-weight: 600;
  text-align: right;
}

.note {
  grid-column: 1 / -1;
  line-height: 1.35;
}

.across {
  display: flex;
  justify-content: space-between;
}

.across dt {
  color: var(--muted);
  font-size: 12.5px;
}
</style>
