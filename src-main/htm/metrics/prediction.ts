import { type Missing, isMissing } from '../encoders/encoder';
import { InputError } from '../../common/errors';
import type { SDR } from '../sdr';

export type Value = number | string;

export interface Distribution {
  distribution: readonly (readonly [value: Value, probability: number])[];
}

export type Forecast = Value | Distribution | Missing;

/** Keyed by how many records ahead each forecast looks. */
export type ByHorizon = Readonly<Record<number, Forecast>>;

export type Prediction = Forecast | ByHorizon;

/** What a few metrics need beside the truth and the prediction. */
export interface MetricContext {
  /** For `two_gram`: the encoding of the truth. Without it, the truth itself is the context. */
  encoding?: SDR;
  /** For `negativeLogLikelihood`: the truth's bucket. Without it, the prediction's distribution is used. */
  bucketIndex?: number | null;
  /** For `negativeLogLikelihood`: a distribution over buckets for each horizon. */
  bucketLikelihoods?: ByHorizon;
}

export function isValue(value: unknown): value is Value {
  return typeof value === 'number' || typeof value === 'string';
}

export function isDistribution(prediction: unknown): prediction is Distribution {
  return Array.isArray((prediction as Distribution | Missing)?.distribution);
}

export function isByHorizon(prediction: Prediction): prediction is ByHorizon {
  return typeof prediction === 'object' && prediction !== null && !isDistribution(prediction);
}

/** A lone forecast stands for any horizon. */
export function atHorizon(prediction: Prediction, horizon: number): Forecast {
  return isByHorizon(prediction) ? prediction[horizon] : prediction;
}

/** Of tied values, the larger. */
export function mostLikely(forecast: Forecast): Value | null {
  if (!isDistribution(forecast)) return isMissing(forecast) ? null : forecast;
  let best: Value | null = null;
  let highest = -Infinity;
  for (const [value, probability] of forecast.distribution) {
    if (probability > highest || (probability === highest && best !== null && value > best)) {
      best = value;
      highest = probability;
    }
  }
  return best;
}

/** The mean of `measure` over the forecast's values, weighted by their probability. */
export function expectation(forecast: Value | Distribution, measure: (value: Value) => number): number {
  if (!isDistribution(forecast)) return measure(forecast);
  return forecast.distribution.reduce((sum, [value, probability]) => sum + measure(value) * probability, 0);
}

export function toNumber(value: Value): number {
  if (typeof value === 'number') return value;
  throw new InputError(`This metric needs numbers, but got "${value}". For categories, use acc or avg_err.`);
}
