import { loadState } from '../../common/saved-state';

/** Growth is steady when a line explains this share of the variance. */
const STEADY_SHARE = 0.8;
const USUAL_DEVIATIONS = 4;
const FEWEST_ROWS = 12;
/** A value counts as no further out than this, or one wild reading would spoil the whole history. */
const MOST_DEVIATIONS = 100;
const LEVEL_ROWS = 16;

/** Running statistics of the history. Each public figure is about the latest value, from those before it. */
export class ValueStatistics {
  /** Between the recent level and the value before, or with steady growth the next point of that. */
  expected = NaN;
  /** Whether the values follow a line, and the latest one did too. */
  isSteadyGrowth = false;
  /** The standard deviation that the line through the history accounts for. Negative if it falls. */
  trend = 0;
  /** From the mean, in standard deviations. */
  deviations = 0;
  /** The mean distance from the mean. */
  spread = 0;
  /** Of each value with the next. It is near 0 for noise. */
  correlation = 1;
  /** `age` is the mean age of the rows, and `offset` the recent mean of what the line leaves. */
  private readonly state = {
    ...{ rows: 0, mean: 0, variance: 0, spread: 0, previous: NaN, squaredStep: 0 },
    ...{ age: 0, ageVariance: 0, covariance: 0, level: 0, offset: 0 },
  };

  constructor(private readonly history: number) {}

  /** The mean of the latest values. */
  get level(): number {
    return this.state.level;
  }

  step(given: number): void {
    const { state } = this;
    const reach =
      state.rows >= FEWEST_ROWS && state.variance > 0
        ? MOST_DEVIATIONS * Math.sqrt(state.variance)
        : Infinity;
    const value = Math.max(state.mean - reach, Math.min(state.mean + reach, given));
    const ahead = ++state.age;
    const change = value - state.mean;
    const slope = state.covariance / state.ageVariance || 0;
    const onLine = state.mean + slope * ahead;
    const left = Math.max(0, state.variance - slope * state.covariance);
    const isSteady = state.rows >= FEWEST_ROWS && left < (1 - STEADY_SHARE) * state.variance;
    this.correlation = 1 - state.squaredStep / (2 * state.variance);
    const carried = (Math.max(0, this.correlation) || 0) * (state.previous - state.level);
    this.expected = isSteady ? onLine + state.offset : state.level + carried;
    this.trend = slope * Math.sqrt(state.ageVariance);
    // The second term allows for rounding, on a line without noise.
    const usual = USUAL_DEVIATIONS * Math.sqrt(left) + Math.abs(slope);
    this.isSteadyGrowth = isSteady && Math.abs(value - this.expected) <= usual;
    this.deviations = Math.abs(change) / Math.sqrt(state.variance);
    this.spread = state.spread;

    const rate = 1 / Math.min(++state.rows, this.history);
    const recentRate = Math.max(rate, 1 / LEVEL_ROWS);
    const step = value - state.previous || 0;
    state.previous = value;
    state.squaredStep += rate * (step * step - state.squaredStep);
    state.level += recentRate * (value - state.level);
    if (state.rows > 2) state.offset += recentRate * (value - onLine - state.offset);
    state.age -= rate * ahead;
    state.mean += rate * change;
    state.spread += rate * (Math.abs(value - state.mean) - state.spread);
    state.ageVariance = (1 - rate) * (state.ageVariance + rate * ahead * ahead);
    state.variance = (1 - rate) * (state.variance + rate * change * change);
    state.covariance = (1 - rate) * (state.covariance + rate * ahead * change);
  }

  save() {
    return { ...this.state };
  }

  load(saved: unknown): void {
    loadState(this.state, saved, 'detector');
  }
}
