import type { Lookalike, Occasion } from '../../views/frame';

/** The columns that an input activated. */
export interface Observation {
  columns: Uint32Array;
  describe(): Occasion;
}

/** An input is named only if this share of its columns, or of a smaller set, is shared. Chance gives about 2%. */
const LEAST_SHARE = 0.25;

/**
 * Puts a set of columns into the data's terms, by the inputs whose columns cover it best. Each further input is the
 * best for what the others left uncovered, so a union of predictions comes apart. A tie goes to the later observation.
 */
export function findLookalikes(
  columns: Iterable<number>,
  columnCount: number,
  observations: readonly Observation[],
  most: number,
): Lookalike[] {
  const wanted = new Set(columns);
  const uncovered = new Uint8Array(columnCount);
  for (const column of wanted) uncovered[column] = 1;
  const found: Lookalike[] = [];
  while (found.length < most) {
    let best: Observation | undefined;
    let bestCount = 1;
    for (const observation of observations) {
      let count = 0;
      for (let i = 0; i < observation.columns.length; i++) count += uncovered[observation.columns[i]];
      if (count >= bestCount) [best, bestCount] = [observation, count];
    }
    if (!best || bestCount < LEAST_SHARE * Math.min(best.columns.length, wanted.size)) break;
    const shared = best.columns.filter((column) => wanted.has(column)).length;
    found.push({ ...best.describe(), shared, of: best.columns.length });
    for (const column of best.columns) uncovered[column] = 0;
  }
  return found;
}
