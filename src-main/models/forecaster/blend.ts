// Forecasts are weighted by their recent error to the power -5, so one that is 15% worse counts half as much.

/** The member from `from` up to `to` that has a forecast and the least recent error. The first wins a tie. */
export function leader(forecasts: Float64Array, errors: Float64Array, from: number, to: number): number {
  let best = from;
  for (let i = from + 1; i < to; i++) {
    if (Number.isNaN(forecasts[best]) || (errors[i] < errors[best] && !Number.isNaN(forecasts[i]))) best = i;
  }
  return best;
}

/** Against the leader's weight of 1. */
export function weight(error: number, leadingError: number): number {
  if (error <= leadingError) return 1;
  const ratio = leadingError / error;
  const square = ratio * ratio;
  return square * square * ratio;
}

export function weightedMean(
  forecasts: Float64Array,
  errors: Float64Array,
  from: number,
  to: number,
): number {
  const best = leader(forecasts, errors, from, to);
  let pull = 0;
  let total = 0;
  for (let i = from; i < to; i++) {
    if (Number.isNaN(forecasts[i])) continue;
    const share = weight(errors[i], errors[best]);
    // Measured from the leader, so that forecasts which agree give exactly their value.
    pull += share * (forecasts[i] - forecasts[best]);
    total += share;
  }
  return forecasts[best] + pull / total;
}

/** A wrong category is an error of 1. */
export function errorBetween(
  actual: number | string,
  forecast: number | string,
  categorical: boolean,
): number {
  return categorical ? Number(actual !== forecast) : Math.abs((actual as number) - (forecast as number));
}
