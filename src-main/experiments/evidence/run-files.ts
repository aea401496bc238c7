import { z } from 'zod';
import { MAX_SHOWN } from './schedule';

/** The tables that grow as the run goes. */
export const TABLES = {
  /** Where a stage begins, an epoch has two lines: before and after the new objects join. */
  errors: { file: 'errors.csv', columns: ['epoch', 'objects', 'error_bits'] },
  /** Of the shown objects, by their numbers. */
  snapshots: { file: 'snapshots.csv', columns: ['epoch', 'object', 'bits'] },
  stages: {
    file: 'stages.csv',
    columns: ['stage', 'objects', 'error_bits', 'worst_pair_bits', 'kept_share'],
  },
} as const;

export const FALSE_MATCHES_FILE = 'false-matches.state';
export const TARGETS_FILE = 'targets.state';

const range = z.tuple([z.number(), z.number()]).readonly();

/** What the playback needs to draw any stage's targets without the data file. */
export const shownTargetsSchema = z
  .object({
    objects: z.array(z.int()).max(MAX_SHOWN),
    names: z.array(z.string()),
    /** Among those objects. */
    evidence: z.instanceof(Float64Array),
    stages: z.array(z.object({ objects: z.int(), range })).min(1),
  })
  .refine(
    ({ objects, names, evidence }) =>
      names.length === objects.length && evidence.length === names.length ** 2,
  );

export type ShownTargets = z.infer<typeof shownTargetsSchema>;
