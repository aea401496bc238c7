import { DAY, HOUR, MINUTE, WEEK } from '../common/time';
import type { Value } from './stream';

/** The longest season that the baselines keep, in rows. */
export const MAX_SEASON = 10_080;
/** A year of whole weeks, which keeps the weekday. */
const YEAR = 52 * WEEK;

/** The calendar's cycles that suit rows this far apart, in rows. */
export function calendarSeasons(step: number): number[] {
  if (step === 0) return [];
  const periods = step < MINUTE ? [HOUR, DAY] : step < DAY ? [DAY, WEEK] : [WEEK, YEAR];
  return periods.map((period) => Math.round(period / step)).filter((rows) => rows >= 2 && rows <= MAX_SEASON);
}

/** Text is numbered by where it first appears. A missing value is NaN. */
export function asNumbers(values: ArrayLike<Value>): Float64Array {
  const list = Array.from(values);
  return Float64Array.from(list, (value) =>
    typeof value === 'string' ? list.indexOf(value) : (value ?? NaN),
  );
}

/** How values are compared: as categories, as amounts, or as amounts whose steady trend does not count. */
type Comparison = 'categories' | 'amounts' | 'detrended';

/** For each lag up to half of the values, how unlike they are to those that many rows earlier. A cycle is a dip. */
function unlikenessByLag(values: ArrayLike<number>, comparison: Comparison): number[] {
  return Array.from({ length: Math.floor(values.length / 2) + 1 }, (_, lag) => {
    let [trend, count, sum] = [0, 0, 0];
    for (let row = lag; row < values.length; row++) {
      const change = values[row] - values[row - lag];
      if (!Number.isFinite(change)) continue;
      trend += change;
      count++;
    }
    trend = comparison === 'detrended' ? trend / count : 0;
    for (let row = lag; row < values.length; row++) {
      const change = values[row] - values[row - lag];
      if (Number.isFinite(change))
        sum += comparison === 'categories' ? Number(change !== 0) : Math.abs(change - trend);
    }
    return sum / count;
  });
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
  const byLag = unlikenessByLag(values, categorical ? 'categories' : 'detrended');
  const dips: number[] = [];
  for (let lag = 1, highest = 0; lag < byLag.length; lag++) {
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

/** In a strong cycle, values are at most this unlike, as a share of the mean over the shorter lags. */
const STRONG_DIP = 0.3;

/** The length of the shortest cycle that dominates the values, trend and all. Stricter than `findCycle`. */
export function findStrongCycle(values: ArrayLike<number>, categorical: boolean): number | undefined {
  const byLag = unlikenessByLag(values, categorical ? 'categories' : 'amounts');
  let cycle: number | undefined;
  for (let lag = 1, sum = 0; lag < byLag.length && !(cycle && byLag[lag] >= byLag[cycle]); lag++) {
    sum += byLag[lag];
    if (byLag[lag] < (STRONG_DIP * sum) / lag) cycle = lag;
  }
  return cycle;
}
