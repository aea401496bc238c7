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
      <p v-if="control.help" class="hint">{{ control.help }}</p>
    </div>
  </div>
</template>

<script setup lang="ts">
import { NInput } from 'naive-ui';
import { formatNumber } from '../../src-main/common/format';
import type { Control, ControlValues } from '../lab/types';
import ChoiceInput from '../components/ChoiceInput.vue';
import PlayerControl from './PlayerControl.vue';

/** `values` are the user's, and show at once. A control's own value comes with the view, a moment later. */
const { values } = defineProps<{ controls: Control[]; values: ControlValues }>();
const emit = defineEmits<{ control: [values: ControlValues] }>();

const valueOf = (control: Control) => values[control.id] ?? control.value;
const set = (control: Control, value: string | number) => emit('control', { [control.id]: value });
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

.number,
.caption {
  min-width: 4ch;
  font-variant-numeric: tabular-nums;
}

.caption {
  min-width: 30%;
}
</style>
