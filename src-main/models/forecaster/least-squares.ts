/**
 * The sums behind a linear regression on `size` inputs: the lower triangle of the inputs' products, row by row, with
 * the outcome as one more input.
 */
export const emptySums = (size: number) => new Float64Array(((size + 1) * (size + 2)) / 2);

/** Where the sum of an input's squares lies. */
export const squaresAt = (input: number) => (input * (input + 3)) / 2;

/** `example` holds the inputs, then the outcome. */
export function addExample(sums: Float64Array, example: Float64Array, weight: number): void {
  for (let i = 0, at = 0; i < example.length; at += ++i) {
    const weighted = weight * example[i];
    if (weighted !== 0) for (let j = 0; j <= i; j++) sums[at + j] += weighted * example[j];
  }
}

export function addSums(sums: Float64Array, more: Float64Array, weight: number): void {
  for (let at = 0; at < sums.length; at++) sums[at] += weight * more[at];
}

/** The coefficients, by Cholesky's method, which overwrites the sums. An input that adds nothing gets 0. */
export function solve(sums: Float64Array, size: number): Float64Array {
  for (let i = 0, row = 0; i <= size; row += ++i) {
    for (let j = 0, other = 0; j <= i && j < size; other += ++j) {
      let rest = sums[row + j];
      for (let k = 0; k < j; k++) rest -= sums[row + k] * sums[other + k];
      if (j < i) sums[row + j] = rest / sums[other + j];
      else sums[row + j] = rest > 1e-12 * sums[row + j] ? Math.sqrt(rest) : Infinity;
    }
  }
  const coefficients = sums.slice(squaresAt(size) - size, squaresAt(size));
  for (let i = size - 1; i >= 0; i--) {
    for (let k = i + 1; k < size; k++) coefficients[i] -= sums[squaresAt(k) - k + i] * coefficients[k];
    coefficients[i] /= sums[squaresAt(i)];
  }
  return coefficients;
}
