/** The caller's data or settings are at fault. The message names the cause and is meant for the user. */
export class InputError extends Error {
  override name = 'InputError';
}

/** Throws an InputError unless the condition holds. Not for hot paths: the message is built either way. */
export function demand(condition: boolean, message: string): asserts condition {
  if (!condition) throw new InputError(message);
}

export function demandInteger(name: string, value: number, min: number, max = Infinity): void {
  if (!Number.isInteger(value) || value < min || value > max) {
    throw new InputError(`${name} must be a whole number ${describeRange(min, max)}, not ${value}.`);
  }
}

export function demandNumber(name: string, value: number, min: number, max = Infinity): void {
  if (!Number.isFinite(value) || value < min || value > max) {
    throw new InputError(`${name} must be a number ${describeRange(min, max)}, not ${value}.`);
  }
}

/** Returns a copy of the sizes of a grid. */
export function demandDimensions(name: string, dimensions: readonly number[]): number[] {
  demand(Array.isArray(dimensions) && dimensions.length > 0, `${name} must be a list of sizes.`);
  for (const size of dimensions) demandInteger(`Each size in ${name}`, size, 1);
  return [...dimensions];
}

/** Puts the name of the place in front of any complaint about the input. */
export function naming<Result>(place: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw placed(place, error);
  }
}

export function placed(place: string, error: unknown): unknown {
  return error instanceof InputError ? new InputError(`${place}: ${error.message}`) : error;
}

function describeRange(min: number, max: number): string {
  return max === Infinity ? `of at least ${min}` : `from ${min} to ${max}`;
}
