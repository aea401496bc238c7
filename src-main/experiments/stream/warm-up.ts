import type { RowBatch } from '../../data/table-rows';
import { toDigits } from '../arithmetic';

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

function sortedPresent(values: ArrayLike<number>): Float64Array {
  return Float64Array.from(values).filter(Number.isFinite).sort();
}

function quantileOfSorted(sorted: Float64Array, share: number): number {
  return sorted[Math.round(share * (sorted.length - 1))] ?? NaN;
}

/** The nearest-rank quantile of the values that are present. NaN if none is. */
export function quantile(values: ArrayLike<number>, share: number): number {
  return quantileOfSorted(sortedPresent(values), share);
}

/**
 * How far the values spread once the share `tail` is dropped at each end. It is always finite and above 0:
 * for flat values it falls back to their range, then to the size of their median, then to 1.
 */
export function robustSpan(values: ArrayLike<number>, tail: number): number {
  const sorted = sortedPresent(values);
  const at = (share: number) => quantileOfSorted(sorted, share);
  const spans = [at(1 - tail) - at(tail), at(1) - at(0), Math.abs(at(0.5))];
  return spans.find((span) => span > 1e-290 && span < Infinity) ?? 1;
}

/** The median time from a stamp to the next later one, in milliseconds. 0 if the stamps are absent or mostly repeat. */
export function typicalStep(times: ArrayLike<number>): number {
  const stamps = Array.from(times).filter(Number.isFinite);
  const steps = stamps
    .slice(1)
    .flatMap((time, before) => (time > stamps[before] ? time - stamps[before] : []));
  return steps.length > 0 && steps.length * 4 >= stamps.length ? quantile(steps, 0.5) : 0;
}

/** Three significant digits, so that an automatic setting reads well in a config. */
export function tidy(value: number): number {
  return toDigits(value, 3);
}
