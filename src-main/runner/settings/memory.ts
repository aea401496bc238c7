import { z } from 'zod';
import { isRecord } from '../../common/key-paths';
import { memoryBytes } from '../../models/region/memories';
import {
  type BacktrackingConfig,
  type MemoryConfig,
  TEMPORAL_DEFAULTS as USUAL,
  type TemporalConfig,
} from '../../models/region/settings';
import { setting, acceptedBy, flag, fraction, whole, withOtherDefaults } from './setting';

const MAX_SYNAPSES = 4096;
const MAX_STEPS = 1_000_000_000;

const typeKey = <Type extends string>(type: Type) =>
  setting(z.literal(type), 'Memory', 'Which sequence memory is used.');

const SHARED_KEYS = {
  cellsPerColumn: whole(
    1,
    1024,
    USUAL.cellsPerColumn,
    'Cells per column',
    'More cells tell more contexts apart. One sees only the last input.',
  ),
  activationThreshold: whole(
    1,
    MAX_SYNAPSES,
    USUAL.activationThreshold,
    'Activation threshold',
    'A segment predicts its cell with this many active connected synapses.',
  ),
  minThreshold: whole(
    1,
    MAX_SYNAPSES,
    USUAL.minThreshold,
    'Matching threshold',
    'A segment can learn with this many active synapses, connected or not.',
  ),
  maxNewSynapseCount: whole(
    1,
    MAX_SYNAPSES,
    USUAL.maxNewSynapseCount,
    'New synapses',
    'A learning segment grows until this many are active.',
  ),
  initialPermanence: fraction(
    USUAL.initialPermanence,
    'Initial permanence',
    'The permanence of a new synapse.',
  ),
  connectedPermanence: fraction(
    USUAL.connectedPermanence,
    'Connection threshold',
    'The permanence from which a synapse is connected.',
  ),
  permanenceIncrement: fraction(
    USUAL.permanenceIncrement,
    'Permanence gain',
    "What a learning segment's active synapses gain.",
  ),
  permanenceDecrement: fraction(
    USUAL.permanenceDecrement,
    'Permanence loss',
    "What a learning segment's inactive synapses lose.",
  ),
};

/** The keys of the temporal memory itself. */
export const TEMPORAL_KEYS = {
  ...SHARED_KEYS,
  predictedSegmentDecrement: fraction(
    USUAL.predictedSegmentDecrement,
    'Punishment',
    'What the active synapses of a wrong prediction lose.',
  ),
  maxSynapsesPerSegment: whole(
    1,
    MAX_SYNAPSES,
    USUAL.maxSynapsesPerSegment,
    'Synapses per segment',
    'Beyond this, the weakest go. Up to 32 is fastest.',
  ),
  maxSegmentsPerCell: whole(
    1,
    65_535,
    USUAL.maxSegmentsPerCell,
    'Segments per cell',
    'Beyond this, the least recently used goes.',
  ),
  maxSegments: whole(
    0,
    100_000_000,
    USUAL.maxSegments,
    'Segment budget',
    'The most segments in all, which bounds memory and time per row. 0 means no budget.',
  ),
};

const BACKTRACKING_KEYS = {
  ...SHARED_KEYS,
  permanenceMax: fraction(1, 'Highest permanence', 'No synapse grows stronger than this.'),
  maxSynapsesPerSegment: whole(
    -1,
    MAX_SYNAPSES,
    32,
    'Synapses per segment',
    'Beyond this, the weakest go. -1 means no limit.',
  ),
  maxSegmentsPerCell: whole(
    -1,
    65_535,
    128,
    'Segments per cell',
    'When a column is full, its least used goes. -1 means no limit.',
  ),
  pamLength: whole(
    1,
    MAX_STEPS,
    1,
    'Attention span',
    'After this many unpredicted rows, learning starts a new sequence.',
  ),
  maxSeqLength: whole(
    0,
    MAX_STEPS,
    32,
    'Longest sequence',
    'After this many rows, learning starts a new sequence. 0 means never.',
  ),
  maxInfBacktrack: whole(
    0,
    1000,
    10,
    'Rows replayed to infer',
    'How far back it looks for a known sequence after a surprise.',
  ),
  maxLrnBacktrack: whole(
    0,
    1000,
    5,
    'Rows replayed to learn',
    'How far back a newly started sequence may begin.',
  ),
  globalDecay: fraction(
    0,
    'Decay',
    'What idle segments lose. Needs an idle time, and both size limits at -1.',
  ),
  maxAge: whole(0, MAX_STEPS, 0, 'Idle time', 'A segment decays after this many rows without reinforcement.'),
  doPooling: flag(false, 'Temporal pooling', 'Cells also learn to predict their input from further back.'),
  segUpdateValidDuration: whole(
    0,
    1000,
    5,
    'Pooling patience',
    'How many rows a pooled prediction may take to come true.',
  ),
  outputType: setting(
    z.enum(['normal', 'activeState', 'activeState1CellPerCol']).default('normal'),
    'Output',
    'What a classifier sees: active and predictive cells, active cells, or the most confident cell per column.',
  ),
  collectStats: flag(
    false,
    'Score by confidence',
    "Reports the memory's prediction statistics, weighted by its confidence.",
  ),
  burnIn: whole(
    0,
    MAX_STEPS,
    2,
    'Unscored rows',
    'How many rows at the start stay out of the prediction statistics.',
  ),
};

export interface MemoryDefaults {
  temporal?: Partial<Omit<TemporalConfig, 'type'>>;
  backtracking?: Partial<Omit<BacktrackingConfig, 'type'>>;
}

/** Without a `type`, the memory is the temporal one. */
export function memorySetting({ temporal = {}, backtracking = {} }: MemoryDefaults = {}) {
  const either = z
    .discriminatedUnion('type', [
      setting(
        z.strictObject({ type: typeKey('temporal'), ...withOtherDefaults(TEMPORAL_KEYS, temporal) }),
        'Temporal memory',
        'The current algorithm, and the faster one.',
      ),
      setting(
        z.strictObject({
          type: typeKey('backtracking'),
          ...withOtherDefaults(BACKTRACKING_KEYS, backtracking),
        }),
        'Backtracking memory',
        "NuPIC's older algorithm, which replays the latest rows after a surprise.",
      ),
    ])
    .check(acceptedBy((config: MemoryConfig) => memoryBytes(config, 1, 0)));
  const typed = z.preprocess((given) => (isRecord(given) ? { type: 'temporal', ...given } : given), either);
  return setting(
    typed.prefault({ type: 'temporal' }),
    'Sequence memory',
    'Learns which columns follow which.',
  );
}
