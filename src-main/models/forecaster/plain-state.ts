import { assertInput } from '../../common/errors';

/** What the forecaster's parts remember: numbers, in a shape that the config fixes. */
export type PlainState = Float64Array | PlainState[] | { [key: string]: PlainState | number };

export function assertIntact(condition: boolean): asserts condition {
  assertInput(condition, 'The saved forecaster is damaged.');
}

/** Copies a saved state into a fresh one, and refuses any other shape. */
export function loadState(fresh: PlainState, saved: unknown): void {
  if (fresh instanceof Float64Array) {
    assertIntact(saved instanceof Float64Array && saved.length === fresh.length);
    return fresh.set(saved);
  }
  assertIntact(typeof saved === 'object' && saved !== null);
  for (const [key, part] of Object.entries(fresh)) {
    const savedPart: unknown = Reflect.get(saved, key);
    if (typeof part === 'number') {
      assertIntact(typeof savedPart === 'number');
      Reflect.set(fresh, key, savedPart);
    } else loadState(part, savedPart);
  }
}
