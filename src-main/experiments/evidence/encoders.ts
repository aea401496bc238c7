import { isDeepStrictEqual } from 'node:util';
import { assertInput } from '../../common/errors';
import { AnnealEncoder, type AnnealState } from '../../htm/evidence/anneal-encoder';
import type { EvidenceEncoder } from '../../htm/evidence/evidence-encoder';
import { GradientEncoder, type GradientState } from '../../htm/evidence/gradient-encoder';
import { valueAt } from '../../common/key-paths';
import type { EvidenceConfig } from './schema';

const sharedOptions = ({ sdr_length, sdr_on_bits, seed }: EvidenceConfig) => ({
  sdrLength: sdr_length,
  onBits: sdr_on_bits,
  seed,
});

export function createEncoder(config: EvidenceConfig): EvidenceEncoder {
  const { anneal_epochs, stability, min_kept, lr, batch_size } = config;
  return config.method === 'anneal'
    ? new AnnealEncoder({ ...sharedOptions(config), epochs: anneal_epochs, stability, minKept: min_kept })
    : new GradientEncoder({ ...sharedOptions(config), learningRate: lr, batchSize: batch_size });
}

/** The encoders check the rest of the state themselves. */
export function restoreEncoder(config: EvidenceConfig, state: unknown): EvidenceEncoder {
  const fits = isDeepStrictEqual(valueAt(state, ['options']), createEncoder(config).options);
  assertInput(fits, 'It was made with other settings.');
  return config.method === 'anneal'
    ? AnnealEncoder.restore(state as AnnealState)
    : GradientEncoder.restore(state as GradientState);
}

/** One stage's memory is still held while the next is set up, or while it is saved. */
export function bytesForEncoder(config: EvidenceConfig, objects: number): number {
  const method = config.method === 'anneal' ? AnnealEncoder : GradientEncoder;
  return 2 * method.bytesFor(objects, sharedOptions(config));
}
