import { InputError, assertInteger } from '../common/errors';

/**
 * A sparse distributed representation: `size` bits, of which a few are active. It is what every stage takes and
 * gives. A stage reuses its output SDR on each step, so `clone` one that must outlive the next step.
 *
 * @example
 * ```js
 * import { SDR } from 'htm-lab';
 *
 * const [cat, dog] = [new SDR(100, [3, 14, 15]), new SDR(100, [92, 14, 3])];
 * console.log(cat.overlap(dog)); // 2
 * console.log(cat.union(dog).toArray()); // [ 3, 14, 15, 92 ]
 * ```
 */
export class SDR {
  /** The first `count` entries are the active bits, ascending. The rest is spare room. */
  indices: Uint32Array;
  count = 0;

  /** `active` may come in any order, and may repeat. */
  constructor(
    readonly size: number,
    active: Iterable<number> = [],
  ) {
    assertInteger('The size of an SDR', size, 1, 0x7fffffff);
    const bits = [...new Set(active)];
    for (const bit of bits) assertInteger('An active bit', bit, 0, size - 1);
    this.indices = Uint32Array.from(bits).sort();
    this.count = bits.length;
  }

  /** From one value per bit, where any but 0 and false is active. */
  static fromDense(bits: ArrayLike<number | boolean>): SDR {
    const sdr = new SDR(bits.length);
    for (let bit = 0; bit < bits.length; bit++) if (bits[bit]) sdr.push(bit);
    return sdr;
  }

  /** A copy of the active bits, ascending. */
  toArray(): number[] {
    return Array.from(this.indices.subarray(0, this.count));
  }

  toDense(): Uint8Array {
    const bits = new Uint8Array(this.size);
    for (let i = 0; i < this.count; i++) bits[this.indices[i]] = 1;
    return bits;
  }

  has(bit: number): boolean {
    let low = 0;
    let high = this.count;
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.indices[middle] < bit) low = middle + 1;
      else high = middle;
    }
    return low < this.count && this.indices[low] === bit;
  }

  /** How many bits are active in both. */
  overlap(other: SDR): number {
    this.assertSameSize(other);
    let shared = 0;
    for (let i = 0, j = 0; i < this.count && j < other.count;) {
      const difference = this.indices[i] - other.indices[j];
      if (difference === 0) shared++;
      if (difference <= 0) i++;
      if (difference >= 0) j++;
    }
    return shared;
  }

  union(other: SDR): SDR {
    this.assertSameSize(other);
    return new SDR(this.size, [...this.toArray(), ...other.toArray()]);
  }

  intersection(other: SDR): SDR {
    this.assertSameSize(other);
    return new SDR(
      this.size,
      this.toArray().filter((bit) => other.has(bit)),
    );
  }

  clone(): SDR {
    const copy = new SDR(this.size);
    copy.indices = this.indices.slice(0, this.count);
    copy.count = this.count;
    return copy;
  }

  /** @internal */
  clear(): void {
    this.count = 0;
  }

  /** @internal Takes the bits of another SDR of the same size. */
  assign({ indices, count }: SDR): void {
    this.reserve(count);
    for (let i = 0; i < count; i++) this.indices[i] = indices[i];
    this.count = count;
  }

  /** @internal Appends a bit, which must be above all the active ones. */
  push(bit: number): void {
    if (this.count === this.indices.length) this.reserve(this.count + 1);
    this.indices[this.count++] = bit;
  }

  /** @internal Makes room for this many active bits. */
  reserve(count: number): void {
    if (count <= this.indices.length) return;
    const grown = new Uint32Array(Math.max(count, Math.min(this.size, 2 * this.indices.length + 64)));
    grown.set(this.indices);
    this.indices = grown;
  }

  private assertSameSize(other: SDR): void {
    if (other.size !== this.size) {
      throw new InputError(`The SDRs differ in size: ${this.size} and ${other.size} bits.`);
    }
  }
}
