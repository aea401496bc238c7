import { z } from 'zod';
import type { SpatialPoolerState } from '../../htm/spatial-pooler/spatial-pooler';
import { measuresSchema } from './measure';

export const INPUTS_FILE = 'inputs.state';
export const TRAINING_FILE = 'training.state';
export const EPOCHS_FILE = 'epochs.csv';

/** The training at the end of an epoch. The views draw it, and a resumed run goes on from it. */
export const snapshotSchema = z.object({
  /** The pooler checks its own state. */
  pooler: z.custom<SpatialPoolerState>(),
  /** The first epoch has no stability, since there is none before it to compare with. */
  epochs: z.array(z.object({ stability: z.number().nullable(), usedShare: z.number() })),
  /** Each input's columns in the last epoch. */
  winners: z.array(z.instanceof(Uint32Array)),
  untrained: measuresSchema,
  trained: measuresSchema,
});

export type Snapshot = z.infer<typeof snapshotSchema>;
