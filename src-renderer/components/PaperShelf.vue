<template>
  <ScreenState v-if="!papers" :error="error" />
  <div v-else class="shelf">
    <article v-for="paper in papers" :key="paper.authors" class="card paper" :data-paper="paper.authors">
      <h3 class="row authors"><BookOpen :size="15" />{{ paper.authors }}</h3>
      <p>{{ paper.claim }}</p>
      <p class="hint grow">
        <cite>{{ paper.title }}</cite> · {{ paper.journal }}
      </p>
      <div class="row actions">
        <NButtonGroup v-for="{ label, text } in paper.experiments" :key="label" size="small">
          <NButton
            :aria-label="`Run ${label}`"
            :loading="busy === text"
            @click="act(() => opener.run(text), text)"
          >
            <template #icon><Play :size="12" /></template>
            {{ label }}
          </NButton>
          <NButton :aria-label="`Edit ${label}`" title="Edit" @click="act(() => opener.edit({ text }))">
            <template #icon><Pencil :size="12" /></template>
          </NButton>
        </NButtonGroup>
        <NButton
          v-if="paper.capacity"
          size="small"
          aria-label="Run False matches"
          @click="compute(paper.capacity)"
        >
          <template #icon><Play :size="12" /></template>
          False matches
        </NButton>
      </div>
    </article>
  </div>
</template>

<script setup lang="ts">
import { BookOpen, Pencil, Play } from '@lucide/vue';
import { NButton, NButtonGroup } from 'naive-ui';
import { useRouter } from 'vue-router';
import { useAction } from '../composables/use-action';
import { useLoader } from '../composables/use-loader';
import { useOpener } from '../composables/use-opener';
import { call } from '../lab/client';
import { useWorkbench } from '../workbench/workbench-store';
import ScreenState from './ScreenState.vue';

const router = useRouter();
const opener = useOpener();
const { act, busy } = useAction();
const { value: papers, error } = useLoader(
  () => ({}),
  (input) => call('papers.list', input),
);

function compute(capacity: Record<string, string>): void {
  useWorkbench().$patch({ tab: 'capacity', capacity });
  void router.push('/workbench');
}
</script>

<style scoped>
.shelf {
  display: grid;
  grid-template-columns: repeat(auto-fill, minmax(max(340px, 31%), 1fr));
  gap: 12px;
}

.paper {
  display: flex;
  flex-direction: column;
  gap: 6px;
  padding: 12px 14px;
}

.authors {
  gap: 6px;
  color: var(--blue);
  font-size: 12.5px;
  font-weight: 600;
}

.actions {
  flex-wrap: wrap;
  margin-top: 4px;
}
</style>
