import { InputError } from './errors';

// Whatever has `save()` checks its state with these when it is restored, since a state may come from a damaged file.

/** Refuses a saved state unless the condition holds. `owner` is a noun, such as "pooler". */
export function assertState(condition: unknown, owner: string, fault?: string): asserts condition {
  if (!condition) throw new InputError(`The saved ${owner} is damaged${fault ? `: ${fault}` : ''}.`);
}

/**
 * The options of a saved state that `known` has keys for. Release 1.0.0 also saved the unknown options that it
 * ignored, and they must stay ignored, without a warning.
 */
export function savedOptions<Options>(state: { options: Options }, known: object, owner: string): Options {
  assertState(typeof state?.options === 'object' && state.options !== null, owner, 'it has no options');
  return Object.fromEntries(Object.entries(state.options).filter(([key]) => key in known)) as Options;
}

export const isCount = (value: unknown, limit = Infinity): value is number =>
  Number.isInteger(value) && (value as number) >= 0 && (value as number) < limit;

export const areFinite = (values: unknown): values is Float64Array =>
  values instanceof Float64Array && values.every(Number.isFinite);

type NumberArray = Float64Array | Float32Array | Uint32Array | Int32Array | Uint16Array | Uint8Array;

/** Numbers, in a shape that the settings fix. */
export type PlainState = NumberArray | PlainState[] | { [key: string]: PlainState | number };

/** Copies a saved state into a fresh one, and refuses any other shape. */
export function loadState(fresh: PlainState, saved: unknown, owner: string): void {
  assertState(typeof saved === 'object' && saved !== null, owner);
  if (ArrayBuffer.isView(fresh)) {
    assertState(saved instanceof fresh.constructor && (saved as NumberArray).length === fresh.length, owner);
    return fresh.set(saved as NumberArray);
  }
  for (const [key, part] of Object.entries(fresh)) {
    const savedPart: unknown = Reflect.get(saved, key);
    if (typeof part === 'number') {
      assertState(typeof savedPart === 'number', owner);
      Reflect.set(fresh, key, savedPart);
    } else loadState(part, savedPart, owner);
  }
}

/** Restores from a state that also holds its settings, which damage may have left in any shape. */
export function restoring<Restored>(owner: string, restore: () => Restored): Restored {
  try {
    return restore();
  } catch (error) {
    assertState(!(error instanceof TypeError || error instanceof RangeError), owner);
    throw error;
  }
}
