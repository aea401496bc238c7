import type { RowBatch } from '../../data/table/table-rows';

// Automatic settings come from a stream's first rows alone, so that no later result depends on a later row.

const WARM_UP_PERCENT = 15;
const MOST_WARM_UP_ROWS = 750;
export const FEWEST_WARM_UP_ROWS = 10;
const ROWS_FOR_FULL_WARM_UP = (MOST_WARM_UP_ROWS * 100) / WARM_UP_PERCENT;

/** The first 15% of a stream, but no more than 750 rows, and no fewer than 10 if it has them. */
export function warmUpLength(rows: number): number {
  const share = Math.floor((rows * WARM_UP_PERCENT) / 100);
  return Math.min(rows, MOST_WARM_UP_ROWS, Math.max(FEWEST_WARM_UP_ROWS, share));
}

/** The warm-up rows of a stream, as one batch. It reads no further than it must to know how many they are. */
export async function readWarmUp(batches: AsyncIterable<RowBatch>): Promise<RowBatch> {
  const head: RowBatch[] = [];
  let rows = 0;
  for await (const batch of batches) {
    head.push(batch);
    if ((rows += batch.length) >= ROWS_FOR_FULL_WARM_UP) break;
  }
  const length = warmUpLength(rows);
  const joined = <Cell>(pick: (batch: RowBatch) => ArrayLike<Cell>) =>
    head.flatMap((batch) => Array.from(pick(batch))).slice(0, length);
  return {
    length,
    time: Float64Array.from(joined((batch) => batch.time)),
    zoneMinutes: Float64Array.from(joined((batch) => batch.zoneMinutes)),
    columns: (head[0]?.columns ?? []).map((column, at) =>
      Array.isArray(column)
        ? joined((batch) => batch.columns[at] as (string | null)[])
        : Float64Array.from(joined((batch) => batch.columns[at] as Float64Array)),
    ),
  };
}
