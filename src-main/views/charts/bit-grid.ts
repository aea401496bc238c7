import type { ColourScale, Grid } from '../panels';
import { COLOURS } from './palette';

/** For grids whose values count up from 0, which is a bit that is off. */
export function labelledScale(labels: Record<string, string>, off = 'Off'): ColourScale {
  const colours = [COLOURS.wash, ...Object.values(labels)];
  return { colours, labels: [off, ...Object.keys(labels)], min: 0, max: colours.length - 1 };
}

export const BIT_SCALE = labelledScale({ Active: COLOURS.blue });

/** A line of bits folds into a square, or into the nearest wider shape that it fills exactly. */
export function foldedWidth(size: number): number {
  const side = Math.ceil(Math.sqrt(size));
  if (Number.isInteger(Math.log2(size))) return 2 ** Math.ceil(Math.log2(size) / 2);
  for (let width = side; width <= 2 * side; width++) if (size % width === 0) return width;
  return side;
}

/** One row for each list of active bits. */
export function bitRows(rows: Iterable<number>[], size: number, rowNames?: string[]): Grid {
  const values = new Uint8Array(rows.length * size);
  rows.forEach((bits, row) => {
    for (const bit of bits) values[row * size + bit] = 1;
  });
  return { columns: size, values, rowNames };
}
