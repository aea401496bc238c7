import { InputError, assertInput, assertInteger, atLocation, withLocation } from '../../common/errors';
import { quote } from '../../common/format';
import { valueAt } from '../../common/key-paths';
import { assertState } from '../../common/saved-state';
import { SDR } from '../sdr';
import { DateEncoder } from './date-encoder';
import {
  type EncodedField,
  BaseEncoder,
  type Encoder,
  type EncoderState,
  MAX_ENCODER_BITS,
  appendRun,
  isMissing,
} from './encoder';
import ENCODERS from './table';

/** Write `EncoderPart<Encoder>` where the encoder may be your own. */
export interface EncoderPart<Kind extends Encoder = BaseEncoder> {
  /** The key of the record that is encoded. Several parts may read the same one. */
  field: string;
  encoder: Kind;
  /** What its bits are called. By default, the field. */
  name?: string;
}

export interface MultiEncoderState {
  parts: { field: string; name?: string; encoder: EncoderState<string, object> }[];
}

const CUSTOM = 'custom';

/** Lets a user's encoder stand where one of the library's does. */
class CustomEncoder extends BaseEncoder {
  constructor(private readonly inner: Encoder) {
    assertInput(typeof inner?.encode === 'function', 'An encoder needs a size and an encode function.');
    super(inner.size, inner.activeBits ?? NaN);
  }

  append(values: ArrayLike<unknown>, at: number, output: SDR, offset: number): void {
    const bits = this.inner.encode(values[at]);
    assertInput(
      bits instanceof SDR || Array.isArray(bits),
      'encode must return an SDR or a list of indices.',
    );
    const checked = new SDR(this.size, bits instanceof SDR ? bits.toArray() : bits);
    for (const bit of checked.toArray()) appendRun(output, offset + bit, 1);
  }

  protected locate(): number {
    throw new InputError("Only the library's own encoders have buckets.");
  }

  save() {
    return this.saveAs(CUSTOM, { size: this.size });
  }
}

/**
 * Encodes a record, by laying the encodings of its fields end to end. A missing field gives no bits. A field's
 * weight in a model is its share of the active bits, so many fields drown each other out.
 *
 * @example
 * ```js
 * import { HashedCategoryEncoder, HashedScalarEncoder, MultiEncoder } from 'htm-lab';
 *
 * const encoder = new MultiEncoder([
 *   { field: 'kw', encoder: new HashedScalarEncoder({ resolution: 1 }) },
 *   { field: 'room', encoder: new HashedCategoryEncoder() },
 * ]);
 * console.log(encoder.encode({ kw: 21.2, room: 'gym' }).count); // 42
 * ```
 */
export class MultiEncoder {
  readonly size: number;
  readonly parts: readonly EncoderPart[];
  /** Where each part's bits lie. A date has an entry for each of its fields. */
  readonly fields: readonly EncodedField[];
  private readonly output: SDR;
  private readonly values: unknown[];

  constructor(given: readonly EncoderPart<Encoder>[]) {
    const parts = given.map(({ encoder, ...part }) => ({
      ...part,
      encoder:
        encoder instanceof BaseEncoder ? encoder : withLocation(part.field, () => new CustomEncoder(encoder)),
    }));
    assertInput(parts.length > 0, 'At least one encoder is needed.');
    const fields: EncodedField[] = [];
    let offset = 0;
    for (const { field, name = field, encoder } of parts) {
      if (encoder instanceof DateEncoder) {
        for (const inner of encoder.fields) {
          fields.push({ ...inner, name: `${name}: ${inner.name}`, offset: offset + inner.offset });
        }
      } else fields.push({ name, offset, width: encoder.size, activeBits: encoder.activeBits });
      offset += encoder.size;
    }
    assertInteger('The number of bits of all encoders', offset, 1, MAX_ENCODER_BITS);
    this.size = offset;
    this.parts = parts;
    this.fields = fields;
    this.output = new SDR(offset);
    this.values = parts.map(() => NaN);
  }

  /** The SDR is reused by the next call. */
  encode(record: Readonly<Record<string, unknown>>): SDR {
    for (let i = 0; i < this.parts.length; i++) this.values[i] = record[this.parts[i].field];
    return this.encodeValues(this.values);
  }

  /** @internal Takes one value for each part. */
  encodeValues(values: readonly unknown[]): SDR {
    const { parts, output } = this;
    output.clear();
    for (let i = 0, offset = 0; i < parts.length; offset += parts[i++].encoder.size) {
      try {
        if (!isMissing(values[i])) parts[i].encoder.append(values, i, output, offset);
      } catch (error) {
        throw atLocation(parts[i].field, error);
      }
    }
    return output;
  }

  /** Of an encoder of your own, only the size is saved. Keep whatever else it needs yourself. */
  save(): MultiEncoderState {
    return {
      parts: this.parts.map(({ field, name = field, encoder }) => ({ field, name, encoder: encoder.save() })),
    };
  }

  /** `custom` gives your own encoders again, each under its part's name, which by default is its field. */
  static restore(state: MultiEncoderState, custom: Readonly<Record<string, Encoder>> = {}): MultiEncoder {
    assertState(Array.isArray(state?.parts), 'encoder');
    return new MultiEncoder(
      state.parts.map((part) => {
        assertState(typeof part?.field === 'string', 'encoder');
        if (part.encoder?.type === CUSTOM) {
          const name = part.name ?? part.field;
          const size = valueAt(part.encoder, ['options', 'size']);
          assertInput(
            Object.hasOwn(custom, name) && custom[name]?.size === size,
            `${quote(name)} had an encoder of your own, of ${size} bits. Pass it to restore again, under that name.`,
          );
          return { ...part, encoder: custom[name] };
        }
        assertState(Object.hasOwn(ENCODERS, part.encoder?.type), 'encoder');
        const Class = ENCODERS[part.encoder.type as keyof typeof ENCODERS].Class;
        return { ...part, encoder: Class.restore(part.encoder as never) };
      }),
    );
  }
}
