import { formatNumber, formatPercent } from '../../common/format';
import { isMissing } from '../../htm/encoders/encoder';
import type { StreamRow } from '../../models/stream';
import type { SavedRun } from '../../runner/kind';
import type { Replay } from '../../runner/replay';
import { timeText, valueText } from '../../tools/inspector/input-fields';
import { replayStream } from '../../tools/inspector/split-replay';
import { categoryDistribution, numberDistribution } from '../../views/charts/distribution-chart';
import type { Outcome } from '../../views/frame';
import { blendOf, explainForecast } from './explain';
import type { ForecastModel } from './forecast-model';
import { forecastExperiment } from './run';
import { type ForecastConfig, seriesOf } from './schema';
import { spanText } from './view/spans';

export async function replayForecast(run: SavedRun<ForecastConfig>): Promise<Replay> {
  const series = seriesOf(run.config);
  const [{ pooler, steps }] = series;
  return replayStream(run, {
    experiment: forecastExperiment,
    streams: (config) => seriesOf(config).map(({ field, id = field }) => ({ key: id, name: id })),
    poolerLearns: pooler.learn,
    witness: `htm_${steps[0]}`,
    region: (model) => model.forecaster.region,
    stepped: () => [0],
    outcomes: (model, _, row, rowAt) => forecastsFrom(model, (ahead) => rowAt(row + ahead)),
    explain: (saved, frame, place) =>
      explainForecast(saved, series.find(({ id }) => id === frame.stream) ?? series[0], frame, place),
  });
}

/** For each horizon, the forecast that the model has just made, beside what then came. */
function forecastsFrom(model: ForecastModel, rowAhead: (steps: number) => StreamRow | undefined): Outcome[] {
  const { config, forecaster } = model;
  const distributions = forecaster.distributions();
  return config.steps.map((steps, horizon) => {
    const ahead = spanText(steps, config.rowSeconds);
    const { value: forecast, low, high } = forecaster.latest(horizon);
    const target = rowAhead(steps);
    const actual = target?.values[0];
    const chart = () => {
      const { values, probabilities } = distributions[horizon];
      const came = isMissing(actual) ? undefined : actual;
      return config.categorical
        ? categoryDistribution('Chance, %', values.map(String), probabilities, came?.toString())
        : numberDistribution(config.field, values.map(Number), probabilities, Number(came));
    };
    const interval = `${formatPercent(config.level)} interval: ${formatNumber(low)} to ${formatNumber(high)}.`;
    const blend = config.blend ? 'HTM blended with the baselines. ' : '';
    return {
      label: `${ahead} ahead`,
      horizon: steps,
      targetTime: target && timeText(target),
      basis: blendOf(model, horizon, target?.wallClock),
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
