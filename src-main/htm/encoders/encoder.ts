import { InputError, assertInput, assertInteger } from '../../common/errors';
import { withDefaults } from '../../common/options';
import { assertState, isCount } from '../../common/saved-state';
import { SDR } from '../sdr';

/** NaN is missing too. */
export type Missing = null | undefined;

export interface EncoderState<Type extends string, Options> {
  type: Type;
  options: Options;
  clippedCount: number;
}

/** A named stretch of an encoding. */
export interface EncodedField {
  name: string;
  offset: number;
  width: number;
  activeBits: number;
}

export const MAX_ENCODER_BITS = 10_000_000;

export function isMissing(value: unknown): value is Missing {
  return value === null || value === undefined || Number.isNaN(value);
}

/**
 * Turns a value into bits, so that similar values share some. Any object of this shape can be a part of a
 * `MultiEncoder`, which never passes it a missing value.
 *
 * @example
 * ```js
 * import { MultiEncoder } from 'htm-lab';
 *
 * const sign = { size: 4, encode: (value) => (value < 0 ? [0, 1] : [2, 3]) };
 * const encoder = new MultiEncoder([
 *   { field: 'x', encoder: sign },
 *   { field: 'y', encoder: sign },
 * ]);
 * console.log(encoder.encode({ x: -5, y: 8 }).toArray().join(' ')); // 0 1 6 7
 * ```
 */
export interface Encoder<Value = unknown> {
  /** Bits in all. */
  readonly size: number;
  /** How many bits a value turns on. It is only reported, in `MultiEncoder.fields`. */
  readonly activeBits?: number;
  /** The active bits: an SDR, or their indices in any order. */
  encode(value: Value): SDR | readonly number[];
}

/** What the library's own encoders share. A missing value gives no bits and no bucket. */
export abstract class BaseEncoder<Value = unknown> implements Encoder<Value> {
  /** How many encoded values lay outside the range, and were given the bits of its nearest end. */
  clippedCount = 0;
  private readonly output: SDR;
  private readonly given: Value[] = [];

  constructor(
    readonly size: number,
    /** How many bits a value turns on. */
    readonly activeBits: number,
  ) {
    assertInteger('The number of bits of an encoder', size, 1, MAX_ENCODER_BITS);
    this.output = new SDR(size);
  }

  /** The SDR is reused by the next call. */
  encode(value: Value | Missing): SDR {
    this.output.clear();
    if (isMissing(value)) return this.output;
    this.given[0] = value;
    this.append(this.given, 0, this.output, 0);
    return this.output;
  }

  /** A number shared by exactly the values that `encode` would now give the same bits. It changes nothing. */
  bucket(value: Value | Missing): number | null {
    if (isMissing(value)) return null;
    this.given[0] = value;
    return this.locate(this.given, 0);
  }

  abstract save(): EncoderState<string, object>;

  /**
   * @internal Adds the bits of `values[at]`, moved up by `offset`, to an SDR whose bits are all below that. The value
   * comes in a list because V8 allocates a box for each fraction that is passed on its own.
   */
  abstract append(values: ArrayLike<Value>, at: number, output: SDR, offset: number): void;

  protected abstract locate(values: ArrayLike<Value>, at: number): number;

  protected saveAs<Type extends string, Options>(type: Type, options: Options): EncoderState<Type, Options> {
    return { type, options: structuredClone(options), clippedCount: this.clippedCount };
  }
}

/** The Go port's spellings, beside our own names with a capital. */
const SPELLINGS = { Width: 'w', MinVal: 'minval', MaxVal: 'maxval' };
const NO_NAME = 'Name the part of a MultiEncoder instead.';
const NO_LOG = 'Encoders print nothing.';
const UNSUPPORTED = { name: NO_NAME, Name: NO_NAME, verbosity: NO_LOG, Verbosity: NO_LOG };

/** Options that come from a saved state. Release 1.0.0 stored unknown ones too, and they had no effect. */
const savedOptions = new WeakSet<object>();

/** Fills in an encoder's defaults, takes other libraries' spellings, and warns of unknown options. */
export function encoderOptions<Defaults extends object, Options extends object>(
  owner: string,
  defaults: Defaults,
  options: Options,
  withoutDefault: readonly string[] = [],
  spellings: Record<string, string> = SPELLINGS,
): Options & Defaults {
  const known = [...Object.keys(defaults), ...withoutDefault];
  if (savedOptions.has(options)) {
    const kept = Object.entries(options).filter(([name]) => known.includes(name));
    return withDefaults(defaults, Object.fromEntries(kept) as Options);
  }
  const aliases = Object.fromEntries([
    ...known.map((name) => [name[0].toUpperCase() + name.slice(1), name]),
    ...Object.entries(spellings).filter(([, name]) => known.includes(name)),
  ]);
  return withDefaults(defaults, options, { owner, withoutDefault, aliases, unsupported: UNSUPPORTED });
}

/** The part of `restore` that all encoders share. */
export function rebuild<Options, Built extends BaseEncoder>(
  Class: new (options: Options) => Built,
  state: EncoderState<string, Options>,
): Built {
  assertState(typeof state?.options === 'object' && state.options !== null, 'encoder');
  const options = { ...state.options };
  savedOptions.add(options);
  const encoder = new Class(options);
  assertState(encoder.save().type === state.type, 'encoder');
  assertState(isCount(state.clippedCount), 'encoder');
  encoder.clippedCount = state.clippedCount;
  return encoder;
}

const notNumeric = (value: unknown) => new InputError(`Expected a number to encode, not "${String(value)}".`);

/** Short enough for V8 always to inline it. */
export function assertNumeric(value: unknown): asserts value is number {
  if (typeof value !== 'number') throw notNumeric(value);
}

export function assertPositive(name: string, value: number): void {
  assertInput(Number.isFinite(value) && value > 0, `${name} must be a number above 0, not ${value}.`);
}

/** NuPIC's rules for `w`: a run of bits needs a centre, and a short one is easily mistaken for another. */
export function assertRunWidth(w: number, forced: boolean): void {
  assertInteger('w', w, 1, MAX_ENCODER_BITS);
  assertInput(w % 2 === 1, `w must be odd, not ${w}.`);
  assertInput(forced || w >= 21, `w must be at least 21, not ${w}. Set "forced" to allow fewer active bits.`);
}

/** Turns on `length` bits from `first` upward. */
export function appendRun(output: SDR, first: number, length: number): void {
  const start = output.count;
  output.reserve(start + length);
  const indices = output.indices;
  for (let i = 0; i < length; i++) indices[start + i] = first + i;
  output.count = start + length;
}

/** A number that is not known yet is NaN in memory, and null when saved. */
export function saveOptional(value: number): number | null {
  return Number.isNaN(value) ? null : value;
}

export function restoreOptional(saved: number | null): number {
  assertState(saved === null || Number.isFinite(saved), 'encoder');
  return saved ?? NaN;
}
