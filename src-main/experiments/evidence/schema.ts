import { z } from 'zod';
import type { RawConfig } from '../../common/key-paths';
import { ANNEAL_DEFAULTS } from '../../htm/evidence/anneal-encoder';
import { EVIDENCE_DEFAULTS, EVIDENCE_LIMITS } from '../../htm/evidence/evidence-encoder';
import { GRADIENT_DEFAULTS } from '../../htm/evidence/gradient-encoder';
import type { ExperimentKind } from '../../runner/kind';
import { baseSettings, setting, tableSettings } from '../../runner/settings/setting';

const common = { common: true };
const objects = z.int().min(1).max(EVIDENCE_LIMITS.objects);
const epochs = z.int().min(1).max(1_000_000);
const pairOf = (end: z.ZodNumber) =>
  z.array(end).length(2, 'Must be a list of two numbers, such as [0, 41].');

/** The keys are spelt as in Monty's files, so that a sweep or `--set` works on such a file too. */
export const evidenceSchema = z.strictObject({
  ...baseSettings('evidence'),
  data: setting(
    z.string().min(1).optional(),
    'Similarity matrix',
    'A square table of how alike each two objects are, with or without names. Without it, the objects are synthetic.',
    { common: true, widget: 'file' },
  ),
  read: tableSettings.read,
  method: setting(
    z.enum(['anneal', 'gradient']).default('anneal'),
    'Method',
    '"anneal" moves the bits themselves. "gradient" is Monty\'s method, which trains dense vectors and takes far longer.',
    common,
  ),
  num_objects: setting(
    z.union([objects, z.array(objects).min(1, 'Must list at least one stage.')]).optional(),
    'Objects by stage',
    'How many objects each stage adds: [10, 10] trains ten, then adds ten more. By default the whole matrix at once.',
    common,
  ),
  sdr_length: setting(
    z.int().min(2).max(EVIDENCE_LIMITS.sdrLength).default(EVIDENCE_DEFAULTS.sdrLength),
    'SDR length',
    'How many bits each sparse distributed representation (SDR) has.',
    common,
  ),
  sdr_on_bits: setting(
    z.int().min(1).max(EVIDENCE_LIMITS.onBits).default(EVIDENCE_DEFAULTS.onBits),
    'Active bits',
    'How many of those bits are on.',
    common,
  ),
  evidence_range: setting(
    pairOf(z.number()).default([0, 0]),
    'Evidence range',
    "The similarities that map to the two ends of the overlap range. [0, 0] takes each stage's lowest and highest.",
  ),
  overlap_range: setting(
    pairOf(z.int().min(0).max(EVIDENCE_LIMITS.onBits)).optional(),
    'Overlap range',
    'How many bits the least and the most similar objects should share. By default none and all. Reverse it for distances.',
  ),
  anneal_epochs: setting(
    epochs.default(ANNEAL_DEFAULTS.epochs),
    'Epochs (anneal)',
    'How often each bit of each object is chosen again in a stage.',
  ),
  stability: setting(
    z.number().min(0).max(1000).default(ANNEAL_DEFAULTS.stability),
    'Stability (anneal)',
    'The price of changing a bit of an earlier object. Higher keeps more bits, lower leaves less error.',
  ),
  min_kept: setting(
    z.number().min(0).max(1).default(ANNEAL_DEFAULTS.minKept),
    'Least share kept (anneal)',
    'Each earlier object keeps at least this share of its bits through a stage. 1 freezes them.',
  ),
  num_epochs: setting(
    epochs.default(5000),
    'Epochs (gradient)',
    'How many passes over the objects a stage has.',
  ),
  lr: setting(
    z.number().positive().max(1000).default(GRADIENT_DEFAULTS.learningRate),
    'Learning rate (gradient)',
    'How far the Adam optimiser moves a vector in a step.',
  ),
  batch_size: setting(
    z.int().min(0).default(GRADIENT_DEFAULTS.batchSize),
    'Batch size (gradient)',
    'How many objects a step compares. 0 and 1 mean all of them.',
  ),
  sample_size: setting(
    z.int().min(0).optional(),
    'Sample size (gradient)',
    'Another name for the batch size.',
  ),
  log_every: setting(
    z.int().min(1).default(1),
    'Epochs between snapshots',
    'The pace of the playback. A long run uses a multiple of this, so that it has at most 500 frames.',
  ),
  log_pth: setting(
    z.boolean().default(true),
    'Keep snapshots',
    'Whether SDRs are saved during training, for the playback. The final ones always are.',
  ),
});

export type EvidenceConfig = z.infer<typeof evidenceSchema>;

const MONTY_KEYS = ['num_objects', 'sdr_length', 'sdr_on_bits', 'evidence_range', 'overlap_range'];
/** Monty reads YAML 1.1, which has more words for true and false. */
const FLAG_WORDS = new Map(Object.entries({ yes: true, on: true, no: false, off: false }));

export const importMontyConfig: ExperimentKind['importConfig'] = (document) => {
  const isMontyKey = (key: string) => MONTY_KEYS.includes(key.trim().toLowerCase());
  if (!Object.keys(document).some(isMontyKey)) return undefined;
  const config: RawConfig = { kind: 'evidence', method: 'gradient', ...document };
  if (typeof config.log_pth === 'string') {
    config.log_pth = FLAG_WORDS.get(config.log_pth.toLowerCase()) ?? config.log_pth;
  }
  return { config, warnings: [] };
};

/** What the plan hands to the run. */
export interface EvidenceDetails {
  names: string[];
  /** How alike each two objects are, row by row. */
  evidence: Float64Array;
}
