import { expect } from 'vitest';

/** The same data for `toEqual` or `toMatchObject`, with each number allowed a tolerance, which is relative above 1. */
export function near(expected, tolerance) {
  if (typeof expected === 'number') {
    return expect.closeTo(expected, -Math.log10(2 * tolerance * Math.max(1, Math.abs(expected))));
  }
  if (Array.isArray(expected)) return expected.map((item) => near(item, tolerance));
  if (expected === null || typeof expected !== 'object') return expected;
  return Object.fromEntries(Object.entries(expected).map(([key, value]) => [key, near(value, tolerance)]));
}
