<template>
  <div class="stack explanation" :class="{ stale }">
    <section class="card" aria-label="The result of this row">
      <p class="result">{{ explanation.text }}</p>
      <p class="detail">{{ explanation.detail }}</p>
    </section>
    <SectionView :section="{ id: 'explanation', panels: explanation.charts }" />
  </div>
</template>

<script setup lang="ts">
import type { Frame } from '../lab/types';
import SectionView from '../panels/SectionView.vue';

defineProps<{ explanation: NonNullable<Frame['explanation']>; stale: boolean }>();
</script>

<style scoped>
.explanation {
  gap: 12px;
}

.stale {
  opacity: 0.55;
}

/* With room for a longer text, the charts stand still while the rows go by. */
.card {
  min-height: 88px;
  padding: 10px 14px;
  overflow-wrap: anywhere;
}

.result {
  font-size: 15px;
  font-weight: 600;
}

.detail {
  max-width: 130ch;
  margin-top: 2px;
}
</style>
