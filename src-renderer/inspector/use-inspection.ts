import { computed, ref, watch, watchEffect } from 'vue';
import { useRoute, useRouter } from 'vue-router';
import type { Frame } from '../lab/types';
import { useLoader } from '../composables/use-loader';
import { call } from '../lab/client';
import { provideStreamCursor } from '../panels/stream-cursor';
import { useDashboards } from '../stores/dashboards';

/** Without a row in the address, the inspector opens this far into the run, where the model has learned something. */
const OPENING_SHARE = 0.75;
const ADDRESS_DELAY_MS = 300;

const countIn = (text: unknown) => (/^\d{1,15}$/.test(String(text)) ? Number(text) : undefined);

/** The place in an ascending list of rows that holds the row, or the next after it, or else the last. */
export function positionOf(rows: Uint32Array, row: number): number {
  const position = rows.findIndex((each) => each >= row);
  return position < 0 ? rows.length - 1 : position;
}

/** Which row, stream and column of a run the user looks at, and the frame for them. */
export function useInspection(id: () => string) {
  const route = useRoute();
  const router = useRouter();
  const { controls } = useDashboards().of(id());
  const cursor = provideStreamCursor();
  const stream = ref<string>();
  /** Which forecast is explained, in rows ahead. */
  const horizon = ref<number>();
  /** The row that a forecast is for, until the outline tells where it was made. */
  let target: number | undefined;
  /** Absent while the replay chooses one for each row. */
  const column = ref<number>();
  /** How far a long replay has got. */
  const reached = ref<number>();

  watch(
    () => route.query,
    (query) => {
      if (typeof query.stream === 'string') stream.value = query.stream;
      horizon.value = countIn(query.horizon) ?? horizon.value;
      cursor.row = countIn(query.row) ?? cursor.row;
      target = countIn(query.for);
    },
    { immediate: true },
  );

  const outline = useLoader(
    () => ({ id: id(), stream: stream.value }),
    (input) => call('inspector.outline', input),
  );
  const rows = computed(() => outline.value.value?.rows ?? 0);
  const row = computed(() =>
    cursor.row === undefined || rows.value === 0 ? undefined : Math.min(cursor.row, rows.value - 1),
  );
  const wish = computed(() =>
    row.value === undefined
      ? undefined
      : {
          id: id(),
          row: row.value,
          stream: stream.value,
          column: column.value,
          horizon: horizon.value,
          controls: { ...controls },
        },
  );

  let latest: Frame | undefined;
  const frame = useLoader(
    () => wish.value,
    async (place) => {
      while (place && place === wish.value) {
        const answer = await call('inspector.frame', place);
        reached.value = 'reached' in answer ? answer.reached : undefined;
        if ('reached' in answer) continue;
        // A row may belong to another stream than the one that was asked for.
        if (place === wish.value && outline.value.value?.streams.length !== 1) stream.value = answer.stream;
        return (latest = answer);
      }
      return latest;
    },
  );

  async function chooseStream(key: string): Promise<void> {
    // Taken over at once, so that the very next step keeps to the new stream's rows.
    const { ownRows } = (outline.value.value = await call('inspector.outline', { id: id(), stream: key }));
    if (ownRows?.length) cursor.row = ownRows[positionOf(ownRows, row.value ?? 0)];
    stream.value = key;
  }

  /** Counts the rows of the stream on show alone. */
  function openingRow(): number {
    const { ownRows } = outline.value.value ?? {};
    const own = ownRows?.length ? ownRows : undefined;
    const position =
      target === undefined
        ? Math.floor((own?.length ?? rows.value) * OPENING_SHARE)
        : Math.max(0, (own ? positionOf(own, target) : target) - (horizon.value ?? 0));
    return own?.[position] ?? position;
  }

  watch(rows, (count) => count > 0 && (cursor.row ??= openingRow()));
  watchEffect((onCleanup) => {
    const query = { row: row.value, stream: stream.value, horizon: horizon.value };
    if (query.row === undefined) return;
    const write = () => query.row === row.value && router.replace({ query });
    const timer = setTimeout(write, ADDRESS_DELAY_MS);
    onCleanup(() => clearTimeout(timer));
  });

  return {
    cursor,
    row,
    stream,
    horizon,
    column,
    reached,
    chooseStream,
    outline: outline.value,
    frame: frame.value,
    error: computed(() => outline.error.value ?? frame.error.value),
    reloadOutline: outline.reload,
    retry: () => Promise.all([outline.reload(), frame.reload()]),
  };
}
