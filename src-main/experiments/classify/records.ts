import { z } from 'zod';
import { formatNumber } from '../../common/format';
import { formatTime } from '../../common/time';
import { MultiEncoder } from '../../htm/encoders';
import { WideningEncoder } from '../../htm/encoders/adaptive-scalar-encoder';
import { isMissing } from '../../htm/encoders/encoder';
import type { MultiEncoderState } from '../../htm/encoders/multi-encoder';
import { SDR } from '../../htm/sdr';
import { RowEncoder, buildEncoders, encodedColumns } from '../../models/region/encoders';
import type { Value } from '../../models/stream';
import type { ClassifyConfig } from './schema';

const isList = <Item>() => z.custom<Item[]>(Array.isArray);

/** Rows of a table or images, as the model takes them. Plain data. */
export const recordsSchema = z.object({
  /** An image's name, or the number of a row or of an IDX file's image, from 1. */
  ids: isList<string | number>(),
  labels: isList<string | null>(),
  /** Of a table: the values of the encoded columns, then the time on the row's own clock. */
  rows: isList<Value[]>().optional(),
  /** Of images: a bit for each pixel, each image starting a new byte. */
  pixels: z.instanceof(Uint8Array).optional(),
});

export type Records = z.infer<typeof recordsSchema>;

export const bytesPerImage = ({ width, height }: { width: number; height: number }) =>
  Math.ceil((width * height) / 8);

export function pickRecords({ ids, labels, rows, pixels }: Records, chosen: readonly number[]): Records {
  const pick = <Item>(items: Item[]) => chosen.map((at) => items[at]);
  const picked = { ids: pick(ids), labels: pick(labels) };
  if (!pixels) return { ...picked, rows: pick(rows ?? []) };
  const stride = pixels.length / ids.length;
  const images = new Uint8Array(chosen.length * stride);
  chosen.forEach((at, to) => images.set(pixels.subarray(at * stride, (at + 1) * stride), to * stride));
  return { ...picked, pixels: images };
}

/** A row's values in one line. */
export function rowText(row: Value[], { encoders = [] }: ClassifyConfig): string {
  const columns = encodedColumns(encoders);
  const show = (value: Value) =>
    isMissing(value) ? '–' : typeof value === 'number' ? formatNumber(value, 6) : value;
  const time = row[columns.length];
  const cells = columns.map((name, at) => (columns.length > 1 ? `${name}: ${show(row[at])}` : show(row[at])));
  return [...(isMissing(time) ? [] : [formatTime(Number(time))]), ...cells].join(' · ');
}

/** Turns records into bits: a table's through the config's encoders, and images pixel by pixel. */
export class RecordEncoder {
  readonly size: number;
  private readonly encoder?: MultiEncoder;
  private readonly rows?: RowEncoder;
  private readonly image: SDR;

  constructor({ encoders, images, seed }: ClassifyConfig, state?: MultiEncoderState | null) {
    if (encoders) {
      this.encoder = state ? MultiEncoder.restore(state) : buildEncoders(encoders, seed);
      this.rows = new RowEncoder(this.encoder, encoders, encodedColumns(encoders));
    }
    this.size = this.encoder?.size ?? images.width * images.height;
    this.image = new SDR(this.size);
  }

  /** Lets the encoders that remember values see the training records, and then holds their ranges still. */
  fit(training: Records, pause: () => void): void {
    if (!this.encoder) return;
    for (let at = 0; at < training.ids.length; at++) {
      pause();
      this.bitsOf(training, at);
    }
    for (const { encoder } of this.encoder.parts)
      if (encoder instanceof WideningEncoder) encoder.learning = false;
  }

  /** The SDR is reused by the next call. */
  bitsOf({ ids, rows, pixels }: Records, at: number): SDR {
    if (this.rows && rows) {
      const values = rows[at];
      return this.rows.encode({ index: Number(ids[at]), wallClock: Number(values.at(-1) ?? NaN), values });
    }
    const { image } = this;
    const stride = Math.ceil(this.size / 8);
    image.clear();
    for (let byte = 0; pixels && byte < stride; byte++) {
      for (let bits = pixels[at * stride + byte]; bits !== 0; bits &= bits - 1) {
        image.push(8 * byte + 31 - Math.clz32(bits & -bits));
      }
    }
    return image;
  }

  save(): MultiEncoderState | null {
    return this.encoder?.save() ?? null;
  }
}

export interface ClassifyDetails {
  classes: string[];
  /** Shuffled. */
  training: Records;
  test: Records;
  /** The skipped images that were too many for the warnings. */
  unlisted: string[];
}
