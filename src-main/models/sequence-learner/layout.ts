import { withLocation } from '../../common/errors';
import { product } from '../../common/statistics';
import type { SequencesConfig } from '../../experiments/sequences/schema';
import { type Encoder, HashedCategoryEncoder, ScalarEncoder } from '../../htm/encoders';
import { deriveSeed } from '../../htm/random';
import type { SpatialPoolerOptions } from '../../htm/spatial-pooler/spatial-pooler';
import type { TemporalMemoryOptions } from '../../htm/temporal-memory/options';
import { poolerOptions } from '../region/settings';

/** The parts of a model, before the memory for them is taken. */
export interface Layout {
  encoder: Encoder<string | number>;
  pooler?: SpatialPoolerOptions;
  memory: TemporalMemoryOptions;
  /** About how many an element turns on. */
  activeColumns: number;
}

function buildEncoder({ encoder, seed }: SequencesConfig): Encoder<string | number> {
  const { type, n, w, minval = NaN, maxval = NaN } = encoder;
  return type === 'scalar'
    ? new ScalarEncoder({ n, w, minval, maxval, clipInput: true, forced: true })
    : new HashedCategoryEncoder({ n, w, seed: deriveSeed(seed, 'encoder') });
}

export function layOut(config: SequencesConfig): Layout {
  const encoder = withLocation('encoder', () => buildEncoder(config));
  const pooler = config.pooler.enabled
    ? poolerOptions(config.pooler, encoder.size, deriveSeed(config.seed, 'pooler'))
    : undefined;
  const columns = pooler ? product(pooler.columnDimensions) : encoder.size;
  return {
    encoder,
    pooler,
    memory: { ...config.memory, columnDimensions: [columns], seed: deriveSeed(config.seed, 'memory') },
    activeColumns: pooler
      ? Math.floor(config.pooler.localAreaDensity * columns) || pooler.numActiveColumnsPerInhArea
      : encoder.activeBits,
  };
}
