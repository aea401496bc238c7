import { z } from 'zod';
import { demand } from '../../htm/errors';

export const count = z.int().min(0);

/** A group of keys that its owner checks. */
export const part = z.looseObject({});

export const finiteNumbers = z.instanceof(Float64Array).refine((values) => values.every(Number.isFinite));

export function demandSound(isSound: boolean): asserts isSound {
  demand(isSound, 'The saved anomaly detector is damaged.');
}

export function parseState<Schema extends z.ZodType>(schema: Schema, state: unknown): z.infer<Schema> {
  const parsed = schema.safeParse(state);
  demandSound(parsed.success);
  return parsed.data;
}
