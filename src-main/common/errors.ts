/**
 * The caller's data or settings are at fault. The message names the cause and is meant for the user.
 *
 * @example
 * ```js
 * import { Forecaster, InputError } from 'htm-lab';
 *
 * try {
 *   new Forecaster({ horizon: 0 });
 * } catch (error) {
 *   console.log(error instanceof InputError); // true
 * }
 * ```
 */
export class InputError extends Error {
  override name = 'InputError';
}

/** Throws an InputError unless the condition holds. Not for hot paths: the message is built either way. */
export function assertInput(condition: boolean, message: string): asserts condition {
  if (!condition) throw new InputError(message);
}

export function assertInteger(name: string, value: number, min: number, max = Infinity): void {
  if (!Number.isInteger(value) || value < min || value > max) {
    throw new InputError(`${name} must be a whole number ${describeRange(min, max)}, not ${value}.`);
  }
}

export function assertNumber(name: string, value: number, min: number, max = Infinity): void {
  if (!Number.isFinite(value) || value < min || value > max) {
    throw new InputError(`${name} must be a number ${describeRange(min, max)}, not ${value}.`);
  }
}

/** Returns a copy of the sizes of a grid. */
export function assertDimensions(name: string, dimensions: readonly number[]): number[] {
  assertInput(Array.isArray(dimensions) && dimensions.length > 0, `${name} must be a list of sizes.`);
  for (const size of dimensions) assertInteger(`Each size in ${name}`, size, 1);
  return [...dimensions];
}

/** Puts the name of the place in front of any complaint about the input. */
export function withLocation<Result>(place: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw atLocation(place, error);
  }
}

export function atLocation(place: string, error: unknown): unknown {
  return error instanceof InputError ? new InputError(`${place}: ${error.message}`) : error;
}

export function describeRange(min: number, max: number): string {
  return max === Infinity ? `of at least ${min}` : `from ${min} to ${max}`;
}

/** For `catch`: gives nothing for a complaint about the input, and throws any other error again. */
export function ignoreInputError(error: unknown): undefined {
  if (!(error instanceof InputError)) throw error;
}
