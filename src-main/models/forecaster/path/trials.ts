import { MeanFit } from '../mean-fit';
import type { Window } from './past';
import type { Trial } from './path-blend';
import { type Misses, meanErrors, reachAt, usualErrors } from './spread';

export interface TrackRecord {
  /** By horizon, the mean absolute error or the share of misses: of the path, and of the last value. */
  errors: Float64Array;
  lastValueErrors: Float64Array;
  /** The latest whole paths that do not overlap, beside what came. Those of a counter are of its increments. */
  paths: { time: number; rowsBack: number; actual: number; forecast: number }[][];
}

const SHOWN_PATHS = 3;

export function runningTotals(values: Float64Array): Float64Array {
  let total = 0;
  return values.map((value) => (total += value));
}

/** What the paths from earlier rows tell about the next one, of `length` rows. */
export class Trials {
  private fit?: MeanFit;

  constructor(
    private readonly window: Window,
    private readonly trials: Trial[],
    private readonly length: number,
    private readonly categorical: boolean,
  ) {}

  /** Medians do not add up to a total, and means do. */
  asMeans(medians: Float64Array): Float64Array {
    const fit = (this.fit ??= this.fitMeans());
    return medians.map((median) => fit.meanFor(median));
  }

  /** By horizon, the usual error and how far an interval reaches to each side: of rows, or of their running total. */
  spread(level: number, ofTotal: boolean): { usual: Float64Array; reach: Float64Array } {
    const misses = this.pathMisses(ofTotal);
    const usual = usualErrors(misses, this.length);
    const factor = reachAt(level, misses, usual);
    return { usual, reach: usual.map((error) => factor * error) };
  }

  record(ofTotal: boolean, floor: number): TrackRecord {
    const { length } = this;
    const { values, actuals } = this.window;
    // Trials are scored without the effects of inputs and special days, which the last value knows nothing of.
    const effectAt = (row: number) => actuals[row] - values[row] || 0;
    const lastValue = ({ end }: Trial) => {
      const last = ofTotal ? 0 : values[end - 1] + effectAt(end - 1);
      return new Float64Array(length).map((_, ahead) => last - effectAt(end + ahead));
    };
    return {
      errors: meanErrors(this.pathMisses(ofTotal), length),
      lastValueErrors: meanErrors(this.misses(lastValue, ofTotal), length),
      paths: this.categorical ? [] : this.latestPaths(floor),
    };
  }

  private fitMeans(): MeanFit {
    const { values, actuals } = this.window;
    const fit = new MeanFit(Infinity);
    for (const { end, path } of this.trials) {
      for (let at = 0; at < Math.min(this.length, values.length - end); at++)
        if (!Number.isNaN(actuals[end + at])) fit.learn(path[at], values[end + at]);
    }
    return fit;
  }

  private pathMisses(ofTotal: boolean): Misses[] {
    return this.misses(({ path }) => (ofTotal ? this.asMeans(path) : path), ofTotal);
  }

  private misses(forecastOf: (trial: Trial) => Float64Array, ofTotal: boolean): Misses[] {
    const { values, actuals } = this.window;
    return this.trials.map((trial) => {
      const { end, weight } = trial;
      const forecast = forecastOf(trial);
      const errors = new Float64Array(this.length).fill(NaN);
      for (let at = 0, error = 0; at < Math.min(this.length, values.length - end); at++) {
        error = (ofTotal ? error : 0) + values[end + at] - forecast[at];
        if (!Number.isNaN(actuals[end + at])) errors[at] = this.categorical ? Math.sign(error) : error;
      }
      return { errors, weight };
    });
  }

  private latestPaths(floor: number): TrackRecord['paths'] {
    const { length } = this;
    const { values, actuals, times } = this.window;
    const paths: TrackRecord['paths'] = [];
    let free = values.length;
    for (const { end, path } of this.trials) {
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
}
