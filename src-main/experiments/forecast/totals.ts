import { sumOf } from '../../common/statistics';
import { BASELINE, FINAL, HTM } from '../../models/forecaster/horizon';
import type { StreamForecaster } from '../../models/forecaster/stream-forecaster';
import { traceColumns } from '../../runner/stream/model-trace';
import type { SplitTotals } from '../../runner/stream/stream-model';
import type { Metrics } from '../../runs/run-record';
import type { Cell } from '../../runs/table-writer';
import { type Measure, measureOf, metricKey, parseMetricKey } from './metric-keys';
import { forecastColumns } from './result-columns';
import type { ForecastConfig } from './schema';

export function forecastMetrics({
  settings: { categorical },
  horizons,
  baselines,
}: StreamForecaster): Metrics {
  const metrics: Metrics = {};
  for (const { options, state, firstBaseline } of horizons) {
    const add = (method: string, member: number, measure: Measure = categorical ? 'accuracy' : 'mae') => {
      const value = measureOf(measure, state.scored, state.totalErrors[member], state.squaredErrors[member]);
      metrics[metricKey(method, measure, options.steps)] = value;
    };
    add('', FINAL);
    if (!categorical) {
      add('', FINAL, 'rmse');
      metrics[metricKey('', 'coverage', options.steps)] =
        state.scored > 0 ? state.covered / state.scored : null;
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
