import { HOUR } from '../../common/time';
import { addExample, emptySums, solve, squaresAt } from './least-squares';

/** The first guess counts as this many rows. */
const PRIOR_ROWS = 6;
/** From this far ahead, the latest rows are first taken to say nothing of a holiday. */
const FAR_AHEAD = 24 * HOUR;

/**
 * Within a day, the latest rows already show much of a holiday, so adding its whole effect would count it twice. This
 * learns what to add to one horizon's forecasts, from the effect at their row and that at the row where they are made.
 */
export class HolidayShare {
  readonly state;
  private readonly firstGuess: number;

  constructor(
    private readonly steps: number,
    rowMillis: number,
  ) {
    this.firstGuess = Math.min(1, (steps * rowMillis) / FAR_AHEAD);
    // For each forecast that waits for its row: the two effects, and what was added beyond the first guess.
    this.state = { waiting: new Float64Array(3 * steps), sums: emptySums(2), rows: 0 };
  }

  /** What to add to the forecast for this row. */
  effectFor(row: number, effectThen: number, effectNow: number): number {
    const [ofThen, ofNow] = effectThen === 0 && effectNow === 0 ? [0, 0] : this.shares();
    const learned = ofThen * effectThen + ofNow * effectNow;
    this.state.waiting.set([effectThen, effectNow, learned], 3 * (row % this.steps));
    return this.firstGuess * effectThen + learned;
  }

  /** `miss` is the row's value less its forecast. */
  learn(row: number, miss: number): void {
    const { state } = this;
    const [effectThen, effectNow, learned] = state.waiting.subarray(3 * (row % this.steps));
    if (effectThen === 0 && effectNow === 0) return;
    addExample(state.sums, Float64Array.of(effectThen, effectNow, miss + learned), 1);
    state.rows++;
  }

  private shares(): Float64Array {
    const { rows } = this.state;
    const sums = this.state.sums.slice();
    const meanSquare = (sums[squaresAt(0)] + sums[squaresAt(1)]) / (2 * rows) || 0;
    for (const input of [0, 1]) sums[squaresAt(input)] += PRIOR_ROWS * meanSquare;
    return solve(sums, 2);
  }
}
