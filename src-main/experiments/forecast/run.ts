import { readAggregatedRows } from '../../runner/stream/aggregate';
import type { StreamExperiment } from '../../runner/stream/stream-model';
import type { PlannedConfig } from './schema';
import { ForecastModel, modelFields } from './forecast-model';

export const forecastExperiment: StreamExperiment<PlannedConfig, ForecastModel> = {
  fields: modelFields,
  rows: (config, file, profile) => readAggregatedRows(file, profile, modelFields(config), config.aggregate),
  create: (config) => new ForecastModel(config),
  restore: (config, state) => new ForecastModel(config, state ?? null),
};
