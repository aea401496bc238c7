import { sumOf } from '../../common/statistics';
import { BASELINE, FINAL, HTM } from '../../models/forecaster/horizon';
import type { StreamForecaster } from '../../models/forecaster/stream-forecaster';
import { traceColumns } from '../../runner/stream/model-trace';
import type { SplitTotals } from '../../runner/stream/stream-model';
import type { Metrics } from '../../runs/run-record';
import type { Cell } from '../../runs/table-writer';
import { metricKey, parseMetricKey } from './metric-keys';
import { forecastColumns } from './result-columns';
import type { ForecastConfig } from './schema';

export function forecastMetrics({
  settings: { categorical },
  horizons,
  baselines,
}: StreamForecaster): Metrics {
  const metrics: Metrics = {};
  for (const { options, state, firstBaseline } of horizons) {
    const mean = (total: number) =>
      state.scored > 0 && Number.isFinite(total) ? total / state.scored : null;
    const add = (method: string, member: number) => {
      const errors = state.totalErrors[member];
      const key = metricKey(method, categorical ? 'accuracy' : 'mae', options.steps);
      metrics[key] = mean(categorical ? state.scored - errors : errors);
    };
    add('', FINAL);
    if (!categorical) {
      const meanSquare = mean(state.squaredErrors[FINAL]);
      metrics[metricKey('', 'rmse', options.steps)] = meanSquare && Math.sqrt(meanSquare);
      metrics[metricKey('', 'coverage', options.steps)] = mean(state.covered);
    }
    add('htm', HTM);
    add('baseline', BASELINE);
    baselines.keys.forEach(
      (key, i) => state.ownForecasts[firstBaseline + i] > 0 && add(key, firstBaseline + i),
    );
    metrics[metricKey('', 'scored_rows', options.steps)] = state.scored;
  }
  return metrics;
}

/** A metric over the scored rows of all series. One that a series lacks, such as another's season, is left out. */
function pooledMetric(key: string, series: Metrics[]): [string, number | null][] {
  if (!series.every((metrics) => key in metrics)) return [];
  const { measure, steps } = parseMetricKey(key) ?? {};
  const known = series.filter((metrics) => metrics[key] !== null);
  const total = (of: (metrics: Metrics) => number) => sumOf(known.map(of));
  if (measure === 'scored_rows' || key === 'missing_rows')
    return [[key, total((metrics) => Number(metrics[key]))]];
  const weight = (metrics: Metrics) => (steps ? Number(metrics[metricKey('', 'scored_rows', steps)]) : 1);
  const addend = (value: number) => (measure === 'rmse' ? value * value : value);
  const mean = total((metrics) => weight(metrics) * addend(Number(metrics[key]))) / total(weight);
  return [[key, !Number.isFinite(mean) ? null : measure === 'rmse' ? Math.sqrt(mean) : mean]];
}

/** Each series keeps its own scores, so there is nothing to gather or save. */
export function forecastTotals(config: ForecastConfig): SplitTotals {
  const columns = forecastColumns(config);
  return {
    columns,
    traceColumns: traceColumns(config, config.metrics.length),
    add: () => undefined,
    passOver: (row, id) =>
      columns.map((name): Cell => (name === 'actual' ? row.values[0] : name === 'id' ? (id ?? null) : null)),
    metrics(reports) {
      const series = reports.map(({ metrics }) => metrics);
      return Object.fromEntries(Object.keys(series[0] ?? {}).flatMap((key) => pooledMetric(key, series)));
    },
    warnings: () => [],
    save: () => ({}),
  };
}
