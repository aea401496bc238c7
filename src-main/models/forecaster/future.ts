import { MINUTE, timeAhead } from '../../common/time';
import type { Value } from '../stream';
import { FINAL, HIGH, type Horizon, LOW } from './horizon';
import { horizonSteps } from './horizon-length';
import { PathBlend } from './path/path-blend';
import { type Anchor, joinReach, pullPath } from './path/pull';
import { type TrackRecord, Trials, runningTotals } from './path/trials';
import { Rounding } from './rounding';
import { DEFAULT_LEVEL, type ForecastSettings } from './settings';
import { monthAndDay } from './special-days';
import type { Target } from './targets';
import type { OpeningHours } from './opening-hours';
import type { Past } from './path/past';
import type { Adjustments } from './adjustments';

interface Forecast {
  value: Value;
  /** NaN for a category. */
  low: number;
  high: number;
  /** With the setting `mean`: the mean, then the means added up from the first row on, and that total's interval. */
  totals?: number[];
}

/** A forecast for a row after the latest. */
interface FutureRow extends Forecast {
  ahead: number;
  /** NaN without timestamps. */
  time: number;
  zoneMinutes: number;
}

/** A row after the last value, which holds the future of known inputs. */
export interface RowAhead {
  time: number;
  values: Value[];
}

export interface Future {
  rows: FutureRow[];
  /** How such paths fared from earlier rows. */
  record(): TrackRecord;
}

/** What the future is made from: the parts of a `StreamForecaster`. */
interface FutureSource {
  settings: ForecastSettings;
  progress: { rows: number; time: number; zoneMinutes: number };
  lastValue: number;
  target: Target;
  horizons: Horizon[];
  hours: OpeningHours;
  past: Past;
  adjustments?: Adjustments;
}

/** Makes a forecaster's future: the path, with its calendar, HTM's say and its intervals. */
export class FutureMaker {
  private made?: { blend: PathBlend; version: string };

  constructor(private readonly model: FutureSource) {}

  /** Call it when a row that was taken earlier has changed. */
  forget(): void {
    this.made = undefined;
  }

  make(rowsAhead: readonly RowAhead[]): Future {
    const { settings, hours, progress, adjustments } = this.model;
    const steps = horizonSteps(settings);
    const length = typeof settings.horizon === 'string' ? Math.max(1, hours.rowsIn(steps)) : steps;
    const times = Array.from({ length }, (_, at) => this.timeOf(at + 1));
    const { path, trials } = this.pathOf(length);
    const forecasts = settings.categorical
      ? this.categories(path, trials)
      : this.numbers(path, trials, times, this.inputEffects(rowsAhead, times));
    const { zoneMinutes } = progress;
    return {
      rows: forecasts.map((forecast, at) => ({ ahead: at + 1, time: times[at], zoneMinutes, ...forecast })),
      record: () => trials.record(adjustments?.increments !== undefined, this.rowFloor),
    };
  }

  /** When the row comes that is so many after the latest. */
  timeOf(ahead: number): number {
    const { settings, hours, progress } = this.model;
    const steps = hours.stepsTo(this.onClock(progress.time), ahead);
    return timeAhead(progress.time, progress.zoneMinutes, settings.rowSeconds, steps);
  }

  private onClock(time: number): number {
    return time + (this.model.progress.zoneMinutes || 0) * MINUTE;
  }

  /** The least that a row's value, or a counter's increment, can be. */
  private get rowFloor(): number {
    const { adjustments, target } = this.model;
    if (!adjustments?.increments) return adjustments?.floor ?? target.floor;
    return adjustments.neverFalls ? 0 : -Infinity;
  }

  private pathOf(length: number): { path: Float64Array; trials: Trials } {
    const { settings, hours, past, adjustments, lastValue } = this.model;
    // Dates that stand out are forecast apart. Left in, they would be echoed on other dates, 52 weeks later.
    const dates = adjustments?.days?.datesThatStandOut() ?? [];
    const window = past.window((time) => dates.length > 0 && dates.includes(monthAndDay(time)));
    const version = [hours.version, dates.toSorted()].join();
    if (this.made?.version !== version)
      this.made = { blend: new PathBlend(length, window.seasons, settings.categorical), version };
    // A long run of missing values can leave nothing but the last value to go by.
    const { path, trials } =
      window.values.length > 0
        ? this.made.blend.forecast(window)
        : { path: new Float64Array(length).fill(settings.counter ? 0 : lastValue), trials: [] };
    return { path: path.slice(0, length), trials: new Trials(window, trials, length, settings.categorical) };
  }

  private categories(path: Float64Array, trials: Trials): Forecast[] {
    const { settings, target } = this.model;
    const { usual } = trials.spread(DEFAULT_LEVEL, false);
    for (const { at, value, error } of this.anchors(path.length))
      if (at === 0 || !settings.blend || !(usual[at] < error)) path[at] = value;
    return Array.from(path, (category) => ({ value: target.give(category), low: NaN, high: NaN }));
  }

  private numbers(path: Float64Array, trials: Trials, times: number[], inputs: Float64Array): Forecast[] {
    const { settings, adjustments, target } = this.model;
    const { level = DEFAULT_LEVEL, mean, blend } = settings;
    const { days, increments, floor = target.floor } = adjustments ?? {};
    const { rowFloor } = this;
    const withEffects = (ordinary: Float64Array) =>
      ordinary.map((value, at) => {
        const dated = days?.dateValue(this.onClock(times[at])) ?? NaN;
        const holiday = days?.holidayEffect(this.onClock(times[at])) ?? 0;
        return (Number.isNaN(dated) ? value + holiday : dated) + inputs[at];
      });
    const means =
      increments || mean ? withEffects(trials.asMeans(path)).map((each) => Math.max(rowFloor, each)) : path;
    const totals = runningTotals(means);
    const reading = adjustments?.state.reading ?? 0;
    const values = increments ? totals.map((total) => reading + total) : withEffects(path);

    // The horizons of `steps` leave out the inputs until their row comes, and a counter's do so for good.
    const unseen = (at: number) => (increments ? 0 : inputs[at]);
    const anchors = this.anchors(path.length).map((each) => ({
      ...each,
      value: each.value + unseen(each.at),
    }));
    const { usual, reach } = trials.spread(level, increments !== undefined);
    pullPath(values, anchors, blend ? usual : undefined);
    const first = this.firstRow(unseen(0), floor);
    if (first) joinReach(reach, (first[2] - first[1]) / 2);
    const totalReach = mean ? trials.spread(level, true).reach : reach;

    const rounding = new Rounding();
    let least = [floor, floor, floor];
    return Array.from(values, (each, at) => {
      rounding.fit(usual[at] || 0, each);
      const around = (middle: number, leeway: number) =>
        [middle, middle - (leeway || 0), middle + (leeway || 0)].map((end) => rounding.round(end));
      const ends = (at === 0 && first) || around(each, reach[at]);
      const [value, low, high] = ends.map((end, which) => Math.max(least[which], end));
      if (adjustments?.neverFalls) least = [value, low, high];
      const row = { value, low: Math.min(low, value), high: Math.max(high, value) };
      if (!mean) return row;
      const sums = [rounding.round(means[at]), ...around(totals[at], totalReach[at])];
      return { ...row, totals: sums.map((sum) => Math.max(rowFloor, sum)) };
    });
  }

  /** What each horizon of `steps` has just forecast, from the nearest on. */
  private anchors(length: number): Anchor[] {
    const { horizons, progress } = this.model;
    return horizons
      .filter(({ options }) => options.steps <= length)
      .map((horizon) => ({
        at: horizon.options.steps - 1,
        value: horizon.recall(progress.rows - 1 + horizon.options.steps)[FINAL],
        error: horizon.state.settled > 0 ? horizon.state.recentErrors[FINAL] : Infinity,
      }))
      .sort((a, b) => a.at - b.at);
  }

  /** The forecast, low and high that the results will record for the next row, if they record that horizon. */
  private firstRow(effect: number, floor: number): number[] | undefined {
    const { horizons, progress } = this.model;
    const horizon = horizons.find(({ options }) => options.steps === 1);
    return (
      horizon &&
      [FINAL, LOW, HIGH].map((end) => horizon.moved(horizon.recall(progress.rows)[end], effect, floor))
    );
  }

  /** For each future row, what its known inputs add. Rows are matched by time, or without times by their order. */
  private inputEffects(rowsAhead: readonly RowAhead[], times: number[]): Float64Array {
    const { adjustments, settings } = this.model;
    const isAt = (time: number) => (row: RowAhead) => Math.abs(row.time - time) < settings.rowSeconds * 500;
    return Float64Array.from(times, (time, at) => {
      const row = Number.isNaN(time) ? rowsAhead[at] : rowsAhead.find(isAt(time));
      return adjustments?.inputs?.effect(row?.values ?? []) ?? 0;
    });
  }
}
