/** One trial's errors by horizon. NaN where nothing came, or not yet. */
export interface Misses {
  errors: Float64Array;
  weight: number;
}

/** The error at a horizon is averaged with those that are up to this share nearer or further. */
const NEIGHBOURS = 0.25;

/** The mean absolute error by horizon. NaN where there was no trial. */
export function meanErrors(trials: Misses[], length: number, neighbours = 0): Float64Array {
  // Running totals, so that any span of horizons is a difference.
  const [sums, weights] = [new Float64Array(length + 1), new Float64Array(length + 1)];
  for (let ahead = 0; ahead < length; ahead++) {
    let [sum, total] = [sums[ahead], weights[ahead]];
    for (const { errors, weight } of trials) {
      if (Number.isNaN(errors[ahead])) continue;
      sum += weight * Math.abs(errors[ahead]);
      total += weight;
    }
    sums[ahead + 1] = sum;
    weights[ahead + 1] = total;
  }
  return new Float64Array(length).map((_, ahead) => {
    const reach = Math.round(neighbours * (ahead + 1));
    const [from, to] = [Math.max(0, ahead - reach), Math.min(length, ahead + reach + 1)];
    return (sums[to] - sums[from]) / (weights[to] - weights[from]);
  });
}

/** The usual error by horizon, which never shrinks. Beyond the trials it grows as a random walk's does. */
export function usualErrors(trials: Misses[], length: number): Float64Array {
  const errors = meanErrors(trials, length, NEIGHBOURS);
  const tried = errors.findLastIndex((error) => !Number.isNaN(error)) + 1;
  // Pooling adjacent violators: a stretch that falls is replaced by its mean.
  const pools: { mean: number; rows: number }[] = [];
  for (const error of errors.subarray(0, tried)) {
    let [mean, rows] = [Number.isNaN(error) ? (pools.at(-1)?.mean ?? 0) : error, 1];
    for (let last = pools.at(-1); last && last.mean > mean; last = pools.at(-1)) {
      mean = (mean * rows + last.mean * last.rows) / (rows + last.rows);
      rows += last.rows;
      pools.pop();
    }
    pools.push({ mean, rows });
  }
  pools.reduce((from, { mean, rows }) => (errors.fill(mean, from, from + rows), from + rows), 0);
  for (let ahead = tried; ahead < length; ahead++)
    errors[ahead] = errors[tried - 1] * Math.sqrt((ahead + 1) / tried);
  return errors;
}

/** How many usual errors an interval must reach to each side, to hold this share of what comes. */
export function reachAt(level: number, trials: Misses[], usual: Float64Array): number {
  const ratios = new Float64Array(trials.length * usual.length);
  let count = 0;
  for (const { errors } of trials)
    for (let ahead = 0; ahead < usual.length; ahead++)
      if (!Number.isNaN(errors[ahead])) ratios[count++] = Math.abs(errors[ahead]) / usual[ahead] || 0;
  return ratios.subarray(0, count).sort()[Math.min(count - 1, Math.floor(level * count))];
}
