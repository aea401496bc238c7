import { meanOf, sumOf } from '../common/statistics';

// A counter is a running total, such as a meter's reading. What it measures is its increment from row to row.

/** So many rises in a row do not come by chance. Fewer do for a total that also stands still, or starts near 0. */
const [FEWEST_CHANGES, FEWEST_TELLING_CHANGES] = [20, 12];
/** A setting or a price that was raised a few times is no counter. */
const FEWEST_RISES = 6;
const FEWEST_ROWS_PER_RESET = 30;
/** Increments that bend by less than this share of their mean are those of a formula, such as a line. */
const SMOOTH = 0.01;
/** Noise about a line takes back each surprise in the next row, which gives -0.5. A total keeps its surprises. */
const TAKEN_BACK = -0.25;

/** A counter that starts again loses most of its reading. A smaller fall is a correction. */
const isReset = (before: number, reading: number) => reading >= 0 && reading < before / 2;

/**
 * Whether a series' first values are a counter's: they never fall, bar rare resets, and rise by uneven amounts.
 * Steady growth is not one. Nor is a total that resets at regular times, which is a cycle. NaN is a missing value.
 */
export function isCounter(values: ArrayLike<number>): boolean {
  const rows = Array.from(values, (_, row) => row).filter((row) => Number.isFinite(values[row]));
  const increments: number[] = [];
  const resets: number[] = [];
  for (let at = 1; at < rows.length; at++) {
    const [before, reading] = [values[rows[at - 1]], values[rows[at]]];
    if (before < 0 || (reading < before && !isReset(before, reading))) return false;
    if (reading < before) resets.push(rows[at]);
    else increments.push((reading - before) / (rows[at] - rows[at - 1]));
  }
  const rises = increments.filter((increment) => increment > 0).length;
  const standsStill = rises < increments.length;
  const isTelling = standsStill || values[rows[0]] < sumOf(increments) / 4;
  if (rises < FEWEST_RISES || increments.length < (isTelling ? FEWEST_TELLING_CHANGES : FEWEST_CHANGES))
    return false;
  if (resets.length * FEWEST_ROWS_PER_RESET > rows.length || areRegular(resets, values.length)) return false;
  // Rounding also takes surprises back, so a slow meter is known by its flat stretches.
  return standsStill ? !isRoundedLine(increments) : !isSteady(increments);
}

/** Whether the resets fit one period, which the rows before the first and after the last do not exceed. */
function areRegular(resets: number[], rows: number): boolean {
  const gaps = resets.slice(1).map((row, before) => row - resets[before]);
  return (
    Math.max(...gaps, resets[0], rows - resets[resets.length - 1]) <= 1.15 * Math.min(...gaps) &&
    gaps.length > 0
  );
}

/** Whether the total never strays from a line by more than its smallest rise. */
function isRoundedLine(increments: number[]): boolean {
  const mean = meanOf(increments);
  const unit = Math.min(...increments.filter((increment) => increment > 0));
  let stray = 0;
  return increments.every((increment) => Math.abs((stray += increment - mean)) <= unit);
}

function isSteady(increments: number[]): boolean {
  const mean = meanOf(increments);
  const bends = increments
    .slice(2)
    .map((next, at) => Math.abs(next - 2 * increments[at + 1] + increments[at]));
  if (meanOf(bends) < SMOOTH * mean) return true;
  const surprises = increments.map((increment) => increment / mean - 1);
  const echo = sumOf(surprises.slice(1).map((surprise, before) => surprise * surprises[before]));
  return echo < TAKEN_BACK * sumOf(surprises.map((surprise) => surprise * surprise));
}

/** Turns a counter's readings into increments, row by row. Save `state`, and restore it with `loadState`. */
export class Increments {
  /** `reading` is the latest that was present, and `rowsSince` counts the rows after it. */
  readonly state = { reading: NaN, rowsSince: 0, resets: 0, falls: 0 };
  /** Whether the latest row started the counter again. */
  wasReset = false;

  /**
   * The increment per row: a rise over missing readings is shared among their rows. NaN for a missing reading, for
   * the first and for a reset. Negative for a smaller fall. `rows` is above 1 after a gap in time.
   */
  take(reading: number, rows = 1): number {
    const { state } = this;
    state.rowsSince += rows;
    this.wasReset = isReset(state.reading, reading);
    if (Number.isNaN(reading)) return NaN;
    const increment = this.wasReset ? NaN : (reading - state.reading) / state.rowsSince;
    if (this.wasReset) state.resets++;
    if (increment < 0) state.falls++;
    state.reading = reading;
    state.rowsSince = 0;
    return increment;
  }
}

/** The increments of some readings, in their places. */
export function incrementsOf(readings: ArrayLike<number>): Float64Array {
  const increments = new Increments();
  return Float64Array.from(readings, (reading) => increments.take(reading));
}
