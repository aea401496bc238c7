import { extremesOf, type Thumbnail } from '../../runs/summary/thumbnail';
import type { Sparkline } from '../panels';

/** One column of a series of this many rows. `marked` are positions among those rows. */
export function sparkline(
  thumbnail: Thumbnail,
  column: number,
  rows: number,
  marked: readonly number[] = [],
): Sparkline {
  const extremes = extremesOf(thumbnail, column, rows);
  const known = extremes.filter(Number.isFinite);
  const [low, high] = [Math.min(...known), Math.max(...known)];
  const height = (value: number) => (high > low ? 1 + Math.round((254 * (value - low)) / (high - low)) : 128);
  return {
    heights: new Uint8Array(extremes.map((value) => (Number.isFinite(value) ? height(value) : 0))),
    marked: [...new Set(marked.map((position) => Math.floor(position / thumbnail.size)))],
  };
}
