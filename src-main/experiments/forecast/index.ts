import { assertInput } from '../../common/errors';
import type { TableProfile } from '../../data/table/table-profile';
import type { ExperimentKind } from '../../runner/kind';
import { traceSummary } from '../../runner/stream/model-trace';
import { type StretchTask, modelStretch } from '../../runner/stream/stretch';
import { example } from './example';
import { heldOut } from './held-out';
import { mainScores } from './main-scores';
import { describeMetric, parseMetricKey } from './metric-keys';
import { importNupicModel } from './nupic/import-model';
import { planForecast } from './plan';
import { FUTURE_FILE } from './result-columns';
import { forecastExperiment, runForecast } from './run';
import { forecastSchema, presets, type ForecastConfig } from './schema';
import { forecastView } from './view';
import { resultsSummary } from './view/series';
import { NO_RESETS } from '../../runner/stream/resets';

const forecast: ExperimentKind<ForecastConfig, TableProfile> = {
  name: 'forecast',
  title: 'Forecast',
  summary: 'Forecast a column of a table, row by row, beside simple baselines.',
  order: 1,
  schema: forecastSchema,
  presets,
  example,
  draft: { horizon: 'auto' },
  importConfig: importNupicModel,
  withFirstDefaults: (config) => ({
    counter: false,
    calendar: false,
    mean: false,
    known: [],
    ...NO_RESETS,
    ...config,
  }),
  plan: planForecast,
  run: runForecast,
  handsOutWork: ({ splitBy }) => Boolean(splitBy),
  work: (task, throwIfStopped) =>
    modelStretch(forecastExperiment, task as StretchTask<ForecastConfig>, throwIfStopped),
  continues: true,
  stream: forecastExperiment,
  view: forecastView,
  heldOut,
  summaries: (config) => [resultsSummary(config), traceSummary(config, config.metrics.length)],
  replay: async (run) => (await import('./replay')).replayForecast(run),
  describeMetric,
  mainScores,
  headlineMetric: (metrics) => Object.keys(metrics).find((key) => parseMetricKey(key)?.method === ''),
  exports: {
    future: {
      title: 'Forecast beyond the last row (CSV)',
      async create({ record, folder }) {
        assertInput(
          record.status === 'finished' || (record.live !== undefined && folder.has(FUTURE_FILE)),
          'The run has not finished, so it has no forecast beyond its last row.',
        );
        return [{ name: FUTURE_FILE, content: folder.readText(FUTURE_FILE) }];
      },
    },
  },
};

export default forecast;
