import { assertInput, assertInteger } from '../../common/errors';
import { isRecord } from '../../common/key-paths';
import { withDefaults } from '../../common/options';
import { assertState, restoring } from '../../common/saved-state';
import { type HeldRows, type Time, readTime, readValue, restoreHeldRows, rowOf } from '../stream';
import { MAX_WARM_UP, MOST_WARM_UP_ROWS } from '../warm-up';
import { chooseSettings } from './choose-settings';
import { MAX_HORIZON } from './horizon-length';
import { DEFAULT_LEVEL, DEFAULT_STEPS, FORECAST_DEFAULTS, type ForecastSettings } from './settings';
import { type SavedStream, StreamForecaster } from './stream-forecaster';

export interface ForecasterOptions {
  /** How many rows ahead to forecast. Default 1. */
  horizon?: number;
  /** How many of the first rows the settings are chosen from. Default 750, which the app takes for a long file. */
  warmUp?: number;
  seed?: number;
  /** The share of values that the interval should hold, from 0.5 to 0.99. Default 0.8. */
  level?: number;
}

export interface Forecast<Forecasted extends number | string = number> {
  /** Milliseconds since 1970. Null unless the rows have times. */
  time: number | null;
  value: Forecasted;
  /** The interval. NaN for categories. */
  low: number;
  high: number;
}

/** Plain data, with typed arrays. Its keys are no promise, but every later release restores it. */
export interface ForecasterState {
  options: Required<ForecasterOptions>;
  held: unknown;
  model: unknown;
}

const DEFAULTS = { horizon: 1, warmUp: MOST_WARM_UP_ROWS, seed: 0, level: DEFAULT_LEVEL };
const FIELD = 'value';

/**
 * Forecasts a series of numbers, or of categories, while it learns: the app's own model. An HTM region reads the
 * value, its change and the calendar, classifiers turn its activity into forecasts, and those are blended with
 * seasonal baselines (after Cui, Ahmad and Hawkins, 2016, "Continuous Online Sequence Learning with an Unsupervised
 * Neural Network Model"). The path beyond the next rows comes from seasonal and linear models, when it is asked for.
 * Time and memory grow with the horizon, and not with the rows. It needs a few cycles of a
 * season before it follows it. Until the warm-up is over, forecasts come from provisional settings.
 *
 * @example
 * ```js
 * import { Forecaster } from 'htm-lab';
 *
 * const forecaster = new Forecaster({ horizon: 3 });
 * for (let hour = 0; hour < 960; hour++) forecaster.learn(10 * (hour % 24), Date.UTC(2025, 0, 1, hour));
 * console.log(forecaster.forecast().map(({ value }) => Math.round(value)).join(' ')); // 0 10 20
 * ```
 */
export class Forecaster<Forecasted extends number | string = number> {
  readonly options: Readonly<Required<ForecasterOptions>>;
  /** Empty once the warm-up is over. */
  private held: HeldRows = { values: [], times: [] };
  private model?: StreamForecaster;
  private provisional?: StreamForecaster;
  private valueType?: 'number' | 'string';

  constructor(options: ForecasterOptions = {}) {
    this.options = withDefaults(DEFAULTS, options, { owner: 'Forecaster' });
    assertInteger('horizon', this.options.horizon, 1, MAX_HORIZON);
    assertInteger('warmUp', this.options.warmUp, 1, MAX_WARM_UP);
    assertInteger('seed', this.options.seed, 0, 0xffffffff);
    const { level } = this.options;
    assertInput(level >= 0.5 && level <= 0.99, `level must be from 0.5 to 0.99, not ${level}.`);
  }

  /** Takes the next row. A missing value (`null`, `undefined` or `NaN`) keeps its place, and teaches nothing. */
  learn(value: Forecasted | null | undefined, time?: Time): void {
    const [checked, instant] = [readValue(value, this.valueType), readTime(time)];
    if (checked !== null) this.valueType = typeof checked === 'string' ? 'string' : 'number';
    if (this.model) return void this.model.step(rowOf(this.model.progress.rows, instant, [checked ?? NaN]));
    const { values, times } = this.held;
    values.push(checked);
    times.push(instant);
    if (values.length < this.options.warmUp || !this.valueType) return;
    this.model = this.catchUp(this.build(this.options.warmUp));
    this.held = { values: [], times: [] };
    this.provisional = undefined;
  }

  /** One forecast for each row ahead, all made from the latest row. Empty until a value has been learned. */
  forecast(): Forecast<Forecasted>[] {
    if (!this.valueType) return [];
    const model = this.model ?? this.provisionalModel();
    // The first row needs no path.
    const rows =
      this.options.horizon === 1
        ? [{ time: model.futureMaker.timeOf(1), ...model.latest(0) }]
        : (model.future()?.rows ?? []);
    return rows.map(({ time, value, low, high }) => ({
      time: Number.isNaN(time) ? null : time,
      value: value as Forecasted,
      low,
      high,
    }));
  }

  save(): ForecasterState {
    const model = this.model && { settings: structuredClone(this.model.settings), state: this.model.save() };
    return { options: { ...this.options }, held: structuredClone(this.held), model: model ?? null };
  }

  static restore<Forecasted extends number | string = number>(
    state: ForecasterState,
  ): Forecaster<Forecasted> {
    assertState(isRecord(state?.options), 'forecaster');
    const forecaster = new Forecaster<Forecasted>(state.options);
    const { values, times } = restoreHeldRows(state.held as HeldRows, 'forecaster');
    values.forEach((value, row) =>
      forecaster.learn(value as Forecasted, Number.isNaN(times[row]) ? undefined : times[row]),
    );
    if (state.model === null) return forecaster;
    const model = state.model as { settings: ForecastSettings; state: SavedStream };
    forecaster.model = restoring(
      'forecaster',
      () => new StreamForecaster(structuredClone(model.settings), [FIELD], model.state ?? {}),
    );
    forecaster.valueType = model.settings.categorical ? 'string' : 'number';
    return forecaster;
  }

  /** Its settings are chosen again each time the rows have doubled, which costs two warm-ups in all. */
  private provisionalModel(): StreamForecaster {
    const rows = 2 ** (31 - Math.clz32(this.held.values.length));
    if (this.provisional?.settings.scoreFrom !== rows) this.provisional = this.build(rows);
    return this.catchUp(this.provisional);
  }

  private build(rows: number): StreamForecaster {
    const { horizon, seed, level } = this.options;
    const categorical = this.valueType === 'string';
    const chosen = chooseSettings(
      { categorical },
      {
        time: { name: 'timestamp', values: this.held.times.slice(0, rows) },
        columns: [{ name: FIELD, isText: categorical, values: this.held.values.slice(0, rows) }],
      },
    );
    const steps = DEFAULT_STEPS.filter((each) => each <= horizon);
    const method = { field: FIELD, categorical, steps, horizon, level, calendar: true, seed };
    return new StreamForecaster({ ...FORECAST_DEFAULTS, ...chosen, ...method }, [FIELD]);
  }

  private catchUp(model: StreamForecaster): StreamForecaster {
    const { values, times } = this.held;
    for (let row = model.progress.rows; row < values.length; row++)
      model.step(rowOf(row, times[row], [values[row] ?? NaN]));
    return model;
  }
}
