import { z } from 'zod';
import type { MultiEncoderState } from '../../htm/encoders/multi-encoder';
import type { ClassifierState } from '../../models/classifier/classifier';
import { recordsSchema } from './records';

export const SCORES_FILE = 'scores.state';
export const RECORDS_FILE = 'records.state';
export const MODEL_FILE = 'model.state';

export const NOISE_LEVELS = [0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6];

const variantScores = z.object({
  /** The share of the training that was done, and the accuracy then, on some of the held-out records. */
  curve: z.array(z.tuple([z.number(), z.number()])),
  /** Once it is trained: its class and confidence for each held-out record, and its accuracy at each noise level. */
  tested: z
    .object({
      answers: z.instanceof(Uint16Array),
      confidences: z.instanceof(Float32Array),
      noise: z.array(z.number()),
    })
    .optional(),
});

/** Rewritten as the run goes on. */
export const scoresSchema = z.object({
  /** Those of the training records, then any that only held-out records have. */
  classes: z.array(z.string()),
  trainingCounts: z.array(z.number()),
  commonest: z.int().min(0),
  /** Each held-out record's class. */
  actual: z.instanceof(Uint32Array),
  variants: z.object({ alone: variantScores, untrained: variantScores, trained: variantScores }).partial(),
});

/** What the dashboard shows records from. The encoders check their own state. */
export const storedSchema = z.object({
  encoder: z.custom<MultiEncoderState | null>(),
  stored: recordsSchema,
  test: recordsSchema,
});

export const modelSchema = z.object({
  classes: z.array(z.string()),
  classifier: z.custom<ClassifierState>((state) => typeof state === 'object' && state !== null),
});

export type Scores = z.infer<typeof scoresSchema>;
