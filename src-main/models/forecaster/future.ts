import { timeAhead } from '../../common/time';
import type { Value } from '../stream';
import { weight } from './blend';
import { FINAL, HIGH, LOW } from './horizon';
import { horizonSteps } from './horizon-length';
import { MeanFit } from './mean-fit';
import type { Window } from './path/past';
import { PathBlend, type Trial } from './path/path-blend';
import { type Misses, meanErrors, reachAt, usualErrors } from './path/spread';
import { Rounding } from './rounding';
import { DEFAULT_LEVEL } from './settings';
import { monthAndDay } from './special-days';
import type { StreamForecaster } from './stream-forecaster';

/** What the classifiers add to the path at one of their horizons fades by this much with each row from it. */
const FADING = 0.7;
/** If they lie further from it than this many of its usual errors, the rest counts as their error: they missed a change. */
const MOST_GAP = 2;

/** A forecast for a row after the latest. */
export interface FutureRow {
  ahead: number;
  /** NaN without timestamps. */
  time: number;
  zoneMinutes: number;
  value: Value;
  /** NaN for a category. */
  low: number;
  high: number;
  /** With the setting `mean`: the mean, and the means added up from the first row on, with their interval. */
  totals?: [mean: number, total: number, low: number, high: number];
}

/** A row after the last value, which holds the future of known inputs. */
export interface RowAhead {
  time: number;
  values: Value[];
}

export interface Future {
  rows: FutureRow[];
  /** How such paths fared from earlier rows. It is worked out when asked for, and only before the next row. */
  record(): TrackRecord;
}

export interface TrackRecord {
  /** By horizon, the mean absolute error or the share of misses: of the path, and of the last value. */
  errors: Float64Array;
  lastValueErrors: Float64Array;
  /** The latest whole paths that do not overlap, beside what came. Those of a counter are of its increments. */
  paths: { time: number; rowsBack: number; actual: number; forecast: number }[][];
}

const SHOWN_PATHS = 3;

function runningTotals(values: Float64Array): Float64Array {
  let total = 0;
  return values.map((value) => (total += value));
}

/** Makes a forecaster's future: the path, with its calendar, HTM's say and its intervals. */
export class FutureMaker {
  private made?: { blend: PathBlend; version: string };

  constructor(private readonly model: StreamForecaster) {}

  /** Call it when rows that were taken earlier have changed. */
  forget(): void {
    this.made = undefined;
  }

  make(rowsAhead: readonly RowAhead[]): Future {
    const { settings, hours, past, progress, target, adjustments } = this.model;
    const { categorical, level = DEFAULT_LEVEL, mean, rowSeconds } = settings;
    const steps = horizonSteps(settings);
    const length = typeof settings.horizon === 'string' ? Math.max(1, hours.rowsIn(steps)) : steps;
    // Dates that stand out are forecast apart. Left in, they would be echoed on other dates, 52 weeks later.
    const dates = adjustments?.days?.datesThatStandOut() ?? [];
    const window = past.window((time) => dates.length > 0 && dates.includes(monthAndDay(time)));
    const version = [hours.version, dates.toSorted()].join();
    if (this.made?.version !== version)
      this.made = { blend: new PathBlend(length, window.seasons, categorical), version };
    // A long run of missing values can leave nothing but the last value to go by.
    const { path: whole, trials } =
      window.values.length > 0
        ? this.made.blend.forecast(window)
        : { path: new Float64Array(length).fill(settings.counter ? 0 : this.model.lastValue), trials: [] };
    const path = whole.slice(0, length);
    const wallClock = progress.time + (progress.zoneMinutes || 0) * 60_000;
    const times = Array.from(path, (_, at) =>
      timeAhead(progress.time, progress.zoneMinutes, rowSeconds, hours.stepsTo(wallClock, at + 1)),
    );
    const rowAt = (at: number) => ({ ahead: at + 1, time: times[at], zoneMinutes: progress.zoneMinutes });
    const isCounter = adjustments?.increments !== undefined;
    const floor = adjustments?.floor ?? target.floor;
    const rowFloor = isCounter ? (floor > 0 || floor === adjustments.state.reading ? 0 : -Infinity) : floor;

    // Medians do not add up to a total, and means do.
    const fit = new MeanFit(Infinity);
    if (isCounter || mean)
      for (const { end, path } of trials)
        for (let at = 0; at < length; at++)
          if (window.actuals[end + at] >= -Infinity) fit.learn(path[at], window.values[end + at]);
    const asMeans = (medians: Float64Array) => medians.map((each) => fit.meanFor(each));
    const missesOf = (forecastOf: (trial: Trial) => Float64Array, addsUp = isCounter): Misses[] =>
      trials.map((trial) => ({
        weight: trial.weight,
        errors: missed(window, trial.end, forecastOf(trial), addsUp, categorical),
      }));
    const totalMisses = () => missesOf((trial) => asMeans(trial.path.subarray(0, length)), true);
    const misses = isCounter ? totalMisses() : missesOf((trial) => trial.path.subarray(0, length));
    const usual = usualErrors(misses, length);
    const record = (): TrackRecord => {
      const lastValue = ({ end }: Trial) =>
        new Float64Array(length).fill(isCounter ? 0 : window.values[end - 1]);
      return {
        errors: meanErrors(misses, length),
        lastValueErrors: meanErrors(missesOf(lastValue), length),
        paths: categorical ? [] : pastPaths(window, trials, length, rowFloor),
      };
    };

    if (categorical) {
      for (const { at, record, error } of this.issued(length))
        if (at === 0 || !settings.blend || !(usual[at] < error)) path[at] = record[FINAL];
      const rows = Array.from(path, (each, at) => ({
        ...rowAt(at),
        value: target.give(each),
        low: NaN,
        high: NaN,
      }));
      return { rows, record };
    }

    const inputs = this.inputEffects(rowsAhead, times);
    const withEffects = (ordinary: Float64Array) =>
      ordinary.map((value, at) => {
        const day = times[at] - progress.time + wallClock;
        const dated = adjustments?.days?.dateValue(day) ?? NaN;
        const holiday = adjustments?.days?.holidayEffect(day) ?? 0;
        return (Number.isNaN(dated) ? value + holiday : dated) + inputs[at];
      });
    const means = withEffects(asMeans(path)).map((each) => Math.max(rowFloor, each));
    const totals = runningTotals(means);
    const values = isCounter ? totals.map((total) => total + adjustments.state.reading) : withEffects(path);
    const reach = reachAt(level, misses, usual);
    const [below, above] = [0, 1].map(() => usual.map((error) => reach * error));
    this.pull({ values, below, above }, usual, isCounter ? inputs.map(() => 0) : inputs);

    const rounding = new Rounding();
    const totalErrors = mean ? usualErrors(totalMisses(), length) : usual;
    const totalReach = mean ? reachAt(level, totalMisses(), totalErrors) : 0;
    let least = [floor, floor, floor];
    const rows = Array.from(values, (each, at): FutureRow => {
      rounding.fit(usual[at] || 0, each);
      const exact = at === 0 ? this.firstRow(isCounter ? 0 : inputs[0], floor) : undefined;
      const ends =
        exact ?? [each, each - (below[at] || 0), each + (above[at] || 0)].map((end) => rounding.round(end));
      const [value, low, high] = ends.map((end, which) => Math.max(least[which], end));
      if (isCounter && rowFloor === 0) least = [value, low, high];
      const row = { ...rowAt(at), value, low: Math.min(low, value), high: Math.max(high, value) };
      if (!mean) return row;
      const [total, leeway] = [totals[at], totalReach * totalErrors[at] || 0];
      const sums = [means[at], total, Math.max(rowFloor, total - leeway), total + leeway];
      return { ...row, totals: sums.map((sum) => rounding.round(sum)) as FutureRow['totals'] };
    });
    return { rows, record };
  }

  /** What each horizon of `steps` has just forecast, from the nearest on, with its recent error. */
  private issued(length: number) {
    const { horizons, progress } = this.model;
    return horizons
      .filter(({ options }) => options.steps <= length)
      .map((horizon) => ({
        at: horizon.options.steps - 1,
        record: horizon.recall(progress.rows - 1 + horizon.options.steps),
        error: horizon.state.settled > 0 ? horizon.state.recentErrors[FINAL] : Infinity,
      }))
      .sort((a, b) => a.at - b.at);
  }

  /** The next row's forecast is the one that the results will record. */
  private firstRow(effect: number, floor: number): number[] | undefined {
    const [first] = this.issued(1);
    if (!first) return undefined;
    const horizon = this.model.horizons.find(({ options }) => options.steps === 1);
    return [FINAL, LOW, HIGH].map((end) => horizon?.moved(first.record[end], effect, floor) ?? NaN);
  }

  /** Draws the path towards what the classifiers forecast, by their errors against its own. */
  private pull(
    path: Record<'values' | 'below' | 'above', Float64Array>,
    usual: Float64Array,
    inputs: Float64Array,
  ) {
    const { values, below, above } = path;
    const pulls = this.issued(values.length).map(({ at, record, error }) => {
      const gap = record[FINAL] + inputs[at] - values[at];
      if (!this.model.settings.blend || Number.isNaN(usual[at])) return { at, by: gap };
      const theirs = Math.max(error, Math.abs(gap) - MOST_GAP * usual[at]);
      const least = Math.min(theirs, usual[at]);
      return { at, by: (gap * weight(theirs, least)) / (weight(theirs, least) + weight(usual[at], least)) };
    });
    pulls.forEach(({ at, by }, which) => {
      // Each reaches as far as its neighbours, and hands over to them evenly.
      for (const direction of [-1, 1]) {
        const span = Math.abs((pulls[which + direction]?.at ?? Infinity) - at);
        for (
          let row = at, kept = by;
          row >= 0 && row < values.length && Math.abs(row - at) < span;
          row += direction
        ) {
          if (row !== at || direction > 0) values[row] += kept * (1 - Math.abs(row - at) / span);
          kept *= FADING;
        }
      }
    });
    // Where the next row's own interval is the wider, the path's takes over from it gradually.
    const [first] = this.issued(1);
    if (!first) return;
    const width = (first.record[HIGH] - first.record[LOW]) / 2;
    for (let at = 1, kept = width - (below[0] || 0); at < values.length && kept > 0; at++) {
      kept *= FADING;
      below[at] = above[at] = Math.max(below[at] || 0, (below[0] || 0) + kept);
    }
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

/** A forecast's errors against what came after `end`, or with `addsUp` those of its running total. */
function missed(window: Window, end: number, forecast: Float64Array, addsUp: boolean, categorical: boolean) {
  const errors = forecast.map((each, at) => {
    const error = window.values[end + at] - each;
    return categorical ? Math.sign(error) : error;
  });
  return (addsUp ? runningTotals(errors) : errors).map((error, at) =>
    Number.isNaN(window.actuals[end + at]) ? NaN : error,
  );
}

function pastPaths({ values, actuals, times }: Window, trials: Trial[], length: number, floor: number) {
  const paths: TrackRecord['paths'] = [];
  let free = values.length;
  for (const { end, path } of trials) {
    if (end + length > free || paths.length === SHOWN_PATHS) continue;
    free = end;
    const rows = Array.from({ length }, (_, at) => ({
      time: times[end + at],
      rowsBack: values.length - 1 - end - at,
      actual: actuals[end + at],
      forecast: Math.max(floor, path[at] + actuals[end + at] - values[end + at]),
    }));
    paths.unshift(rows.filter(({ actual }) => !Number.isNaN(actual)));
  }
  return paths;
}
