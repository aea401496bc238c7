import type { PlainState } from '../../common/saved-state';
import { PERIODS_KEPT, seasonalLag, type History } from './history';

/** Simple forecasts that need no model. The first is always the last value. */
export interface Baselines {
  /** The start of their metrics' keys. */
  readonly keys: readonly string[];
  readonly state: PlainState;
  /** Takes a value that is present, before the history does. */
  observe(value: number): void;
  /**
   * Writes one forecast per key, from `at` on. NaN is no forecast. The row that is `steps` ahead lies `places` ahead on
   * the clock, which is further where a weekend lies between.
   */
  forecast(steps: number, places: number, into: Float64Array, at: number): void;
}

const AVERAGE_ROWS = 6;
const TREND_ROWS = 100;

export class NumberBaselines implements Baselines {
  readonly keys: string[];
  readonly state = { average: 0, slope: 0, seen: 0 };

  constructor(
    private readonly history: History,
    private readonly seasons: readonly number[],
  ) {
    const seasonal = (season: number) =>
      ['naive', 'mean', 'median', 'change'].map((name) => `season_${season}_${name}`);
    this.keys = ['last_value', 'moving_average', 'trend', ...seasons.flatMap(seasonal)];
  }

  observe(value: number): void {
    const { state } = this;
    if (state.seen > 0)
      state.slope += (value - this.history.state.last - state.slope) / Math.min(state.seen, TREND_ROWS);
    state.average += (value - state.average) / Math.min(++state.seen, AVERAGE_ROWS);
  }

  forecast(steps: number, places: number, into: Float64Array, at: number): void {
    const { seasons, state } = this;
    const { last } = this.history.state;
    into[at] = last;
    into[at + 1] = state.average;
    into[at + 2] = last + steps * state.slope;
    for (let i = 0; i < seasons.length; i++) this.forecastSeason(seasons[i], places, into, at + 3 + 4 * i);
  }

  private forecastSeason(season: number, steps: number, into: Float64Array, at: number): void {
    const { history } = this;
    let latest = NaN;
    let lowest = Infinity;
    let highest = -Infinity;
    let sum = 0;
    let count = 0;
    let changeSum = 0;
    let changeCount = 0;
    for (let period = 0, lag = seasonalLag(season, steps); period < PERIODS_KEPT; period++, lag += season) {
      const value = history.before(lag);
      if (Number.isNaN(value)) continue;
      if (count++ === 0) latest = value;
      sum += value;
      if (value < lowest) lowest = value;
      if (value > highest) highest = value;
      const change = value - history.before(lag + steps);
      if (Number.isNaN(change)) continue;
      changeSum += change;
      changeCount++;
    }
    into[at] = latest;
    into[at + 1] = sum / count;
    // Of three or four values, what is left without the extremes is the middle.
    into[at + 2] = count > 2 ? (sum - lowest - highest) / (count - 2) : sum / count;
    into[at + 3] = history.state.last + changeSum / changeCount;
  }
}

export const MAX_CATEGORIES = 1000;

/** The lead that a usual successor can build up, and so the number of other successors that unseat it. */
const MOST_VOTES = 8;

/** Categories are numbered from 0. */
export class CategoryBaselines implements Baselines {
  readonly keys: string[];
  readonly state;

  constructor(
    private readonly history: History,
    private readonly seasons: readonly number[],
    private readonly horizons: readonly number[],
  ) {
    this.keys = [
      'last_value',
      'commonest',
      'usual_successor',
      ...seasons.map((season) => `season_${season}_naive`),
    ];
    const byCategory = () => new Float64Array(MAX_CATEGORIES);
    const followers = horizons.map(() => ({ usual: byCategory().fill(NaN), votes: byCategory() }));
    this.state = { counts: byCategory(), commonest: 0, followers };
  }

  observe(category: number): void {
    const { state, horizons } = this;
    if (++state.counts[category] > state.counts[state.commonest]) state.commonest = category;
    for (let horizon = 0; horizon < horizons.length; horizon++) {
      const earlier = this.history.before(horizons[horizon] - 1);
      if (Number.isNaN(earlier)) continue;
      // Boyer and Moore's majority vote, which needs no table of all pairs.
      const { usual, votes } = state.followers[horizon];
      if (votes[earlier] === 0) usual[earlier] = category;
      votes[earlier] =
        usual[earlier] === category ? Math.min(MOST_VOTES, votes[earlier] + 1) : votes[earlier] - 1;
    }
  }

  forecast(steps: number, places: number, into: Float64Array, at: number): void {
    const { history, seasons, state } = this;
    into[at] = history.state.last;
    into[at + 1] = state.commonest;
    into[at + 2] = state.followers[this.horizons.indexOf(steps)].usual[history.state.last];
    for (let i = 0; i < seasons.length; i++)
      into[at + 3 + i] = history.before(seasonalLag(seasons[i], places));
  }
}
