import { exp } from '../../common/portable-math';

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
