<template>
  <div class="stack">
    <section class="card">
      <div class="row">
        <h2 class="grow">Recent runs</h2>
        <RouterLink v-if="runs.all?.length" to="/runs">All runs</RouterLink>
      </div>
      <p v-if="runs.all?.length === 0" class="hint">None yet. An example takes a second or two.</p>
      <RouterLink
        v-for="run in runs.all?.slice(0, SHOWN)"
        :key="run.id"
        :to="runRoute(run.id)"
        class="row item"
      >
        <span class="grow">
          <span class="name ellipsis">{{ run.name }}</span>
          <span v-if="run.createdAt" class="name hint ellipsis">
            {{ (run.copyOf && run.changes?.[0]) || app.kindTitle(run.kind) }} ·
            {{ formatDate(run.createdAt) }}
          </span>
        </span>
        <StatusTag
          v-if="run.status !== 'finished'"
          :status="run.status"
          :is-live="run.isLive"
          :progress="runs.progress.get(run.id)"
        />
      </RouterLink>
    </section>

    <section v-if="drafts.newestFirst.length > 0" class="card">
      <div class="row">
        <h2 class="grow">In the editor</h2>
        <NButton v-if="drafts.newestFirst.length > SHOWN" text type="primary" @click="showsAll = !showsAll">
          {{ showsAll ? 'Fewer' : `All ${drafts.newestFirst.length}` }}
        </NButton>
      </div>
      <div v-for="[id, draft] in shownDrafts" :key="id" class="row">
        <RouterLink :to="`/experiments/${id}`" class="grow item">
          <span class="name ellipsis">{{ draftTitle(draft) }}</span>
          <span class="name hint ellipsis">{{ draftFacts(draft) }}</span>
        </RouterLink>
        <IconButton :icon="X" :label="`Discard ${draftTitle(draft)}`" @click="discard(id, draft)" />
      </div>
    </section>

    <section v-if="app.settings?.recentFiles.length" class="card">
      <h2>Recent files</h2>
      <button
        v-for="file in app.settings.recentFiles.slice(0, SHOWN)"
        :key="file"
        type="button"
        class="plain-button name ellipsis item"
        :title="file"
        @click="act(() => opener.open(file))"
      >
        {{ baseName(file) }}
      </button>
    </section>
  </div>
</template>

<script setup lang="ts">
import { X } from '@lucide/vue';
import { NButton } from 'naive-ui';
import { computed, ref } from 'vue';
import type { Draft } from '../lab/types';
import { useAction } from '../composables/use-action';
import { useOpener } from '../composables/use-opener';
import { useUndo } from '../composables/use-undo';
import { draftKind, draftTitle } from '../editor/draft-title';
import { formatDate } from '../format';
import { baseName } from '../lab/files';
import { runRoute } from '../router';
import { useApp } from '../stores/app';
import { hasUnsavedEdits, useDrafts } from '../stores/drafts';
import { useRuns } from '../stores/runs';
import IconButton from './IconButton.vue';
import StatusTag from './StatusTag.vue';

const SHOWN = 5;

const app = useApp();
const runs = useRuns();
const drafts = useDrafts();
const opener = useOpener();
const offerUndo = useUndo();
const { act } = useAction();

const showsAll = ref(false);

/** Files that were only looked at never push edits out of sight. */
const shownDrafts = computed(() =>
  drafts.newestFirst
    .toSorted(([, a], [, b]) => Number(hasUnsavedEdits(b)) - Number(hasUnsavedEdits(a)))
    .slice(0, showsAll.value ? undefined : SHOWN),
);

const draftFacts = (draft: Draft) =>
  [hasUnsavedEdits(draft) && 'Edited', app.kindTitle(draftKind(draft)), formatDate(draft.changedAt)]
    .filter(Boolean)
    .join(' · ');

function discard(id: string, draft: Draft): void {
  drafts.discard(id);
  offerUndo(`Discarded ${draftTitle(draft)}.`, () => drafts.change(id, draft));
}
</script>

<style scoped>
h2 {
  margin-bottom: 4px;
}

.item {
  margin-inline: -8px;
  padding: 4px 8px;
  border-radius: 6px;
  color: var(--ink);
}

button.item {
  width: calc(100% + 16px);
}

.item:hover {
  background: var(--page);
  text-decoration: none;
}

.name {
  display: block;
}
</style>
