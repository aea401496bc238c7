import { assertInput, assertInteger } from '../common/errors';
import { withDefaults } from '../common/options';
import type { SDR } from './sdr';

export interface PredictionStatsOptions {
  /** How many steps after each reset stay out of the totals. Default 2. */
  burnIn?: number;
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
}

/**
 * Scores predicted columns against the columns that then became active, whoever made the prediction. A step costs one
 * pass over both. It judges columns, not values: a near miss in the input can count as a whole miss here.
 */
export class PredictionStats {
  readonly options: Required<PredictionStatsOptions>;
  private stepsSinceReset = 0;
  private countedSteps = 0;
  private latest = noMeasures();
  private totals = noMeasures();

  constructor(options: PredictionStatsOptions = {}) {
    this.options = withDefaults({ burnIn: 2 }, options);
    assertInteger('burnIn', this.options.burnIn, 0);
  }

  /** Scores one step, with equal confidence in every predicted column. */
  record(activeColumns: SDR, predictedColumns: SDR): void {
    const hits = activeColumns.overlap(predictedColumns);
    this.recordWeighted(activeColumns, predictedColumns, hits, predictedColumns.count);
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
  }

  /** Forgets everything. */
  resetStats(): void {
    this.reset();
    this.countedSteps = 0;
    this.totals = noMeasures();
  }

  getStats(): PredictionScores {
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
    };
  }

  static restore(state: PredictionStatsState): PredictionStats {
    assertInput(
      MEASURES.every(
        (name) => Number.isFinite(state?.latest?.[name]) && Number.isFinite(state.totals?.[name]),
      ),
      'The saved prediction statistics are damaged.',
    );
    assertInteger('The saved number of steps since a reset', state.stepsSinceReset, 0);
    assertInteger('The saved number of scored steps', state.countedSteps, 0);
    const stats = new PredictionStats({ burnIn: state.options?.burnIn });
    stats.stepsSinceReset = state.stepsSinceReset;
    stats.countedSteps = state.countedSteps;
    for (const name of MEASURES) {
      stats.latest[name] = state.latest[name];
      stats.totals[name] = state.totals[name];
    }
    return stats;
  }
}
