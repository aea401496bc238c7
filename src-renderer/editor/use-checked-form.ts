import { computed, ref, watch, type Ref } from 'vue';
import { useLoader } from '../composables/use-loader';
import { call } from '../lab/client';
import { useApp, type KindInfo } from '../stores/app';
import { provideForm } from './form-state';

const CHECK_AFTER_MS = 200;

/**
 * Checks a config while it is typed, and provides its form. `file` is where its relative paths start. `checked` is
 * the text to check, if that is more than the form edits.
 */
export function useCheckedForm(
  text: Ref<string>,
  file: () => string | undefined,
  checked: Readonly<Ref<string>> = text,
) {
  const app = useApp();
  const settledText = ref(checked.value);
  watch(checked, (next, _before, onCleanup) => {
    const timer = setTimeout(() => (settledText.value = next), CHECK_AFTER_MS);
    onCleanup(() => clearTimeout(timer));
  });

  const {
    value: check,
    error: checkError,
    loading,
  } = useLoader(
    () => ({ text: settledText.value, path: file() }),
    (input) => call('config.check', input),
  );
  const checking = computed(() => loading.value || settledText.value !== checked.value);

  const columns = computed((): string[] => preview.value?.columns.map((column) => column.name) ?? []);
  const form = provideForm(text, check, columns);
  /** While the text names no kind, as halfway through an edit, the last one stays. */
  const kind = computed<KindInfo | undefined>((last) => {
    const name = form.own(['kind']) ?? check.value?.raw?.kind;
    return app.kinds.find((candidate) => candidate.name === name) ?? last;
  });

  /** The table to preview, for a kind that reads columns of one. */
  const table = computed(() => {
    const { data, read } = check.value?.raw ?? {};
    const readsColumns = Object.values(kind.value?.schema.properties ?? {}).some(
      (key) => key.widget === 'column',
    );
    return readsColumns && typeof data === 'string' ? { path: data, read } : undefined;
  });
  const { value: preview } = useLoader(
    () => JSON.stringify(table.value),
    // The check reports a file that cannot be read.
    async () => table.value && call('data.preview', table.value).catch(() => undefined),
  );

  return { form, kind, check, checkError, checking, table, preview };
}
