import { quantile, toDigits } from '../common/statistics';

// Automatic settings come from a stream's first rows alone, so that no later result depends on a later row.

const WARM_UP_PERCENT = 15;
export const MOST_WARM_UP_ROWS = 750;
export const FEWEST_WARM_UP_ROWS = 10;
/** A stream of this length has the longest warm-up. */
export const ROWS_FOR_FULL_WARM_UP = (MOST_WARM_UP_ROWS * 100) / WARM_UP_PERCENT;

/** The first 15% of a stream, but no more than 750 rows, and no fewer than 10 if it has them. */
export function warmUpLength(rows: number): number {
  const share = Math.floor((rows * WARM_UP_PERCENT) / 100);
  return Math.min(rows, MOST_WARM_UP_ROWS, Math.max(FEWEST_WARM_UP_ROWS, share));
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

/** The longest warm-up of a forecast that can be asked for. Finding its cycles takes time by the square of it. */
export const MAX_WARM_UP = 10_000;
