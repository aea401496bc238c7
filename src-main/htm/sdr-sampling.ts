import { assertInteger, assertNumber } from '../common/errors';
import type { Random } from './random';
import { SDR } from './sdr';

// With the same seed, a larger draw holds every bit of a smaller one, so a picture changes smoothly along a slider.

export function randomSdr(size: number, activeBits: number, random: Random): SDR {
  assertInteger('The number of active bits', activeBits, 0, size);
  const everyBit = new Uint32Array(size).map((_, bit) => bit);
  return new SDR(size, random.shuffle(everyBit, activeBits).subarray(0, activeBits));
}

/** Keeps `count` of the active bits. */
export function subsample(sdr: SDR, count: number, random: Random): SDR {
  assertInteger('The number of bits to keep', count, 0, sdr.count);
  return new SDR(sdr.size, random.shuffle(sdr.toArray()).slice(0, count));
}

/** Moves a share of the active bits to places that were off, as far as there are such places. */
export function withNoise(sdr: SDR, share: number, random: Random): SDR {
  assertNumber('The share of noise', share, 0, 1);
  const off: number[] = [];
  sdr.toDense().forEach((active, bit) => active || off.push(bit));
  const moved = Math.min(off.length, Math.round(share * sdr.count));
  const kept = random.shuffle(sdr.toArray()).slice(moved);
  return new SDR(sdr.size, [...kept, ...random.shuffle(off, moved).slice(0, moved)]);
}
