export function sumOf(values: Iterable<number>): number {
  let sum = 0;
  for (const value of values) sum += value;
  return sum;
}

export const meanOf = (values: readonly number[]) => sumOf(values) / values.length;

export const clamp = (value: number, min: number, max: number) => Math.max(min, Math.min(max, value));

export const toDigits = (value: number, digits: number) => Number(value.toPrecision(digits));

export const toDecimals = (value: number, decimals: number) => Number(value.toFixed(decimals));

/** A share from 0 to 1, as a chart's value. */
export const toPercent = (share: number) => toDecimals(100 * share, 2);

export const product = (sizes: readonly number[]) => sizes.reduce((all, size) => all * size, 1);

function sortedPresent(values: ArrayLike<number>): Float64Array {
  return Float64Array.from(values).filter(Number.isFinite).sort();
}

function quantileOfSorted(sorted: Float64Array, share: number): number {
  return sorted[Math.round(share * (sorted.length - 1))] ?? NaN;
}

/** The nearest-rank quantile of the values that are present. NaN if none is. */
export function quantile(values: ArrayLike<number>, share: number): number {
  return quantileOfSorted(sortedPresent(values), share);
}

/**
 * How far the values spread once the share `tail` is dropped at each end. It is always finite and above 0:
 * for flat values it falls back to their range, then to the size of their median, then to 1.
 */
export function robustSpan(values: ArrayLike<number>, tail: number): number {
  const sorted = sortedPresent(values);
  const at = (share: number) => quantileOfSorted(sorted, share);
  const spans = [at(1 - tail) - at(tail), at(1) - at(0), Math.abs(at(0.5))];
  return spans.find((span) => span > 1e-290 && span < Infinity) ?? 1;
}

/** The first position whose value is at least `x`, in ascending values. */
export function positionOf(values: ArrayLike<number>, x: number): number {
  let low = 0;
  let high = values.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (values[middle] < x) low = middle + 1;
    else high = middle;
  }
  return low;
}
