<template>
  <div class="vary" role="group" :aria-label="`How ${name} varies`">
    <div class="row">
      <TabStrip
        v-if="isNumeric"
        label="Values or range"
        :choices="MODES"
        :model-value="range ? 'range' : 'list'"
        class="modes"
        @update:model-value="changeMode"
      />
      <template v-if="range">
        <NInput
          v-bind="input('min', `Lowest ${name}`, range.min)"
          placeholder="From"
          @update:value="typeEnd('min', $event)"
        />
        <NInput
          v-bind="input('max', `Highest ${name}`, range.max)"
          placeholder="To"
          @update:value="typeEnd('max', $event)"
        />
      </template>
      <NInput
        v-else
        v-bind="input('list', `Values of ${name}`, list)"
        placeholder="Values, with commas"
        @update:value="typeList"
      />
    </div>
    <label v-if="range" class="row hint">
      <input type="checkbox" :checked="range.log" @change="marks.set(name, { ...range, log: !range.log })" />
      Logarithmic
    </label>
    <p v-if="marks.problem(name)" class="problem" role="alert">{{ marks.problem(name) }}</p>
  </div>
</template>

<script setup lang="ts">
import { NInput } from 'naive-ui';
import { computed, ref } from 'vue';
import TabStrip from '../components/TabStrip.vue';
import { useMarks, type Range } from './sweep-marks';
import { inlineYaml, readYaml } from './yaml-edits';

const MODES = [
  { value: 'list', label: 'List' },
  { value: 'range', label: 'Range' },
] as const;

/** The values or the range of the varied key `name`. */
const { name } = defineProps<{ name: string }>();
const marks = useMarks();

const given = computed(() => marks.valuesOf(name) ?? []);
const range = computed(() =>
  typeof given.value === 'object' && !Array.isArray(given.value) ? (given.value as Range) : undefined,
);
const list = computed((): unknown[] =>
  range.value ? [range.value.min, range.value.max] : [given.value].flat(),
);
const numbers = computed(() => list.value.filter((value) => typeof value === 'number'));
const isNumeric = computed(() => range.value !== undefined || numbers.value.length === list.value.length);

function changeMode(mode: 'list' | 'range'): void {
  if ((mode === 'range') === (range.value !== undefined)) return;
  const [min = 0, ...higher] = numbers.value.toSorted((a, b) => a - b);
  marks.set(name, mode === 'list' ? numbers.value : { min, max: higher.at(-1) ?? min + 1 });
}

/** What is being typed, such as `0.` or `1,`, which the stored value would spell otherwise. */
const typing = ref<{ part: string; text: string }>();

const input = (part: string, label: string, value: unknown) => ({
  size: 'small' as const,
  value: typing.value?.part === part ? typing.value.text : inlineYaml(value),
  status: marks.problem(name) ? ('error' as const) : undefined,
  inputProps: { 'aria-label': label, spellcheck: false },
  onBlur: () => (typing.value = undefined),
});

function typeList(text: string): void {
  typing.value = { part: 'list', text };
  marks.set(name, [readYaml(`[${text}]`) ?? text].flat());
}

function typeEnd(part: 'min' | 'max', text: string): void {
  typing.value = { part, text };
  marks.set(name, { ...range.value, [part]: readYaml(text) ?? text });
}
</script>

<style scoped>
.vary {
  display: grid;
  gap: 4px;
  font-weight: 400;
}

.modes {
  flex: none;
}

.modes :deep(button) {
  padding-inline: 8px;
}

.problem {
  color: var(--bad);
  font-size: 12px;
  overflow-wrap: anywhere;
}
</style>
