import { assertInput } from '../../common/errors';
import { withDefaults } from '../../common/options';
import { savedOptions } from '../../common/saved-state';
import { MovingSum, type MovingSumState } from '../metrics/moving-sum';
import type { SDR } from '../sdr';
import { AnomalyLikelihood, type AnomalyLikelihoodState } from './anomaly-likelihood';

/** The share of the active columns that were not predicted on the step before; 0 when none are active. */
export function rawAnomalyScore(activeColumns: SDR, predictedColumns: SDR): number {
  const active = activeColumns.count;
  return active === 0 ? 0 : (active - activeColumns.overlap(predictedColumns)) / active;
}

const MODES = ['pure', 'likelihood', 'weighted'] as const;
const DEFAULTS = { mode: 'pure' as (typeof MODES)[number], slidingWindowSize: 1 };

export interface AnomalyOptions {
  /** The raw score (the default), its likelihood, or their product. */
  mode?: (typeof MODES)[number];
  /** Averages over this many records. */
  slidingWindowSize?: number;
  /** Gives 1 from this score up, and 0 below it. */
  binaryAnomalyThreshold?: number;
}

export interface AnomalyState {
  options: AnomalyOptions;
  likelihood: AnomalyLikelihoodState | null;
  recent: MovingSumState;
}

/**
 * The raw score or its likelihood, smoothed and cut at a threshold if asked, at O(1) beyond the overlap. Every mode
 * rises on an anomaly, whereas NuPIC's class uses one minus the likelihood. Smoothing delays an alert.
 *
 * @example
 * ```js
 * import { Anomaly, SDR } from 'htm-lab';
 *
 * const anomaly = new Anomaly({ slidingWindowSize: 2 });
 * const active = new SDR(10, [1, 2, 3, 4]);
 * console.log(anomaly.compute(active, new SDR(10, [1, 2, 3]))); // 0.25
 * console.log(anomaly.compute(active, new SDR(10, [4, 9]))); // 0.5
 * ```
 */
export class Anomaly {
  readonly options: Readonly<AnomalyOptions>;
  private likelihood: AnomalyLikelihood | undefined;
  private readonly recent: MovingSum;

  constructor(options: AnomalyOptions = {}) {
    const filled = withDefaults(DEFAULTS, options, {
      owner: 'Anomaly',
      withoutDefault: ['binaryAnomalyThreshold'],
    });
    const { mode, binaryAnomalyThreshold: threshold } = filled;
    assertInput(MODES.includes(mode), `mode must be one of ${MODES.join(', ')}, not "${mode}".`);
    assertInput(
      threshold === undefined || (threshold > 0 && threshold < 1),
      `binaryAnomalyThreshold must be above 0 and below 1, not ${threshold}.`,
    );
    this.options = filled;
    this.likelihood = mode === 'pure' ? undefined : new AnomalyLikelihood();
    this.recent = new MovingSum(filled.slidingWindowSize);
  }

  compute(activeColumns: SDR, predictedColumns: SDR, value?: number | string | null): number {
    const { mode, binaryAnomalyThreshold: threshold } = this.options;
    const raw = rawAnomalyScore(activeColumns, predictedColumns);
    const likelihood = this.likelihood?.compute(raw, value) ?? 1;
    const score = this.recent.add(mode === 'likelihood' ? likelihood : raw * likelihood);
    return threshold === undefined ? score : Number(score >= threshold);
  }

  save(): AnomalyState {
    return {
      options: { ...this.options },
      likelihood: this.likelihood?.save() ?? null,
      recent: this.recent.save(),
    };
  }

  static restore(state: AnomalyState): Anomaly {
    const anomaly = new Anomaly(
      savedOptions(state, { ...DEFAULTS, binaryAnomalyThreshold: 0 }, 'anomaly score'),
    );
    anomaly.likelihood &&= AnomalyLikelihood.restore(state.likelihood as AnomalyLikelihoodState);
    anomaly.recent.load(state.recent);
    return anomaly;
  }
}
