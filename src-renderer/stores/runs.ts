import { defineStore } from 'pinia';
import { computed, reactive, shallowReactive } from 'vue';
import type { Progress } from '../lab/types';
import { useLoader } from '../composables/use-loader';
import { call, onLabEvent } from '../lab/client';
import type { RunOrder } from '../runs/run-order';

/** Other processes may share the workspace, and they send no events. */
const POLL_MS = 5000;

export const isActive = (status?: string) => status === 'running' || status === 'waiting';

export const useRuns = defineStore('runs', () => {
  const list = useLoader(
    () => ({}),
    (input) => call('runs.list', input),
  );
  const progress = shallowReactive(new Map<string, Progress | undefined>());

  onLabEvent((event) => {
    if (event.type === 'run-progress') {
      if (!progress.has(event.id)) void list.reload();
      progress.set(event.id, event.progress);
    }
    if (event.type === 'run-ended') progress.delete(event.id);
    if (event.type === 'run-ended' || event.type === 'runs-changed') void list.reload();
  });
  setInterval(() => document.hidden || list.reload(), POLL_MS);

  const active = computed(() => list.value.value?.filter((run) => isActive(run.status)) ?? []);
  /** How the run list was left. */
  const listing = reactive({
    search: '',
    kind: '',
    order: { by: 'Started', descending: true } as RunOrder,
    selected: [] as string[],
  });
  return { listing, all: list.value, error: list.error, active, progress, reload: list.reload };
});
