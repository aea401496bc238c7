import { InputError } from '../../common/errors';
import type { SDR } from '../sdr';
import {
  type AdaptiveScalarEncoderOptions,
  type AdaptiveState,
  WideningEncoder,
  bounded,
} from './adaptive-scalar-encoder';
import { type Missing, isMissing, rebuild, restoreOptional, saveOptional } from './encoder';

export interface DeltaEncoderState extends AdaptiveState<'delta'> {
  previous: number | null;
}

/**
 * An adaptive encoder of the difference from the previous value; the first difference is 0. A step costs O(w).
 * It has the adaptive encoder's weakness, which `ChangeEncoder` does not. On its own it refuses a missing value,
 * as NuPIC's does; within a `MultiEncoder` that gives no bits.
 *
 * @example
 * ```js
 * import { DeltaEncoder } from 'htm-lab';
 *
 * const encoder = new DeltaEncoder({ n: 200, minval: -10, maxval: 10 });
 * const [, rise, , sameRise] = [1, 4, 2, 5].map((value) => encoder.encode(value).clone());
 * console.log(rise.overlap(sameRise)); // 21
 * ```
 */
export class DeltaEncoder extends WideningEncoder {
  private previous = NaN;

  constructor(options: AdaptiveScalarEncoderOptions) {
    super('DeltaEncoder', options);
  }

  override encode(value: number | Missing): SDR {
    if (isMissing(value)) throw new InputError('The delta encoder cannot encode a missing value.');
    return super.encode(value);
  }

  /** @internal */
  override append(values: ArrayLike<number>, at: number, output: SDR, offset: number): void {
    super.append(values, at, output, offset);
    this.previous = bounded(values[at]);
  }

  protected numberFor(value: number): number {
    return differenceFrom(this.previous, value);
  }

  save(): DeltaEncoderState {
    return { ...this.saveRange('delta'), previous: saveOptional(this.previous) };
  }

  static restore(state: DeltaEncoderState): DeltaEncoder {
    const encoder = rebuild(DeltaEncoder, state).restoreRange(state);
    encoder.previous = restoreOptional(state.previous);
    return encoder;
  }
}

export function differenceFrom(previous: number, value: number): number {
  return Number.isNaN(previous) ? 0 : bounded(value) - previous;
}
