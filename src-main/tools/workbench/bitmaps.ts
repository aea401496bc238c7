import type { SDR } from '../../htm/sdr';
import { foldedWidth, labelledScale } from '../../views/charts/bit-grid';
import { COLOURS } from '../../views/charts/palette';
import type { ColourScale, Grid } from '../../views/panels';

export interface Folding {
  /** Bits in a row. By default, the nearest to a square. */
  width?: number;
  /** The bits run down the columns instead. */
  transposed?: boolean;
}

export function bitmap(bits: Uint8Array, caption: string | undefined, folding: Folding = {}): Grid {
  const width = Math.min(bits.length, folding.width ?? foldedWidth(bits.length));
  if (!folding.transposed) return { caption, columns: width, values: bits };
  const columns = Math.ceil(bits.length / width);
  const values = new Float32Array(columns * width).fill(NaN);
  bits.forEach((value, bit) => (values[(bit % width) * columns + Math.floor(bit / width)] = value));
  // Without names, a cell would be labelled by its place in the picture, which is not its bit.
  const columnNames = Array.from({ length: columns }, (_, line) => `Line from bit ${line * width}`);
  return { caption, columns, values, columnNames };
}

/** 1 where only the first is on, 2 where only the second is, and 3 where both are. */
export function overlay(first: SDR, second: SDR): Uint8Array {
  const bits = first.toDense();
  for (const bit of second.toArray()) bits[bit] += 2;
  return bits;
}

export function overlayScale(first: string, second: string, both: string): ColourScale {
  return labelledScale({ [first]: COLOURS.blue, [second]: COLOURS.orange, [both]: COLOURS.ink });
}
