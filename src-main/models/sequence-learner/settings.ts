import { assertInput, withLocation } from '../../common/errors';
import { formatBytes, formatNumber } from '../../common/format';
import { deriveSeed } from '../../htm/random';
import { type EncoderConfig, buildEncoder, completeEncoder } from '../region/encoders';
import { MAX_BYTES, layOut } from '../region/layout';
import { memoryBytes } from '../region/memories';
import {
  POOLER_DEFAULTS,
  type PoolerConfig,
  type RegionConfig,
  TEMPORAL_DEFAULTS,
  type TemporalConfig,
} from '../region/settings';

export interface SequenceSettings {
  seed: number;
  training: { contexts: 'separate' | 'merged'; stableCycles: number; maxCycles: number };
  encoder: { type: 'category' | 'scalar'; n: number; w: number; minval?: number; maxval?: number };
  pooler: PoolerConfig;
  /** The stage in which a pooler that learns does so alone. */
  newborn: { boostedPasses: number; steadyPresentations: number; similarity: number; maxPasses: number };
  /** What is left out is as in any region. */
  memory: Partial<Omit<TemporalConfig, 'type'>>;
}

export const SEQUENCE_DEFAULTS: SequenceSettings = {
  seed: 0,
  training: { contexts: 'separate', stableCycles: 2, maxCycles: 30 },
  encoder: { type: 'category', n: 1024, w: 21 },
  pooler: {
    ...POOLER_DEFAULTS,
    learn: false,
    columnDimensions: [1024],
    numActiveColumnsPerInhArea: 20,
    boostStrength: 0,
  },
  newborn: { boostedPasses: 150, steadyPresentations: 50, similarity: 0.97, maxPasses: 3500 },
  memory: { activationThreshold: 18, minThreshold: 16, initialPermanence: 0.55, maxSegments: 0 },
};

/** The one field of the region's rows. */
export const ELEMENT = 'element';
export const MAX_CELLS_PER_COLUMN = 1024;
const FEWEST_CELLS = 16;
/** Elements share some columns, whose cells must serve them all. */
const CELLS_PER_CONTEXT = 1.5;
const LABEL_BYTES_PER_CELL = 80;

/** The cells per column that an element with this many contexts needs. */
export const cellsFor = (contexts: number) =>
  Math.min(MAX_CELLS_PER_COLUMN, Math.max(FEWEST_CELLS, Math.ceil(contexts * CELLS_PER_CONTEXT)));

export function regionConfigOf({ seed, encoder, pooler, memory }: SequenceSettings): Required<RegionConfig> {
  const { type, n, w } = encoder;
  const element: EncoderConfig =
    type === 'scalar'
      ? completeEncoder({ ...encoder, type, field: ELEMENT })
      : { type: 'hashedCategory', field: ELEMENT, n, w, seed: deriveSeed(seed, 'encoder') };
  return {
    seed,
    encoders: [element],
    pooler,
    memory: { ...TEMPORAL_DEFAULTS, ...memory },
    trivialPredictors: [],
  };
}

/** The most that a model of this many contexts takes. Refuses one that cannot be built, or would not fit. */
export function estimateBytes(settings: SequenceSettings, contexts: number): number {
  const config = regionConfigOf(settings);
  withLocation('encoder', () => buildEncoder(config.encoders[0], config.seed));
  const { columns, activeColumns, poolerBytes } = layOut(config);
  const segments = contexts * activeColumns;
  const bytes = poolerBytes + memoryBytes(config.memory, columns, segments) + segments * LABEL_BYTES_PER_CELL;
  assertInput(
    bytes <= MAX_BYTES,
    `${formatNumber(contexts)} contexts on ${activeColumns} active columns, with ${config.memory.cellsPerColumn} cells per column, ` +
      `need ${formatBytes(bytes)}, and the most is ${formatBytes(MAX_BYTES)}. Use fewer sequences, columns or cells.`,
  );
  return bytes;
}
