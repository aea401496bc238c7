import { InputError, assertInput, assertInteger } from '../../common/errors';
import { Random } from '../random';
import type { SDR } from '../sdr';
import { bounded } from './adaptive-scalar-encoder';
import {
  BaseEncoder,
  type EncoderState,
  assertNumeric,
  assertPositive,
  assertRunWidth,
  encoderOptions,
  rebuild,
  restoreOptional,
  saveOptional,
} from './encoder';

export interface RandomDistributedScalarEncoderOptions {
  /** Values this far apart differ by one bit. */
  resolution: number;
  /** Active bits; odd. Default 21. */
  w?: number;
  /** Bits in all; above 6 × `w`. Default 400. */
  n?: number;
  /** The value of the middle bucket. By default, the first value encoded. */
  offset?: number;
  /** Values beyond the buckets are clipped. Default 1000. */
  maxBuckets?: number;
  seed?: number;
}

export interface RandomDistributedScalarEncoderState extends EncoderState<
  'rdse',
  RandomDistributedScalarEncoderOptions
> {
  offset: number | null;
}

const DEFAULTS = { w: 21, n: 400, maxBuckets: 1000, seed: 42 };
/** The most bits that buckets `w` or more apart may share. */
const MAX_OVERLAP = 2;

/**
 * NuPIC's encoder for numbers of unknown range. Buckets d apart share exactly w − d bits, and at most two once d
 * reaches w. All buckets are laid out at the start, so settings that leave no room are refused at once, and a step
 * costs O(w). Its range is `maxBuckets` resolutions (Purdy, "Encoding Data for HTM Systems", 2016).
 *
 * @example
 * ```js
 * import { RandomDistributedScalarEncoder } from 'htm-lab';
 *
 * const encoder = new RandomDistributedScalarEncoder({ resolution: 0.5 });
 * const first = encoder.encode(20).clone();
 * console.log(first.overlap(encoder.encode(21))); // 19
 * ```
 */
export class RandomDistributedScalarEncoder extends BaseEncoder<number> {
  readonly options: Readonly<RandomDistributedScalarEncoderOptions & typeof DEFAULTS>;
  /** Bucket b owns the `w` entries from b on. */
  private readonly chain: Uint32Array;
  /** Each bucket's bits in order, filled in on first use. */
  private readonly sorted: (Uint32Array | undefined)[];
  private centre: number;

  constructor(options: RandomDistributedScalarEncoderOptions) {
    const filled = encoderOptions('RandomDistributedScalarEncoder', DEFAULTS, options, [
      'resolution',
      'offset',
    ]);
    assertPositive('resolution', filled.resolution);
    assertRunWidth(filled.w, true);
    assertInteger('w', filled.w, 1, 501);
    assertInteger('n', filled.n, 6 * filled.w + 1, 100_000);
    assertInteger('maxBuckets', filled.maxBuckets, 2, 10_000);
    assertInteger('seed', filled.seed, 0);
    assertInput(Number.isFinite(filled.offset ?? 0), `offset must be a number, not ${filled.offset}.`);
    super(filled.n, filled.w);
    this.options = filled;
    this.centre = filled.offset ?? NaN;
    this.chain = layChain(filled);
    this.sorted = Array.from({ length: filled.maxBuckets });
  }

  /** @internal */
  append(values: ArrayLike<number>, at: number, output: SDR, offset: number): void {
    const unclipped = this.unclippedBucket(values, at);
    const bucket = this.clip(unclipped);
    if (Number.isNaN(this.centre)) this.centre = bounded(values[at]);
    else if (bucket !== unclipped) this.clippedCount++;
    const bits = (this.sorted[bucket] ??= this.chain.slice(bucket, bucket + this.activeBits).sort());
    const start = output.count;
    output.reserve(start + bits.length);
    const indices = output.indices;
    for (let i = 0; i < bits.length; i++) indices[start + i] = offset + bits[i];
    output.count = start + bits.length;
  }

  protected locate(values: ArrayLike<number>, at: number): number {
    return this.clip(this.unclippedBucket(values, at));
  }

  save(): RandomDistributedScalarEncoderState {
    return { ...this.saveAs('rdse', this.options), offset: saveOptional(this.centre) };
  }

  static restore(state: RandomDistributedScalarEncoderState): RandomDistributedScalarEncoder {
    const encoder = rebuild(RandomDistributedScalarEncoder, state);
    encoder.centre = restoreOptional(state.offset);
    return encoder;
  }

  private clip(bucket: number): number {
    return Math.max(0, Math.min(this.options.maxBuckets - 1, bucket));
  }

  private unclippedBucket(values: ArrayLike<number>, at: number): number {
    const value = values[at];
    assertNumeric(value);
    const steps = Number.isNaN(this.centre) ? 0 : (value - this.centre) / this.options.resolution;
    // Halves round away from zero, as in Python 2.
    return (this.options.maxBuckets >> 1) + Math.sign(steps) * Math.round(Math.abs(steps));
  }
}

/** Lengthens the chain bit by bit, trying the bits in random order until one keeps the overlap guarantees. */
function layChain({ n, w, maxBuckets, seed }: typeof DEFAULTS): Uint32Array {
  const random = new Random(seed);
  const chain = new Uint32Array(maxBuckets + w - 1);
  const candidates = new Uint32Array(n).map((_, bit) => bit);
  // Each bit's places in the chain, as a list from the latest back.
  const latestPlace = new Int32Array(n).fill(-1);
  const earlierPlace = new Int32Array(chain.length);
  // How many bits each earlier bucket shares with the bucket being completed.
  const overlaps = new Int16Array(chain.length);

  const countEarlierUses = (place: number, change: number) => {
    for (let use = earlierPlace[place]; use >= 0; use = earlierPlace[use]) {
      for (let bucket = Math.max(0, use - w + 1); bucket <= use; bucket++) overlaps[bucket] += change;
    }
  };
  const fits = (bit: number, place: number) => {
    for (let use = latestPlace[bit]; use >= 0; use = earlierPlace[use]) {
      if (place - use < 2 * w) return false;
      for (let bucket = Math.max(0, use - w + 1); bucket <= use; bucket++) {
        if (overlaps[bucket] >= MAX_OVERLAP) return false;
      }
    }
    return true;
  };
  const draw = (place: number) => {
    for (let tried = 0; tried < n; tried++) {
      const pick = tried + random.below(n - tried);
      const bit = candidates[pick];
      candidates[pick] = candidates[tried];
      candidates[tried] = bit;
      if (fits(bit, place)) return bit;
    }
    throw new InputError(
      `${n} bits with ${w} active can keep only ${place - w + 1} of ${maxBuckets} buckets apart. ` +
        'Raise n, lower w or maxBuckets, or use the hashed encoder.',
    );
  };

  for (let place = 0; place < chain.length; place++) {
    if (place >= w) countEarlierUses(place - w, -1);
    const bit = (chain[place] = draw(place));
    earlierPlace[place] = latestPlace[bit];
    latestPlace[bit] = place;
    countEarlierUses(place, 1);
  }
  return chain;
}
