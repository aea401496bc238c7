<template>
  <PageFrame title="Runs" fill>
    <template #subtitle>{{ app.settings?.workspace }}</template>
    <template #actions>
      <NInput
        ref="filter"
        v-model:value="search"
        class="search"
        placeholder="Filter the runs"
        :input-props="{ 'aria-label': 'Filter' }"
      >
        <template #prefix><Search :size="14" /></template>
      </NInput>
      <ChoiceInput
        v-model="kind"
        class="kinds"
        aria-label="Kind"
        placeholder="All kinds"
        :choices="kindChoices"
      />
      <NButton :disabled="inSight.length === 0" @click="act(deleteSelection)">Delete</NButton>
      <NButton
        type="primary"
        :disabled="selection.length < 2"
        title="Select two or more runs"
        @click="compare"
      >
        Compare{{ selection.length > 1 ? ` ${selection.length}` : '' }}
      </NButton>
    </template>

    <p v-if="selection.length > inSight.length" class="row hint" role="status">
      The filter hides {{ selection.length - inSight.length }} of the {{ selection.length }} selected. Compare
      takes them all, and Delete only those in sight.
      <NButton text type="primary" size="small" @click="selected = []">Select none</NButton>
    </p>
    <ScreenState v-if="runs.error || !runs.all" :error="runs.error" />
    <ScreenState
      v-else-if="runs.all.length === 0"
      title="No runs yet"
      empty="Every experiment that you run is kept here."
    >
      <NButton type="primary" @click="router.push('/')">Try an example</NButton>
    </ScreenState>
    <ScreenState v-else-if="matching.length === 0" empty="No run matches the filter." />
    <template v-else>
      <RunTable v-model:selected="selected" v-model:order="order" :runs="pageRuns" />
      <div v-if="pageCount > 1" class="row pager">
        <span class="hint"
          >Page {{ page + 1 }} of {{ pageCount }} · {{ formatNumber(matching.length) }} runs</span
        >
        <IconButton
          :icon="ChevronLeft"
          label="Previous page"
          :disabled="page === 0"
          @click="wantedPage = page - 1"
        />
        <IconButton
          :icon="ChevronRight"
          label="Next page"
          :disabled="page === pageCount - 1"
          @click="wantedPage = page + 1"
        />
      </div>
    </template>
  </PageFrame>
</template>

<script setup lang="ts">
import { ChevronLeft, ChevronRight, Search } from '@lucide/vue';
import { NButton, NInput, type InputInst } from 'naive-ui';
import { computed, ref, toRefs, useTemplateRef, watch } from 'vue';
import { useRouter } from 'vue-router';
import ChoiceInput from '../components/ChoiceInput.vue';
import IconButton from '../components/IconButton.vue';
import PageFrame from '../components/PageFrame.vue';
import ScreenState from '../components/ScreenState.vue';
import { formatNumber } from '../../src-main/common/format';
import { useAction } from '../composables/use-action';
import { compareRoute } from '../router';
import { sortedRuns } from '../runs/run-order';
import { useRunDeletion } from '../runs/use-run-deletion';
import { useApp } from '../stores/app';
import { useRuns } from '../stores/runs';
import RunTable from '../runs/RunTable.vue';

const PAGE_SIZE = 100;

const router = useRouter();
const app = useApp();
const runs = useRuns();
const deleteRuns = useRunDeletion();
const { act } = useAction();
const { search, kind, order, selected } = toRefs(runs.listing);
const wantedPage = ref(0);
void runs.reload();

const kindChoices = computed(() => app.kinds.map(({ name, title }) => ({ value: name, label: title })));

const matching = computed(() => {
  const words = search.value.toLowerCase().split(/\s+/);
  const found = (runs.all ?? []).filter((run) => {
    const text = [run.name, run.dataName, run.status, run.kind, run.notes, run.tags, run.changes]
      .flat()
      .join(' ')
      .toLowerCase();
    return (kind.value === '' || run.kind === kind.value) && words.every((word) => text.includes(word));
  });
  return sortedRuns(found, order.value);
});
watch([search, kind, order], () => (wantedPage.value = 0));

const pageCount = computed(() => Math.ceil(matching.value.length / PAGE_SIZE));
const page = computed(() => Math.min(wantedPage.value, pageCount.value - 1));
const pageRuns = computed(() => matching.value.slice(page.value * PAGE_SIZE, (page.value + 1) * PAGE_SIZE));

const selectedAmong = (some: { id: string }[] = []) =>
  some.map(({ id }) => id).filter((id) => selected.value.includes(id));
const selection = computed(() => selectedAmong(sortedRuns(runs.all ?? [], order.value)));
/** A run that the filter hides is never deleted unseen. */
const inSight = computed(() => selectedAmong(matching.value));
const compare = () => router.push(compareRoute(selection.value));

const filter = useTemplateRef<InputInst>('filter');

/** The button is then disabled, and would drop the focus. */
async function deleteSelection(): Promise<void> {
  await deleteRuns(inSight.value);
  filter.value?.focus();
}
</script>

<style scoped>
.search {
  width: clamp(170px, 20vw, 280px);
}

.kinds {
  height: 32px;
}

.pager {
  justify-content: flex-end;
  margin-block: -6px;
}
</style>
