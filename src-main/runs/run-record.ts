import { z } from 'zod';
import { InputError } from '../common/errors';

/** Format 2 only adds to format 1, so a record of either is read in the same way. */
export const FORMAT_VERSION = 2;

const dataSourceSchema = z.looseObject({
  name: z.string(),
  /** SHA-256, in hexadecimal. */
  hash: z.string(),
  rows: z.number().optional(),
  read: z.record(z.string(), z.unknown()).optional(),
});

const liveStatusSchema = z.looseObject({
  /** The source: `-` for a pipe, an MQTT address, or a file with `follow`. */
  data: z.string(),
  follow: z.boolean().optional(),
  state: z.enum(['connecting', 'connected', 'lost', 'ended']),
  lastRowAt: z.iso.datetime().optional(),
  /** How many lines or payloads could not be read, how many rows were late, and how many the run had already. */
  skipped: z.number(),
  late: z.number(),
  covered: z.number(),
  /** How many messages a broker seems to have dropped. */
  dropped: z.number().optional(),
  lastFault: z.string().optional(),
  /** How many series are still gathering their warm-up, and which have fallen silent. */
  warmingUp: z.number(),
  silent: z.array(z.string()),
});

/** Loose, so that rewriting a record keeps any key that this release does not know. */
const runRecordSchema = z.looseObject({
  formatVersion: z.int().min(1).max(FORMAT_VERSION),
  kind: z.string(),
  name: z.string(),
  tags: z.array(z.string()),
  notes: z.string().optional(),
  /** The id of the run that this is an edited copy of. */
  copyOf: z.string().optional(),
  /** The settings that its author chose, or changed from that run's, each as `key value`. */
  changes: z.array(z.string()).optional(),
  status: z.enum(['running', 'finished', 'cancelled', 'interrupted', 'failed']),
  error: z.string().optional(),
  seed: z.number(),
  appVersion: z.string(),
  createdAt: z.iso.datetime(),
  endedAt: z.iso.datetime().optional(),
  data: dataSourceSchema.optional(),
  /** What was chosen about the series in the data: a sentence under each config key that overrules it. */
  decisions: z.record(z.string(), z.string()).optional(),
  /** The files of further rows that the run was continued on, in order. */
  continuedOn: z.array(dataSourceSchema).optional(),
  /** Set for a run that reads a live source, or last did. */
  live: liveStatusSchema.optional(),
  progress: z.object({ done: z.number(), total: z.number(), unit: z.string() }).optional(),
  /** The length of the results when the run finished. */
  resultBytes: z.number().optional(),
  metrics: z.record(z.string(), z.number().nullable()),
  warnings: z.array(z.string()),
  timing: z.looseObject({ seconds: z.number(), modelMicrosPerRow: z.number().optional() }),
});

/** The content of `run.json`. */
export type RunRecord = z.infer<typeof runRecordSchema>;
export type RunStatus = RunRecord['status'];
export type DataSource = z.infer<typeof dataSourceSchema>;
export type LiveStatus = z.infer<typeof liveStatusSchema>;
export type Progress = NonNullable<RunRecord['progress']>;
export type Metrics = RunRecord['metrics'];

export function parseRunRecord(text: string, place: string): RunRecord {
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch {
    throw new InputError(`${place} is damaged: it is not valid JSON.`);
  }
  const version = z.object({ formatVersion: z.number() }).safeParse(json).data?.formatVersion ?? 0;
  if (version > FORMAT_VERSION) {
    throw new InputError(
      `${place} has format version ${version}, and this HTM Lab reads up to ${FORMAT_VERSION}. Update HTM Lab to open it.`,
    );
  }
  const parsed = runRecordSchema.safeParse(json);
  if (parsed.success) return parsed.data;
  const [issue] = parsed.error.issues;
  throw new InputError(`${place} is damaged at "${issue.path.join('.')}": ${issue.message}.`);
}
