import { log } from '../common/portable-math';
import { assertState } from '../common/saved-state';

const TWO_TO_32 = 0x1_0000_0000;

/** Scrambles a 32-bit integer (MurmurHash3's finaliser). */
export function hash32(value: number): number {
  let mixed = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
  return (mixed ^ (mixed >>> 16)) >>> 0;
}

/** An independent seed for one part of a model, from the model's seed and the part's name. */
export function deriveSeed(seed: number, name: string): number {
  let hash = hash32(seed ^ 0x9e3779b9);
  for (let i = 0; i < name.length; i++) hash = hash32(hash + name.charCodeAt(i));
  return hash;
}

/**
 * A seeded generator (Blackman and Vigna's xoshiro128**). It gives the same stream on every machine.
 * Not for secrets.
 *
 * @example
 * ```js
 * import { Random } from 'htm-lab';
 *
 * const random = new Random(7);
 * const copy = Random.restore(random.save());
 * console.log(random.below(1000) === copy.below(1000)); // true
 * ```
 */
export class Random {
  private readonly words = new Int32Array(4);

  constructor(seed = 0) {
    for (let i = 0; i < 4; i++) this.words[i] = hash32(hash32(seed) + Math.imul(i + 1, 0x9e3779b9));
  }

  uint32(): number {
    const words = this.words;
    const scaled = Math.imul(words[1], 5);
    const result = Math.imul((scaled << 7) | (scaled >>> 25), 9);
    const shifted = words[1] << 9;
    words[2] ^= words[0];
    words[3] ^= words[1];
    words[1] ^= words[2];
    words[0] ^= words[3];
    words[2] ^= shifted;
    words[3] = (words[3] << 11) | (words[3] >>> 21);
    return result >>> 0;
  }

  /** Uniform in [0, 1). */
  next(): number {
    return this.uint32() / TWO_TO_32;
  }

  /** A uniform whole number in [0, limit). */
  below(limit: number): number {
    return Math.floor(this.next() * limit);
  }

  /** Standard normal, by Marsaglia's polar method. */
  normal(): number {
    for (;;) {
      const x = 2 * this.next() - 1;
      const y = 2 * this.next() - 1;
      const square = x * x + y * y;
      if (square > 0 && square < 1) return x * Math.sqrt((-2 * log(square)) / square);
    }
  }

  /** Shuffles in place. Given a count, it stops once the first `count` items are a uniform sample. */
  shuffle<List extends { length: number; [index: number]: unknown }>(list: List, count = list.length): List {
    for (let i = 0; i < count; i++) {
      const other = i + this.below(list.length - i);
      const item = list[i];
      list[i] = list[other];
      list[other] = item;
    }
    return list;
  }

  save(): number[] {
    return [...this.words];
  }

  static restore(state: readonly number[]): Random {
    assertState(state?.length === 4 && state.some?.((word) => word | 0), 'random state');
    const random = new Random();
    random.words.set(state);
    return random;
  }
}
