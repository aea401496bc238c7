import { InputError, assertInteger } from '../../common/errors';
import { withDefaults } from '../../common/options';
import { exp, log } from '../../common/portable-math';
import { assertState, isCount, savedOptions } from '../../common/saved-state';
import { MAX_WINDOW } from '../metrics/moving-sum';

export interface AnomalyLikelihoodOptions {
  /** The first records, whose scores are never fitted because the model is still new. Default 288. */
  learningPeriod?: number;
  /** How many more records are gathered before the first fit. Default 100. */
  estimationSamples?: number;
  /** How many of the latest records a fit covers. Default 8640. */
  historicWindowSize?: number;
  /** Records between fits. Default 100. */
  reestimationPeriod?: number;
}

export interface ScoreDistribution {
  readonly mean: number;
  readonly stdev: number;
}

export interface AnomalyLikelihoodState {
  options: AnomalyLikelihoodOptions;
  records: number;
  /** Both as they lie in their rings. */
  scores: Float64Array;
  values: Float64Array;
  distribution: ScoreDistribution | null;
}

const DEFAULTS = {
  learningPeriod: 288,
  estimationSamples: 100,
  historicWindowSize: 8640,
  reestimationPeriod: 100,
};
const AVERAGED_SCORES = 10;
const MIN_MEAN = 0.03;
const MIN_VARIANCE = 0.0003;
/** Values that vary less are taken to be constant. */
const MIN_VALUE_VARIANCE = 1.5e-5;
/** So wide that no score is unusual. */
const NEUTRAL = { mean: 0.5, stdev: 1000 };
/** A tail this small is reported once, and as `LASTING_TAIL` for as long as it lasts. */
const RARE_TAIL = 1 - 0.99999;
const LASTING_TAIL = 1 - 0.999;
const LOG_OF_LEAST_TAIL = log(1 - 0.9999999999);

/**
 * How unusual the recent anomaly scores are for this stream, from 0.5 to 1. A record costs O(1), and each refit one
 * pass over the history. Scores are not normally distributed, so this ranks records and is no true probability;
 * 0.5 means ordinary (Ahmad, Lavin, Purdy and Agha, "Unsupervised real-time anomaly detection", 2017).
 *
 * @example
 * ```js
 * import { AnomalyLikelihood } from 'htm-lab';
 *
 * const likelihood = new AnomalyLikelihood();
 * for (let record = 0; record < 1000; record++) likelihood.compute(record % 2 ? 0.1 : 0);
 * console.log(likelihood.compute(0) < 0.6); // true
 * console.log(likelihood.compute(1) > 0.999); // true
 * ```
 */
export class AnomalyLikelihood {
  readonly options: Readonly<Required<AnomalyLikelihoodOptions>>;
  private records = 0;
  private readonly scores: Float64Array;
  /** NaN where the value was not a finite number. */
  private readonly values: Float64Array;
  private fitted: ScoreDistribution | null = null;

  constructor(options: AnomalyLikelihoodOptions = {}) {
    this.options = withDefaults(DEFAULTS, options, {
      owner: 'AnomalyLikelihood',
      aliases: { claLearningPeriod: 'learningPeriod' },
    });
    const { learningPeriod, estimationSamples, historicWindowSize, reestimationPeriod } = this.options;
    assertInteger('learningPeriod', learningPeriod, 0);
    assertInteger('estimationSamples', estimationSamples, 1);
    assertInteger('historicWindowSize', historicWindowSize, estimationSamples, MAX_WINDOW);
    assertInteger('reestimationPeriod', reestimationPeriod, 1);
    // One slot more than the latest average needs keeps the average before it within reach.
    this.scores = new Float64Array(Math.max(historicWindowSize, AVERAGED_SCORES + 1));
    this.values = new Float64Array(this.scores.length);
  }

  /** The latest fit to the averaged scores. Null during the warm-up, when every likelihood is 0.5. */
  get distribution(): ScoreDistribution | null {
    return this.fitted;
  }

  /** Given the stream's values too, it finds nothing unusual while they have all been the same number. */
  compute(rawScore: number, value?: number | string | null): number {
    if (!(rawScore >= 0 && rawScore <= 1)) {
      throw new InputError(`An anomaly score must be from 0 to 1, not ${rawScore}.`);
    }
    const { learningPeriod, estimationSamples, reestimationPeriod } = this.options;
    const record = this.records;
    const due = !this.fitted || record % reestimationPeriod === 0;
    if (due && record >= learningPeriod + estimationSamples) this.fitted = this.fit();
    this.scores[record % this.scores.length] = rawScore;
    this.values[record % this.values.length] = Number.isFinite(value) ? Number(value) : NaN;
    this.records++;
    if (!this.fitted) return 0.5;
    const tail = this.tailAt(record, this.fitted);
    const lasting = tail <= RARE_TAIL && this.tailAt(record - 1, this.fitted) <= RARE_TAIL;
    return 1 - (lasting ? LASTING_TAIL : tail);
  }

  /** Spreads out the likelihoods near 1: 0.5 becomes 0.03, and 0.99999 becomes 0.5. */
  static logLikelihood(likelihood: number): number {
    return log(1.0000000001 - likelihood) / LOG_OF_LEAST_TAIL;
  }

  save(): AnomalyLikelihoodState {
    return {
      options: { ...this.options },
      records: this.records,
      scores: this.scores.slice(0, this.records),
      values: this.values.slice(0, this.records),
      distribution: this.fitted && { ...this.fitted },
    };
  }

  static restore(state: AnomalyLikelihoodState): AnomalyLikelihood {
    const likelihood = new AnomalyLikelihood(savedOptions(state, DEFAULTS, 'anomaly likelihood'));
    const { records, scores, values, distribution } = state;
    const stored = Math.min(records, likelihood.scores.length);
    assertState(
      isCount(records) &&
        [scores, values].every((ring) => ring instanceof Float64Array && ring.length === stored) &&
        scores.every((score) => score >= 0 && score <= 1) &&
        (distribution === null || (Number.isFinite(distribution?.mean) && distribution.stdev > 0)),
      'anomaly likelihood',
    );
    likelihood.records = records;
    likelihood.scores.set(scores);
    likelihood.values.set(values);
    likelihood.fitted = distribution && { mean: distribution.mean, stdev: distribution.stdev };
    return likelihood;
  }

  private tailAt(record: number, { mean, stdev }: ScoreDistribution): number {
    const { scores } = this;
    const count = Math.min(AVERAGED_SCORES, record + 1);
    let sum = 0;
    for (let i = 0, slot = record % scores.length; i < count; i++) {
      sum += scores[slot];
      slot = (slot || scores.length) - 1;
    }
    return tailProbability(sum / count, mean, stdev);
  }

  private fit(): ScoreDistribution {
    const { scores, records } = this;
    const oldest = Math.max(0, records - this.options.historicWindowSize);
    const first = Math.max(oldest, this.options.learningPeriod);
    if (this.valuesAreConstant(first)) return { ...NEUTRAL };
    let recent = 0;
    let sum = 0;
    let squares = 0;
    let entering = oldest % scores.length;
    let leaving = entering;
    for (let age = 0, stored = records - oldest, skipped = first - oldest; age < stored; age++) {
      recent += scores[entering];
      if (++entering === scores.length) entering = 0;
      if (age >= AVERAGED_SCORES) {
        recent -= scores[leaving];
        if (++leaving === scores.length) leaving = 0;
      }
      if (age < skipped) continue;
      const average = recent / Math.min(AVERAGED_SCORES, age + 1);
      sum += average;
      squares += average * average;
    }
    const mean = sum / (records - first);
    const variance = squares / (records - first) - mean * mean;
    return { mean: Math.max(MIN_MEAN, mean), stdev: Math.sqrt(Math.max(MIN_VARIANCE, variance)) };
  }

  /** Welford's sum of squares only grows, so a stream that varies is recognised within a few values. */
  private valuesAreConstant(first: number): boolean {
    const enough = MIN_VALUE_VARIANCE * (this.records - first);
    let count = 0;
    let mean = 0;
    let squares = 0;
    for (let record = first; record < this.records && squares < enough; record++) {
      const value = this.values[record % this.values.length];
      if (Number.isNaN(value)) continue;
      const step = value - mean;
      mean += step / ++count;
      squares += step * (value - mean);
    }
    return squares < MIN_VALUE_VARIANCE * count;
  }
}

/** NuPIC's rounding of the root of 2. */
const ROOT_TWO = 1.4142;
const ROOT_PI = Math.sqrt(Math.PI);

/** The chance that a normal variable lies further from its mean than `x` does, on that same side. */
export function tailProbability(x: number, mean: number, stdev: number): number {
  return erfc(Math.abs(x - mean) / stdev / ROOT_TWO) / 2;
}

/** For x ≥ 0, by Abramowitz and Stegun's series 7.1.6 and continued fraction 7.1.14. */
function erfc(x: number): number {
  const bell = exp(-x * x) / ROOT_PI;
  if (x < 2.5) {
    let sum = 0;
    for (let odd = 3, term = x; term > 1e-17; odd += 2) {
      sum += term;
      term *= (2 * x * x) / odd;
    }
    return 1 - 2 * bell * sum;
  }
  let fraction = x;
  for (let depth = 40; depth > 0; depth--) fraction = x + depth / 2 / fraction;
  return bell / fraction;
}
