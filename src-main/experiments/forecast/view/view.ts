import { count } from '../../../data/wording';
import { COLOURS } from '../../charts/palette';
import { streamChart } from '../../charts/stream-chart';
import type { SavedRun } from '../../kind';
import { describeChosenMetric } from '../../model/chosen-metrics';
import type { ChartPanel, Control, RunView, ViewRequest } from '../../panels';
import { modelSection } from '../../stream/model-trace';
import type { PlannedConfig } from '../config';
import { futurePanels } from './future-panels';
import { rollingErrorChart } from './rolling-error';
import { Scoreboard } from './scoreboard';
import { readSeries, type ForecastSeries } from './series';

export async function forecastView(
  run: SavedRun<PlannedConfig>,
  { controls, range }: ViewRequest,
): Promise<RunView> {
  const { config } = run;
  const steps = config.steps.find((each) => String(each) === String(controls.horizon)) ?? config.steps[0];
  const series = await readSeries(run, steps);
  const scoreboard = new Scoreboard(config, run.record.metrics);
  const horizon: Control = {
    type: 'choice',
    id: 'horizon',
    label: 'Horizon',
    value: String(steps),
    choices: config.steps.map((each) => ({ value: String(each), label: `${count(each, 'row')} ahead` })),
  };
  const future = await futurePanels(run, series);
  const metricLabels = config.metrics.map((metric) => describeChosenMetric(metric, config.steps).label);
  return {
    verdict: scoreboard.verdict(steps),
    figures: scoreboard.figures(steps),
    sections: [
      {
        id: 'forecast',
        controls: config.steps.length > 1 ? [horizon] : [],
        panels: [
          forecastChart(config, series, steps, range),
          {
            ...rollingErrorChart(series, config.field ?? 'the value', config.blend, range),
            width: 'half',
            height: 330,
          },
          scoreboard.table(steps),
        ],
      },
      ...(future.length > 0 ? [{ id: 'future', title: 'The future', panels: future }] : []),
      await modelSection(run, series.axis, range, metricLabels),
    ],
  };
}

function forecastChart(
  { field = 'Value', scoreFrom }: PlannedConfig,
  series: ForecastSeries,
  steps: number,
  range?: [number, number],
): ChartPanel {
  const { axis, actual, forecast, interval, categories } = series;
  return streamChart({
    id: 'forecast',
    title: 'Actual and forecast',
    help: `Each forecast stands on the row that it is for, and was made ${count(steps, 'row')} earlier.`,
    height: 340,
    axis,
    range,
    unit: field,
    yAxis: categories && {
      type: 'category',
      data: categories,
      axisLabel: { width: 44, overflow: 'truncate' },
      nameGap: 56,
    },
    lines: [
      { name: 'Actual', values: actual, colour: COLOURS.ink },
      { name: 'Forecast', values: forecast, colour: COLOURS.blue },
    ],
    band: interval && { name: '80% interval', ...interval, colour: COLOURS.blue },
    shades:
      scoreFrom > 0
        ? [{ label: 'Not scored', fromRow: 0, toRow: scoreFrom, colour: COLOURS.wash, opacity: 0.6 }]
        : [],
  });
}
