<template>
  <div v-if="depth > 0 || busy" class="veil" role="status">
    <p>{{ busy ? 'Opening…' : 'Drop a data file, a config or a run to open it' }}</p>
  </div>
</template>

<script setup lang="ts">
import { ref } from 'vue';
import { useAction } from '../composables/use-action';
import { useOpener } from '../composables/use-opener';
import { droppedPaths } from '../lab/files';

const opener = useOpener();
const { act, busy } = useAction();
/** Entering a child fires before leaving its parent, so they are counted. */
const depth = ref(0);

function onFileDrag(
  type: 'dragenter' | 'dragleave' | 'dragover' | 'drop',
  handle?: (data: DataTransfer) => void,
) {
  const listener = (event: DragEvent) => {
    if (!event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    event.stopPropagation();
    handle?.(event.dataTransfer);
  };
  window.addEventListener(type, listener, { capture: true });
}

onFileDrag('dragenter', () => depth.value++);
onFileDrag('dragleave', () => (depth.value = Math.max(0, depth.value - 1)));
onFileDrag('dragover');
onFileDrag('drop', (data) => {
  depth.value = 0;
  void act(async () => opener.openAll(await droppedPaths(data)), 'open');
});
</script>

<style scoped>
.veil {
  position: fixed;
  inset: 10px;
  z-index: 5000;
  display: grid;
  place-items: center;
  border: 2px dashed var(--blue);
  border-radius: 14px;
  background: color-mix(in srgb, var(--paper) 88%, transparent);
  font-size: 18px;
  font-weight: 600;
  pointer-events: none;
}
</style>
