import { InputError } from '../common/errors';
import { quote } from '../common/format';
import { assertState } from '../common/saved-state';
import { isMissing } from '../htm/encoders/encoder';

/** One row of a stream. The object is reused for the next row, so copy what you keep. */
export interface StreamRow {
  /** Counted from 0. */
  index: number;
  /** The instant in milliseconds. NaN without a timestamp. */
  time: number;
  /** What the local clock showed, in milliseconds, to be read with UTC arithmetic. NaN without a timestamp. */
  wallClock: number;
  /** The stamp's offset from UTC. NaN when it has no zone. */
  zoneMinutes: number;
  /** In the order of the stream's `fields`. A missing number is NaN, and missing text is null. */
  values: (number | string | null)[];
}

export type Value = StreamRow['values'][number];

/** A moment, as the library takes it: a Date, or milliseconds since 1970. Its calendar is read in UTC. */
export type Time = Date | number;

export function rowOf(index: number, time: number, values: Value[]): StreamRow {
  return { index, time, wallClock: time, zoneMinutes: NaN, values };
}

/** NaN without a time. */
export function readTime(time: Time | null | undefined): number {
  if (time === undefined || time === null) return NaN;
  const instant: unknown = time instanceof Date ? time.getTime() : time;
  if (typeof instant === 'number' && Math.abs(instant) <= 8.64e15) return instant;
  throw new InputError(`The time must be a Date, or milliseconds since 1970, not ${quote(String(time))}.`);
}

/** Checks a value of a stream whose earlier values were like `earlier`. Gives null for a missing one. */
export function readValue(value: unknown, earlier?: 'number' | 'string'): Value {
  if (isMissing(value)) return null;
  const isValid = typeof value === 'string' || Number.isFinite(value);
  if (isValid && (!earlier || typeof value === earlier)) return value as Value;
  const expected = earlier
    ? `${earlier === 'number' ? 'a finite number' : 'text'}, like the earlier ones`
    : 'a finite number or text';
  throw new InputError(
    `The value must be ${expected}, not ${typeof value === 'string' ? `the text ${quote(value)}` : String(value)}.`,
  );
}

/** The rows that a model holds until it has enough to choose its settings. */
export interface HeldRows {
  values: Value[];
  times: number[];
}

export function restoreHeldRows(saved: HeldRows, owner: string): HeldRows {
  const { values, times } = saved ?? {};
  assertState(Array.isArray(values) && Array.isArray(times) && values.length === times.length, owner);
  assertState(
    times.every((time) => typeof time === 'number'),
    owner,
  );
  return { values: values.map((value) => readValue(value)), times: [...times] };
}
