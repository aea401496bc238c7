import { extremesOf, type Range } from '../../htm/evidence/targets';
import type { EvidenceConfig } from './schema';

/** Heatmaps and snapshots hold at most this many objects. */
export const MAX_SHOWN = 120;
const MAX_FRAMES = 500;
/** Of all snapshots together. */
const MAX_STORED_BITS = 2_500_000;

/** How many objects there are in each stage, with those of earlier stages. */
export function stageSizes({ num_objects = [] }: EvidenceConfig): number[] {
  let total = 0;
  return [num_objects].flat().map((added) => (total += added));
}

export function overlapRange({ overlap_range, sdr_on_bits }: EvidenceConfig): Range {
  return overlap_range ? [overlap_range[0], overlap_range[1]] : [0, sdr_on_bits];
}

/** The evidence that each stage maps onto the overlap range. */
export function stageRanges(evidence: Float64Array, config: EvidenceConfig): Range[] {
  const size = Math.sqrt(evidence.length);
  const [low, high] = config.evidence_range;
  let range: Range = [evidence[0], evidence[0]];
  let row = 0;
  return stageSizes(config).map((count) => {
    if (low < high) return [low, high];
    for (; row < count; row++) {
      range = extremesOf([...range, ...extremesOf(evidence.subarray(row * size, row * size + row + 1))]);
    }
    return range;
  });
}

/** All objects, or an even sample of them. */
export function shownObjects(count: number): number[] {
  const length = Math.min(count, MAX_SHOWN);
  return Array.from({ length }, (_, at) => Math.floor((at * count) / length));
}

/** When things are recorded. Epochs are counted through all stages, and epoch 0 is before any training. */
export function scheduleOf(config: EvidenceConfig) {
  const sizes = stageSizes(config);
  const epochsPerStage = config.method === 'anneal' ? config.anneal_epochs : config.num_epochs;
  const epochs = sizes.length * epochsPerStage;
  const bitsPerFrame = shownObjects(sizes[sizes.length - 1]).length * config.sdr_on_bits;
  const frames = Math.min(MAX_FRAMES, Math.floor(MAX_STORED_BITS / bitsPerFrame));
  const stride = config.log_every * Math.ceil(epochs / frames / config.log_every);
  const errorStride = Math.ceil(epochs / MAX_FRAMES);
  return {
    sizes,
    epochsPerStage,
    epochs,
    snapshots: {
      stride,
      due: (epoch: number) => epoch === epochs || (config.log_pth && epoch % stride === 0),
    },
    errorDue: (epoch: number) => epoch % errorStride === 0 || epoch % epochsPerStage === 0,
  };
}

export type Schedule = ReturnType<typeof scheduleOf>;
