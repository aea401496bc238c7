import type { TableProfile } from '../../data/table/table-profile';
import { forecastFields } from '../../models/forecaster/settings';
import type { RunContext } from '../../runner/kind';
import { readAggregatedRows } from '../../runner/stream/aggregate';
import { runStream } from '../../runner/stream/run-stream';
import type { StreamExperiment } from '../../runner/stream/stream-model';
import { ForecastModel } from './forecast-model';
import { FUTURE_FILE, futureColumns } from './result-columns';
import { type ForecastConfig, seriesOf } from './schema';
import { forecastTotals } from './totals';

/** The columns that the models read. The one to forecast comes first. */
function fields(config: ForecastConfig): string[] {
  return [
    ...new Set([...seriesOf(config).flatMap(forecastFields), ...(config.splitBy ? [config.splitBy] : [])]),
  ];
}

export const forecastExperiment: StreamExperiment<ForecastConfig, ForecastModel> = {
  fields,
  rows: (config, file, profile) =>
    readAggregatedRows(file, profile, fields(config), config.aggregate, config.splitBy),
  create: (config, names = fields(config)) => new ForecastModel(seriesOf(config)[0], names),
  restore: (config, state, names = fields(config)) =>
    new ForecastModel(seriesOf(config)[0], names, state ?? null),
  series: (config) => seriesOf(config).map((own) => ({ id: own.id ?? '', config: own })),
  totals: forecastTotals,
};

export async function runForecast(config: ForecastConfig, context: RunContext<TableProfile>): Promise<void> {
  const future = context.table(FUTURE_FILE, futureColumns(config));
  for (const line of await runStream(forecastExperiment, config, context)) future.write(line);
}
