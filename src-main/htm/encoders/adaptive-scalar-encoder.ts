import { assertInput, assertInteger } from '../../common/errors';
import { assertState } from '../../common/saved-state';
import type { SDR } from '../sdr';
import {
  BaseEncoder,
  type EncoderState,
  appendRun,
  assertNumeric,
  assertRunWidth,
  encoderOptions,
  rebuild,
} from './encoder';
import { assertRange, nearestBucket } from './scalar-encoder';

export interface AdaptiveScalarEncoderOptions {
  /** Bits in all. */
  n: number;
  /** Active bits; odd. Default 21. */
  w?: number;
  /** The range to start with. Without one, the first value x gives x to x + 1. */
  minval?: number;
  maxval?: number;
  /** Allows `w` below 21. */
  forced?: boolean;
}

export interface AdaptiveState<Type extends string> extends EncoderState<Type, AdaptiveScalarEncoderOptions> {
  range: [number, number] | null;
  learning: boolean;
  unlearned: number[];
}

const DEFAULTS = { w: 21, forced: false };
/** NuPIC widens the range over its last 300 values, the current one among them. */
const MAX_UNLEARNED = 299;
/** Keeps the width of the range finite. */
const LARGEST = 1e300;

/** What the adaptive and delta encoders share: a run of bits on a range that widens to hold each number. */
export abstract class WideningEncoder extends BaseEncoder<number> {
  readonly options: Readonly<AdaptiveScalarEncoderOptions & typeof DEFAULTS>;
  /** While off, values are clipped. The latest of them widen the range once it is on again. */
  learning = true;
  private low = NaN;
  private high = NaN;
  private unlearned: number[] = [];

  constructor(owner: string, options: AdaptiveScalarEncoderOptions) {
    const filled = encoderOptions(owner, DEFAULTS, options, ['n', 'minval', 'maxval', 'periodic']);
    assertInput(!('periodic' in filled && filled.periodic), 'A range that widens cannot be periodic.');
    assertRunWidth(filled.w, filled.forced);
    assertInteger('n', filled.n, filled.w + 1);
    super(filled.n, filled.w);
    this.options = filled;
    if (filled.minval === undefined && filled.maxval === undefined) return;
    this.low = filled.minval ?? NaN;
    this.high = filled.maxval ?? NaN;
    assertRange(this.low, this.high);
  }

  /** Null until there is one. */
  get range(): [number, number] | null {
    return Number.isNaN(this.low) ? null : [this.low, this.high];
  }

  /** @internal */
  append(values: ArrayLike<number>, at: number, output: SDR, offset: number): void {
    const number = this.boundedNumber(values[at]);
    if (Number.isNaN(this.low)) {
      this.low = number;
      this.high = number + Math.max(1, Math.abs(number) * 1e-9);
    }
    if (this.learning) {
      this.low = lowest(this.unlearned, Math.min(this.low, number));
      this.high = highest(this.unlearned, Math.max(this.high, number));
      if (this.unlearned.length > 0) this.unlearned = [];
    } else {
      if (this.unlearned.push(number) > MAX_UNLEARNED) this.unlearned.shift();
      if (number < this.low || number > this.high) this.clippedCount++;
    }
    appendRun(output, offset + this.bucketWithin(number, this.low, this.high), this.activeBits);
  }

  protected locate(values: ArrayLike<number>, at: number): number {
    const number = this.boundedNumber(values[at]);
    if (Number.isNaN(this.low)) return 0;
    if (!this.learning) return this.bucketWithin(number, this.low, this.high);
    const low = lowest(this.unlearned, Math.min(this.low, number));
    return this.bucketWithin(number, low, highest(this.unlearned, Math.max(this.high, number)));
  }

  /** The number that is placed on the range for a value. */
  protected abstract numberFor(value: number): number;

  protected saveRange<Type extends string>(type: Type): AdaptiveState<Type> {
    const { range, learning, unlearned } = this;
    return { ...this.saveAs(type, this.options), range, learning, unlearned: [...unlearned] };
  }

  protected restoreRange({ range, learning, unlearned }: AdaptiveState<string>): this {
    assertState(typeof learning === 'boolean' && (range === null || Array.isArray(range)), 'encoder');
    assertState(Array.isArray(unlearned) && unlearned.every(Number.isFinite), 'encoder');
    if (range) assertRange(...range);
    [this.low, this.high] = range ?? [NaN, NaN];
    this.learning = learning;
    this.unlearned = unlearned.slice(-MAX_UNLEARNED);
    return this;
  }

  private boundedNumber(value: number): number {
    assertNumeric(value);
    return bounded(this.numberFor(value));
  }

  private bucketWithin(number: number, low: number, high: number): number {
    const last = this.size - this.activeBits;
    const resolution = Math.max(Number.MIN_VALUE, (high - low) / last);
    return Math.min(last, nearestBucket(number, low, high, resolution));
  }
}

/**
 * A scalar encoder whose range widens to hold every value so far, and never shrinks. A step costs O(w). Each
 * widening changes what the bits mean, so a model must relearn, and one outlier coarsens it for good.
 *
 * @example
 * ```js
 * import { AdaptiveScalarEncoder } from 'htm-lab';
 *
 * const encoder = new AdaptiveScalarEncoder({ n: 200 });
 * for (const value of [5, 40, -3]) encoder.encode(value);
 * console.log(encoder.range.join(' to ')); // -3 to 40
 * ```
 */
export class AdaptiveScalarEncoder extends WideningEncoder {
  constructor(options: AdaptiveScalarEncoderOptions) {
    super('AdaptiveScalarEncoder', options);
  }

  protected numberFor(value: number): number {
    return value;
  }

  save(): AdaptiveState<'adaptive'> {
    return this.saveRange('adaptive');
  }

  static restore(state: AdaptiveState<'adaptive'>): AdaptiveScalarEncoder {
    return rebuild(AdaptiveScalarEncoder, state).restoreRange(state);
  }
}

export function bounded(value: number): number {
  return Math.min(LARGEST, Math.max(-LARGEST, value));
}

function lowest(values: readonly number[], start: number): number {
  return values.length === 0 ? start : Math.min(start, ...values);
}

function highest(values: readonly number[], start: number): number {
  return values.length === 0 ? start : Math.max(start, ...values);
}
