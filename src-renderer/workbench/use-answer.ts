import { computed, shallowRef, watch } from 'vue';
import type { Answer } from '../lab/types';
import { useLoader } from '../composables/use-loader';

/** Keeps an answer loaded. While a field has a problem, the last result stays on show. */
export function useAnswer<Source, Result>(
  source: () => Source,
  ask: (source: Source) => Promise<Answer<Result>>,
) {
  const { value: answer, error } = useLoader(source, ask);
  const result = shallowRef<Result>();
  watch(answer, (latest) => (result.value = latest?.result ?? result.value));
  const problems = computed(() => answer.value?.problems ?? []);
  return {
    result,
    problems,
    problemOf: (key: string) => problems.value.find((problem) => problem.key === key)?.message,
    /** For `BenchLayout`. */
    state: computed(() => ({
      ready: result.value !== undefined,
      stale: problems.value.length > 0,
      error: error.value,
    })),
  };
}
