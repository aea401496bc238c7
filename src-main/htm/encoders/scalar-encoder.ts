import { InputError, assertInput, assertInteger } from '../../common/errors';
import type { SDR } from '../sdr';
import {
  BaseEncoder,
  type EncoderState,
  appendRun,
  assertNumeric,
  assertPositive,
  assertRunWidth,
  encoderOptions,
  rebuild,
} from './encoder';

/** Give exactly one of `n`, `radius` and `resolution`. */
export interface ScalarEncoderOptions {
  minval: number;
  maxval: number;
  /** Active bits; odd. Default 21. */
  w?: number;
  /** Bits in all. */
  n?: number;
  /** Values this far apart share no bits. */
  radius?: number;
  /** Values this far apart differ by one bit. */
  resolution?: number;
  /** The range wraps around, and leaves out `maxval`. */
  periodic?: boolean;
  /** Gives a value outside the range the bits of the nearest end, instead of refusing it. Not when periodic. */
  clipInput?: boolean;
  /** Allows `w` below 21. */
  forced?: boolean;
}

export type ScalarEncoderState = EncoderState<'scalar', ScalarEncoderOptions>;

const RANGE_OPTIONS = ['minval', 'maxval', 'n', 'radius', 'resolution'];
const DEFAULTS = { w: 21, periodic: false, clipInput: false, forced: false };

/**
 * A run of `w` bits that slides along a known range, or around a circle. A step costs O(w). It needs the range in
 * advance, and grows with it (Purdy, "Encoding Data for HTM Systems", 2016).
 *
 * @example
 * ```js
 * import { ScalarEncoder } from 'htm-lab';
 *
 * const encoder = new ScalarEncoder({ minval: 0, maxval: 100, resolution: 1 });
 * const first = encoder.encode(50).clone();
 * console.log(first.overlap(encoder.encode(53))); // 18
 * ```
 */
export class ScalarEncoder extends BaseEncoder<number> {
  readonly options: Readonly<ScalarEncoderOptions & typeof DEFAULTS>;
  readonly resolution: number;
  readonly radius: number;

  constructor(options: ScalarEncoderOptions) {
    const filled = encoderOptions('ScalarEncoder', DEFAULTS, options, RANGE_OPTIONS);
    const { size, resolution, radius } = layOut(filled);
    super(size, filled.w);
    this.options = filled;
    this.resolution = resolution;
    this.radius = radius;
  }

  /** @internal */
  append(values: ArrayLike<number>, at: number, output: SDR, offset: number): void {
    const value = values[at];
    const { w, periodic, minval, maxval } = this.options;
    const bucket = this.locate(values, at);
    if (value < minval || value > maxval) this.clippedCount++;
    const first = periodic ? (bucket - (w - 1) / 2 + this.size) % this.size : bucket;
    const wrapped = Math.max(0, first + w - this.size);
    appendRun(output, offset, wrapped);
    appendRun(output, offset + first, w - wrapped);
  }

  /** The first active bit; when periodic, the centre one. */
  protected locate(values: ArrayLike<number>, at: number): number {
    const value = values[at];
    assertNumeric(value);
    const { minval, maxval, periodic, clipInput } = this.options;
    const outside = value < minval || (periodic ? value >= maxval : value > maxval);
    if (outside && (periodic || !clipInput)) {
      const range = `${minval} to ${periodic ? 'below ' : ''}${maxval}`;
      throw new InputError(`${value} is outside the encoder's range, ${range}.`);
    }
    if (!periodic) return nearestBucket(value, minval, maxval, this.resolution);
    return Math.min(this.size - 1, Math.floor(((value - minval) * this.size) / (maxval - minval)));
  }

  save(): ScalarEncoderState {
    return this.saveAs('scalar', this.options);
  }

  static restore(state: ScalarEncoderState): ScalarEncoder {
    return rebuild(ScalarEncoder, state);
  }
}

export function nearestBucket(value: number, minval: number, maxval: number, resolution: number): number {
  const clipped = Math.min(maxval, Math.max(minval, value));
  return Math.floor((clipped - minval + resolution / 2) / resolution);
}

export function assertRange(minval: number, maxval: number): void {
  assertInput(
    Number.isFinite(maxval - minval) && minval < maxval,
    `minval (${minval}) must be a number below maxval (${maxval}).`,
  );
}

function layOut(options: ScalarEncoderOptions & typeof DEFAULTS) {
  const { w, n, minval, maxval, periodic } = options;
  assertRunWidth(w, options.forced);
  assertRange(minval, maxval);
  const given = (['n', 'radius', 'resolution'] as const).filter((name) => options[name] !== undefined);
  assertInput(given.length === 1, 'Give exactly one of n, radius and resolution.');
  const span = maxval - minval;
  if (n !== undefined) {
    assertInteger('n', n, w + 1);
    const resolution = span / (periodic ? n : n - w);
    assertPositive('The resolution', resolution);
    return { size: n, resolution, radius: w * resolution };
  }
  const spacing = options.radius ?? options.resolution ?? NaN;
  assertPositive(given[0], spacing);
  const resolution = options.resolution ?? spacing / w;
  const radius = options.radius ?? spacing * w;
  // This order of operations is NuPIC's; another rounds to a different size now and then.
  const size = Math.ceil(periodic ? w * (span / radius) : w * ((span + resolution) / radius) + (w - 1));
  assertInput(size > w, `${given[0]} ${spacing} is so wide that every value would get the same bits.`);
  return { size, resolution, radius };
}
