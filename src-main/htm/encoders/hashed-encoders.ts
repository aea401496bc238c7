import { assertInteger } from '../../common/errors';
import { asinh } from '../../common/portable-math';
import { deriveSeed, hash32 } from '../random';
import type { SDR } from '../sdr';
import { bounded } from './adaptive-scalar-encoder';
import { differenceFrom } from './delta-encoder';
import {
  BaseEncoder,
  type EncoderState,
  assertNumeric,
  assertPositive,
  encoderOptions,
  rebuild,
  restoreOptional,
  saveOptional,
} from './encoder';

export interface HashedCategoryEncoderOptions {
  /** Bits in all. Default 400. */
  n?: number;
  /** Active bits. Default 21. */
  w?: number;
  seed?: number;
}

export interface HashedScalarEncoderOptions extends HashedCategoryEncoderOptions {
  /** Values this far apart differ by one bit. */
  resolution: number;
}

export interface ChangeEncoderOptions extends HashedCategoryEncoderOptions {
  /** The size of an ordinary change. Smaller ones are encoded linearly, larger ones logarithmically. */
  scale: number;
  /** The step in asinh(change / scale) that moves one bit. Default 0.1. */
  resolution?: number;
}

export type HashedScalarEncoderState = EncoderState<'hashed', HashedScalarEncoderOptions>;
export type HashedCategoryEncoderState = EncoderState<'hashedCategory', HashedCategoryEncoderOptions>;
export interface ChangeEncoderState extends EncoderState<'change', ChangeEncoderOptions> {
  previous: number | null;
}

const DEFAULTS = { n: 400, w: 21, seed: 0 };
const CHANGE_DEFAULTS = { ...DEFAULTS, resolution: 0.1 };
const TWO_TO_32 = 0x1_0000_0000;
/** Whole numbers are exact up to here. */
const LAST_BUCKET = 2 ** 52;

/**
 * The bits are cut into `w` stripes, and a hash picks one bit in each, so exactly `w` are active, in order. From
 * one bucket to the next, one stripe picks anew. Buckets `w` or more apart share about w² / n bits, by chance.
 */
abstract class StripedEncoder<Value> extends BaseEncoder<Value> {
  private readonly stripeStarts: Uint32Array;
  private readonly salt: number;

  constructor({ n, w, seed }: typeof DEFAULTS) {
    assertInteger('w', w, 1);
    assertInteger('n', n, 2 * w);
    assertInteger('seed', seed, 0);
    super(n, w);
    this.stripeStarts = Uint32Array.from({ length: w + 1 }, (_, stripe) => Math.floor((stripe * n) / w));
    this.salt = deriveSeed(seed, 'stripes');
  }

  /** @internal */
  append(values: ArrayLike<Value>, at: number, output: SDR, offset: number): void {
    const { stripeStarts, activeBits } = this;
    const bucket = this.locate(values, at);
    const movedStripes = ((bucket % activeBits) + activeBits) % activeBits;
    const lap = (bucket - movedStripes) / activeBits;
    const thisLap = this.hashLap(lap);
    const nextLap = this.hashLap(lap + 1);
    const start = output.count;
    output.reserve(start + activeBits);
    const indices = output.indices;
    for (let stripe = 0; stripe < activeBits; stripe++) {
      const hash = hash32((stripe < movedStripes ? nextLap : thisLap) ^ Math.imul(stripe, 0x9e3779b9));
      const width = stripeStarts[stripe + 1] - stripeStarts[stripe];
      indices[start + stripe] = offset + stripeStarts[stripe] + ((hash >>> 1) % width);
    }
    output.count = start + activeBits;
  }

  private hashLap(lap: number): number {
    return hash32(hash32(this.salt ^ Math.floor(lap / TWO_TO_32)) ^ lap) | 0;
  }
}

function bucketOf(value: number, resolution: number): number {
  return Math.max(-LAST_BUCKET, Math.min(LAST_BUCKET, Math.floor(value / resolution + 0.5)));
}

/**
 * Encodes any number, with no range to choose and no state. A step costs O(w). Distant values share a few bits by
 * chance, and no bound on that is guaranteed (Purdy, "Encoding Data for HTM Systems", 2016).
 *
 * @example
 * ```js
 * import { HashedScalarEncoder } from 'htm-lab';
 *
 * const encoder = new HashedScalarEncoder({ resolution: 1 });
 * const first = encoder.encode(1000000).clone();
 * console.log(first.overlap(encoder.encode(1000002))); // 19
 * ```
 */
export class HashedScalarEncoder extends StripedEncoder<number> {
  readonly options: Readonly<Required<HashedScalarEncoderOptions>>;

  constructor(options: HashedScalarEncoderOptions) {
    const filled = encoderOptions('HashedScalarEncoder', DEFAULTS, options, ['resolution']);
    assertPositive('resolution', filled.resolution);
    super(filled);
    this.options = filled;
  }

  protected locate(values: ArrayLike<number>, at: number): number {
    const value = values[at];
    assertNumeric(value);
    return bucketOf(value, this.options.resolution);
  }

  save(): HashedScalarEncoderState {
    return this.saveAs('hashed', this.options);
  }

  static restore(state: HashedScalarEncoderState): HashedScalarEncoder {
    return rebuild(HashedScalarEncoder, state);
  }
}

/**
 * Encodes the change from the last value that was present, compressed by asinh so that a jump of any size fits
 * and small changes stay distinct. A step costs O(w). It says nothing of the level.
 *
 * @example
 * ```js
 * import { ChangeEncoder } from 'htm-lab';
 *
 * const encoder = new ChangeEncoder({ scale: 1 });
 * const [, rise, , sameRise] = [1, 4, 900, 903].map((value) => encoder.encode(value).clone());
 * console.log(rise.overlap(sameRise)); // 21
 * ```
 */
export class ChangeEncoder extends StripedEncoder<number> {
  readonly options: Readonly<Required<ChangeEncoderOptions>>;
  private previous = NaN;

  constructor(options: ChangeEncoderOptions) {
    const filled = encoderOptions('ChangeEncoder', CHANGE_DEFAULTS, options, ['scale']);
    assertPositive('scale', filled.scale);
    assertPositive('resolution', filled.resolution);
    super(filled);
    this.options = filled;
  }

  /** @internal */
  override append(values: ArrayLike<number>, at: number, output: SDR, offset: number): void {
    super.append(values, at, output, offset);
    this.previous = bounded(values[at]);
  }

  protected locate(values: ArrayLike<number>, at: number): number {
    const value = values[at];
    assertNumeric(value);
    const { scale, resolution } = this.options;
    return bucketOf(asinh(differenceFrom(this.previous, value) / scale), resolution);
  }

  save(): ChangeEncoderState {
    return { ...this.saveAs('change', this.options), previous: saveOptional(this.previous) };
  }

  static restore(state: ChangeEncoderState): ChangeEncoder {
    const encoder = rebuild(ChangeEncoder, state);
    encoder.previous = restoreOptional(state.previous);
    return encoder;
  }
}

/**
 * Gives each text its own random bits, so categories need no list and may first appear late. A step costs O(w)
 * and the text's length. Different categories share a few bits by chance.
 *
 * @example
 * ```js
 * import { HashedCategoryEncoder } from 'htm-lab';
 *
 * const encoder = new HashedCategoryEncoder();
 * const cat = encoder.encode('cat').clone();
 * console.log(cat.overlap(encoder.encode('cat'))); // 21
 * console.log(cat.overlap(encoder.encode('cats')) < 5); // true
 * ```
 */
export class HashedCategoryEncoder extends StripedEncoder<string | number> {
  readonly options: Readonly<Required<HashedCategoryEncoderOptions>>;

  constructor(options: HashedCategoryEncoderOptions = {}) {
    const filled = encoderOptions('HashedCategoryEncoder', DEFAULTS, options);
    super(filled);
    this.options = filled;
  }

  protected locate(values: ArrayLike<string | number>, at: number): number {
    return deriveSeed(this.options.seed, String(values[at])) * this.activeBits;
  }

  save(): HashedCategoryEncoderState {
    return this.saveAs('hashedCategory', this.options);
  }

  static restore(state: HashedCategoryEncoderState): HashedCategoryEncoder {
    return rebuild(HashedCategoryEncoder, state);
  }
}
