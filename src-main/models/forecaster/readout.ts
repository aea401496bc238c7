import type { SDR } from '../../htm/sdr';

export interface Outcome {
  value: number;
  probability: number;
}

/** Turns the region's activity into forecasts. Horizons are positions in the config's `steps`. */
export interface Readout {
  /** How many forecasts it offers for each horizon. They are blended into the HTM forecast. */
  readonly answerCount: number;
  /** Learns that the row's value, unless it is NaN, followed the earlier rows. Then looks ahead from this one. */
  step(row: number, value: number, cells: SDR): void;
  answer(horizon: number, into: Float64Array, at: number): void;
  /** How far the interval of the last answer reaches down and up, if the readout can tell. */
  readonly reach?: { below: number; above: number };
  /** The probability of the last answer, if it is the likeliest of several buckets or categories. */
  readonly probability?: number;
  /** The probabilities behind one of the answers. */
  outcomes(horizon: number, answer: number): Outcome[];
  save(): unknown;
  load(state: unknown): void;
}

import type { Value } from '../stream';

/** What the HTM forecast for one horizon rests on. */
export interface ForecastDistribution {
  steps: number;
  /** In the data's units and ascending, or categories from the likeliest down. */
  values: Value[];
  /** They add up to 1. */
  probabilities: number[];
}

const BINS = 48;
const TAIL = 0.004;

/** Gathers outcomes into evenly spaced bins, ascending. The outermost bins also hold the far tails. */
export function evenBins(outcomes: Outcome[]): Outcome[] {
  const sorted = outcomes.toSorted((a, b) => a.value - b.value);
  const valueAt = (share: number) => {
    let sum = 0;
    return (sorted.find(({ probability }) => (sum += probability) >= share) ?? sorted[0]).value;
  };
  const low = valueAt(TAIL);
  const width = (valueAt(1 - TAIL) - low) / (BINS - 1);
  if (!(width > 0)) return [{ value: low, probability: 1 }];
  const bins = Array.from({ length: BINS }, (_, i) => ({ value: low + i * width, probability: 0 }));
  for (const { value, probability } of sorted) {
    bins[Math.max(0, Math.min(BINS - 1, Math.round((value - low) / width)))].probability += probability;
  }
  return bins;
}
