<template>
  <div class="stages" :class="{ stale }" :data-row="frame.row">
    <div class="stack ends">
      <PanelCard :panel="input">
        <FieldGrids :panel="input" :values="frame.fields.map(({ value }) => value)" />
      </PanelCard>
      <OutcomeCard :outcome="outcome" />
    </div>
    <ColumnsCard v-model:pinned="pinned" :frame="frame" :cell="cell" />
    <WhyCard v-model:cell="cell" :frame="frame" />
  </div>
  <ChosenColumn :frame="frame" />
</template>

<script setup lang="ts">
import { computed, shallowRef } from 'vue';
import type { Frame, Outcome } from '../lab/types';
import PanelCard from '../panels/PanelCard.vue';
import { useApp } from '../stores/app';
import ChosenColumn from './ChosenColumn.vue';
import { tellingCell } from './column-states';
import ColumnsCard from './ColumnsCard.vue';
import FieldGrids from './FieldGrids.vue';
import { bitsPanel } from './input-panels';
import OutcomeCard from './OutcomeCard.vue';
import WhyCard from './WhyCard.vue';

/** One row, from its input through the columns to the reason for one of them. A `stale` one is about to go. */
const { frame } = defineProps<{ frame: Frame; outcome: Outcome; stale: boolean }>();
const pinned = defineModel<number | undefined>('pinned');
const app = useApp();

const input = computed(() => bitsPanel(frame, app.colours));

/** A chosen cell holds for as long as its column is on show. */
const choice = shallowRef<{ column: number; cell: number }>();
const cell = computed({
  get: () => (choice.value?.column === frame.column.index ? choice.value.cell : tellingCell(frame)),
  set: (chosen) => (choice.value = { column: frame.column.index, cell: chosen }),
});
</script>

<style scoped>
.stages {
  display: grid;
  grid-template-columns: minmax(0, 30fr) minmax(0, 44fr) minmax(0, 39fr);
  gap: 12px;
}

.stale {
  opacity: 0.55;
}

.ends {
  gap: 12px;
}

.ends > :last-child {
  flex: 1;
}

@media (width < 1100px) {
  .stages {
    grid-template-columns: repeat(2, minmax(0, 1fr));
  }

  .ends {
    display: grid;
    grid-column: 1 / -1;
    grid-template-columns: subgrid;
  }
}
</style>
