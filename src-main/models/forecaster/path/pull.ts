import { weight } from '../blend';

/** What the classifiers add to the path at one of their horizons fades by this much with each row from it. */
const FADING = 0.7;
/** If they lie further from it than this many of its usual errors, the rest counts as their error: they missed a change. */
const MOST_GAP = 2;

/** What HTM and the baselines forecast for one row of the path, with their recent error at that horizon. */
export interface Anchor {
  at: number;
  value: number;
  error: number;
}

/** Draws a path towards the anchors, which come in order: by their errors against its own, or else all the way. */
export function pullPath(path: Float64Array, anchors: Anchor[], usual?: Float64Array): void {
  const pulls = anchors.map(({ at, value, error }) => {
    const gap = value - path[at];
    if (!usual || Number.isNaN(usual[at])) return gap;
    const theirs = Math.max(error, Math.abs(gap) - MOST_GAP * usual[at]);
    const least = Math.min(theirs, usual[at]);
    return (gap * weight(theirs, least)) / (weight(theirs, least) + weight(usual[at], least));
  });
  anchors.forEach(({ at }, which) => {
    path[at] += pulls[which];
    for (const direction of [-1, 1]) {
      // It hands over evenly to the next anchor.
      const span = Math.abs((anchors[which + direction]?.at ?? Infinity) - at);
      const rows = Math.min(span, direction < 0 ? at + 1 : path.length - at);
      for (let away = 1, kept = pulls[which] * FADING; away < rows; away++, kept *= FADING)
        path[at + direction * away] += kept * (1 - away / span);
    }
  });
}

/**
 * Lets a path's interval take over gradually from a wider one of its first row. Without trials, that one grows as a
 * random walk's does.
 */
export function joinReach(reach: Float64Array, first: number): void {
  for (let at = 1, extra = first - reach[0]; at < reach.length; at++) {
    extra *= FADING;
    reach[at] = Number.isNaN(reach[at]) ? first * Math.sqrt(at + 1) : Math.max(reach[at], reach[0] + extra);
  }
}
