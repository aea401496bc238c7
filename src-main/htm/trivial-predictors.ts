import { InputError, assertInput, assertDimensions, assertInteger } from '../common/errors';
import { withDefaults } from '../common/options';
import { assertState, isCount, loadState, savedOptions } from '../common/saved-state';
import { product } from '../common/statistics';
import { COLUMN_COUNT_ADVICE } from './options';
import { PredictionStats, type PredictionStatsOptions, type PredictionStatsState } from './prediction-stats';
import { Random } from './random';
import { SDR } from './sdr';

/**
 * - `random`: as many random columns as an input has on average.
 * - `zeroth`: that many of the most frequent columns.
 * - `last`: the last input.
 * - `all`: every column.
 * - `lots`: twice as many of the most frequent columns as `zeroth`.
 */
export const TRIVIAL_METHODS = ['random', 'zeroth', 'last', 'all', 'lots'] as const;
export type TrivialMethod = (typeof TRIVIAL_METHODS)[number];

export interface TrivialPredictorsOptions extends PredictionStatsOptions {
  /** Only the product matters. Default [2048]. */
  columnDimensions?: readonly number[];
  /** Default 42. */
  seed?: number;
}

export interface TrivialPredictorsState {
  options: Required<TrivialPredictorsOptions>;
  /** How often each column has been active. */
  columnCounts: Float64Array;
  averageDensity: number;
  random: number[];
  predictors: Record<TrivialMethod, { predictedColumns: Uint32Array; stats: PredictionStatsState }>;
}

const DEFAULTS: Required<TrivialPredictorsOptions> = {
  columnDimensions: [2048],
  burnIn: 2,
  collectSequenceStats: false,
  seed: 42,
};
const OWNER = 'set of trivial predictors';
const MAX_COLUMNS = 2 ** 24;
const INITIAL_DENSITY = 0.05;
const DENSITY_RATE = 0.05;

const byMethod = <Value>(make: (method: TrivialMethod) => Value): Record<TrivialMethod, Value> =>
  Object.fromEntries(TRIVIAL_METHODS.map((method) => [method, make(method)])) as Record<TrivialMethod, Value>;

/**
 * NuPIC's five baselines for a sequence memory, run and scored side by side. A memory that does not beat them has
 * learned nothing about order. To score one in the same way, give its `predictedColumns` to a `PredictionStats` before
 * each step. A step costs a few passes over the columns.
 *
 * @example
 * ```js
 * import { SDR, TrivialPredictors } from 'htm-lab';
 *
 * const baselines = new TrivialPredictors({ columnDimensions: [10] });
 * for (let step = 0; step < 20; step++) baselines.compute(new SDR(10, [step % 9, (step % 9) + 1]));
 * console.log(baselines.predictedColumns('last').toArray()); // [ 1, 2 ]
 * console.log(baselines.getStats().all.pctMissingAvg); // 0
 * ```
 */
export class TrivialPredictors {
  readonly options: Readonly<Required<TrivialPredictorsOptions>>;
  readonly columnCount: number;

  private readonly predictions: Record<TrivialMethod, SDR>;
  private stats: Record<TrivialMethod, PredictionStats>;
  private readonly columnCounts: Float64Array;
  /** The same counts, highest first. */
  private readonly rankedCounts: Float64Array;
  private readonly isDrawn: Uint8Array;
  private density = INITIAL_DENSITY;
  private random: Random;

  constructor(options: TrivialPredictorsOptions = {}) {
    const filled = withDefaults(DEFAULTS, options, {
      owner: 'TrivialPredictors',
      unsupported: { ...COLUMN_COUNT_ADVICE, methods: 'All five methods always run.' },
    });
    const { columnDimensions, burnIn, collectSequenceStats, seed } = filled;
    assertInput(Number.isInteger(seed), `seed must be a whole number, not ${seed}.`);
    this.options = { ...filled, columnDimensions: assertDimensions('columnDimensions', columnDimensions) };
    this.columnCount = product(columnDimensions);
    assertInteger('The number of columns', this.columnCount, 1, MAX_COLUMNS);
    this.predictions = byMethod(() => new SDR(this.columnCount));
    this.stats = byMethod(() => new PredictionStats({ burnIn, collectSequenceStats }));
    this.columnCounts = new Float64Array(this.columnCount);
    this.rankedCounts = new Float64Array(this.columnCount);
    this.isDrawn = new Uint8Array(this.columnCount);
    this.random = new Random(seed);
  }

  /** Scores each method's last prediction against these columns, and then makes the next. */
  compute(activeColumns: SDR, learn = true): void {
    const { predictions, columnCount } = this;
    if (activeColumns.size !== columnCount) {
      throw new InputError(
        `The trivial predictors have ${columnCount} columns, but their input has ${activeColumns.size} bits.`,
      );
    }
    for (const method of TRIVIAL_METHODS) this.stats[method].record(activeColumns, predictions[method]);
    if (learn) this.learn(activeColumns);

    const usualCount = Math.round(this.density * columnCount);
    this.drawColumns(usualCount, predictions.random);
    this.listMostFrequent(usualCount, predictions.zeroth);
    this.listMostFrequent(Math.min(columnCount, 2 * usualCount), predictions.lots);
    predictions.last.clear();
    for (let i = 0; i < activeColumns.count; i++) predictions.last.push(activeColumns.indices[i]);
    if (predictions.all.count < columnCount) this.listMostFrequent(columnCount, predictions.all);
  }

  /** What a method predicts for the next step. */
  predictedColumns(method: TrivialMethod): SDR {
    if (!TRIVIAL_METHODS.includes(method)) {
      throw new InputError(`A trivial predictor is one of ${TRIVIAL_METHODS.join(', ')}, not ${method}.`);
    }
    return this.predictions[method];
  }

  /** The input that a method expects next, as a confidence for each column: 1 where it predicts, and else 0. */
  topDownCompute(method: TrivialMethod): Float32Array {
    return Float32Array.from(this.predictedColumns(method).toDense());
  }

  /** Lets one training loop serve a `BacktrackingMemory` and its baselines, which have no segments to tidy. */
  finishLearning(): void {}

  /** A moving average of the share of columns that are active. */
  get averageDensity(): number {
    return this.density;
  }

  /** Ends a sequence. What was learned, and the totals of the statistics, stay. */
  reset(): void {
    for (const method of TRIVIAL_METHODS) {
      this.predictions[method].clear();
      this.stats[method].reset();
    }
  }

  getStats(): Record<TrivialMethod, ReturnType<PredictionStats['getStats']>> {
    return byMethod((method) => this.stats[method].getStats());
  }

  resetStats(): void {
    for (const method of TRIVIAL_METHODS) this.stats[method].resetStats();
  }

  save(): TrivialPredictorsState {
    return {
      options: { ...this.options, columnDimensions: [...this.options.columnDimensions] },
      columnCounts: this.columnCounts.slice(),
      averageDensity: this.density,
      random: this.random.save(),
      predictors: byMethod((method) => ({
        predictedColumns: this.predictions[method].clone().indices,
        stats: this.stats[method].save(),
      })),
    };
  }

  static restore(state: TrivialPredictorsState): TrivialPredictors {
    const restored = new TrivialPredictors(savedOptions(state, DEFAULTS, OWNER));
    const { columnCounts } = restored;
    const { averageDensity, predictors } = state;
    loadState({ columnCounts }, state, OWNER);
    assertState(
      columnCounts.every((count) => isCount(count)) &&
        typeof averageDensity === 'number' &&
        averageDensity >= 0 &&
        averageDensity <= 1 &&
        TRIVIAL_METHODS.every((method) => predictors?.[method]?.predictedColumns instanceof Uint32Array),
      OWNER,
    );
    restored.rankedCounts.set(columnCounts.toSorted().reverse());
    restored.density = averageDensity;
    restored.random = Random.restore(state.random);
    restored.stats = byMethod((method) => PredictionStats.restore(predictors[method].stats));
    for (const method of TRIVIAL_METHODS) {
      restored.predictions[method] = new SDR(restored.columnCount, predictors[method].predictedColumns);
    }
    return restored;
  }

  private learn({ indices, count }: SDR): void {
    this.density += DENSITY_RATE * (count / this.columnCount - this.density);
    // Raising the first of equal counts keeps them in order.
    for (let i = 0; i < count; i++) this.rankedCounts[this.columnsAbove(this.columnCounts[indices[i]]++)]++;
  }

  /** How many columns have been active more often than this. */
  private columnsAbove(count: number): number {
    let low = 0;
    for (let high = this.columnCount; low < high;) {
      const middle = (low + high) >>> 1;
      if (this.rankedCounts[middle] > count) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  /** Ties go to the lowest columns. */
  private listMostFrequent(wanted: number, columns: SDR): void {
    columns.clear();
    if (wanted === 0) return;
    const cutoff = this.rankedCounts[wanted - 1];
    let tiesLeft = wanted - this.columnsAbove(cutoff);
    for (let column = 0; columns.count < wanted; column++) {
      const count = this.columnCounts[column];
      if (count > cutoff || (count === cutoff && tiesLeft-- > 0)) columns.push(column);
    }
  }

  /** A uniform sample, by Floyd's method. */
  private drawColumns(wanted: number, columns: SDR): void {
    const { isDrawn, columnCount } = this;
    for (let top = columnCount - wanted; top < columnCount; top++) {
      const column = this.random.below(top + 1);
      isDrawn[isDrawn[column] ? top : column] = 1;
    }
    columns.clear();
    for (let column = isDrawn.indexOf(1); column >= 0; column = isDrawn.indexOf(1, column)) {
      columns.push(column);
      isDrawn[column] = 0;
    }
  }
}
