<template>
  <div class="card bar" :class="{ sticky: controls.some((control) => control.type === 'player') }">
    <div v-for="control in controls" :key="control.id" class="control" :class="control.type">
      <PlayerControl
        v-if="control.type === 'player'"
        :label="control.label"
        :frames="control.frames"
        :frame-ms="control.frameMs"
        :model-value="Number(valueOf(control))"
        @update:model-value="set(control, $event)"
      >
        <span class="caption">{{ control.caption }}</span>
      </PlayerControl>
      <label v-else class="row">
        <span class="name">{{ control.label }}</span>
        <template v-if="control.type === 'slider'">
          <input
            type="range"
            :class="{ long: control.kept !== undefined }"
            v-bind="{ min: control.min, max: control.max, step: control.step }"
            :value="valueOf(control)"
            @input="set(control, ($event.target as HTMLInputElement).valueAsNumber)"
          />
          <span class="number">{{ formatNumber(Number(valueOf(control))) }}</span>
        </template>
        <ChoiceInput
          v-else-if="control.type === 'choice'"
          :choices="control.choices"
          :model-value="String(valueOf(control))"
          @update:model-value="set(control, $event)"
        />
        <NInput
          v-else
          size="small"
          :placeholder="control.placeholder ?? ''"
          :value="String(valueOf(control))"
          @update:value="set(control, $event)"
        />
      </label>
      <template v-if="control.type === 'slider' && control.kept !== undefined && tools">
        <NButton v-if="valueOf(control) !== control.kept" size="tiny" @click="keep(control, $event)">
          Keep {{ valueOf(control) }}
        </NButton>
        <span v-else-if="justKept === control.kept" class="hint" role="status">Kept with the run.</span>
      </template>
      <p v-if="control.help" class="hint">{{ control.help }}</p>
      <p v-if="control.type === 'slider' && control.suggestion" class="row suggestion">
        {{ control.suggestion.text }}
        <NButton
          v-if="control.suggestion.value !== control.value"
          size="tiny"
          type="primary"
          @click="set(control, control.suggestion.value, $event)"
        >
          Try {{ control.suggestion.value }}
        </NButton>
      </p>
    </div>
  </div>
</template>

<script setup lang="ts">
import { NButton, NInput } from 'naive-ui';
import { ref } from 'vue';
import { formatNumber } from '../../src-main/common/format';
import type { Control, ControlValues } from '../lab/types';
import ChoiceInput from '../components/ChoiceInput.vue';
import PlayerControl from './PlayerControl.vue';
import { useRunTools } from './run-tools';
import { useStreamCursor } from './stream-cursor';

/** `values` are the user's, and show at once. A control's own value comes with the view, a moment later. */
const { values } = defineProps<{ controls: Control[]; values: ControlValues }>();
const emit = defineEmits<{ control: [values: ControlValues] }>();
const tools = useRunTools();
const cursor = useStreamCursor();
const justKept = ref<string | number>();

const valueOf = (control: Control) => values[control.id] ?? control.value;

/** A button that is about to go hands the focus to its slider. */
const focusSlider = (click?: Event) =>
  (click?.target as HTMLElement | undefined)?.closest('.control')?.querySelector('input')?.focus();

function set(control: Control, value: string | number, click?: Event): void {
  // The picked row was the other stream's.
  if (control.id === 'stream') cursor.row = undefined;
  emit('control', { [control.id]: value });
  focusSlider(click);
}

function keep(control: Control, click: Event): void {
  justKept.value = valueOf(control);
  void tools?.review({ keep: { [control.id]: justKept.value } });
  focusSlider(click);
}
</script>

<style scoped>
.bar {
  display: flex;
  flex-wrap: wrap;
  align-items: center;
  gap: 6px 28px;
  padding: 8px 14px;
}

.sticky {
  position: sticky;
  top: 0;
  z-index: 3;
}

.control {
  display: flex;
  flex-wrap: wrap;
  align-items: center;
  gap: 2px 14px;
  min-width: 0;
}

.choice select {
  max-width: 260px;
}

.choice:only-child select {
  max-width: 520px;
}

.player,
.text {
  flex: 1 1 420px;
}

.player > :first-child,
.text label {
  flex: 1 1 380px;
}

.name {
  flex: none;
  font-weight: 500;
}

input[type='range'] {
  width: 200px;
  accent-color: var(--blue);
}

input.long {
  width: clamp(200px, 20vw, 420px);
}

.control:only-child input.long {
  width: clamp(200px, 30vw, 420px);
}

.number,
.caption {
  min-width: 4ch;
  font-variant-numeric: tabular-nums;
}

.caption {
  min-width: 30%;
}
</style>
