import { formatCount } from '../../common/format';
import { assertState } from '../../common/saved-state';
import { toDigits } from '../../common/statistics';
import { formatTime } from '../../common/time';
import type { Forecast } from '../../htm/metrics/prediction';
import { BASELINE, FINAL, HIGH, HTM, type Horizon, LOW } from '../../models/forecaster/horizon';
import { horizonSteps } from '../../models/forecaster/horizon-length';
import { evenBins } from '../../models/forecaster/readout';
import { StreamForecaster } from '../../models/forecaster/stream-forecaster';
import type { StreamRow } from '../../models/stream';
import { RegionActivity, traceCells, traceColumns } from '../../runner/stream/model-trace';
import type { StreamModel } from '../../runner/stream/stream-model';
import type { Metrics } from '../../runs/run-record';
import type { Cell } from '../../runs/table-writer';
import { ChosenMetrics } from './chosen-metrics';
import { chosenMetricKey } from './metric-keys';
import { FUTURE_FILE, PAST_PATHS_FILE, PATH_ERRORS_FILE, forecastColumns } from './result-columns';
import type { PlannedConfig } from './schema';
import { forecastMetrics } from './totals';

/** The forecaster of one series, as a run writes it down. */
export class ForecastModel implements StreamModel {
  readonly forecaster: StreamForecaster;
  readonly columns: string[];
  readonly traceColumns: string[];
  private readonly activity: RegionActivity;
  private readonly chosen?: ChosenMetrics;
  private readonly cells: Cell[];
  /** The latest row's number in the table. */
  private lastRow: number;

  /** `fields` names the values of each row. `state` is what `save` gave. */
  constructor(
    readonly config: PlannedConfig,
    fields: readonly string[],
    state?: unknown,
  ) {
    const { steps, metrics, id } = config;
    const saved = state as ReturnType<ForecastModel['save']> | undefined;
    assertState(
      saved === undefined || (saved?.activity && (saved.chosen || metrics.length === 0)),
      'forecaster',
    );
    this.forecaster = new StreamForecaster(config, fields, saved);
    this.activity = new RegionActivity(this.forecaster.region, saved?.activity);
    if (metrics.length > 0) this.chosen = new ChosenMetrics(metrics, steps, saved?.chosen);
    this.lastRow = Number(saved?.lastRow ?? this.forecaster.progress.rows - 1);
    this.columns = forecastColumns(config);
    this.traceColumns = traceColumns(config, metrics.length);
    // Filled with NaN, so that V8 stores unboxed doubles.
    this.cells = this.columns.map(() => NaN);
    if (id !== undefined) this.cells[this.columns.indexOf('id')] = id;
  }

  step(row: StreamRow): readonly Cell[] {
    const { forecaster } = this;
    const actual = (this.cells[0] = row.values[0]);
    forecaster.meet(row);
    for (let i = 0; i < forecaster.horizons.length; i++) this.report(i);
    const isPresent = forecaster.step(row);
    this.activity.observe();
    this.lastRow = row.index;
    if (this.chosen)
      this.updateChosen(this.chosen, !isPresent ? null : this.config.categorical ? String(actual) : actual);
    return this.cells;
  }

  /** The lines of the files of `closingColumns`, each after its file's name. */
  closingLines(): Cell[][] {
    const { forecaster, lastRow } = this;
    const future = forecaster.future(this.rowsAhead);
    if (!future) return [];
    const id = this.config.id === undefined ? [] : [this.config.id];
    const { errors, lastValueErrors, paths } = future.record();
    const { zoneMinutes } = forecaster.progress;
    return [
      ...future.rows.map(({ ahead, time, value, low, high, totals = [] }) => [
        ...[FUTURE_FILE, lastRow + ahead, formatTime(time, zoneMinutes), ahead, value, low, high],
        ...[...id, ...totals],
      ]),
      ...Array.from(errors.keys())
        .filter((at) => !Number.isNaN(errors[at]))
        .map((at) => [
          PATH_ERRORS_FILE,
          at + 1,
          toDigits(errors[at], 4),
          toDigits(lastValueErrors[at], 4),
          ...id,
        ]),
      ...paths.flatMap((path, at) =>
        path.map(({ time, rowsBack, actual, forecast }) => [
          ...[PAST_PATHS_FILE, at + 1, forecaster.progress.rows - 1 - rowsBack, formatTime(time)],
          ...[toDigits(actual, 12), toDigits(forecast, 12), ...id],
        ]),
      ),
    ];
  }

  trace(): readonly Cell[] {
    return traceCells(this.config, [this.activity], this.chosen?.values);
  }

  metrics(): Metrics {
    const chosen = (this.chosen?.values ?? []).map((value, at) => [
      chosenMetricKey(at),
      Number.isFinite(value) ? value : null,
    ]);
    return {
      ...forecastMetrics(this.forecaster),
      ...Object.fromEntries(chosen),
      missing_rows: this.forecaster.progress.missing,
    };
  }

  warnings(): string[] {
    const { known, horizon } = this.config;
    const given = this.rowsAhead.length;
    const isShort = known?.length && given < (typeof horizon === 'string' ? 1 : horizonSteps(this.config));
    const short = `The known inputs are given for ${formatCount(given, 'row')} after the last value. Beyond those, they are taken to be at their means.`;
    return [...this.forecaster.warnings(), ...(isShort ? [short] : [])];
  }

  save() {
    const { forecaster, activity, chosen, lastRow } = this;
    return { ...forecaster.save(), activity: activity.save(), chosen: chosen?.save() ?? null, lastRow };
  }

  private get rowsAhead() {
    return this.config.rowsAhead?.[0]?.[1] ?? [];
  }

  /** Writes down the forecast that was made for the coming row, in the order of `forecastColumns`. */
  private report(horizon: number): void {
    const { cells, forecaster } = this;
    const { target, horizons, meanFits } = forecaster;
    const record = forecaster.due(horizon);
    const main = 1 + 3 * horizon;
    cells[main] = target.give(record[FINAL]);
    cells[main + 1] = record[LOW];
    cells[main + 2] = record[HIGH];
    const parts = 1 + 3 * horizons.length + 2 * horizon;
    cells[parts] = target.give(record[HTM]);
    cells[parts + 1] = target.give(record[BASELINE]);
    const last = cells.length - horizons.length + horizon;
    const mean = meanFits[horizon]?.meanFor(record[FINAL]);
    if (horizons[horizon].probabilities.length > 0)
      cells[last - meanFits.length] = Math.round(horizons[horizon].probability * 1e4) / 1e4;
    if (mean !== undefined)
      cells[last] = horizons[horizon].moved(0, mean, Math.min(record[LOW], forecaster.target.floor));
  }

  private updateChosen(chosen: ChosenMetrics, actual: Cell): void {
    const { target, horizons, started } = this.forecaster;
    const byHorizon = (forecast: (horizon: Horizon) => Forecast) =>
      Object.fromEntries(
        horizons.map((horizon) => [horizon.options.steps, started ? forecast(horizon) : null]),
      );
    const distribution = (horizon: Horizon): Forecast => ({
      distribution: (this.config.categorical ? horizon.outcomes() : evenBins(horizon.outcomes())).map(
        ({ value, probability }) => [target.give(value) ?? '', probability],
      ),
    });
    const forecasts = byHorizon((horizon) => target.give(horizon.record[FINAL]));
    chosen.update(actual, forecasts, chosen.needsDistributions ? byHorizon(distribution) : undefined);
  }
}
