import { formatCount, formatNumber } from '../../common/format';
import { isMissing } from '../../htm/encoders/encoder';
import type { StreamRow } from '../../models/stream-row';
import type { SavedRun } from '../../runner/kind';
import type { Replay } from '../../runner/replay';
import { valueText } from '../../tools/inspector/input-fields';
import { StreamReplay } from '../../tools/inspector/stream-replay';
import { categoryDistribution, numberDistribution } from '../../views/charts/distribution-chart';
import type { Outcome } from '../../views/frame';
import type { ForecastModel } from './forecast-model';
import { forecastExperiment } from './run';
import { assertPlanned, type ForecastConfig, type PlannedConfig } from './schema';

export async function replayForecast(run: SavedRun<ForecastConfig>): Promise<Replay> {
  const { config } = run;
  assertPlanned(config);
  return new StreamReplay(
    { ...run, config },
    {
      experiment: forecastExperiment,
      streams: [{ key: config.field, name: config.field }],
      poolerLearns: config.pooler.learn,
      witness: `htm_${config.steps[0]}`,
      network: (model) => model.network,
      stepped: () => [0],
      outcomes: (model, _, row, rowAt) => forecastsFrom(config, model, (steps) => rowAt(row + steps)),
    },
  );
}

/** For each horizon, the forecast that the model has just made, beside what then came. */
function forecastsFrom(
  config: PlannedConfig,
  model: ForecastModel,
  rowAhead: (steps: number) => StreamRow | undefined,
): Outcome[] {
  const distributions = model.distributions();
  const future = model.future();
  return config.steps.map((steps, horizon) => {
    const ahead = formatCount(steps, 'row');
    const [, , , forecast, low, high] = future.find(([, , distance]) => distance === steps) ?? [];
    const actual = rowAhead(steps)?.values[0];
    const chart = () => {
      const { values, probabilities } = distributions[horizon];
      const came = isMissing(actual) ? undefined : actual;
      return config.categorical
        ? categoryDistribution('Chance, %', values.map(String), probabilities, came?.toString())
        : numberDistribution(config.field, values.map(Number), probabilities, Number(came));
    };
    const interval = `80% interval: ${formatNumber(Number(low))} to ${formatNumber(Number(high))}.`;
    const blend = config.blend ? 'HTM blended with the baselines. ' : '';
    return {
      label: `${ahead} ahead`,
      title: 'Forecast',
      help: `HTM's odds for ${ahead} ahead.`,
      figures: [
        {
          label: 'Forecast',
          value: isMissing(forecast) ? 'none yet' : valueText(forecast),
          help: blend + (config.categorical ? '' : interval),
        },
        { label: 'Actual', value: actual === undefined ? 'beyond the data' : valueText(actual) },
      ],
      chart: distributions.length > 0 ? chart() : undefined,
    };
  });
}
