<template>
  <div class="row transport">
    <NButton type="primary" circle size="small" :aria-label="playing ? 'Pause' : 'Play'" @click="toggle">
      <component :is="playing ? Pause : Play" :size="14" />
    </NButton>
    <!-- `max` comes before `value`, or a value that grows with it is cut to the old one. -->
    <input
      class="grow"
      type="range"
      min="0"
      :max="frames - 1"
      :value="frame"
      :aria-label="label"
      @input="frame = ($event.target as HTMLInputElement).valueAsNumber"
    />
    <slot />
  </div>
</template>

<script setup lang="ts">
import { Pause, Play } from '@lucide/vue';
import { NButton } from 'naive-ui';
import { ref, watchEffect } from 'vue';

const { frames, frameMs = 100 } = defineProps<{ label: string; frames: number; frameMs?: number }>();
const frame = defineModel<number>({ required: true });
const playing = ref(false);

function toggle(): void {
  if (!playing.value && frame.value >= frames - 1) frame.value = 0;
  playing.value = !playing.value;
}

function advance(): void {
  if (frame.value >= frames - 1) playing.value = false;
  else frame.value++;
}

watchEffect((onCleanup) => {
  if (!playing.value) return;
  const timer = setInterval(advance, frameMs);
  onCleanup(() => clearInterval(timer));
});

defineExpose({ toggle });
</script>

<style scoped>
.transport {
  gap: 12px;
}

input {
  accent-color: var(--blue);
}
</style>
