import { z } from 'zod';
import { assertInput } from '../../common/errors';
import { product } from '../../common/statistics';
import {
  MAX_DENSITY,
  type SpatialPoolerOptions,
  fillPoolerOptions,
} from '../../htm/spatial-pooler/pooler-options';
import { setting, acceptedBy, flag, fraction, real, whole, withOtherDefaults } from './setting';

const dimensions = z.array(z.int().min(1).max(1_000_000)).min(1).max(2);

/** The keys of the pooler itself, with the values of NuPIC's quick start. */
export const POOLER_KEYS = {
  columnDimensions: setting(
    dimensions.default([2048]),
    'Columns',
    'How many columns there are: [2048] for a line, or [64, 32] for a sheet.',
  ),
  numActiveColumnsPerInhArea: whole(
    1,
    100_000,
    40,
    'Active columns',
    'How many columns win: in all, or with local competition in each neighbourhood.',
  ),
  localAreaDensity: real(
    0,
    MAX_DENSITY,
    0,
    'Share of active columns',
    'Above 0, it replaces the number of active columns.',
  ),
  globalInhibition: flag(
    true,
    'Global competition',
    'All columns compete with each other. When off, only neighbours do.',
  ),
  potentialPct: setting(
    z.number().positive().max(1).default(0.85),
    'Potential share',
    'The share of the inputs within reach that a column can ever connect to.',
  ),
  potentialRadius: setting(
    z.int().min(0).max(10_000_000).optional(),
    'Reach',
    'How far from its centre a column can connect, in input bits. By default, everywhere.',
  ),
  wrapAround: flag(true, 'Wrap around', 'Opposite edges are neighbours.'),
  stimulusThreshold: whole(
    0,
    100_000,
    0,
    'Least overlap',
    'A column needs this many active connected inputs to win.',
  ),
  synPermConnected: fraction(
    0.1,
    'Connection threshold',
    'The permanence from which a synapse is connected.',
  ),
  synPermActiveInc: fraction(0.04, 'Permanence gain', "What a winner's synapses on active inputs gain."),
  synPermInactiveDec: fraction(0.005, 'Permanence loss', "What a winner's synapses on inactive inputs lose."),
  boostStrength: real(
    0,
    1000,
    3,
    'Boost strength',
    'How strongly columns that seldom win are favoured while learning.',
  ),
  dutyCyclePeriod: whole(
    1,
    10_000_000,
    1000,
    'Duty cycle period',
    "Over how many steps a column's activity is averaged.",
  ),
  minPctOverlapDutyCycle: fraction(
    0.001,
    'Weak column threshold',
    'A column that overlaps the input less often than this share of the busiest is strengthened.',
  ),
};

const SHAPE = {
  enabled: flag(true, 'Use the pooler', "When off, the encoders' bits are the memory's columns."),
  learn: flag(
    true,
    'Learn',
    'When off, the pooler keeps its random connections, so an input keeps its columns.',
  ),
  ...POOLER_KEYS,
  inputDimensions: setting(
    dimensions.optional(),
    'Input layout',
    "How the encoders' bits are laid out, row by row. By default in a line, or for a sheet of columns in a square.",
  ),
};

export type PoolerConfig = z.output<z.ZodObject<typeof SHAPE>>;

export function poolerSetting(defaults: Partial<PoolerConfig> = {}) {
  const schema = z
    .strictObject(withOtherDefaults(SHAPE, defaults))
    .check(acceptedBy((config: PoolerConfig) => config.enabled && poolerOptions(config, 1, 0)));
  return setting(
    schema.prefault({}),
    'Spatial pooler',
    'Turns the encoded row into a sparse set of columns.',
  );
}

/** The input may have more places than there are bits; the last ones then stay off. */
export function poolerOptions(
  config: PoolerConfig,
  bits: number,
  seed: number,
): Required<SpatialPoolerOptions> {
  const { enabled, learn, ...options } = config;
  const side = Math.ceil(Math.sqrt(bits));
  const usual = config.columnDimensions.length === 1 ? [bits] : [Math.ceil(bits / side), side];
  const inputDimensions = config.inputDimensions ?? usual;
  assertInput(
    product(inputDimensions) >= bits,
    `pooler.inputDimensions has room for ${product(inputDimensions)} bits, but the encoders give ${bits}.`,
  );
  const columns = product(config.columnDimensions);
  assertInput(
    config.localAreaDensity > 0 || config.numActiveColumnsPerInhArea <= columns * MAX_DENSITY,
    `numActiveColumnsPerInhArea (${config.numActiveColumnsPerInhArea}) must be at most half of the ${columns} columns.`,
  );
  return fillPoolerOptions({ ...options, inputDimensions, seed });
}
