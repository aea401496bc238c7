import { z } from 'zod';
import { readOptionsSchema } from '../../data/table/read-options';
import ENCODERS from '../../htm/encoders/table';
import { optional } from '../../htm/encoders/description';
import { resolveOptions } from '../../htm/temporal-memory/options';
import { MAX_CELLS_PER_COLUMN, SEQUENCE_DEFAULTS } from '../../models/sequence-learner/settings';
import { encoderShape } from '../../runner/settings/encoder';
import { TEMPORAL_KEYS } from '../../runner/settings/memory';
import { poolerSetting } from '../../runner/settings/pooler';
import {
  acceptedBy,
  fraction,
  whole,
  withOtherDefaults,
  baseSettings,
  group,
  presetSetting,
  setting,
} from '../../runner/settings/setting';
import { PRESETS } from './presets';

const { encoder, newborn, training } = SEQUENCE_DEFAULTS;
const { n, w } = ENCODERS.hashedCategory.keys;
const { minval, maxval } = ENCODERS.scalar.keys;
const MAX_VALUE = 1_000_000_000;
const MAX_COUNT = 100_000;

const file = (title: string, help: string) =>
  setting(z.string().min(1).optional(), title, help, { common: true, widget: 'file' });

const { encoding, delimiter, decimal, sheet, skipLines, header } = readOptionsSchema.shape;

const READ_KEYS = {
  elements: setting(
    z.enum(['cells', 'words', 'letters', 'rows']).optional(),
    'Elements',
    'Each line is a sequence of cells, words or letters. With "rows", the file is one sequence.',
  ),
  names: setting(
    z.enum(['first', 'last', 'none']).optional(),
    'Names',
    "Which cell or word of a line is the sequence's name.",
  ),
  field: setting(z.string().optional(), 'Field', 'With "rows", the column or key that holds the elements.'),
  ...{ encoding, delimiter, decimal, sheet, skipLines, header },
};

const GENERATE_KEYS = {
  count: whole(1, MAX_COUNT, 3, 'Sequences', 'How many different sequences are made.'),
  length: whole(2, MAX_COUNT, 12, 'Length', 'How many elements each has.'),
  min: whole(-MAX_VALUE, MAX_VALUE, 0, 'Lowest value', 'Elements are whole numbers from here.'),
  max: whole(-MAX_VALUE, MAX_VALUE, 15, 'Highest value', 'Elements are whole numbers up to here, inclusive.'),
  order: setting(
    z.enum(['ascending', 'free']).default('ascending'),
    'Order',
    'An ascending sequence never repeats a value. A free one may.',
  ),
  tests: whole(1, MAX_COUNT, 10, 'Tests', 'How many fragments are cut from the sequences, anywhere.'),
  testLength: setting(
    z.int().min(2).max(MAX_COUNT).optional(),
    'Test length',
    'How many elements a fragment has. By default half a sequence.',
  ),
};

const ENCODER_KEYS = {
  type: setting(
    z.enum(['category', 'scalar']).default(encoder.type),
    'Encoding',
    'Categories are all unlike each other. Scalars that are close share bits, and may be confused.',
  ),
  ...encoderShape({
    n: { ...n, default: encoder.n },
    // Without a pooler these are the active columns, so there may be more than in a stream's encoder.
    w: {
      ...w,
      rule: { type: 'whole', min: 1, max: 10_000 },
      help: 'How many bits an element turns on.',
    } as typeof w,
    minval: optional(minval.rule, 'Lowest scalar', 'By default the lowest training value.'),
    maxval: optional(maxval.rule, 'Highest scalar', 'By default the highest training value.'),
  }),
};

const NEWBORN_KEYS = {
  boostedPasses: whole(
    0,
    MAX_COUNT,
    newborn.boostedPasses,
    'Boosted passes',
    'After this many passes over the data, boosting ends.',
  ),
  steadyPresentations: whole(
    1,
    MAX_COUNT,
    newborn.steadyPresentations,
    'Steady presentations',
    'The stage ends when every element has kept its columns this many times in a row.',
  ),
  similarity: fraction(
    newborn.similarity,
    'Least similarity',
    'The share of its columns that a steady element keeps.',
  ),
  maxPasses: whole(1, MAX_COUNT, newborn.maxPasses, 'Most passes', 'The stage ends here, stable or not.'),
};

const MEMORY_KEYS = {
  ...withOtherDefaults(TEMPORAL_KEYS, SEQUENCE_DEFAULTS.memory),
  cellsPerColumn: setting(
    z.int().min(1).max(MAX_CELLS_PER_COLUMN).optional(),
    'Cells per column',
    'More cells tell more contexts apart. By default, enough for the element with the most contexts.',
  ),
};

const TRAINING_KEYS = {
  contexts: setting(
    z.enum(['separate', 'merged']).default(training.contexts),
    'Contexts',
    '"separate" gives each beginning of a sequence its own cells. "merged" is plain temporal memory learning.',
  ),
  stableCycles: whole(
    1,
    MAX_COUNT,
    training.stableCycles,
    'Stable cycles',
    'Training ends after this many faultless cycles in a row.',
  ),
  maxCycles: whole(1, MAX_COUNT, training.maxCycles, 'Most cycles', 'Training ends here, learned or not.'),
};

export const sequencesSchema = z.strictObject({
  ...baseSettings('sequences'),
  data: file(
    'Training file',
    'The sequences to learn: JSON, a table or text. Without it, they are generated.',
  ),
  test: file('Test file', 'The fragments to predict. Without it, they are cut from the training sequences.'),
  preset: presetSetting(PRESETS),
  read: group(READ_KEYS, 'Reading the training file', 'Detected, unless set here.'),
  readTest: group(READ_KEYS, 'Reading the test file', 'Detected, unless set here.'),
  generate: group(GENERATE_KEYS, 'Generator', 'Makes random sequences when there is no training file.'),
  training: group(TRAINING_KEYS, 'Training', 'A cycle shows every sequence to the memory once.'),
  encoder: group(ENCODER_KEYS, 'Encoder', 'Turns an element into bits.'),
  pooler: poolerSetting(SEQUENCE_DEFAULTS.pooler),
  newborn: group(
    NEWBORN_KEYS,
    'Newborn stage',
    'A pooler that learns does so first and alone, until it is stable.',
  ),
  memory: group(MEMORY_KEYS, 'Temporal memory', 'Learns which columns follow which.').check(
    acceptedBy(resolveOptions),
  ),
});

export type SequencesConfig = z.output<typeof sequencesSchema>;
export type Reading = SequencesConfig['read'];
