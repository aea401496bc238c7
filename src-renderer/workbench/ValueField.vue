<template>
  <div class="field" :class="{ inline }">
    <label :for="id">{{ label }}</label>
    <NInput
      v-model:value="text"
      size="small"
      :placeholder="placeholder ?? ''"
      :status="problem ? 'error' : undefined"
      :input-props="{
        id,
        spellcheck: false,
        'aria-invalid': Boolean(problem),
        'aria-describedby': `${id}-note`,
      }"
    />
    <input
      v-if="stops"
      type="range"
      min="0"
      :max="stops.length - 1"
      :value="stops.includes(text) ? stops.indexOf(text) : (place ?? 0)"
      :aria-label="`Slide ${label}`"
      :aria-valuetext="text || placeholder"
      @input="slide(stops[($event.target as HTMLInputElement).valueAsNumber])"
    />
    <p v-if="problem" :id="`${id}-note`" class="problem" role="alert">{{ problem }}</p>
    <p v-else-if="help" :id="`${id}-note`" class="hint">{{ help }}</p>
  </div>
</template>

<script setup lang="ts">
import { NInput } from 'naive-ui';
import { useId } from 'vue';

/** A value that is typed, or slid along `stops`. For one between the stops, the slider stands at `place`. */
defineProps<{
  label: string;
  help?: string;
  placeholder?: string;
  problem?: string;
  stops?: string[];
  place?: number;
  inline?: boolean;
}>();
const text = defineModel<string>({ required: true });
const emit = defineEmits<{ slid: [] }>();
const id = useId();

function slide(stop: string): void {
  text.value = stop;
  emit('slid');
}
</script>

<style scoped>
.field {
  display: grid;
  grid-template-columns: 1fr var(--entry-width, 96px);
  align-items: center;
  gap: 2px 12px;
}

.field > :not(label, .n-input) {
  grid-column: 1 / -1;
}

.inline {
  grid-template-columns: 30px var(--entry-width, 96px) 1fr;
}

.field.inline > input {
  grid-column: auto;
}

label {
  font-weight: 500;
}

input {
  min-width: 0;
  height: 20px;
  margin: 0;
  appearance: none;
  background: linear-gradient(var(--line), var(--line)) no-repeat center / 100% 4px;
  cursor: pointer;
}

input::-webkit-slider-thumb {
  width: 16px;
  height: 16px;
  appearance: none;
  border-radius: 50%;
  background: var(--accent, var(--blue));
}

input::-moz-range-thumb {
  border: 0;
  background: var(--accent, var(--blue));
}

.problem {
  overflow-wrap: anywhere;
  color: var(--bad);
  font-size: 12.5px;
}
</style>
