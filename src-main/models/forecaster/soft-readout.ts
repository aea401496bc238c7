import { loadState, type PlainState } from '../../common/saved-state';
import { toDigits } from '../../common/statistics';
import { SoftClassifier, type Pattern } from '../../htm/soft-classifier/soft-classifier';
import type { Region } from '../region/region';
import { BUCKETS, BucketScale } from './bucket-scale';
import { Patterns, type InputRates } from './patterns';
import type { Outcome, Readout } from './readout';

/** What the two soft readouts share: a classifier with `answerCount` outputs per horizon, and its inputs. */
abstract class SoftReadout {
  protected readonly patterns: Patterns;
  protected readonly classifier: SoftClassifier;
  protected present: Pattern;
  protected abstract readonly state: PlainState;

  constructor(
    region: Region,
    protected readonly steps: readonly number[],
    rates: InputRates,
    readonly answerCount: number,
    buckets: number,
  ) {
    this.patterns = new Patterns(region, rates, Math.max(...steps) + 1);
    this.present = this.patterns.at(0);
    this.classifier = new SoftClassifier({
      inputSize: this.patterns.rates.length,
      learningRate: this.patterns.rates,
      outputs: answerCount * steps.length,
      buckets,
    });
  }

  save() {
    return {
      patterns: this.patterns.save(),
      classifier: this.classifier.save(),
      state: structuredClone(this.state),
    };
  }

  load(saved: ReturnType<SoftReadout['save']>): void {
    this.patterns.load(saved?.patterns);
    this.classifier.load(saved.classifier);
    loadState(this.state, saved.state, 'forecaster');
  }
}

/** In mean absolute deviations from the running mean. */
const LEVELS = new BucketScale(10, 3);
const LEVEL_ROWS = 500;
/** In mean absolute changes over the horizon. */
const CHANGES = new BucketScale(0.7, 8);
const CHANGE_ROWS = 150;
/** How far learning spreads to the neighbouring buckets, as a standard deviation in buckets. */
const [LEVEL_DEVIATION, CHANGE_DEVIATION] = [1.5, 2];
const OUTCOME_SAMPLES = 500;

/**
 * Answers twice for each horizon: with the level, and with the change from the last value. Each answer is the
 * median of its distribution. Both scales follow the data, so any units work, and so do trends.
 */
export class SoftNumberReadout extends SoftReadout implements Readout {
  readonly reach = { below: 0, above: 0 };
  protected readonly state;

  /** The probability on each side of the interval. */
  private readonly tail: number;

  constructor(region: Region, steps: readonly number[], rates: InputRates, level: number) {
    super(region, steps, rates, 2, BUCKETS);
    this.tail = toDigits((1 - level) / 2, 6);
    const rows = Math.max(...steps) + 1;
    this.state = {
      seen: 0,
      last: NaN,
      mean: 0,
      deviation: 0,
      /** By horizon. */
      usualChanges: new Float64Array(steps.length),
      changesSeen: new Float64Array(steps.length),
      /** As they were at each of the latest rows. */
      lasts: new Float64Array(rows).fill(NaN),
      means: new Float64Array(rows),
    };
  }

  step(row: number, value: number): void {
    const { state } = this;
    if (!Number.isNaN(value)) {
      const rate = 1 / Math.min(++state.seen, LEVEL_ROWS);
      state.last = value;
      state.mean += (value - state.mean) * rate;
      state.deviation += (Math.abs(value - state.mean) - state.deviation) * rate;
      for (let horizon = 0; horizon < this.steps.length; horizon++)
        this.learn(horizon, row - this.steps[horizon], value);
    }
    state.lasts[row % state.lasts.length] = state.last;
    state.means[row % state.means.length] = state.mean;
    this.present = this.patterns.record(row);
  }

  answer(horizon: number, into: Float64Array, at: number): void {
    const { state, classifier, present, reach } = this;
    into[at] = state.mean + state.deviation * LEVELS.quantile(classifier.infer(2 * horizon, present), 0.5);
    const changes = classifier.infer(2 * horizon + 1, present);
    const unit = state.usualChanges[horizon];
    const median = CHANGES.quantile(changes, 0.5);
    into[at + 1] = state.last + unit * median;
    reach.below = unit * (median - CHANGES.quantile(changes, this.tail));
    reach.above = unit * (CHANGES.quantile(changes, 1 - this.tail) - median);
  }

  outcomes(horizon: number, answer: number): Outcome[] {
    const { mean, deviation, last, usualChanges } = this.state;
    const [scale, origin, unit] =
      answer === 0 ? [LEVELS, mean, deviation] : [CHANGES, last, usualChanges[horizon]];
    const probabilities = this.classifier.infer(2 * horizon + answer, this.present);
    return Array.from({ length: OUTCOME_SAMPLES }, (_, i) => ({
      value: origin + unit * scale.quantile(probabilities, (i + 0.5) / OUTCOME_SAMPLES),
      probability: 1 / OUTCOME_SAMPLES,
    }));
  }

  private learn(horizon: number, earlierRow: number, value: number): void {
    if (earlierRow < 0) return;
    const { deviation, usualChanges, changesSeen, lasts, means } = this.state;
    const change = value - lasts[earlierRow % lasts.length];
    if (Number.isNaN(change)) return;
    usualChanges[horizon] +=
      (Math.abs(change) - usualChanges[horizon]) / Math.min(++changesSeen[horizon], CHANGE_ROWS);
    const pattern = this.patterns.at(earlierRow);
    const level = value - means[earlierRow % means.length];
    this.classifier.learn(2 * horizon, pattern, LEVELS.position(level, deviation), LEVEL_DEVIATION);
    this.classifier.learn(
      2 * horizon + 1,
      pattern,
      CHANGES.position(change, usualChanges[horizon]),
      CHANGE_DEVIATION,
    );
  }
}

/** Answers with the likeliest category. */
export class SoftCategoryReadout extends SoftReadout implements Readout {
  protected readonly state = {};
  probability = NaN;

  constructor(region: Region, steps: readonly number[], rates: InputRates) {
    super(region, steps, rates, 1, 1);
  }

  step(row: number, category: number): void {
    const { classifier, patterns, steps } = this;
    if (!Number.isNaN(category)) {
      classifier.growTo(category + 1);
      for (let horizon = 0; horizon < steps.length; horizon++) {
        if (row >= steps[horizon]) classifier.learn(horizon, patterns.at(row - steps[horizon]), category);
      }
    }
    this.present = patterns.record(row);
  }

  answer(horizon: number, into: Float64Array, at: number): void {
    const probabilities = this.classifier.infer(horizon, this.present);
    let best = 0;
    for (let i = 1; i < probabilities.length; i++) if (probabilities[i] > probabilities[best]) best = i;
    into[at] = best;
    this.probability = probabilities[best];
  }

  outcomes(horizon: number): Outcome[] {
    const probabilities = this.classifier.infer(horizon, this.present);
    return Array.from(probabilities, (probability, value) => ({ value, probability })).filter(
      ({ probability }) => probability > 0,
    );
  }
}
