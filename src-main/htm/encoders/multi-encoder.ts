import { assertInput, assertInteger, atLocation } from '../../common/errors';
import { SDR } from '../sdr';
import { DateEncoder } from './date-encoder';
import {
  type EncodedField,
  type BaseEncoder,
  type EncoderState,
  MAX_ENCODER_BITS,
  assertIntact,
  isMissing,
} from './encoder';
import ENCODERS from './table';

export interface EncoderPart {
  /** The key of the record that is encoded. Several parts may read the same one. */
  field: string;
  encoder: BaseEncoder;
  /** What its bits are called. By default, the field. */
  name?: string;
}

export interface MultiEncoderState {
  parts: { field: string; name?: string; encoder: EncoderState<string, object> }[];
}

/**
 * Encodes a record, by laying the encodings of its fields end to end. A missing field gives no bits. A field's
 * weight in a model is its share of the active bits, so many fields drown each other out.
 */
export class MultiEncoder {
  readonly size: number;
  readonly parts: readonly EncoderPart[];
  /** Where each part's bits lie. A date has an entry for each of its fields. */
  readonly fields: readonly EncodedField[];
  private readonly output: SDR;
  private readonly values: unknown[];

  constructor(parts: readonly EncoderPart[]) {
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
    this.parts = parts.map((part) => ({ ...part }));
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

  save(): MultiEncoderState {
    return {
      parts: this.parts.map(({ field, name = field, encoder }) => ({ field, name, encoder: encoder.save() })),
    };
  }

  static restore(state: MultiEncoderState): MultiEncoder {
    assertIntact(Array.isArray(state?.parts));
    return new MultiEncoder(
      state.parts.map((part) => {
        assertIntact(typeof part?.field === 'string' && Object.hasOwn(ENCODERS, part.encoder?.type));
        const Class = ENCODERS[part.encoder.type as keyof typeof ENCODERS].Class;
        return { ...part, encoder: Class.restore(part.encoder as never) };
      }),
    );
  }
}
