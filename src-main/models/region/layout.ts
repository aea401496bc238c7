import { assertInput } from '../../common/errors';
import { formatBytes } from '../../common/format';
import { toDigits, product } from '../../common/statistics';
import type { MultiEncoder } from '../../htm/encoders';
import type { EncodedField } from '../../htm/encoders/encoder';
import { deriveSeed } from '../../htm/random';
import { SpatialPooler, type SpatialPoolerOptions } from '../../htm/spatial-pooler/spatial-pooler';
import { roundedMemorySettings } from '../../htm/temporal-memory/options';
import { buildEncoders } from './encoders';
import { memoryBytes, memoryOptions } from './memories';
import { type RegionConfig, poolerOptions } from './settings';

/** A little under what one WebAssembly memory can hold. */
export const MAX_BYTES = 2000 * 2 ** 20;

/** A region's sizes, worked out before its memory is taken. */
export interface RegionLayout {
  encoder: MultiEncoder;
  pooler?: SpatialPoolerOptions;
  columns: number;
  /** About how many are active on a row. */
  activeColumns: number;
  poolerBytes: number;
}

export interface FieldShare extends EncodedField {
  /** Of the active bits, which is the field's weight in the model. */
  share: number;
}

export interface RegionPlan {
  fields: FieldShare[];
  inputBits: number;
  columns: number;
  /** The most that the model can take. Only a stream of pure noise comes near it. */
  estimatedBytes: number;
  warnings: string[];
}

/** Refuses a region that would not fit in memory even before it learns. */
export function layOut(config: RegionConfig): RegionLayout {
  const encoder = buildEncoders(config.encoders ?? [], config.seed);
  const layout = config.pooler.enabled
    ? pooledLayout(config, encoder)
    : { encoder, columns: encoder.size, activeColumns: countActiveBits(encoder), poolerBytes: 0 };
  const bytes = layout.poolerBytes + memoryBytes(config.memory, layout.columns, 0);
  assertInput(
    bytes <= MAX_BYTES,
    `A model of ${encoder.size} input bits, ${layout.columns} columns and ${config.memory.cellsPerColumn} cells ` +
      `per column needs ${formatBytes(bytes)}, and the most is ${formatBytes(MAX_BYTES)}. Use fewer of them.`,
  );
  return layout;
}

/** The sizes of, and warnings about, a region that will see this many rows. Refuses what cannot run. */
export function planRegion(config: RegionConfig, rows: number): RegionPlan {
  const layout = layOut(config);
  const { encoder, columns, activeColumns, poolerBytes } = layout;
  const estimatedBytes = poolerBytes + memoryBytes(config.memory, columns, rows * activeColumns);
  const warnings = [...roundingWarnings(config, layout), ...thresholdWarnings(config, layout)];
  if (estimatedBytes > MAX_BYTES) {
    const limit = config.memory.type === 'temporal' ? 'maxSegments' : 'maxSegmentsPerCell';
    warnings.push(
      `On noisy data the model could grow to ${formatBytes(estimatedBytes)}. memory.${limit} bounds it.`,
    );
  }
  const activeBits = countActiveBits(encoder);
  const fields = encoder.fields.map((field) => ({ ...field, share: field.activeBits / activeBits }));
  return { fields, inputBits: encoder.size, columns, estimatedBytes, warnings };
}

function pooledLayout(config: RegionConfig, encoder: MultiEncoder): RegionLayout {
  const pooler = poolerOptions(config.pooler, encoder.size, deriveSeed(config.seed, 'pooler'));
  const columns = product(pooler.columnDimensions);
  const activeColumns = Math.floor(pooler.localAreaDensity * columns) || pooler.numActiveColumnsPerInhArea;
  return { encoder, pooler, columns, activeColumns, poolerBytes: SpatialPooler.estimateBytes(pooler) };
}

function countActiveBits(encoder: MultiEncoder): number {
  return encoder.fields.reduce((sum, field) => sum + field.activeBits, 0);
}

function roundingWarnings({ memory }: RegionConfig, { pooler, columns }: RegionLayout): string[] {
  const rounded = {
    pooler: pooler ? SpatialPooler.roundedSettings(pooler) : [],
    memory: memory.type === 'temporal' ? roundedMemorySettings(memoryOptions(memory, columns, 0)) : [],
  };
  return Object.entries(rounded).flatMap(([section, settings]) =>
    settings.map(
      ({ name, given, used }) =>
        `${section}.${name} is ${given}, which is finer than permanences are stored; ${toDigits(used, 5)} is used.`,
    ),
  );
}

function thresholdWarnings({ memory, pooler }: RegionConfig, { activeColumns }: RegionLayout): string[] {
  const neighbourhoodsDecide = pooler.enabled && !pooler.globalInhibition && pooler.localAreaDensity === 0;
  const ceilings = {
    'the number of active columns': neighbourhoodsDecide ? Infinity : activeColumns,
    'memory.maxNewSynapseCount': memory.maxNewSynapseCount,
    'memory.maxSynapsesPerSegment':
      memory.maxSynapsesPerSegment > 0 ? memory.maxSynapsesPerSegment : Infinity,
  };
  return Object.entries(ceilings)
    .filter(([, ceiling]) => memory.activationThreshold > ceiling)
    .map(
      ([name, ceiling]) =>
        `memory.activationThreshold (${memory.activationThreshold}) is above ${name} (${ceiling}), ` +
        'so the memory will seldom or never predict.',
    );
}
