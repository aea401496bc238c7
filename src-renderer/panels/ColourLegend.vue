<template>
  <div class="legend hint">
    <template v-if="scale.labels">
      <span v-for="(label, at) in scale.labels" :key="at" class="key">
        <i :style="{ background: colours[at] }" />{{ label }}
      </span>
    </template>
    <span v-else class="key">
      {{ formatNumber(scale.min) }}
      <i class="ramp" :style="{ background: `linear-gradient(to right, ${colours.join()})` }" />
      {{ formatNumber(scale.max) }} {{ scale.unit }}
    </span>
  </div>
</template>

<script setup lang="ts">
import { computed } from 'vue';
import { formatNumber } from '../../src-main/common/format';
import type { ColourScale } from '../lab/types';
import { useApp } from '../stores/app';

const { scale } = defineProps<{ scale: ColourScale }>();
const app = useApp();
const colours = computed(() => scale.colours.map(app.themed));
</script>

<style scoped>
.legend {
  display: flex;
  flex-wrap: wrap;
  justify-content: center;
  gap: 2px 14px;
}

.key {
  display: flex;
  align-items: center;
  gap: 6px;
}

i {
  width: 10px;
  height: 10px;
  border-radius: 2px;
}

.ramp {
  width: 120px;
}
</style>
