const RECENT_ROWS = 100;

/**
 * Turns forecasts, which aim at the median, into means: a line through recent forecasts and what came. The less the
 * forecasts told, the nearer the answer is to the recent mean.
 */
export class MeanFit {
  readonly state = { seen: 0, forecast: 0, actual: 0, variance: 0, covariance: 0 };

  constructor(private readonly rows = RECENT_ROWS) {}

  learn(forecast: number, actual: number): void {
    const { state } = this;
    const rate = 1 / Math.min(++state.seen, this.rows);
    const [x, y] = [forecast - state.forecast, actual - state.actual];
    state.forecast += rate * x;
    state.actual += rate * y;
    state.variance = (1 - rate) * (state.variance + rate * x * x);
    state.covariance = (1 - rate) * (state.covariance + rate * x * y);
  }

  meanFor(forecast: number): number {
    const { state } = this;
    if (state.seen === 0) return forecast;
    const slope = Math.max(0, Math.min(1, state.covariance / state.variance)) || 0;
    return state.actual + slope * (forecast - state.forecast);
  }
}
