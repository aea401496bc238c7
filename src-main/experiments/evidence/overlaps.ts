import { deriveSeed, Random } from '../../htm/random';
import type { EvidenceConfig } from './config';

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

/** How many bits each two SDRs share, row by row. */
export function overlapMatrix(sdrs: readonly Bits[], sdrLength: number): Uint16Array {
  const size = sdrs.length;
  const overlaps = new Uint16Array(size * size);
  const active = new Uint8Array(sdrLength);
  sdrs.forEach((bits, row) => {
    for (const bit of bits) active[bit] = 1;
    for (let column = 0; column <= row; column++) {
      const others = sdrs[column];
      let shared = 0;
      for (let at = 0; at < others.length; at++) shared += active[others[at]];
      overlaps[row * size + column] = overlaps[column * size + row] = shared;
    }
    for (const bit of bits) active[bit] = 0;
  });
  return overlaps;
}
