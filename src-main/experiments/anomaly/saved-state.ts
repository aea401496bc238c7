import { z } from 'zod';
import { assertInput } from '../../common/errors';

export const count = z.int().min(0);

/** A group of keys that its owner checks. */
export const part = z.looseObject({});

export const finiteNumbers = z.instanceof(Float64Array).refine((values) => values.every(Number.isFinite));

export function assertSound(isSound: boolean): asserts isSound {
  assertInput(isSound, 'The saved anomaly detector is damaged.');
}

export function parseState<Schema extends z.ZodType>(schema: Schema, state: unknown): z.infer<Schema> {
  const parsed = schema.safeParse(state);
  assertSound(parsed.success);
  return parsed.data;
}
