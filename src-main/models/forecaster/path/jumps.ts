/** A change is a jump if it is this many times the third largest of so many rows, and so has come at most twice. */
const [TIMES_USUAL, JUDGED_ROWS] = [2, 400];
/** After this many rows the trials have seen what a jump does to each member. */
const RECENT_ROWS = 24;

/**
 * Gives a function that takes the echoes of a recent jump out of a path. A member that repeats the last period would
 * repeat the jump with it, on top of the new level.
 */
export function echoRemover(values: Float64Array, end: number): (path: Float64Array) => void {
  let [first, second, third, jump] = [0, 0, 0, 0];
  for (let row = Math.max(1, end - JUDGED_ROWS); row < end; row++) {
    const change = values[row] - values[row - 1];
    const size = Math.abs(change);
    if (size > third) third = Math.min(size, second);
    if (size > second) second = Math.min(size, first);
    if (size > first) first = size;
    if (row >= end - RECENT_ROWS && size > Math.abs(jump)) jump = change;
  }
  // A spike has gone again, and so its echo does too.
  const stays = (values[end - 1] - values[Math.max(0, end - RECENT_ROWS - 1)]) / jump > 0.5;
  if (end < 2 * RECENT_ROWS || Math.abs(jump) <= TIMES_USUAL * third || !stays) return () => undefined;
  return (path) => {
    for (let ahead = 1, echoes = 0; ahead < path.length; ahead++) {
      const change = path[ahead] - echoes - path[ahead - 1];
      if (Math.abs(change) > third) echoes += change;
      path[ahead] -= echoes;
    }
  };
}
