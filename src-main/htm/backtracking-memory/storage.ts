import type { SDR } from '../sdr';

type Numbers = Uint8Array | Uint16Array | Int32Array | Uint32Array | Float32Array | Float64Array;

/** The same array if it has this many entries, and otherwise a roomier copy. */
export function withRoom<List extends Numbers>(list: List, length: number): List {
  if (length <= list.length) return list;
  const grown = new (list.constructor as new (length: number) => List)(Math.max(length, 2 * list.length, 64));
  grown.set(list);
  return grown;
}

/** Hands out blocks of an array that its owner keeps at least `end` long. A released block serves the next of its size. */
export class Blocks {
  end = 0;
  private readonly released = new Map<number, number[]>();

  take(size: number): number {
    const start = this.released.get(size)?.pop();
    if (start !== undefined) return start;
    this.end += size;
    return this.end - size;
  }

  release(start: number, size: number): void {
    if (size === 0) return;
    const starts = this.released.get(size);
    if (starts) starts.push(start);
    else this.released.set(size, [start]);
  }
}

const lowestBit = (word: number): number => 31 - Math.clz32(word & -word);

/** A set of cells or columns. It notes which of its words are in use, so clearing and listing skip the empty ones. */
export class BitSet {
  count = 0;
  private readonly words: Int32Array;
  private readonly usedWords: Int32Array;

  constructor(size: number) {
    this.words = new Int32Array(Math.ceil(size / 32));
    this.usedWords = new Int32Array(Math.ceil(size / 1024));
  }

  has(bit: number): boolean {
    return (this.words[bit >> 5] & (1 << bit)) !== 0;
  }

  add(bit: number): void {
    if (this.has(bit)) return;
    this.words[bit >> 5] |= 1 << bit;
    this.usedWords[bit >> 10] |= 1 << (bit >> 5);
    this.count++;
  }

  addAll(bits: SDR): void {
    for (let i = 0; i < bits.count; i++) this.add(bits.indices[i]);
  }

  assign(bits: SDR): void {
    this.clear();
    this.addAll(bits);
  }

  clear(): void {
    const { words, usedWords } = this;
    for (let group = 0; group < usedWords.length; group++) {
      for (let used = usedWords[group]; used !== 0; used &= used - 1) words[32 * group + lowestBit(used)] = 0;
      usedWords[group] = 0;
    }
    this.count = 0;
  }

  /** Writes the members from `first` up to `end` into the list from place `at` on, and returns the next place. */
  copyRange(first: number, end: number, list: Uint32Array, at: number): number {
    for (let word = first >> 5; 32 * word < end; word++) {
      for (let bits = this.words[word]; bits !== 0; bits &= bits - 1) {
        const bit = 32 * word + lowestBit(bits);
        if (bit >= first && bit < end) list[at++] = bit;
      }
    }
    return at;
  }

  writeTo(sdr: SDR): SDR {
    const { words, usedWords } = this;
    sdr.reserve(this.count);
    const { indices } = sdr;
    let count = 0;
    for (let group = 0; group < usedWords.length; group++) {
      for (let used = usedWords[group]; used !== 0; used &= used - 1) {
        const word = 32 * group + lowestBit(used);
        for (let bits = words[word]; bits !== 0; bits &= bits - 1)
          indices[count++] = 32 * word + lowestBit(bits);
      }
    }
    sdr.count = count;
    return sdr;
  }
}

export function copyBits(from: SDR, to: SDR): SDR {
  to.reserve(from.count);
  for (let i = 0; i < from.count; i++) to.indices[i] = from.indices[i];
  to.count = from.count;
  return to;
}
