import { assertInput } from '../../common/errors';
import { product } from '../../common/statistics';
import type { BacktrackingMemoryOptions } from '../../htm/backtracking-memory/options';
import {
  MAX_DENSITY,
  type SpatialPoolerOptions,
  fillPoolerOptions,
} from '../../htm/spatial-pooler/pooler-options';
import type { TrivialMethod } from '../../htm/trivial-predictors';
import type { EncoderConfig } from './encoders';

/** The values of NuPIC's quick start. */
export const POOLER_DEFAULTS = {
  /** When off, the encoders' bits are the memory's columns. */
  enabled: true,
  learn: true,
  columnDimensions: [2048],
  numActiveColumnsPerInhArea: 40,
  localAreaDensity: 0,
  globalInhibition: true,
  potentialPct: 0.85,
  wrapAround: true,
  stimulusThreshold: 0,
  synPermConnected: 0.1,
  synPermActiveInc: 0.04,
  synPermInactiveDec: 0.005,
  boostStrength: 3,
  dutyCyclePeriod: 1000,
  minPctOverlapDutyCycle: 0.001,
};

/** The values of NuPIC's quick start, with a budget of segments. */
export const TEMPORAL_DEFAULTS = {
  type: 'temporal' as const,
  cellsPerColumn: 32,
  activationThreshold: 16,
  minThreshold: 12,
  maxNewSynapseCount: 20,
  initialPermanence: 0.21,
  connectedPermanence: 0.5,
  permanenceIncrement: 0.1,
  permanenceDecrement: 0.1,
  predictedSegmentDecrement: 0,
  maxSynapsesPerSegment: 32,
  maxSegmentsPerCell: 128,
  maxSegments: 50_000,
};

export type PoolerConfig = typeof POOLER_DEFAULTS & {
  potentialRadius?: number;
  keepBoosts?: boolean;
  inputDimensions?: number[];
};
export type TemporalConfig = typeof TEMPORAL_DEFAULTS;
export type BacktrackingConfig = { type: 'backtracking' } & Required<
  Omit<BacktrackingMemoryOptions, 'columnDimensions' | 'seed' | 'collectSequenceStats'>
>;
export type MemoryConfig = TemporalConfig | BacktrackingConfig;

export interface RegionConfig {
  seed: number;
  /** Absent only until they are chosen. */
  encoders?: readonly EncoderConfig[];
  pooler: PoolerConfig;
  memory: MemoryConfig;
  trivialPredictors: readonly TrivialMethod[];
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
