import { z } from 'zod';
import { MAX_DENSITY } from '../../htm/spatial-pooler/pooler-options';
import { POOLER_DEFAULTS as USUAL, type PoolerConfig, poolerOptions } from '../../models/region/settings';
import { setting, acceptedBy, flag, fraction, real, whole, withOtherDefaults } from './setting';

const dimensions = z.array(z.int().min(1).max(1_000_000)).min(1).max(2);

/** The keys of the pooler itself. */
export const POOLER_KEYS = {
  columnDimensions: setting(
    dimensions.default(USUAL.columnDimensions),
    'Columns',
    'How many columns there are: [2048] for a line, or [64, 32] for a sheet.',
  ),
  numActiveColumnsPerInhArea: whole(
    1,
    100_000,
    USUAL.numActiveColumnsPerInhArea,
    'Active columns',
    'How many columns win: in all, or with local competition in each neighbourhood.',
  ),
  localAreaDensity: real(
    0,
    MAX_DENSITY,
    USUAL.localAreaDensity,
    'Share of active columns',
    'Above 0, it replaces the number of active columns.',
  ),
  globalInhibition: flag(
    USUAL.globalInhibition,
    'Global competition',
    'All columns compete with each other. When off, only neighbours do.',
  ),
  potentialPct: setting(
    z.number().positive().max(1).default(USUAL.potentialPct),
    'Potential share',
    'The share of the inputs within reach that a column can ever connect to.',
  ),
  potentialRadius: setting(
    z.int().min(0).max(10_000_000).optional(),
    'Reach',
    'How far from its centre a column can connect, in input bits. By default, everywhere.',
  ),
  wrapAround: flag(USUAL.wrapAround, 'Wrap around', 'Opposite edges are neighbours.'),
  stimulusThreshold: whole(
    0,
    100_000,
    USUAL.stimulusThreshold,
    'Least overlap',
    'A column needs this many active connected inputs to win.',
  ),
  synPermConnected: fraction(
    USUAL.synPermConnected,
    'Connection threshold',
    'The permanence from which a synapse is connected.',
  ),
  synPermActiveInc: fraction(
    USUAL.synPermActiveInc,
    'Permanence gain',
    "What a winner's synapses on active inputs gain.",
  ),
  synPermInactiveDec: fraction(
    USUAL.synPermInactiveDec,
    'Permanence loss',
    "What a winner's synapses on inactive inputs lose.",
  ),
  boostStrength: real(
    0,
    1000,
    USUAL.boostStrength,
    'Boost strength',
    'How strongly columns that seldom win are favoured while learning.',
  ),
  keepBoosts: setting(
    z.boolean().optional(),
    'Keep the boosts',
    'The boosts still apply, frozen, when the pooler is not learning. Off, unless set.',
  ),
  dutyCyclePeriod: whole(
    1,
    10_000_000,
    USUAL.dutyCyclePeriod,
    'Duty cycle period',
    "Over how many steps a column's activity is averaged.",
  ),
  minPctOverlapDutyCycle: fraction(
    USUAL.minPctOverlapDutyCycle,
    'Weak column threshold',
    'A column that overlaps the input less often than this share of the busiest is strengthened.',
  ),
};

const SHAPE = {
  enabled: flag(USUAL.enabled, 'Use the pooler', "When off, the encoders' bits are the memory's columns."),
  learn: flag(
    USUAL.learn,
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
