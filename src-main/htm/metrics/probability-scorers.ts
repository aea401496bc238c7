import { isMissing } from '../encoders/encoder';
import { assertInteger } from '../../common/errors';
import { log } from '../../common/portable-math';
import type { MetricParams } from './metric-spec';
import { MovingSum } from './moving-sum';
import {
  type Distribution,
  type Value,
  atHorizon,
  expectation,
  isByHorizon,
  isDistribution,
} from './prediction';
import { DelayLine, type Scorer, figuresPart, horizonOf, horizonsOf } from './scorer';

const MIN_PROBABILITY = 1e-5;

/** Adds up the horizons: those in `steps`, or else all that the prediction has. */
export function negativeLogLikelihood(params: MetricParams): Scorer {
  const losses = new MovingSum(params.window);
  const chosen = params.steps === undefined ? undefined : horizonsOf(params, 1);
  return {
    parts: [losses],
    add(truth, prediction, { bucketIndex, bucketLikelihoods }) {
      const outcome = bucketLikelihoods ? bucketIndex : truth;
      const given = bucketLikelihoods ?? prediction;
      if (truth === null || isMissing(outcome)) return undefined;
      const all = isByHorizon(given) ? Object.values(given) : [given];
      const forecasts = chosen?.map((horizon) => atHorizon(given, horizon)) ?? all;
      if (forecasts.length === 0 || !forecasts.every(isDistribution)) return undefined;
      let loss = 0;
      for (const forecast of forecasts) {
        loss -= log(probabilityOf(bucketLikelihoods ? outcome : nearestListed(outcome, forecast), forecast));
      }
      return losses.add(loss);
    },
  };
}

/** Each number of a distribution over values stands for those around it. */
function nearestListed(truth: Value, { distribution }: Distribution): Value {
  if (typeof truth !== 'number') return truth;
  let nearest = truth;
  let least = Infinity;
  for (const [value] of distribution) {
    if (typeof value !== 'number' || Math.abs(value - truth) >= least) continue;
    nearest = value;
    least = Math.abs(value - truth);
  }
  return nearest;
}

/** An outcome that is not listed gets all the probability that is left. */
function probabilityOf(outcome: Value, forecast: Distribution): number {
  const listed = forecast.distribution.find(([value]) => value === outcome);
  return Math.max(MIN_PROBABILITY, listed ? listed[1] : 1 - expectation(forecast, () => 1));
}

interface Case {
  positive: boolean;
  score: number;
}

/**
 * Minus the area under the ROC curve, with category 1 as the positive one: the share of (positive, negative) pairs
 * that are ranked rightly, ties counting half. A record costs one pass over the window.
 */
export function negativeAreaUnderCurve(params: MetricParams): Scorer {
  const { window = 1000, computeEvery = 1 } = params;
  assertInteger('The window', window, 1);
  assertInteger('computeEvery', computeEvery, 1);
  const horizon = horizonOf(params, 0);
  const cases = new DelayLine<Case>(window, (item) => typeof (item as Case).score === 'number');
  const totals = { records: 0, pairs: 0, rightPairs: 0 };

  const countPairs = ({ positive, score }: Case, change: number) => {
    for (const other of cases.items) {
      if (other === null || other.positive === positive) continue;
      totals.pairs += change;
      totals.rightPairs += change * (score === other.score ? 0.5 : Number(score > other.score === positive));
    }
  };
  return {
    parts: [cases, figuresPart(totals)],
    add(truth, prediction) {
      const forecast = atHorizon(prediction, horizon);
      if (truth === null || !isDistribution(forecast)) return undefined;
      const score = expectation(forecast, (value) => Number(isPositive(value)));
      const entering = { positive: isPositive(truth), score };
      if (cases.oldest) countPairs(cases.oldest, -1);
      cases.push(entering);
      countPairs(entering, 1);
      if ((++totals.records + 1) % computeEvery !== 0) return null;
      return totals.pairs === 0 ? -0.5 : 0 - totals.rightPairs / totals.pairs;
    },
  };
}

function isPositive(category: Value): boolean {
  return category === 1 || category === '1';
}
