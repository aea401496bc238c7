<template>
  <DialogCard
    title="New labels"
    confirm="Save all as CSV"
    class="wide"
    @close="emit('close')"
    @submit="act(() => saveFile(labelled.file.name, labelled.file.content))"
  >
    <NoticeBox tone="neutral">{{ labelled.summary }}</NoticeBox>
    <WarningList :warnings="labelled.warnings" />
    <section v-for="panel in labelled.panels" :key="panel.id" class="stack">
      <p class="hint">{{ panel.title }}. {{ panel.help }}</p>
      <TableView v-if="panel.type === 'table'" :panel="panel" />
      <GridsView v-else-if="panel.type === 'grids'" :panel="panel" />
    </section>
  </DialogCard>
</template>

<script setup lang="ts">
import DialogCard from '../components/DialogCard.vue';
import NoticeBox from '../components/NoticeBox.vue';
import WarningList from '../components/WarningList.vue';
import { useAction } from '../composables/use-action';
import { saveFile } from '../lab/files';
import type { OutputOf } from '../lab/types';
import GridsView from '../panels/GridsView.vue';
import TableView from '../panels/TableView.vue';

/** What a run's model made of new records. */
defineProps<{ labelled: OutputOf<'runs.labelData'> }>();
const emit = defineEmits<{ close: [] }>();
const { act } = useAction();
</script>

<style scoped>
dialog.wide {
  width: min(1100px, 94vw);
}
</style>
