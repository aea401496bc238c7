import { formatCount } from '../../../common/format';
import { positionOf } from '../../../common/statistics';
import { COLOURS } from '../../../views/charts/palette';
import type { SavedRun } from '../../../runner/kind';
import { describeChosenMetric } from '../chosen-metrics';
import type { Control, RunView, ViewRequest } from '../../../views/panels';
import { modelSection } from '../../../runner/stream/model-trace';
import type { PlannedConfig } from '../schema';
import { forecastChart } from './forecast-chart';
import { latestPanels } from './latest-panels';
import { rollingErrorChart } from './rolling-error';
import { Scoreboard } from './scoreboard';
import { readSeries, resultsSummary } from './series';

export async function forecastView(
  run: SavedRun<PlannedConfig>,
  { controls, range }: ViewRequest,
): Promise<RunView> {
  const { config } = run;
  const steps = config.steps.find((each) => String(each) === String(controls.horizon)) ?? config.steps[0];
  const { all, totals } = await run.summary(resultsSummary(config));
  const categories = config.categorical ? totals : undefined;
  const stretch = all.zoom(range);
  const series = readSeries((columns) => stretch.sample(columns), steps, categories);
  const firstScored = positionOf(series.axis.rows ?? [], config.scoreFrom);
  const scoreboard = new Scoreboard(config, run.record.metrics);
  const horizon: Control = {
    type: 'choice',
    id: 'horizon',
    label: 'Horizon',
    value: String(steps),
    choices: config.steps.map((each) => ({
      value: String(each),
      label: `${formatCount(each, 'row')} ahead`,
    })),
  };
  const { field = 'Value' } = config;
  const chart = forecastChart(series, {
    id: 'forecast',
    title: 'Actual and forecast',
    help: `Each forecast stands on the row that it is for, and was made ${formatCount(steps, 'row')} earlier.`,
    height: 300,
    range,
    unit: field,
    shades:
      firstScored > 0
        ? [{ label: 'Not scored', fromRow: 0, toRow: firstScored, colour: COLOURS.wash, opacity: 0.6 }]
        : [],
  });
  const metricLabels = config.metrics.map((metric) => describeChosenMetric(metric, config.steps).label);
  const [closeUp, future] = await latestPanels(run, all, steps, categories);
  return {
    verdict: scoreboard.verdict(steps),
    figures: scoreboard.figures(steps),
    sections: [
      {
        id: 'forecast',
        controls: config.steps.length > 1 ? [horizon] : [],
        panels: [
          chart,
          closeUp,
          scoreboard.table(steps),
          rollingErrorChart(stretch, config, steps, range),
          future,
        ],
      },
      await modelSection(run, stretch, range, metricLabels),
    ],
  };
}
