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

function describeRange(min: number, max: number): string {
  return max === Infinity ? `of at least ${min}` : `from ${min} to ${max}`;
}
