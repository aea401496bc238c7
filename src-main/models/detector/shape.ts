import { areFinite, assertState, loadState } from '../../common/saved-state';
import { sumOf } from '../../common/statistics';
import { createSearchKernel } from '../../htm/nearest/vector-store';
import { MOST_WARM_UP_ROWS } from '../warm-up';
import { quietRowsOf } from './episodes';
import { ShapeScale } from './shape-scale';
import { standardise, standardScaleOf } from './standard-scale';

/** Stretches of 4, 8, … 512 rows. The shortest are mostly noise, and the longest remember an anomaly for too long. */
const SHORTEST = 4;
const WEIGHTS = [1, 2, 3, 4, 4, 3, 2, 1];
const TOTAL_WEIGHT = sumOf(WEIGHTS);
/** The mean of the lengths' surprises that is just enough for an alert. A usual row has about 0.25. */
const MARK = 0.7;
/** Each earlier time that the mark was reached raises it by this share, and fades over this many quiet periods. */
const FATIGUE = { share: 0.25, periods: 200 };

/**
 * How unlike every earlier stretch the latest one is, at eight lengths at once, so that no period need be known. This
 * is nearest-neighbour search by exact distance, like a left matrix profile in bounded memory. It is not HTM.
 */
export class Shape {
  /** 1 is the mark. */
  surprise = 0;
  /** The same, but less in a stream that often has new shapes. */
  strength = 0;
  private readonly scales: ShapeScale[];
  /** The deviation is 0 while the first values are held to find it. */
  private readonly state = { mean: 0, deviation: 0, previous: NaN, fatigue: 0, sinceMark: Infinity };
  private held: { values: number[]; rows: number[] } = { values: [], rows: [] };

  constructor(private readonly warmUp: number) {
    const kernel = createSearchKernel();
    this.scales = WEIGHTS.map((_, at) => new ShapeScale(kernel, SHORTEST << at, warmUp));
  }

  /** Whether any length has been seen often enough to judge by. */
  get isReady(): boolean {
    return this.scales[0].isReady;
  }

  /** `row` counts the series' rows, those without a value too. */
  step(value: number, row: number): void {
    const { state, held } = this;
    if (state.deviation > 0) {
      this.add(value, row);
      return this.weigh();
    }
    held.values.push(value);
    if (held.rows.push(row) < Math.min(this.warmUp, MOST_WARM_UP_ROWS)) return;
    Object.assign(state, standardScaleOf(held.values));
    held.values.forEach((each, at) => this.add(each, held.rows[at]));
    this.held = { values: [], rows: [] };
  }

  /** The stretch that adds most to the surprise. */
  match(row: number): ReturnType<ShapeScale['match']> {
    const parts = this.scales.map(({ surprise }, at) => WEIGHTS[at] * surprise);
    return this.scales[parts.indexOf(Math.max(...parts))].match(row);
  }

  save() {
    return {
      ...this.state,
      values: Float64Array.from(this.held.values),
      rows: Float64Array.from(this.held.rows),
      scales: this.scales.map((scale) => scale.save()),
    };
  }

  load(saved: ReturnType<Shape['save']>): void {
    loadState(this.state, saved, 'detector');
    const { values, rows } = saved;
    assertState(areFinite(values) && areFinite(rows) && values.length === rows.length, 'detector');
    this.held = { values: [...values], rows: [...rows] };
    this.scales.forEach((scale, at) => scale.load(saved.scales?.[at]));
  }

  private add(value: number, row: number): void {
    const { state, scales } = this;
    const standard = standardise(value, state);
    const step = Math.abs(standard - state.previous) || 0;
    state.previous = standard;
    let sum = 0;
    for (let at = 0; at < scales.length; at++) {
      scales[at].add(standard, step, row);
      sum += WEIGHTS[at] * scales[at].surprise;
    }
    this.surprise = sum / TOTAL_WEIGHT / MARK;
  }

  private weigh(): void {
    const { state, surprise } = this;
    const quietRows = quietRowsOf(this.warmUp);
    state.fatigue *= 1 - 1 / (FATIGUE.periods * quietRows);
    if (state.sinceMark++ === quietRows) state.fatigue++;
    if (surprise >= 1) state.sinceMark = 0;
    const strength = surprise / (1 + FATIGUE.share * state.fatigue);
    // A new shape builds up over many rows, and should not alert again at each higher score.
    this.strength = Math.min(strength, Math.sqrt(strength));
  }
}
