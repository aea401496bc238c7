import { deriveSeed, Random } from '../random';

export type Range = readonly [from: number, to: number];

const DIMENSIONS = 16;

/** Minus the distance between each two points, row by row: Monty's stand-in for how alike two objects are. */
export function evidenceBetween(points: readonly (readonly number[])[]): Float64Array {
  const count = points.length;
  const evidence = new Float64Array(count * count);
  points.forEach((point, row) => {
    for (let column = 0; column < row; column++) {
      let sum = 0;
      for (let axis = 0; axis < point.length; axis++) {
        const gap = point[axis] - points[column][axis];
        sum += gap * gap;
      }
      evidence[row * count + column] = evidence[column * count + row] = -Math.sqrt(sum);
    }
  });
  return evidence;
}

/** Of objects that are standard normal points. The first ones are the same whatever their number. */
export function syntheticEvidence(count: number, seed: number): Float64Array {
  const random = new Random(deriveSeed(seed, 'objects'));
  const point = () => Array.from({ length: DIMENSIONS }, () => random.normal());
  return evidenceBetween(Array.from({ length: count }, point));
}

/** The rows and columns of some objects, out of a square matrix. */
export function evidenceAmong(evidence: Float64Array, objects: readonly number[]): Float64Array {
  const size = Math.sqrt(evidence.length);
  const part = new Float64Array(objects.length * objects.length);
  let at = 0;
  for (const row of objects) for (const column of objects) part[at++] = evidence[row * size + column];
  return part;
}

export function extremesOf(values: ArrayLike<number>): Range {
  let [lowest, highest] = [Infinity, -Infinity];
  for (let at = 0; at < values.length; at++) {
    if (values[at] < lowest) lowest = values[at];
    if (values[at] > highest) highest = values[at];
  }
  return [lowest, highest];
}

/** Clamps evidence to its range, maps that onto the range of overlaps, and rounds halves to even. */
export function targetOverlaps(
  evidence: Float64Array,
  [low, high]: Range,
  [least, most]: Range,
): Uint16Array {
  const targets = new Uint16Array(evidence.length);
  for (let at = 0; at < evidence.length; at++) {
    const share = high > low ? Math.min(1, Math.max(0, (evidence[at] - low) / (high - low))) : 1;
    const overlap = least + share * (most - least);
    const nearest = Math.round(overlap);
    targets[at] = nearest - overlap === 0.5 ? nearest - (nearest % 2) : nearest;
  }
  return targets;
}
