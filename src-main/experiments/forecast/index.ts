import type { TableProfile } from '../../data/table/table-profile';
import { assertInput } from '../../common/errors';
import { RESULTS_FILE } from '../../runs/run-folder';
import type { ExperimentKind, RunContext, SavedRun } from '../../runner/kind';
import { importNupicModel } from './nupic/import-model';
import { traceSummary } from '../../runner/stream/model-trace';
import { runStream } from '../../runner/stream/run-stream';
import { assertPlanned, forecastSchema, presets, type ForecastConfig, type PlannedConfig } from './schema';
import { example } from './example';
import { forecastExperiment } from './run';
import { FUTURE_COLUMNS, FUTURE_FILE } from './future';
import { describeMetric, parseMetricKey } from './metric-keys';
import type { ForecastModel } from './forecast-model';
import { planForecast } from './plan';
import { replayForecast } from './replay';
import { forecastView } from './view';
import { resultsSummary } from './view/series';

async function runForecast(config: ForecastConfig, context: RunContext<TableProfile>): Promise<void> {
  assertPlanned(config);
  const future = context.table(FUTURE_FILE, FUTURE_COLUMNS);
  let model: ForecastModel | undefined;
  await runStream<PlannedConfig>(
    {
      ...forecastExperiment,
      create: () => (model = forecastExperiment.create(config)),
      restore: (_, state) => (model = forecastExperiment.restore(config, state)),
    },
    config,
    context,
  );
  for (const line of model?.future() ?? []) future.write(line);
}

const forecast: ExperimentKind<ForecastConfig, TableProfile> = {
  name: 'forecast',
  title: 'Forecast',
  summary: 'Forecast a column of a table, row by row, beside simple baselines.',
  order: 1,
  schema: forecastSchema,
  presets,
  example,
  importConfig: importNupicModel,
  plan: planForecast,
  run: runForecast,
  continues: true,
  async view(run, request) {
    // A sweep's trial is planned only when it starts. It has no results before that, and the view needs no more.
    if (run.folder.has(RESULTS_FILE)) assertPlanned(run.config);
    return forecastView(run as SavedRun<PlannedConfig>, request);
  },
  summaries: (config) => [resultsSummary(config), traceSummary(config, config.metrics.length)],
  replay: replayForecast,
  describeMetric,
  headlineMetric: (metrics) => Object.keys(metrics).find((key) => parseMetricKey(key)?.method === ''),
  exports: {
    future: {
      title: 'Forecast beyond the last row (CSV)',
      async create({ record, folder }) {
        assertInput(
          record.status === 'finished',
          'The run has not finished, so it has no forecast beyond its last row.',
        );
        return [{ name: FUTURE_FILE, content: folder.readText(FUTURE_FILE) }];
      },
    },
  },
};

export default forecast;
