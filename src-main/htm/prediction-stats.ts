import { assertInteger } from '../common/errors';
import { withDefaults } from '../common/options';
import { assertState, isCount, loadState, savedOptions } from '../common/saved-state';
import type { SDR } from './sdr';

export interface PredictionStatsOptions {
  /** How many steps after each reset stay out of the totals. Default 2. */
  burnIn?: number;
  /** Whether `getStats` also gives a signature of each sequence. Default false. */
  collectSequenceStats?: boolean;
}

/** NuPIC's prediction statistics, under its names. `cur` means the latest step, burn-in or not. */
export interface PredictionScores {
  /** How many steps the totals and averages cover. */
  nPredictions: number;
  /** Columns that were active but not predicted. */
  curMissing: number;
  totalMissing: number;
  /** As a percentage of the active columns. */
  pctMissingAvg: number;
  /** Columns that were predicted but not active. */
  curExtra: number;
  totalExtra: number;
  /** As a percentage of the active columns, so it can pass 100. */
  pctExtraAvg: number;
  /** The share of confidence on the active columns less the share elsewhere, from -1 to 1. */
  curPredictionScore2: number;
  predictionScoreAvg2: number;
  /** One less the share of confidence on the active columns. */
  curFalseNegativeScore: number;
  falseNegativeAvg: number;
  /** The share of confidence on inactive columns. */
  curFalsePositiveScore: number;
  falsePositiveAvg: number;
}

/** With `collectSequenceStats`. Both have an entry per column, or per cell where a memory keeps the statistics. */
export interface SequenceStats {
  /** How often each was rightly predicted in this sequence, after its burn-in. Null until one was. */
  confHistogram: Float32Array | null;
  /** The histogram that the last `reset` ended. Similar sequences have similar signatures. */
  prevSequenceSignature: Float32Array | null;
}

const DEFAULTS = { burnIn: 2, collectSequenceStats: false };
const OWNER = 'record of prediction statistics';

const MEASURES = [
  'missing',
  'extra',
  'pctMissing',
  'pctExtra',
  'score',
  'falseNegative',
  'falsePositive',
] as const;
type Measures = Record<(typeof MEASURES)[number], number>;

const noMeasures = (): Measures => Object.fromEntries(MEASURES.map((name) => [name, 0])) as Measures;

export interface PredictionStatsState {
  options: Required<PredictionStatsOptions>;
  stepsSinceReset: number;
  countedSteps: number;
  latest: Measures;
  totals: Measures;
  /** Only with `collectSequenceStats`. */
  sequence?: SequenceStats;
}

/**
 * Scores predicted columns against the columns that then became active, whoever made the prediction. A step costs one
 * pass over both. It judges columns, not values: a near miss in the input can count as a whole miss here.
 *
 * @example
 * ```js
 * import { PredictionStats, SDR } from 'htm-lab';
 *
 * const stats = new PredictionStats({ burnIn: 0, collectSequenceStats: true });
 * stats.record(new SDR(4, [0, 1]), new SDR(4, [1, 2]));
 * console.log(stats.getStats().pctMissingAvg); // 50
 * stats.reset();
 * console.log(stats.getStats().prevSequenceSignature.join()); // 0,1,0,0
 * ```
 */
export class PredictionStats {
  readonly options: Required<PredictionStatsOptions>;
  private stepsSinceReset = 0;
  private countedSteps = 0;
  private latest = noMeasures();
  private totals = noMeasures();
  private sequence: SequenceStats = { confHistogram: null, prevSequenceSignature: null };

  constructor(options: PredictionStatsOptions = {}) {
    this.options = withDefaults(DEFAULTS, options, { owner: 'PredictionStats' });
    assertInteger('burnIn', this.options.burnIn, 0);
  }

  /** Scores one step, with equal confidence in every predicted column. */
  record(activeColumns: SDR, predictedColumns: SDR): void {
    const hits = activeColumns.overlap(predictedColumns);
    this.recordWeighted(activeColumns, predictedColumns, hits, predictedColumns.count);
    if (this.options.collectSequenceStats) this.recordSignature(activeColumns, predictedColumns.toDense(), 1);
  }

  /**
   * @internal Follows `recordWeighted`. Each active column adds 1 to the histogram, split among its active cells by
   * the confidence that each had on the step before.
   */
  recordSignature(activeCells: SDR, confidences: ArrayLike<number>, cellsPerColumn: number): void {
    if (!this.options.collectSequenceStats || this.stepsSinceReset <= this.options.burnIn) return;
    const expected = activeCells.toArray().filter((cell) => confidences[cell] > 0);
    const columnOf = (cell: number) => Math.floor(cell / cellsPerColumn);
    const sums = new Map<number, number>();
    for (const cell of expected)
      sums.set(columnOf(cell), (sums.get(columnOf(cell)) ?? 0) + confidences[cell]);
    for (const cell of expected) {
      const histogram = (this.sequence.confHistogram ??= new Float32Array(activeCells.size));
      histogram[cell] += confidences[cell] / (sums.get(columnOf(cell)) ?? 1);
    }
  }

  /** @internal Scores one step, given how much of the total confidence lay on the active columns. */
  recordWeighted(
    activeColumns: SDR,
    predictedColumns: SDR,
    confidenceOnActive: number,
    confidence: number,
  ): void {
    const { latest, totals } = this;
    const hits = activeColumns.overlap(predictedColumns);
    const rightShare = confidence > 0 ? confidenceOnActive / confidence : 0;
    const wrongShare = confidence > 0 ? 1 - rightShare : 0;
    latest.missing = activeColumns.count - hits;
    latest.extra = predictedColumns.count - hits;
    latest.pctMissing = (100 * latest.missing) / Math.max(1, activeColumns.count);
    latest.pctExtra = (100 * latest.extra) / Math.max(1, activeColumns.count);
    latest.score = rightShare - wrongShare;
    latest.falseNegative = 1 - rightShare;
    latest.falsePositive = wrongShare;
    if (++this.stepsSinceReset <= this.options.burnIn) return;
    this.countedSteps++;
    for (const name of MEASURES) totals[name] += latest[name];
  }

  /** Starts a new sequence, with a new burn-in. The totals stay. */
  reset(): void {
    this.stepsSinceReset = 0;
    this.latest = noMeasures();
    this.sequence = { confHistogram: null, prevSequenceSignature: this.sequence.confHistogram };
  }

  /** Forgets everything. */
  resetStats(): void {
    this.reset();
    this.countedSteps = 0;
    this.totals = noMeasures();
    this.sequence.prevSequenceSignature = null;
  }

  getStats(): PredictionScores & Partial<SequenceStats> {
    const { latest, totals } = this;
    const steps = Math.max(1, this.countedSteps);
    return {
      nPredictions: this.countedSteps,
      curMissing: latest.missing,
      totalMissing: totals.missing,
      pctMissingAvg: totals.pctMissing / steps,
      curExtra: latest.extra,
      totalExtra: totals.extra,
      pctExtraAvg: totals.pctExtra / steps,
      curPredictionScore2: latest.score,
      predictionScoreAvg2: totals.score / steps,
      curFalseNegativeScore: latest.falseNegative,
      falseNegativeAvg: totals.falseNegative / steps,
      curFalsePositiveScore: latest.falsePositive,
      falsePositiveAvg: totals.falsePositive / steps,
      ...(this.options.collectSequenceStats && structuredClone(this.sequence)),
    };
  }

  save(): PredictionStatsState {
    const { options, stepsSinceReset, countedSteps, latest, totals } = this;
    return {
      options: { ...options },
      stepsSinceReset,
      countedSteps,
      latest: { ...latest },
      totals: { ...totals },
      ...(options.collectSequenceStats && { sequence: structuredClone(this.sequence) }),
    };
  }

  static restore(state: PredictionStatsState): PredictionStats {
    const stats = new PredictionStats(savedOptions(state, DEFAULTS, OWNER));
    const { latest, totals } = stats;
    loadState({ latest, totals }, state, OWNER);
    assertState([latest, totals].flatMap(Object.values).every(Number.isFinite), OWNER);
    assertState(isCount(state.stepsSinceReset) && isCount(state.countedSteps), OWNER);
    stats.stepsSinceReset = state.stepsSinceReset;
    stats.countedSteps = state.countedSteps;
    if (!stats.options.collectSequenceStats) return stats;
    for (const name of ['confHistogram', 'prevSequenceSignature'] as const) {
      const histogram = state.sequence?.[name];
      assertState(histogram === null || histogram instanceof Float32Array, OWNER);
      stats.sequence[name] = histogram && histogram.slice();
    }
    return stats;
  }
}
