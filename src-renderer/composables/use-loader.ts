import { onScopeDispose, ref, shallowRef, watch } from 'vue';
import { connectionLost, messageOf } from '../lab/client';

/**
 * Keeps a value loaded. It loads at once, after a reconnect, and whenever something in `source` changes. One request
 * is under way at a time, so a dragged slider never builds a backlog, and the last value stays up meanwhile.
 */
export function useLoader<Source, Value>(source: () => Source, load: (source: Source) => Promise<Value>) {
  const value = shallowRef<Value>();
  const error = ref<string>();
  const loading = ref(false);
  let stale = false;
  let alive = true;

  async function reload(): Promise<void> {
    stale = true;
    if (loading.value) return;
    loading.value = true;
    while (stale && alive) {
      stale = false;
      try {
        value.value = await load(source());
        error.value = undefined;
      } catch (failure) {
        if (!connectionLost.value) error.value = messageOf(failure);
      }
    }
    loading.value = false;
  }

  watch(source, reload, { immediate: true, deep: true });
  watch(connectionLost, (lost) => lost || reload());
  onScopeDispose(() => (alive = false));
  return { value, error, loading, reload };
}
