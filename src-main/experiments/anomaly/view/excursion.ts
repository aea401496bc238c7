import { quantile } from '../../../common/statistics';

/** What is usual is told from up to so many rows before an alert. */
export const USUAL_ROWS = 2000;
const FEWEST_USUAL = 10;
/** The range is widened by this share of itself, so that a value just beyond it is no excursion. */
const MARGIN = 0.05;
/** An alert may come so many rows before the values leave their range. */
export const LEAD_ROWS = 12;
/** It takes so many values in the range to be back. */
const BACK_ROWS = 3;

interface Usual {
  level: number;
  low: number;
  high: number;
}

/** The median and range of the latest values that keep one level. Nothing, if they are too few or only trend. */
function usualOf(values: Float64Array, margin: number): Usual | undefined {
  const sorted = values.filter(Number.isFinite).sort();
  if (sorted.length < FEWEST_USUAL) return undefined;
  const [least, lower, level, upper, most] = [0.01, 0.25, 0.5, 0.75, 0.99].map(
    (share) => sorted[Math.round(share * (sorted.length - 1))],
  );
  const spread = upper - lower;
  const part = (quarter: number) => Math.floor((quarter * values.length) / 4);
  const medians = [0, 1, 2, 3].map((quarter) =>
    quantile(values.subarray(part(quarter), part(quarter + 1)), 0.5),
  );
  // The quarters of a steady rise lie half a `spread` apart.
  const trends = (way: number) => [1, 2, 3].every((at) => way * (medians[at] - medians[at - 1]) > spread / 4);
  if (trends(1) || trends(-1)) return usualOf(values.subarray(part(2)), margin);
  // The quartiles' fences leave out earlier faults, and the start of this one.
  const [low, high] = [Math.max(least, lower - 1.5 * spread), Math.min(most, upper + 1.5 * spread)];
  return { level, low: low - margin * (high - low), high: high + margin * (high - low) };
}

/** What was usual before the value `at`. Earlier faults of its sort pull the level towards it, so the latest half may tell better. */
export function usualBefore(values: Float64Array, at: number, margin = MARGIN): Usual | undefined {
  const [whole, half] = [USUAL_ROWS, USUAL_ROWS / 2].map((rows) =>
    usualOf(values.subarray(Math.max(0, at - rows), at), margin),
  );
  if (!whole || !half || !isOutside(half, values[at])) return whole;
  return Math.abs(half.level - values[at]) > Math.abs(whole.level - values[at]) ? half : whole;
}

/** A stretch outside the usual range, as places among the values. */
interface Stretch {
  start: number;
  peak: number;
  /** Absent if it lasts to the end. */
  back?: number;
}

export const isOutside = ({ low, high }: Usual, value: number) => value < low || value > high;

/**
 * The stretch that the value `at` lies in, or that begins just after it. `again` takes in those that follow on the same
 * side and go at least half as far, until `isOver` says that the values have been back for long enough.
 */
export function excursionAt(
  values: Float64Array,
  at: number,
  usual: Usual,
  isOver: (back: number, now: number) => boolean,
): (Stretch & { again?: Stretch }) | undefined {
  const lead = values.subarray(at, at + LEAD_ROWS).findIndex((value) => isOutside(usual, value));
  if (lead < 0) return undefined;
  const isLow = values[at + lead] < usual.low;
  const excess = (place: number) => (isLow ? usual.low - values[place] : values[place] - usual.high);

  function stretchFrom(start: number): Stretch {
    const found: Stretch = { start, peak: start };
    for (let place = start, inside = 0; place < values.length && inside < BACK_ROWS; place++) {
      if (excess(place) > excess(found.peak)) found.peak = place;
      // A slight overshoot on the way back is no longer the fault.
      const overshoot = -excess(place) - (usual.high - usual.low);
      if (excess(place) > 0 || overshoot > excess(found.peak) / 2) [found.back, inside] = [undefined, 0];
      else if (!Number.isNaN(values[place]) && inside++ === 0) found.back = place;
    }
    return found;
  }

  let start = at + lead;
  while (excess(start - 1) > 0) start--;
  const first = stretchFrom(start);
  let again: Stretch | undefined;
  for (let { back } = first, place = start; back !== undefined;) {
    place = Math.max(place + 1, back);
    if (place >= values.length || isOver(back, place)) break;
    if (!(excess(place) > excess(first.peak) / 2)) continue;
    const next = stretchFrom(place);
    const peak = again && excess(again.peak) >= excess(next.peak) ? again.peak : next.peak;
    again = { start: again?.start ?? place, peak, back: (back = next.back) };
  }
  return { ...first, again };
}
