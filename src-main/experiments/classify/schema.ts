import { z } from 'zod';
import { DISTANCE_METHODS } from '../../htm/nearest-neighbours';
import { encoderSchema } from '../../runner/settings/encoder';
import { IMAGE_KEYS } from '../../runner/settings/images';
import { POOLER_KEYS } from '../../runner/settings/pooler';
import {
  baseSettings,
  flag,
  group,
  real,
  setting,
  tableSettings,
  whole,
  withOtherDefaults,
} from '../../runner/settings/setting';

/** Enough for a table with a column for each pixel. */
export const MAX_INPUT_COLUMNS = 2000;

/** The same setting without its default, so that the plan chooses it. */
const automatic = <Value>(schema: z.ZodDefault<z.ZodType<Value>>) =>
  schema
    .unwrap()
    .optional()
    .meta(schema.meta() ?? {});

const pooler = {
  enabled: flag(true, 'Use the pooler', "When off, the classifier reads the encoders' bits."),
  learn: flag(true, 'Learn', 'When off, the pooler keeps its random connections.'),
  steps: whole(
    1,
    10_000_000,
    3000,
    'Learning steps',
    'How many records the pooler sees before it is frozen.',
  ),
  ...withOtherDefaults(POOLER_KEYS, {
    stimulusThreshold: 1,
    synPermConnected: 0.5,
    synPermActiveInc: 0.05,
    synPermInactiveDec: 0.02,
    boostStrength: 7,
  }),
  columnDimensions: automatic(POOLER_KEYS.columnDimensions),
  numActiveColumnsPerInhArea: automatic(POOLER_KEYS.numActiveColumnsPerInhArea),
  localAreaDensity: automatic(POOLER_KEYS.localAreaDensity),
  potentialPct: automatic(POOLER_KEYS.potentialPct),
  wrapAround: automatic(POOLER_KEYS.wrapAround),
  keepBoosts: flag(true, 'Keep the boosts', 'The boosts still apply, frozen, once the pooler has learned.'),
};

const classifier = {
  type: setting(
    z.enum(['sdr', 'neighbours']).default('sdr'),
    'Classifier',
    'The SDR classifier learns a weight for each column and class. Nearest neighbours lets stored records vote.',
    { choiceTitles: { sdr: 'SDR classifier', neighbours: 'Nearest neighbours' } },
  ),
  passes: setting(
    z.int().min(1).max(1000).optional(),
    'Passes',
    'How many times the SDR classifier sees every training record.',
  ),
  learningRate: real(
    0.001,
    1000,
    4,
    'Learning rate',
    "Divided by the active bits, it is the SDR classifier's alpha at the start. It then falls towards 0.",
  ),
  alpha: setting(
    z.number().positive().max(1000).optional(),
    'Fixed alpha',
    'If set, it replaces the learning rate.',
  ),
  k: whole(1, 1000, 3, 'Neighbours', 'How many of the nearest records vote.'),
  distance: setting(
    z.enum(DISTANCE_METHODS).default('pctOverlapOfLarger'),
    'Distance',
    "How neighbours are ranked, under NuPIC's names.",
  ),
};

export const classifySchema = z.strictObject({
  ...baseSettings('classify'),
  data: setting(
    z.string().min(1),
    'Data',
    "A table, a folder of images with a sub-folder for each class, or MNIST's IDX files.",
    { common: true, widget: 'file', orFolder: true },
  ),
  label: setting(
    z.string().min(1).optional(),
    'Label',
    "The table's column that holds each record's class.",
    {
      common: true,
      widget: 'column',
    },
  ),
  test: setting(
    z.string().min(1).optional(),
    'Test data',
    'Records to score on, in the same form. Without them, a share of the data is held out.',
    { common: true, widget: 'file', orFolder: true },
  ),
  holdOut: real(
    0.01,
    0.9,
    0.2,
    'Held-out share',
    'Without test data, this share of each class is kept for scoring.',
  ),
  ignore: setting(
    z.array(z.string().min(1)).optional(),
    'Ignored columns',
    'Columns that get no encoder when the encoders are chosen.',
    { widget: 'column' },
  ),
  storedRecords: whole(
    1,
    1_000_000,
    10_000,
    'Stored records',
    'The most training records that are kept, to show what a record resembles and for nearest neighbours.',
  ),
  read: tableSettings.read,
  encoders: setting(
    z.array(encoderSchema).min(1).max(MAX_INPUT_COLUMNS).optional(),
    'Encoders',
    "How a table's record becomes bits. Chosen from the training records, unless set here.",
  ),
  images: group(
    {
      ...IMAGE_KEYS,
      straighten: setting(
        z.boolean().optional(),
        'Straighten',
        'Takes the slant out of each image, which suits handwriting. By default, if it helps on the training images.',
      ),
    },
    'Images',
    'How an image becomes bits.',
  ),
  pooler: group(
    pooler,
    'Spatial pooler',
    'Turns the bits into a sparse set of columns. Its shape follows the data.',
  ),
  classifier: group(classifier, 'Classifier', 'Turns the columns into a class.'),
});

export type ClassifyConfig = z.output<typeof classifySchema>;
