import { readAggregatedRows } from '../stream/aggregate';
import type { StreamExperiment } from '../stream/stream-model';
import type { PlannedConfig } from './config';
import { ForecastModel, modelFields } from './model/forecast-model';

export const forecastExperiment: StreamExperiment<PlannedConfig, ForecastModel> = {
  fields: modelFields,
  rows: (config, file, profile) => readAggregatedRows(file, profile, modelFields(config), config.aggregate),
  create: (config) => new ForecastModel(config),
  restore: (config, state) => new ForecastModel(config, state ?? null),
};
