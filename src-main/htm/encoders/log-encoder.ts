import { log } from '../../common/portable-math';
import type { SDR } from '../sdr';
import { BaseEncoder, type EncoderState, assertNumeric, encoderOptions, rebuild } from './encoder';
import { ScalarEncoder, type ScalarEncoderOptions, assertRange } from './scalar-encoder';

/** `radius` and `resolution` are in decades. The range is 1e-7 to 10,000 unless given; values are clipped to it. */
export type LogEncoderOptions = Partial<Omit<ScalarEncoderOptions, 'periodic' | 'clipInput'>>;
export type LogEncoderState = EncoderState<'log', LogEncoderOptions>;

const SMALLEST = 1e-7;
const DEFAULTS = { w: 21, minval: SMALLEST, maxval: 10_000, forced: false };

/**
 * A scalar encoder on a logarithmic scale, for amounts where ratios matter more than differences. A step costs
 * O(w). It cannot tell zero and negative values from the smallest positive one.
 *
 * @example
 * ```js
 * import { LogEncoder } from 'htm-lab';
 *
 * const encoder = new LogEncoder({ minval: 1, maxval: 10000, resolution: 0.1 });
 * const first = encoder.encode(10).clone();
 * console.log(first.overlap(encoder.encode(100))); // 11
 * ```
 */
export class LogEncoder extends BaseEncoder<number> {
  readonly options: Readonly<LogEncoderOptions & typeof DEFAULTS>;
  private readonly decades: ScalarEncoder;
  private readonly scaled = new Float64Array(1);

  constructor(options: LogEncoderOptions) {
    const filled = encoderOptions('LogEncoder', DEFAULTS, options, ['n', 'radius', 'resolution', 'periodic']);
    filled.minval = Math.max(filled.minval, SMALLEST);
    assertRange(filled.minval, filled.maxval);
    const range = { minval: log10(filled.minval), maxval: log10(filled.maxval) };
    const decades = new ScalarEncoder({ ...filled, ...range, clipInput: true });
    super(decades.size, filled.w);
    this.options = filled;
    this.decades = decades;
  }

  /** @internal */
  append(values: ArrayLike<number>, at: number, output: SDR, offset: number): void {
    const value = values[at];
    this.scaled[0] = this.toDecades(value);
    this.decades.append(this.scaled, 0, output, offset);
    if (value < this.options.minval || value > this.options.maxval) this.clippedCount++;
  }

  protected locate(values: ArrayLike<number>, at: number): number {
    return this.decades.bucket(this.toDecades(values[at])) as number;
  }

  save(): LogEncoderState {
    return this.saveAs('log', this.options);
  }

  static restore(state: LogEncoderState): LogEncoder {
    return rebuild(LogEncoder, state);
  }

  private toDecades(value: number): number {
    assertNumeric(value);
    return log10(Math.min(this.options.maxval, Math.max(this.options.minval, value)));
  }
}

/** Exact on powers of ten, where an error in the last bit would change the encoder's size. */
function log10(value: number): number {
  const decades = log(value) / Math.LN10;
  const whole = Math.round(decades);
  return Math.abs(decades - whole) < 1e-13 ? whole : decades;
}
