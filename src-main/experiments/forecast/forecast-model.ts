import { formatCount, quote } from '../../common/format';
import { formatTime } from '../../common/time';
import type { Forecast } from '../../htm/metrics/prediction';
import { evenBins, type ForecastDistribution } from '../../models/forecaster/distribution';
import { Forecaster } from '../../models/forecaster/forecaster';
import { BASELINE, FINAL, HIGH, HTM, LOW, type Horizon } from '../../models/forecaster/horizon';
import { assertIntact, loadState } from '../../models/forecaster/plain-state';
import { CategoryTarget, NumberTarget, type Target } from '../../models/forecaster/targets';
import { encodedColumns } from '../../models/region/encoders';
import { Region } from '../../models/region/region';
import type { StreamRow } from '../../models/stream-row';
import { RegionActivity, traceCells, traceColumns } from '../../runner/stream/model-trace';
import type { StreamModel } from '../../runner/stream/stream-model';
import type { Metrics } from '../../runs/run-record';
import type { Cell } from '../../runs/table-writer';
import { ChosenMetrics } from './chosen-metrics';
import { timeAhead } from './future';
import { chosenMetricKey } from './metric-keys';
import type { PlannedConfig } from './schema';

type SavedModel = ReturnType<ForecastModel['save']>;

/** The columns that the model reads. The one to forecast comes first. */
export function modelFields({ field, encoders }: PlannedConfig): string[] {
  return [...new Set([field, ...encodedColumns(encoders)])];
}

/** Row by row: reports and scores the forecasts that were made for the row, learns from it, and forecasts again. */
export class ForecastModel implements StreamModel {
  readonly network: Region;
  readonly columns: string[];
  readonly traceColumns: string[];
  private readonly activity: RegionActivity;
  private readonly target: Target;
  private readonly forecaster: Forecaster;
  private readonly chosen?: ChosenMetrics;
  private readonly cells: Cell[];
  private readonly progress = { rows: 0, missing: 0, time: NaN, zoneMinutes: NaN };

  /** `state` is what `save` gave. */
  constructor(
    private readonly config: PlannedConfig,
    state?: unknown,
  ) {
    const { steps, field, usualRange, metrics } = config;
    const saved = state as SavedModel | undefined;
    assertIntact(saved === undefined || Boolean(saved?.activity && (saved.chosen || metrics.length === 0)));
    const fields = modelFields(config);
    this.network = saved ? Region.restore(config, fields, saved.network) : new Region(config, fields);
    this.activity = new RegionActivity(this.network, saved?.activity);
    this.target =
      config.categorical || !usualRange ? new CategoryTarget(field) : new NumberTarget(field, usualRange);
    this.forecaster = new Forecaster(config, this.network);
    if (metrics.length > 0) this.chosen = new ChosenMetrics(metrics, steps, saved?.chosen);
    if (saved) {
      loadState(this.progress, saved.progress);
      this.target.load(saved.target);
      this.forecaster.load(saved.forecaster);
    }
    const named = (...names: string[]) => steps.flatMap((each) => names.map((name) => `${name}_${each}`));
    this.columns = ['actual', ...named('forecast', 'low', 'high'), ...named('htm', 'baseline')];
    this.traceColumns = traceColumns(config, metrics.length);
    // With NaNs V8 keeps plain doubles, and boxes no forecast.
    this.cells = this.columns.map(() => NaN);
  }

  step(row: StreamRow): readonly Cell[] {
    const { target, forecaster, progress, config } = this;
    const actual = (this.cells[0] = row.values[0]);
    const value = target.take(actual);
    const isPresent = !Number.isNaN(value);
    const counts = Number(row.index >= config.scoreFrom);
    for (let i = 0; i < forecaster.horizons.length; i++) {
      const horizon = forecaster.horizons[i];
      const record = horizon.recall(row.index);
      this.report(i, record);
      if (isPresent && !Number.isNaN(record[FINAL]))
        horizon.settle(typeof actual === 'number' ? actual : value, value, counts);
    }
    const cells = this.network.step(row, isPresent);
    this.activity.observe();
    forecaster.advance(row.index, row.wallClock, value, cells, target.floor);
    if (this.chosen)
      this.updateChosen(this.chosen, !isPresent ? null : config.categorical ? String(actual) : actual);

    progress.rows = row.index + 1;
    if (!isPresent) progress.missing++;
    progress.time = row.time;
    progress.zoneMinutes = row.zoneMinutes;
    return this.cells;
  }

  /** For each horizon, what HTM made of the row that `step` has just taken. Empty before the first value. */
  distributions(): ForecastDistribution[] {
    return (this.forecaster.started ? this.forecaster.horizons : []).map((horizon) => {
      const outcomes = this.config.categorical
        ? horizon.outcomes().sort((a, b) => b.probability - a.probability)
        : evenBins(horizon.outcomes());
      return {
        steps: horizon.options.steps,
        values: outcomes.map(({ value }) => this.target.give(value)),
        probabilities: outcomes.map(({ probability }) => probability),
      };
    });
  }

  /** A line of `FUTURE_COLUMNS` for each row up to the longest horizon, from the latest forecast made for it. */
  future(): Cell[][] {
    const { rows, time, zoneMinutes } = this.progress;
    const lines: Cell[][] = [];
    let ahead = 1;
    for (const horizon of this.forecaster.horizons.toSorted((a, b) => a.options.steps - b.options.steps)) {
      for (; ahead <= horizon.options.steps; ahead++) {
        const row = rows - 1 + ahead;
        const record = horizon.recall(row);
        if (Number.isNaN(record[FINAL])) continue;
        const stamp = formatTime(timeAhead(time, zoneMinutes, this.config.rowSeconds, ahead), zoneMinutes);
        lines.push([row, stamp, ahead, this.target.give(record[FINAL]), record[LOW], record[HIGH]]);
      }
    }
    return lines;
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
      ...this.forecaster.metrics(),
      ...Object.fromEntries(chosen),
      missing_rows: this.progress.missing,
    };
  }

  warnings(): string[] {
    const { missing } = this.progress;
    const gaps = `${quote(this.config.field)} is missing in ${formatCount(missing, 'row')}. Those are left out of learning and of the errors.`;
    return [...(missing > 0 ? [gaps] : []), ...this.target.warnings(), ...this.network.warnings()];
  }

  save() {
    return {
      progress: { ...this.progress },
      network: this.network.save(),
      activity: this.activity.save(),
      target: this.target.save(),
      forecaster: this.forecaster.save(),
      chosen: this.chosen?.save() ?? null,
    };
  }

  private report(horizon: number, record: Float64Array): void {
    const { cells, target } = this;
    const main = 1 + 3 * horizon;
    cells[main] = target.give(record[FINAL]);
    cells[main + 1] = record[LOW];
    cells[main + 2] = record[HIGH];
    const parts = 1 + 3 * this.config.steps.length + 2 * horizon;
    cells[parts] = target.give(record[HTM]);
    cells[parts + 1] = target.give(record[BASELINE]);
  }

  private updateChosen(chosen: ChosenMetrics, actual: Cell): void {
    const { target, forecaster } = this;
    const byHorizon = (forecast: (horizon: Horizon) => Forecast) =>
      Object.fromEntries(
        forecaster.horizons.map((horizon) => [
          horizon.options.steps,
          forecaster.started ? forecast(horizon) : null,
        ]),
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
