import { z } from 'zod';
import { resolveOptions } from '../../htm/temporal-memory/options';
import { TEMPORAL_KEYS } from '../../runner/settings/memory';
import {
  acceptedBy,
  baseSettings,
  flag,
  fraction,
  group,
  presetSetting,
  setting,
  whole,
  withOtherDefaults,
} from '../../runner/settings/setting';
import { PRESETS } from './presets';

const MAX_ELEMENTS = 100_000;
const common = { common: true };

const sequenceList = z
  .array(z.string('Must be text. Put a sequence of digits in quotes.').max(500))
  .min(1)
  .max(1000);

const MEMORY_KEYS = withOtherDefaults(TEMPORAL_KEYS, {
  activationThreshold: 15,
  minThreshold: 15,
  maxNewSynapseCount: 32,
  predictedSegmentDecrement: 0.02,
  maxSegments: 40_000,
});

const DEATH_KEYS = {
  share: fraction(
    0,
    'Share of cells',
    'This share of all cells, chosen at random, never fires or learns again.',
  ),
  at: setting(
    z.int().min(0).max(MAX_ELEMENTS).optional(),
    'At element',
    'When they die. By default halfway.',
  ),
  learn: flag(true, 'Learn afterwards', 'When off, the survivors must do with what they know.'),
};

const BASELINE_KEYS = {
  oneCell: flag(
    true,
    'One-cell memory',
    'The same memory with one cell per column, which knows only the last element. It takes most of the time.',
  ),
  ngramOrder: setting(
    z.int().min(1).max(20).optional(),
    'N-gram context',
    'The n-gram looks up what followed the last few elements, up to this many. By default, enough for the longest sequence.',
  ),
  ngramMemory: whole(
    1,
    1000,
    20,
    'N-gram memory',
    'It counts only this many of the latest successors of a context, so that it follows a change.',
  ),
};

export const continualSchema = z.strictObject({
  ...baseSettings('continual'),
  preset: presetSetting(PRESETS),
  sequences: setting(
    sequenceList.default(['A B C D', 'X B C Y', 'A C B Y', 'X C B D']),
    'Sequences',
    'Each is a line of symbols, or a word of letters. "A B C|D" ends in C or D, at random.',
    common,
  ),
  elements: setting(
    z.int().min(10).max(MAX_ELEMENTS).default(4000),
    'Elements',
    'How much of the stream is run.',
    common,
  ),
  changeAt: setting(
    z.int().min(0).max(MAX_ELEMENTS).default(0),
    'Change at element',
    'From here on, the changed sequences are used. 0 means never.',
    common,
  ),
  changedSequences: setting(
    sequenceList.optional(),
    'Changed sequences',
    'By default, sequences with the same middle swap their endings.',
  ),
  noise: whole(0, 100, 1, 'Noise', 'How many random elements follow each sequence.'),
  noiseSymbols: whole(
    0,
    1_000_000,
    0,
    'Noise symbols',
    'How many different ones there are. With 0, each is new.',
  ),
  death: group(DEATH_KEYS, 'Cell death', 'Kills cells of both memories in the middle of the stream.'),
  score: setting(
    z.enum(['endings', 'columns']).default('endings'),
    'Score',
    '"endings" asks whether each ending was among the top predictions. "columns" is the share of the predicted columns that become active, at every element.',
  ),
  top: setting(
    z.int().min(1).max(100).optional(),
    'Top predictions',
    'How many symbols may be named for an ending. By default, the most endings that a sequence has.',
  ),
  goal: setting(
    z.number().positive().max(1).optional(),
    'Goal',
    'The accuracy at which the stream counts as learned. By default 1 for endings, and for columns 98% of the share of elements that continue a sequence.',
  ),
  columns: whole(2, 16_384, 2048, 'Columns', 'How many the memory has.'),
  activeColumns: whole(1, 1000, 40, 'Active columns', 'Each symbol has this many, chosen at random.'),
  memory: group(MEMORY_KEYS, 'Temporal memory', 'Learns all the time, and is never reset.').check(
    acceptedBy(resolveOptions),
  ),
  baselines: group(BASELINE_KEYS, 'Baselines', 'They see the same stream, and are scored the same way.'),
});

export type ContinualConfig = z.output<typeof continualSchema>;
