import { UsualLimit } from './usual-limit';

/** A value is compared with those at the same time in this many earlier cycles. */
export const CYCLES = 4;
export const FEWEST_USUAL = 8;
/** No row counts for more than this many mean errors, so that an anomaly does not change what is expected. */
const MOST_ERRORS = 4;
const LONGEST_WAIT = 64;
/** The usual limit is the 99th percentile. */
const TAIL = 100;

/** What the same time in the earlier cycles of one period suggests. */
export class Cycle {
  /** Both are NaN until two cycles have been seen. */
  expected = NaN;
  /** How far the value is from all earlier cycles but one: what has come twice is no news. */
  distance = NaN;
  readonly distances = new UsualLimit(TAIL, LONGEST_WAIT);
  /** `growth` is by how much values now exceed those of each earlier cycle, as a share. */
  readonly state = {
    rows: 0,
    error: 0,
    size: 0,
    growth: new Float64Array(CYCLES),
    uses: new Float64Array(CYCLES),
  };

  constructor(
    readonly period: number,
    readonly shift = 0,
  ) {}

  /** `earlier` has NaN for a cycle without a value. */
  step(value: number, earlier: Float64Array, rowsPerCycle: number): void {
    const { state } = this;
    const guesses: number[] = [];
    const clipped = (error: number) =>
      state.rows < FEWEST_USUAL || state.error === 0
        ? error
        : Math.sign(error) * Math.min(Math.abs(error), MOST_ERRORS * state.error);
    for (let ago = 0; ago < CYCLES; ago++) {
      const then = earlier[ago];
      if (Number.isNaN(then)) continue;
      const guess = then + state.growth[ago] * Math.abs(then);
      guesses.push(guess);
      const size = Math.max(state.size, Math.abs(then), Math.abs(value));
      if (size > 0)
        state.growth[ago] += clipped(value - guess) / size / Math.min(++state.uses[ago], rowsPerCycle / 2);
    }
    this.expected = this.distance = NaN;
    if (guesses.length === 0) return;
    guesses.sort((a, b) => a - b);
    const median = (guesses[guesses.length >> 1] + guesses[(guesses.length - 1) >> 1]) / 2;
    const away = guesses.map((guess) => Math.abs(value - guess)).sort((a, b) => a - b);
    const weight = 1 / Math.min(state.rows + 1, 2 * rowsPerCycle);
    state.error += weight * (clipped(Math.abs(value - median)) - state.error);
    state.size += weight * (Math.abs(median) - state.size);
    state.rows++;
    const distance = away[guesses.length > 2 ? 1 : 0];
    this.distances.add(distance, Math.min(LONGEST_WAIT, Math.ceil(rowsPerCycle / 7)));
    if (guesses.length > 1) [this.expected, this.distance] = [median, distance];
  }
}
