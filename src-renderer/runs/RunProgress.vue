<template>
  <section class="card progress" aria-label="Progress">
    <div class="row">
      <b class="grow">{{ headline }}</b>
      <span v-if="progress && rate" class="hint">
        {{ formatNumber(rate) }} {{ progress.unit }} a second ·
        {{ formatDuration((progress.total - progress.done) / rate) }} left
      </span>
    </div>
    <NProgress
      type="line"
      aria-label="Progress"
      :percentage="percent"
      :show-indicator="false"
      :color="app.colours.blue"
    />
  </section>
</template>

<script setup lang="ts">
import { NProgress } from 'naive-ui';
import { computed, ref, watch } from 'vue';
import { formatDuration, formatNumber } from '../../src-main/common/format';
import type { Progress } from '../lab/types';
import { useApp } from '../stores/app';

const RATE_WINDOW_MS = 5000;

const { progress, waiting } = defineProps<{ progress?: Progress; waiting: boolean }>();
const app = useApp();
const rate = ref<number>();
let samples: (Progress & { at: number })[] = [];

const percent = computed(() => (progress?.total ? Math.floor((100 * progress.done) / progress.total) : 0));
const headline = computed(() => {
  if (waiting) return 'Waiting for a free worker';
  return progress
    ? `${formatNumber(progress.done)} of ${formatNumber(progress.total)} ${progress.unit}`
    : 'Starting';
});

watch(
  () => progress?.done,
  () => {
    if (!progress) return;
    const at = performance.now();
    const recent = samples.filter(
      (sample, index) => at - sample.at < RATE_WINDOW_MS || index === samples.length - 1,
    );
    samples = [...recent.filter((sample) => sample.unit === progress.unit), { ...progress, at }];
    const [first] = samples;
    rate.value =
      progress.done > first.done ? (1000 * (progress.done - first.done)) / (at - first.at) : undefined;
  },
  { immediate: true },
);
</script>

<style scoped>
.progress {
  display: grid;
  gap: 6px;
  padding: 10px 14px 12px;
  font-variant-numeric: tabular-nums;
}

b {
  font-weight: 500;
}
</style>
