import { isMissing } from '../encoders/encoder';
import { innerScorer } from './error-scorers';
import type { MetricParams } from './metric-spec';
import { MovingSum } from './moving-sum';
import { atHorizon, expectation } from './prediction';
import { type Scorer, Tally, horizonsOf } from './scorer';

/** The mean of each horizon's own error. It has no value until all have one, where NuPIC counts them as 0. */
export function multiStep(params: MetricParams): Scorer {
  const horizons = horizonsOf(params, 1);
  const tallies = horizons.map(() => new Tally(innerScorer(params)));
  return {
    parts: tallies,
    add(truth, prediction, context) {
      if (truth === null) return undefined;
      let sum = 0;
      for (let i = 0; i < horizons.length; i++) {
        sum += tallies[i].add(truth, atHorizon(prediction, horizons[i]), context) ?? NaN;
      }
      return Number.isNaN(sum) ? null : sum / horizons.length;
    },
  };
}

/** The error of each value of a distribution, weighted by its probability; then the mean over horizons. */
export function multiStepProbability(params: MetricParams): Scorer {
  const horizons = horizonsOf(params, 1);
  const scorers = horizons.map(() => innerScorer({ ...params, window: 1, errorWindow: 1 }));
  const errors = new MovingSum(params.window ?? 1);
  return {
    parts: [errors, ...scorers.flatMap((scorer) => scorer.parts)],
    add(truth, prediction, context) {
      if (truth === null) return undefined;
      let sum = 0;
      for (let i = 0; i < horizons.length; i++) {
        const forecast = atHorizon(prediction, horizons[i]);
        if (isMissing(forecast)) return undefined;
        sum += expectation(forecast, (value) => scorers[i].add(truth, value, context) ?? NaN);
      }
      return Number.isNaN(sum) ? undefined : errors.add(sum / horizons.length);
    },
  };
}
