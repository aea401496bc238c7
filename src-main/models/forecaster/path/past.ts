import type { OpeningHours } from '../opening-hours';

/** A series' latest rows, evenly spaced: closed times are left out, and gaps are filled in. */
export interface Window {
  values: Float64Array;
  /** The values as the user knows them, and their times on the local clock. NaN where a gap was filled. */
  actuals: Float64Array;
  times: Float64Array;
  /** How many places of the series come before the first. */
  start: number;
  /** In places, from the shortest. */
  seasons: number[];
}

/** Keeps the rows that a path is made from. */
export class Past {
  readonly state;

  constructor(
    private readonly capacity: number,
    private readonly seasons: readonly number[],
    private readonly hours: OpeningHours,
    private readonly categorical: boolean,
  ) {
    const ring = () => new Float64Array(capacity);
    this.state = { values: ring(), actuals: ring(), times: ring(), rows: 0, places: 0 };
  }

  add(value: number, actual: number, wallClock: number): void {
    const { state, capacity } = this;
    const at = state.rows % capacity;
    state.values[at] = value;
    state.actuals[at] = actual;
    state.times[at] = wallClock;
    state.places += state.rows > 0 ? this.placesTo(state.rows) : 1;
    state.rows++;
  }

  /** `isLeftOut` picks times whose rows count as gaps. */
  window(isLeftOut: (wallClock: number) => boolean): Window {
    const { state, capacity } = this;
    const [values, actuals, times] = [0, 1, 2].map(() => new Float64Array(capacity).fill(NaN));
    let first = capacity;
    for (let row = state.rows - 1, place = capacity - 1; place >= 0; place -= this.placesTo(row--)) {
      const at = row % capacity;
      // Of rows with one stamp, the last counts.
      if (place < first && !Number.isNaN(state.values[at]) && !isLeftOut(state.times[at])) {
        values[place] = state.values[at];
        actuals[place] = state.actuals[at];
        times[place] = state.times[at];
        first = place;
      }
      if (row <= Math.max(0, state.rows - capacity)) break;
    }
    const seasons = this.openSeasons();
    const [season = Infinity] = seasons;
    for (let place = first + 1; place < capacity; place++) {
      if (!Number.isNaN(values[place])) continue;
      const isSeasonal = place - season > first && !this.categorical;
      values[place] =
        values[place - 1] + (isSeasonal ? values[place - season] - values[place - season - 1] : 0);
    }
    return {
      values: values.subarray(first),
      actuals: actuals.subarray(first),
      times: times.subarray(first),
      start: state.places - (capacity - first),
      seasons,
    };
  }

  private openSeasons(): number[] {
    const seasons = new Set(this.seasons.map((steps) => this.hours.rowsIn(steps)));
    return [...seasons].filter((rows) => rows >= 2).sort((a, b) => a - b);
  }

  /** From the row before. A long gap loses whole seasons, so that what was filled in never crowds out the data. */
  private placesTo(row: number): number {
    const { times } = this.state;
    const places = this.hours.rowsBetween(times[(row - 1) % this.capacity], times[row % this.capacity]);
    if (!(places > 1)) return places === 0 ? 0 : 1;
    return 1 + ((places - 1) % (this.openSeasons().at(-1) ?? 1));
  }
}

/** Writes the path that follows the window's first `end` values. Returns false if those are too few. */
export type Member = (window: Window, end: number, path: Float64Array) => boolean;
