import { exp, log } from '../../../common/portable-math';
import { clamp, toDigits } from '../../../common/statistics';
import type { Range, Vary } from '../schema';

const DIGITS = 4;

/** One varied key, as a line from 0 to 1 on which every stretch is as likely as any other. */
export interface Dimension {
  /** How many values it has. Infinite for a range of fractions. */
  size: number;
  /** Whether nearby positions give similar values, as in a range and unlike in a list. */
  ordered: boolean;
  valueAt(place: number): unknown;
  /** The middle of the stretch that gives the same value. */
  snap(place: number): number;
}

/** A place on each dimension. */
export type Point = number[];

function listDimension(values: unknown[]): Dimension {
  const position = (place: number) => Math.min(values.length - 1, Math.floor(place * values.length));
  const ascends = (value: unknown, at: number) =>
    typeof value === 'number' && (at === 0 || value > Number(values[at - 1]));
  return {
    size: values.length,
    ordered: values.length > 2 && values.every(ascends),
    valueAt: (place) => values[position(place)],
    snap: (place) => (position(place) + 0.5) / values.length,
  };
}

function rangeDimension({ integer, ...range }: Range): Dimension {
  const [min, max] = integer ? [Math.ceil(range.min), Math.floor(range.max)] : [range.min, range.max];
  const [warp, unwarp] = range.log ? [log, exp] : [Number, Number];
  // The whole numbers at the ends get as long a stretch as the others.
  const margin = integer ? 0.5 : 0;
  const [from, to] = [warp(min - margin), warp(max + margin)];
  // Short numbers are easier to read and to quote. A narrow range far from 0 needs more digits.
  const extraDigits =
    Math.round(Math.max(Math.abs(min), Math.abs(max)) / (max - min || 1)).toFixed(0).length - 1;
  const valueAt = (place: number) => {
    const exact = unwarp(from + place * (to - from));
    const short = integer ? Math.round(exact) : toDigits(exact, Math.min(17, DIGITS + extraDigits));
    return clamp(short, min, max) + 0;
  };
  return {
    size: integer ? max - min + 1 : Infinity,
    ordered: true,
    valueAt,
    snap: (place) => (warp(valueAt(place)) - from) / (to - from),
  };
}

export function dimensionsOf(vary: Vary): Dimension[] {
  return Object.values(vary).map((given) =>
    Array.isArray(given) ? listDimension(given) : rangeDimension(given),
  );
}

export function countSettings(dimensions: Dimension[]): number {
  return dimensions.reduce((product, { size }) => product * size, 1);
}

/** The last key changes fastest, as in nested loops. */
export function gridPoint(dimensions: Dimension[], position: number): Point {
  return dimensions.map(({ size }, at) => {
    const stride = countSettings(dimensions.slice(at + 1));
    return ((Math.floor(position / stride) % size) + 0.5) / size;
  });
}
