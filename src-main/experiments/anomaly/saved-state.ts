import { z } from 'zod';
import { InputError } from '../../htm/errors';

export const count = z.int().min(0);

export const finiteNumbers = z.instanceof(Float64Array).refine((values) => values.every(Number.isFinite));

export function parseState<Schema extends z.ZodType>(schema: Schema, state: unknown): z.infer<Schema> {
  const parsed = schema.safeParse(state);
  if (!parsed.success) throw new InputError('The saved anomaly detector is damaged.');
  return parsed.data;
}
