import { z } from 'zod';
import { assertInteger } from '../../common/errors';
import { COLUMN_POOLER_DEFAULTS as OUTPUT, resolveOptions } from '../../htm/column-pooler/options';
import { PAIR_DEFAULTS as INPUT } from '../../htm/pair-memory/options';
import {
  acceptedBy,
  baseSettings,
  flag,
  fraction,
  group,
  setting,
  tableSettings,
  whole,
  withOtherDefaults,
} from '../../runner/settings/setting';

export const MAX_OBJECTS = 5000;
export const MAX_POINTS = 1000;
export const MAX_TOUCHES = 200;
const MAX_BITS = 1000;
const MAX_CELLS = 100_000;
const common = { common: true };

const count = (max: number, usual: number, title: string, help: string) =>
  setting(z.int().min(1).max(max).default(usual), title, help, common);

const permanenceKeys = (usual: typeof INPUT | typeof OUTPUT) => ({
  connectedPermanence: fraction(
    usual.connectedPermanence,
    'Connection threshold',
    'The permanence from which a synapse is connected.',
  ),
  permanenceIncrement: fraction(
    usual.permanenceIncrement,
    'Permanence gain',
    'What synapses from active inputs gain in learning.',
  ),
  permanenceDecrement: fraction(
    usual.permanenceDecrement,
    'Permanence loss',
    'What the other synapses lose.',
  ),
});

const INPUT_KEYS = {
  columnCount: whole(1, 4096, INPUT.columnCount, 'Minicolumns', 'A feature turns some of them on.'),
  featureBits: whole(1, MAX_BITS, 20, 'Minicolumns per feature', 'How many a feature turns on.'),
  cellsPerColumn: whole(
    1,
    64,
    INPUT.cellsPerColumn,
    'Cells per minicolumn',
    'More cells tell more locations of a feature apart.',
  ),
  activationThreshold: whole(
    1,
    MAX_BITS,
    INPUT.activationThreshold,
    'Activation threshold',
    'A segment predicts its cell with this many active connected synapses.',
  ),
  minThreshold: whole(
    1,
    MAX_BITS,
    INPUT.minThreshold,
    'Matching threshold',
    'A segment can learn with this many active synapses, connected or not.',
  ),
  sampleSize: whole(
    1,
    MAX_BITS,
    INPUT.sampleSize,
    'Sample',
    'A learning segment grows until this many synapses are active.',
  ),
  initialPermanence: fraction(
    INPUT.initialPermanence,
    'Initial permanence',
    'The permanence of a new synapse.',
  ),
  ...permanenceKeys(INPUT),
};

const GIVEN_INPUT_KEYS = {
  ...INPUT_KEYS,
  basalInputSize: whole(
    1,
    MAX_CELLS,
    INPUT.basalInputSize,
    'Location bits',
    'A location turns some of them on.',
  ),
  locationBits: whole(1, MAX_BITS, 20, 'Bits per location', 'How many a location turns on.'),
  feedback: flag(true, 'Feedback', "Whether the output layer's cells help to predict the input layer's."),
  reducedBasalThreshold: whole(
    1,
    MAX_BITS,
    INPUT.reducedBasalThreshold,
    'Threshold with feedback',
    'The activation threshold of a cell that feedback supports.',
  ),
};

const GRID_INPUT_KEYS = withOtherDefaults(INPUT_KEYS, {
  featureBits: 10,
  activationThreshold: 8,
  minThreshold: 10,
  sampleSize: 10,
  initialPermanence: 1,
  connectedPermanence: 0.5,
  permanenceDecrement: 0.1,
});

const OUTPUT_KEYS = {
  cellCount: whole(1, MAX_CELLS, OUTPUT.cellCount, 'Cells', 'How many the layer has.'),
  sdrSize: whole(1, MAX_BITS, OUTPUT.sdrSize, 'Cells per object', 'How many stand for an object.'),
  sampleSizeProximal: whole(
    1,
    MAX_BITS,
    OUTPUT.sampleSizeProximal,
    'Feed-forward sample',
    'How many synapses a cell grows for each point of its object.',
  ),
  minThresholdProximal: whole(
    1,
    MAX_BITS,
    OUTPUT.minThresholdProximal,
    'Feed-forward threshold',
    'A cell is driven by this many active connected synapses.',
  ),
  initialProximalPermanence: fraction(
    OUTPUT.initialProximalPermanence,
    'Initial feed-forward permanence',
    'The permanence of a new synapse from the input layer.',
  ),
  sampleSizeDistal: whole(
    1,
    MAX_BITS,
    OUTPUT.sampleSizeDistal,
    'Lateral sample',
    "How many synapses a cell grows to its object's cells in each column.",
  ),
  activationThresholdDistal: whole(
    1,
    MAX_BITS,
    OUTPUT.activationThresholdDistal,
    'Lateral threshold',
    'A column supports a cell with this many active connected synapses.',
  ),
  initialDistalPermanence: fraction(
    OUTPUT.initialDistalPermanence,
    'Initial lateral permanence',
    'The permanence of a new synapse from an output layer.',
  ),
  ...permanenceKeys(OUTPUT),
  inertiaFactor: fraction(
    OUTPUT.inertiaFactor,
    'Inertia',
    'The share of the active cells that may stay on without being driven.',
  ),
};

const TEST_KEYS = {
  touches: setting(
    z.int().min(1).max(MAX_TOUCHES).optional(),
    'Most touches',
    'By default, enough for one tour of the largest object, or four with grid cells.',
  ),
  steps: whole(
    1,
    20,
    3,
    'Steps per touch',
    'With given locations, how long a touch is held. A vote takes a step to arrive.',
  ),
  samePoint: flag(false, 'Sensors together', 'Whether all sensors touch the same point.'),
  rule: setting(
    z.enum(['settled', 'overlap']).default('settled'),
    'Rule',
    'With given locations, "settled" wants one object\'s cells active and few others. "overlap" wants only that no second object has three quarters of its cells active.',
  ),
};

const GRID_KEYS = {
  modules: whole(1, 50, 10, 'Modules', 'Each has another orientation.'),
  cellsPerAxis: whole(
    2,
    100,
    40,
    'Cells along a side',
    'Larger modules hold more possible locations at once.',
  ),
  scale: setting(
    z.number().positive().optional(),
    'Scale',
    "The distance after which a module repeats. By default, twice the least distance between an object's points.",
  ),
};

const fitsFeatures = ({ featureBits, columnCount }: { featureBits: number; columnCount: number }) =>
  assertInteger('featureBits', featureBits, 1, columnCount);

export const objectsSchema = z.strictObject({
  ...baseSettings('objects'),
  data: setting(
    z.string().min(1).optional(),
    'Table of objects',
    'A row for each point, with the columns object, x, y and feature. Without it, objects are generated.',
    { common: true, widget: 'file' },
  ),
  objects: count(MAX_OBJECTS, 100, 'Objects', 'How many are generated.'),
  features: count(
    1_000_000,
    10,
    'Features',
    'How many different features they are made of. Fewer make them more alike.',
  ),
  columns: count(16, 1, 'Columns', 'How many cortical columns there are, each with a sensor of its own.'),
  locations: setting(
    z.enum(['given', 'grid']).default('given'),
    'Locations',
    'Whether a sensor is told where on the object it is, or grid cells work that out from its movements.',
    { common: true, choiceTitles: { given: 'Given', grid: 'From grid cells' } },
  ),
  points: whole(1, MAX_POINTS, 10, 'Points', 'How many points a generated object has, each with a feature.'),
  places: setting(
    z.int().min(1).max(1_000_000).optional(),
    'Places',
    'How many places of a square grid those points are drawn from. By default one for each point, or 1.6 with grid cells.',
  ),
  read: tableSettings.read,
  trainingSteps: whole(
    1,
    20,
    3,
    'Training steps',
    'With given locations, how long each point is held while it is learned.',
  ),
  test: group(TEST_KEYS, 'Test', 'Each object is touched at random points, with learning off.'),
  inputLayer: group(
    GIVEN_INPUT_KEYS,
    'Input layer',
    'With given locations: learns each feature at each location.',
  ).check(
    acceptedBy((layer: z.output<z.ZodObject<typeof GIVEN_INPUT_KEYS>>) => {
      fitsFeatures(layer);
      assertInteger('locationBits', layer.locationBits, 1, layer.basalInputSize);
    }),
  ),
  outputLayer: group(
    OUTPUT_KEYS,
    'Output layer',
    'With given locations: holds the objects that fit, and votes.',
  ).check(acceptedBy(resolveOptions)),
  grid: group(GRID_KEYS, 'Grid cells', "With grid cells: the modules that follow a sensor's movements."),
  gridInputLayer: group(
    GRID_INPUT_KEYS,
    'Input layer with grid cells',
    'With grid cells: learns each feature at each location.',
  ).check(acceptedBy(fitsFeatures)),
});

export type ObjectsConfig = z.output<typeof objectsSchema>;
