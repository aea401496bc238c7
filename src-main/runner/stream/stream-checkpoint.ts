import { z } from 'zod';
import { InputError } from '../../common/errors';

const checkpointSchema = z.object({
  /** How many rows the model has seen. */
  rows: z.int().min(0),
  /** How long the two tables were then. */
  resultBytes: z.int().min(1),
  traceBytes: z.int().min(1),
  modelMillis: z.number().min(0),
  model: z.unknown(),
});

export type StreamCheckpoint = z.infer<typeof checkpointSchema>;

export function parseStreamCheckpoint(state: unknown, position: number): StreamCheckpoint {
  const checkpoint = checkpointSchema.safeParse(state).data;
  if (checkpoint?.rows !== position) throw new InputError('It is not a checkpoint of this run.');
  return checkpoint;
}
