import { deriveSeed, Random } from '../../htm/random';
import type { EvidenceConfig } from './schema';

/** An SDR, as its active bits. */
export type Bits = readonly number[];

export const bitsText = (bits: Bits) => bits.join(' ');
export const parseBits = (text: string): Bits => text.split(' ').map(Number);

/** Returns a function that draws one random SDR after another. */
export function randomSdrs({ seed, sdr_length, sdr_on_bits }: EvidenceConfig, purpose: string): () => Bits {
  const random = new Random(deriveSeed(seed, purpose));
  const positions = Array.from({ length: sdr_length }, (_, bit) => bit);
  return () => random.shuffle(positions, sdr_on_bits).slice(0, sdr_on_bits);
}
