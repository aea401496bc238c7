import { z } from 'zod';
import type { TableLine } from '../table-line';

const PARTS = 64;

/** A series cut into up to 64 parts of `size` rows. For each column and part: its lowest value, then its highest. */
export const thumbnailSchema = z.object({ size: z.int().min(1), data: z.instanceof(Float64Array) });

export type Thumbnail = z.infer<typeof thumbnailSchema>;

export const thumbnailNumbers = (columns: readonly string[]) => 2 * PARTS * columns.length;

export function emptyThumbnail(columns: readonly string[]): Thumbnail {
  return { size: 1, data: new Float64Array(thumbnailNumbers(columns)).fill(NaN) };
}

/** NaN stands for no value, and so loses every comparison. */
function widen(data: Float64Array, at: number, low: number, high: number): void {
  if (Number.isNaN(low)) return;
  if (!(data[at] <= low)) data[at] = low;
  if (!(data[at + 1] >= high)) data[at + 1] = high;
}

function halve(thumbnail: Thumbnail): void {
  const { data } = thumbnail;
  thumbnail.data = new Float64Array(data.length).fill(NaN);
  thumbnail.size *= 2;
  for (let from = 0; from < data.length / 2; from++) {
    const part = from % PARTS;
    widen(thumbnail.data, 2 * (from - part + (part >> 1)), data[2 * from], data[2 * from + 1]);
  }
}

/** `position` is the line's place among the rows of its series. */
export function extendThumbnail(
  thumbnail: Thumbnail,
  columns: readonly string[],
  line: TableLine,
  position: number,
): void {
  if (position >= PARTS * thumbnail.size) halve(thumbnail);
  const part = Math.floor(position / thumbnail.size);
  for (let column = 0; column < columns.length; column++) {
    const value = line.number(columns[column]);
    widen(thumbnail.data, 2 * (column * PARTS + part), value, value);
  }
}

/** One column's lows and highs in turn, of a series of this many rows. */
export function extremesOf({ size, data }: Thumbnail, column: number, rows: number): Float64Array {
  return data.subarray(2 * column * PARTS, 2 * (column * PARTS + Math.ceil(rows / size)));
}
