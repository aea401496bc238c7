import { DAY, MINUTE, HOUR, WEEK } from '../../../common/time';
import { MAX_SEASON } from '../schema';

/** A year of whole weeks, which keeps the weekday. */
const YEAR = 52 * WEEK;

/** The calendar's cycles that suit rows this far apart, in rows. */
export function calendarSeasons(step: number): number[] {
  if (step === 0) return [];
  const periods = step < MINUTE ? [HOUR, DAY] : step < DAY ? [DAY, WEEK] : [WEEK, YEAR];
  return periods.map((period) => Math.round(period / step)).filter((rows) => rows >= 2 && rows <= MAX_SEASON);
}

/** How unlike the values are to those `lag` rows earlier. For numbers, a steady trend does not count. */
function unlikeness(values: ArrayLike<number>, lag: number, categorical: boolean): number {
  const changes = Array.from({ length: values.length - lag }, (_, i) => values[i + lag] - values[i]).filter(
    Number.isFinite,
  );
  const mean = (measure: (change: number) => number) =>
    changes.reduce((sum, change) => sum + measure(change), 0) / changes.length;
  if (categorical) return mean((change) => Number(change !== 0));
  const trend = mean((change) => change);
  return mean((change) => Math.abs(change - trend));
}

/** At a cycle's length, values are at most this unlike, as a share of the most at any shorter lag. */
const CLEAR_DIP = 0.5;
/** Multiples of a cycle fit about as well as it does. So may a season of the calendar. */
const AS_GOOD = 1.25;
/** One multiple may fit best by chance. The cycle itself then falls short by at most this share of the dip. */
const NEARLY_AS_DEEP = 0.15;

/** The length of a plain cycle in the values that none of the `known` ones covers. Categories come numbered. */
export function findCycle(
  values: ArrayLike<number>,
  categorical: boolean,
  known: readonly number[],
): number | undefined {
  const longest = Math.floor(values.length / 2);
  const byLag = Array.from({ length: longest + 1 }, (_, lag) => unlikeness(values, lag, categorical));
  const dips: number[] = [];
  for (let lag = 1, highest = 0; lag <= longest; lag++) {
    const isLowPoint = byLag[lag] <= byLag[lag - 1] && byLag[lag] <= byLag[lag + 1];
    if (isLowPoint && byLag[lag] < CLEAR_DIP * highest) dips.push(lag);
    if (byLag[lag] > highest) highest = byLag[lag];
  }
  const best = Math.min(...dips.map((lag) => byLag[lag]));
  const fits = (lag: number) => byLag[lag] <= AS_GOOD * best;
  const cycle = dips.find(fits);
  if (cycle === undefined || known.some(fits)) return undefined;
  const nearlyBest =
    best + NEARLY_AS_DEEP * (Math.max(...byLag.slice(0, cycle).filter(Number.isFinite)) - best);
  const shortest = dips.find((lag) => cycle % lag === 0 && byLag[lag] <= nearlyBest) ?? cycle;
  return known.includes(shortest) ? cycle : shortest;
}
