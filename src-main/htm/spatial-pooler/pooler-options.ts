import { assertInput, assertDimensions, assertInteger, assertNumber } from '../../common/errors';
import { type OptionNames, withDefaults } from '../../common/options';
import { COLUMN_COUNT_ADVICE } from '../options';

export interface SpatialPoolerOptions {
  /** `[size]` or `[height, width]`. Bits are numbered row by row. */
  inputDimensions: readonly number[];
  /** As many dimensions as the input has. Default: `[2048]`, or `[64, 64]`. */
  columnDimensions?: readonly number[];
  /** How far from its centre a column can reach, in inputs. Default: the whole input. */
  potentialRadius?: number;
  /** The share of the inputs within reach that a column can ever connect to. Default: 0.5. */
  potentialPct?: number;
  /** Whether all columns compete with each other, or only neighbours. Default: true. */
  globalInhibition?: boolean;
  /** The share of columns that win, up to 0.5; 0 or -1 leaves it unset. Default: 0.02, unless a count is given. */
  localAreaDensity?: number;
  /** How many columns win in an inhibition area. It applies when `localAreaDensity` is unset. */
  numActiveColumnsPerInhArea?: number;
  /** The least overlap, after boosting, with which a column can win. Default: 0. */
  stimulusThreshold?: number;
  /** What a winner's synapses on inactive inputs lose. Default: 0.008. */
  synPermInactiveDec?: number;
  /** What a winner's synapses on active inputs gain. Default: 0.05. */
  synPermActiveInc?: number;
  /** The permanence from which a synapse is connected. Default: 0.1. */
  synPermConnected?: number;
  /** A column that overlaps the input less often than this share of the busiest is bumped. Default: 0.001. */
  minPctOverlapDutyCycle?: number;
  /** How many steps the duty cycles average over. Default: 1000. */
  dutyCyclePeriod?: number;
  /** How strongly columns that seldom win are favoured while learning. Default: 0, which is not at all. */
  boostStrength?: number;
  /**
   * Whether the boosts still apply, frozen, when learning is off, as in htm.core. Without them a boosted pooler gives
   * other columns than those that a classifier learned. Default: false, as in NuPIC.
   */
  keepBoosts?: boolean;
  /** Whether opposite edges are neighbours. Default: true. */
  wrapAround?: boolean;
  seed?: number;
}

export type FilledPoolerOptions = Readonly<Required<SpatialPoolerOptions>>;

export const MAX_DENSITY = 0.5;
const DEFAULT_DENSITY = 0.02;
const UNSET = -1;

/** The first five stand for options that are required, or whose default follows from the others. */
export const POOLER_DEFAULTS = {
  inputDimensions: undefined,
  columnDimensions: undefined,
  potentialRadius: undefined,
  localAreaDensity: undefined,
  numActiveColumnsPerInhArea: undefined,
  potentialPct: 0.5,
  globalInhibition: true,
  stimulusThreshold: 0,
  synPermInactiveDec: 0.008,
  synPermActiveInc: 0.05,
  synPermConnected: 0.1,
  minPctOverlapDutyCycle: 0.001,
  dutyCyclePeriod: 1000,
  boostStrength: 0,
  keepBoosts: false,
  wrapAround: true,
  seed: 0,
};

const OLD_BOOSTING = 'It belongs to an older rule of boosting. Use boostStrength: 0 is none, and 3 is usual.';
const NAMES: OptionNames = {
  owner: 'SpatialPooler',
  aliases: { minPctOverlapDutyCycles: 'minPctOverlapDutyCycle' },
  unsupported: {
    ...COLUMN_COUNT_ADVICE,
    inputWidth: 'Use inputDimensions, such as [1024].',
    maxBoost: OLD_BOOSTING,
    minPctActiveDutyCycle: OLD_BOOSTING,
    minPctActiveDutyCycles: OLD_BOOSTING,
    synPermBelowStimulusInc: 'It is always a tenth of synPermConnected.',
    synPermTrimThreshold: 'It is always half of synPermActiveInc.',
    spatialImp: 'There is one implementation, so leave the option out.',
  },
};

function copyDimensions(name: string, dimensions: readonly number[]): number[] {
  assertInput(
    Array.isArray(dimensions) && (dimensions.length === 1 || dimensions.length === 2),
    `${name} must be a list of one or two sizes, such as [1024] or [32, 32].`,
  );
  return assertDimensions(name, dimensions);
}

function validate(options: FilledPoolerOptions): void {
  assertInput(
    options.inputDimensions.length === options.columnDimensions.length,
    'inputDimensions and columnDimensions must have the same number of dimensions.',
  );
  for (const name of [
    'potentialPct',
    'synPermInactiveDec',
    'synPermActiveInc',
    'synPermConnected',
    'minPctOverlapDutyCycle',
  ] as const) {
    assertNumber(name, options[name], 0, 1);
  }
  for (const name of ['globalInhibition', 'keepBoosts', 'wrapAround'] as const) {
    assertInput(typeof options[name] === 'boolean', `${name} must be true or false, not ${options[name]}.`);
  }
  assertInteger('potentialRadius', options.potentialRadius, 0);
  assertInteger('stimulusThreshold', options.stimulusThreshold, 0);
  assertInteger('dutyCyclePeriod', options.dutyCyclePeriod, 1, 1e7);
  assertNumber('boostStrength', options.boostStrength, 0, 1e9);
  assertNumber('localAreaDensity', options.localAreaDensity, UNSET, MAX_DENSITY);
  assertInteger('numActiveColumnsPerInhArea', options.numActiveColumnsPerInhArea, UNSET);
  assertInput(Number.isInteger(options.seed), `seed must be a whole number, not ${options.seed}.`);
  assertInput(
    options.localAreaDensity > 0 || options.numActiveColumnsPerInhArea > 0,
    'Either localAreaDensity or numActiveColumnsPerInhArea must be above 0.',
  );
  assertInput(
    options.synPermActiveInc < 2 * options.synPermConnected,
    `synPermActiveInc (${options.synPermActiveInc}) must be less than twice synPermConnected (${options.synPermConnected}).`,
  );
}

/** Fills in the defaults and refuses what is out of range. */
export function fillPoolerOptions(given: SpatialPoolerOptions): FilledPoolerOptions {
  const named = withDefaults(POOLER_DEFAULTS, given ?? {}, NAMES) as object as FilledPoolerOptions;
  const inputDimensions = copyDimensions('inputDimensions', named.inputDimensions);
  const usualColumns = inputDimensions.length === 1 ? [2048] : [64, 64];
  const options = {
    ...named,
    inputDimensions,
    columnDimensions: copyDimensions('columnDimensions', named.columnDimensions ?? usualColumns),
    potentialRadius: named.potentialRadius ?? Math.max(...inputDimensions),
    localAreaDensity:
      named.localAreaDensity ?? (named.numActiveColumnsPerInhArea === undefined ? DEFAULT_DENSITY : UNSET),
    numActiveColumnsPerInhArea: named.numActiveColumnsPerInhArea ?? UNSET,
  };
  validate(options);
  return options;
}
