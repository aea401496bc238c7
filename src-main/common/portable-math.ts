// Math.exp and its kin differ between engines in the last bit, which is enough to change a winner.
// These use only arithmetic that IEEE 754 fixes, so a run gives the same results everywhere.

const LN2_HIGH = 0.6931471803691238;
const LN2_LOW = 1.9082149292705877e-10;
const MIN_EXPONENT = -1074;

const POWERS_OF_TWO = new Float64Array(1024 - MIN_EXPONENT);
for (let i = 0, power = Number.MIN_VALUE; i < POWERS_OF_TWO.length; i++, power *= 2) POWERS_OF_TWO[i] = power;

const bytes = new DataView(new ArrayBuffer(8));

export function exp(x: number): number {
  if (!(x < 709.4)) return x * Infinity;
  if (x < -744) return 0;
  const exponent = Math.round(x * Math.LOG2E);
  const r = x - exponent * LN2_HIGH - exponent * LN2_LOW;
  const tail = 1 / 40320 + r * (1 / 362880 + r * (1 / 3628800 + r * (1 / 39916800 + r / 479001600)));
  const middle = 1 / 24 + r * (1 / 120 + r * (1 / 720 + r * (1 / 5040 + r * tail)));
  return (1 + r * (1 + r * (1 / 2 + r * (1 / 6 + r * middle)))) * POWERS_OF_TWO[exponent - MIN_EXPONENT];
}

export function log(x: number): number {
  if (!(x > 0 && x < Infinity)) return Math.log(x);
  if (x < 1e-300) return log(x * 1e100) - 100 * Math.LN10;
  bytes.setFloat64(0, x * Math.SQRT1_2);
  const exponent = (bytes.getUint16(0) >>> 4) - 1022;
  const mantissa = x / 2 / POWERS_OF_TWO[exponent - 1 - MIN_EXPONENT];
  const ratio = (mantissa - 1) / (mantissa + 1);
  const square = ratio * ratio;
  let series = 0;
  for (let odd = 21; odd >= 1; odd -= 2) series = series * square + 1 / odd;
  return exponent * LN2_HIGH + (2 * ratio * series + exponent * LN2_LOW);
}

export function asinh(x: number): number {
  const size = Math.abs(x);
  return Math.sign(x) * (size > 1e8 ? log(size) + Math.LN2 : log(size + Math.sqrt(size * size + 1)));
}

export function sinh(x: number): number {
  return (exp(x) - exp(-x)) / 2;
}

export function sinDegrees(degrees: number): number {
  const halfTurns = Math.round(degrees / 180);
  const x = ((degrees - 180 * halfTurns) * Math.PI) / 180;
  let series = 1;
  for (let n = 22; n >= 2; n -= 2) series = 1 - (series * x * x) / (n * (n + 1));
  return (halfTurns % 2 === 0 ? x : -x) * series;
}
