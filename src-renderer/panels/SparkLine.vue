<template>
  <svg :viewBox="`0 0 ${parts} 256`" preserveAspectRatio="none" aria-hidden="true">
    <path :d="outline" class="values" />
    <path :d="dots" class="dots" />
  </svg>
</template>

<script setup lang="ts">
import { computed } from 'vue';
import type { Sparkline } from '../lab/types';

const { line } = defineProps<{ line: Sparkline }>();

const parts = computed(() => Math.max(1, line.heights.length / 2));
const point = (part: number, height: number) => `${part + 0.5},${256 - height}`;

/** Each unbroken stretch is one shape: along its highs, and back along its lows. */
const outline = computed(() => {
  const stretches: number[][] = [[]];
  for (let part = 0; part < parts.value; part++) {
    if (line.heights[2 * part]) stretches[stretches.length - 1].push(part);
    else stretches.push([]);
  }
  const edge = (stretch: number[], side: number) =>
    stretch.map((part) => point(part, line.heights[2 * part + side]));
  return stretches
    .filter((stretch) => stretch.length > 0)
    .map((stretch) => `M${[...edge(stretch, 1), ...edge(stretch, 0).reverse()].join(' ')}Z`)
    .join('');
});
const dots = computed(() => line.marked.map((part) => `M${point(part, -36)}h0`).join(''));
</script>

<style scoped>
svg {
  width: 100%;
  height: 28px;
  margin: 3px 0 8px;
  overflow: visible;
}

path {
  stroke-linecap: round;
  stroke-linejoin: round;
  vector-effect: non-scaling-stroke;
}

.values {
  fill: color-mix(in srgb, var(--blue) 22%, transparent);
  stroke: var(--blue);
}

.dots {
  stroke: var(--red);
  stroke-width: 5;
}
</style>
