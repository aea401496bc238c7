import { meanOf } from '../../common/statistics';

/** Beyond this many deviations, squares would leave the range of single precision. */
const MOST_DEVIATIONS = 1e12;

const LARGEST = 1e100;

/** Keeps a value where sums of its squares are finite. */
export const tame = (value: number) => Math.max(-LARGEST, Math.min(LARGEST, value));

export interface StandardScale {
  mean: number;
  deviation: number;
}

/** Of the values that are present. Constant ones get their own size as the deviation, or else 1. */
export function standardScaleOf(values: readonly number[]): StandardScale {
  const present = values.filter(Number.isFinite);
  const mean = present[0] + meanOf(present.map((value) => value - present[0])) || 0;
  const deviation = Math.sqrt(meanOf(present.map((value) => (value - mean) * (value - mean))));
  return { mean, deviation: deviation || Math.abs(mean) || 1 };
}

export function standardise(value: number, { mean, deviation }: StandardScale): number {
  return Math.max(-MOST_DEVIATIONS, Math.min(MOST_DEVIATIONS, (value - mean) / deviation));
}
