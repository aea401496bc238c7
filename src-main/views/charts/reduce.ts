/**
 * The positions to draw of long series: in each of `buckets` stretches, where each series is lowest and highest.
 * So no spike is lost, and all series share their points. A stretch with no value keeps one point, as a gap.
 */
export function spikeKeepingPositions(
  series: readonly ArrayLike<number>[],
  from: number,
  to: number,
  buckets: number,
): number[] {
  const count = to - from;
  if (count <= 3 * buckets) return Array.from({ length: Math.max(0, count) }, (_, i) => from + i);
  const kept = new Set([from, to - 1]);
  for (const values of series) {
    for (let bucket = 0; bucket < buckets; bucket++) {
      const start = from + Math.floor((bucket * count) / buckets);
      const end = from + Math.floor(((bucket + 1) * count) / buckets);
      let [lowest, highest, low, high] = [start, start, Infinity, -Infinity];
      for (let at = start; at < end; at++) {
        const value = values[at];
        if (value < low) {
          low = value;
          lowest = at;
        }
        if (value > high) {
          high = value;
          highest = at;
        }
      }
      kept.add(lowest).add(highest);
    }
  }
  return [...kept].sort((a, b) => a - b);
}
