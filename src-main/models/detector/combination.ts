import { assertState, isCount, loadState } from '../../common/saved-state';
import { Gaussian } from './gaussian';

/** Rows are judged alone, and as means of several, in which a small lasting shift stands out. */
const SPANS = [1, 4, 16];
/** The mean of this many earlier rows is a column's drift. */
const DRIFT_ROWS = 16;
/** A row is learned once its age is this share of all rows so far, or this many rows. */
const [WAIT_SHARE, LONGEST_WAIT] = [0.36, 1024];
const REFIT_ROWS = 32;
const KEPT_ROWS = LONGEST_WAIT + 2 * DRIFT_ROWS;
/** A row further than this, squared, teaches less. */
const FULL_WEIGHT_UP_TO = 9;
const FEWEST_ROWS = 16;
const ROWS_PER_COLUMN = 4;

/** What is usual for means of one span. */
class SpanModel {
  /** Of the values as they are, and without their drift. */
  readonly plain: Gaussian;
  readonly steady: Gaussian;
  /** The weighted mean and covariance of the values followed by their drifts. Only the lower triangle is filled. */
  readonly moments;
  private readonly work: Float64Array;

  constructor(private readonly columns: number) {
    [this.plain, this.steady] = [new Gaussian(columns), new Gaussian(columns)];
    const size = 2 * columns;
    this.moments = { weight: 0, mean: new Float64Array(size), covariance: new Float64Array(size * size) };
    this.work = new Float64Array(size);
  }

  get state() {
    return { moments: this.moments, plain: this.plain.state, steady: this.steady.state };
  }

  covariance(a: number, b: number): number {
    return this.moments.covariance[Math.max(a, b) * 2 * this.columns + Math.min(a, b)];
  }

  learn(row: Float64Array, weight: number, history: number): void {
    const { moments, work } = this;
    const { mean, covariance } = moments;
    moments.weight = Math.min(history, moments.weight + weight);
    const rate = weight / moments.weight;
    for (let a = 0; a < mean.length; a++) {
      mean[a] += rate * (work[a] = row[a] - mean[a]);
      for (let b = 0, at = a * mean.length; b <= a; b++, at++)
        covariance[at] = (1 - rate) * (covariance[at] + rate * work[a] * work[b]);
    }
  }

  /** `shares` says how much of its drift each column loses. */
  fit(shares: Float64Array): void {
    const { columns } = this;
    const { mean } = this.moments;
    const of = this.covariance.bind(this);
    this.plain.fit((a) => mean[a], of);
    this.steady.fit(
      (a) => mean[a] - shares[a] * mean[columns + a],
      (a, b) =>
        of(a, b) -
        shares[a] * of(columns + a, b) -
        shares[b] * of(a, columns + b) +
        shares[a] * shares[b] * of(columns + a, columns + b),
    );
  }

  steadyDistance(row: Float64Array, shares: Float64Array): number {
    const { columns, work } = this;
    for (let a = 0; a < columns; a++) work[a] = row[a] - shares[a] * row[columns + a];
    return this.steady.squaredDistance(work);
  }
}

/**
 * How far several standardised columns lie from their usual relation, by Mahalanobis distance. It learns a row only
 * once that is old, so that a lasting fault stays one. A row costs time by the square of the columns.
 */
export class Combination {
  private readonly models: SpanModel[];
  private readonly state;
  /** The latest rows, each with its values followed by their drifts. It grows as it fills. */
  private kept: Float64Array[] = [];
  private readonly mean: Float64Array;

  constructor(
    private readonly columns: number,
    private readonly history: number,
  ) {
    this.models = SPANS.map(() => new SpanModel(columns));
    const models = this.models.map((model) => model.state);
    this.state = { rows: 0, learned: 0, fitted: 0, shares: new Float64Array(columns), models };
    this.mean = new Float64Array(2 * columns);
  }

  /** About 1 for a usual row. NaN until it has learned enough. A value that is missing is NaN too. */
  distance(values: readonly number[]): number {
    const { state, models, columns } = this;
    this.keep(this.completed(values));
    while (state.learned < state.rows - Math.min(LONGEST_WAIT, WAIT_SHARE * state.rows))
      this.learn(state.learned++);
    const isDue = state.learned - state.fitted >= Math.min(REFIT_ROWS, state.fitted / 8);
    if (isDue && state.learned >= Math.max(FEWEST_ROWS, ROWS_PER_COLUMN * columns)) this.fit();
    if (state.fitted === 0) return NaN;
    let sum = 0;
    SPANS.forEach((span, at) => {
      const row = this.meanUpTo(state.rows - 1, span);
      sum += models[at].plain.squaredDistance(row) + models[at].steadyDistance(row, state.shares);
    });
    return Math.sqrt(sum / (2 * SPANS.length));
  }

  /** For each column, its part in the latest distance. */
  blames(): number[] {
    return Array.from({ length: this.columns }, (_, column) =>
      this.models.reduce((sum, { plain, steady }) => sum + plain.blame(column) + steady.blame(column), 0),
    );
  }

  /** By how much a column's latest value exceeds what the others suggest. */
  excess(column: number): number {
    return this.models[0].plain.excess(column);
  }

  save() {
    return structuredClone({ ...this.state, kept: this.kept });
  }

  load(saved: ReturnType<Combination['save']>): void {
    const { state } = this;
    loadState(state, saved, 'detector');
    assertState(isCount(state.rows) && isCount(state.rows - state.learned, LONGEST_WAIT + 2), 'detector');
    this.kept = Array.from({ length: Math.min(state.rows, KEPT_ROWS) }, () => this.mean.slice());
    loadState(this.kept, saved.kept, 'detector');
  }

  /** A missing value becomes what the others suggest, so that it takes no part. */
  private completed(values: readonly number[]): Float64Array {
    const { state, models, kept } = this;
    const before = kept[(state.rows - 1) % KEPT_ROWS] ?? [];
    const row = Float64Array.from(values, (value, a) => (Number.isNaN(value) ? (before[a] ?? 0) : value));
    values.forEach((value, a) => {
      if (!Number.isNaN(value) || state.fitted === 0) return;
      models[0].plain.squaredDistance(row);
      row[a] -= this.excess(a);
    });
    return row;
  }

  private keep(values: Float64Array): void {
    const { state, columns } = this;
    const drift = state.rows > 0 ? this.meanUpTo(state.rows - 1, DRIFT_ROWS).subarray(0, columns) : values;
    const row = (this.kept[state.rows++ % KEPT_ROWS] ??= new Float64Array(2 * columns));
    row.set(values);
    row.set(drift, columns);
  }

  private meanUpTo(last: number, span: number): Float64Array {
    const { mean } = this;
    const rows = Math.min(span, last + 1);
    mean.fill(0);
    for (let ago = 0; ago < rows; ago++) {
      const row = this.kept[(last - ago) % KEPT_ROWS];
      for (let a = 0; a < mean.length; a++) mean[a] += row[a];
    }
    for (let a = 0; a < mean.length; a++) mean[a] /= rows;
    return mean;
  }

  private learn(last: number): void {
    const { state } = this;
    this.models.forEach((model, at) => {
      const row = this.meanUpTo(last, SPANS[at]);
      const distance = state.fitted > 0 ? model.steadyDistance(row, state.shares) : 0;
      model.learn(row, Math.min(1, FULL_WEIGHT_UP_TO / distance), this.history);
    });
  }

  private fit(): void {
    const { state, columns, models } = this;
    const [single] = models;
    for (let a = 0; a < columns; a++) {
      const spread = Math.sqrt(single.covariance(a, a) * single.covariance(columns + a, columns + a));
      state.shares[a] = Math.min(1, Math.max(0, single.covariance(columns + a, a) / spread || 0));
    }
    for (const model of models) model.fit(state.shares);
    state.fitted = state.learned;
  }
}
