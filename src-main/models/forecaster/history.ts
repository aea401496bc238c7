/** The seasonal baselines look this many periods back. */
export const PERIODS_KEPT = 4;

/**
 * A stream's recent values, by their place on the clock. A gap in time leaves empty places, so that "a week
 * earlier" stays a week earlier. Without stamps, each row takes the next place.
 */
export class History {
  readonly state;

  constructor(
    seasons: readonly number[],
    /** The usual time between rows in milliseconds, or 0. */
    private readonly step: number,
    longestHorizon: number,
  ) {
    const length = PERIODS_KEPT * Math.max(0, ...seasons) + 2 * longestHorizon + 1;
    // A power of two, so that a mask wraps a position round.
    const values = new Float64Array(1 << (32 - Math.clz32(length))).fill(NaN);
    this.state = { values, position: 0, wallClock: NaN, last: NaN };
  }

  add(value: number, wallClock: number): void {
    const { state, step } = this;
    const { values } = state;
    const elapsed = step > 0 ? Math.round((wallClock - state.wallClock) / step) : NaN;
    // A repeated stamp takes its own place again. A missing one, or a step back, takes the next.
    const places = elapsed >= 0 ? Math.min(elapsed, values.length) : 1;
    const mask = values.length - 1;
    for (let i = 1; i < places; i++) values[(state.position + i) & mask] = NaN;
    state.position = (state.position + places) & mask;
    values[state.position] = value;
    state.wallClock = Number.isNaN(wallClock) ? state.wallClock + step : wallClock;
    if (!Number.isNaN(value)) state.last = value;
  }

  /** The value this many places before the latest row, or NaN. */
  before(places: number): number {
    const { values, position } = this.state;
    return values[(position - places) & (values.length - 1)];
  }
}

/** How far before the latest row lies the last one at the same point of the season as the row `steps` ahead. */
export function seasonalLag(season: number, steps: number): number {
  return Math.ceil(steps / season) * season - steps;
}
