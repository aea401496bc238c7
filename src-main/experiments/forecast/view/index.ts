import { positionOf } from '../../../common/statistics';
import type { SavedRun } from '../../../runner/kind';
import { modelSection } from '../../../runner/stream/model-trace';
import { RESULTS_FILE } from '../../../runs/run-folder';
import { extentOf, type Range, type Series } from '../../../runs/summary/series';
import { COLOURS } from '../../../views/charts/palette';
import type { Control, RunView, ViewRequest } from '../../../views/panels';
import { choiceControl } from '../../../views/samples';
import { describeChosenMetric } from '../chosen-metrics';
import { type PlannedConfig, seriesOf, type ForecastConfig } from '../schema';
import { forecastChart } from './forecast-chart';
import { outlookOf, readFuture } from './future';
import { latestPanels } from './latest-panels';
import { rollingErrorChart } from './rolling-error';
import { Scoreboard } from './scoreboard';
import { readSeries, resultsSummary } from './series';
import { SeriesScores } from './series-scores';
import { spanText } from './spans';
import { trackRecord } from './track-record';

/** In a longer series the two lines hide each other, so its chart opens on the latest rows. */
const MOST_CLEAR_ROWS = 500;
const LATEST_ROWS = 300;
const EXTENTS = [
  { value: 'latest', label: `The last ${LATEST_ROWS}` },
  { value: 'all', label: 'All' },
];

function latestRange(series: Series): Range {
  const first = series.length - LATEST_ROWS;
  return [series.read({}, first, first + 1).axis.x[0], extentOf(series.span)[1]];
}

export async function forecastView(
  saved: SavedRun<ForecastConfig>,
  { controls, range }: ViewRequest,
): Promise<RunView> {
  // A sweep's trial is planned only when it starts. It has no results before that, and the view needs no more.
  const everySeries = saved.folder.has(RESULTS_FILE)
    ? seriesOf(saved.config)
    : [saved.config as PlannedConfig];
  const config = everySeries.find(({ id }) => id === controls.stream) ?? everySeries[0];
  const run = { ...saved, config };
  const split = config.id === undefined ? undefined : await SeriesScores.read(saved, everySeries);
  const steps = config.steps.find((each) => String(each) === String(controls.horizon)) ?? config.steps[0];
  const summary = await run.summary(resultsSummary(saved.config));
  const all = await summary.series(config.id);
  const categories = config.categorical ? summary.totals : undefined;
  const stretch = all.zoom(range);
  const extent = choiceControl({ id: 'rows', label: 'Rows', choices: EXTENTS }, controls);
  const isDense = all.length > MOST_CLEAR_ROWS && !range;
  const latest = isDense && extent.value === 'latest' ? latestRange(all) : undefined;
  const drawn = latest ? all.zoom(latest) : stretch;
  const series = readSeries((columns) => drawn.sample(columns), steps, categories);
  const scoreFrom = split
    ? all.read({}, config.scoreFrom, config.scoreFrom + 1).axis.rows[0]
    : config.scoreFrom;
  const firstScored = positionOf(series.axis.rows ?? [], scoreFrom ?? Infinity);
  const scoreboard = new Scoreboard(config, split ? split.metricsOf(config) : run.record.metrics);
  const horizon: Control = {
    type: 'choice',
    id: 'horizon',
    label: 'Horizon',
    value: String(steps),
    choices: config.steps.map((each) => ({
      value: String(each),
      label: `${spanText(each, config.rowSeconds)} ahead`,
    })),
  };
  const { field = 'Value' } = config;
  const chart = forecastChart(
    series,
    {
      id: 'forecast',
      title: split ? `${config.id}: actual and forecast` : 'Actual and forecast',
      help: `Each forecast stands on the row that it is for, and was made ${spanText(steps, config.rowSeconds)} earlier. Click a point to ask why.`,
      height: 300,
      range: latest ?? range,
      unit: field,
      shades:
        firstScored > 0
          ? [{ label: 'Not scored', fromRow: 0, toRow: firstScored, colour: COLOURS.wash, opacity: 0.6 }]
          : [],
    },
    config.level,
  );
  const metricLabels = config.metrics.map((metric) => describeChosenMetric(metric, config.steps).label);
  const future = await readFuture(run, all.span.lastRow);
  const {
    chart: closeUp,
    table: futureTable,
    totals,
  } = latestPanels(config, all, future, { steps, categories });
  const record = await trackRecord(run, future);
  const verdict = split ? split.verdict(config, steps) : scoreboard.verdict(steps);
  // One who asks for a horizon has come for the future, and a terminal shows the first table.
  const wantsFuture = config.horizon !== undefined;
  return {
    verdict: {
      ...verdict,
      answer: outlookOf(future, config),
      text: wantsFuture && record.trust ? `${record.trust} ${verdict.text}` : verdict.text,
    },
    figures: [...totals, ...record.figures, ...scoreboard.figures(steps)],
    subject: { stream: config.id, horizon: steps, lastRow: future.origin },
    sections: [
      ...(split ? [{ id: 'series', panels: [split.overview(config, steps, summary)] }] : []),
      {
        id: 'future',
        controls: split ? [split.choice(config)] : [],
        panels: [closeUp],
      },
      { id: 'track-record', panels: [...record.panels, ...(wantsFuture ? [futureTable] : [])] },
      {
        id: 'forecast',
        title: 'How each row was forecast',
        controls: [...(config.steps.length > 1 ? [horizon] : []), ...(isDense ? [extent] : [])],
        panels: [chart, ...scoreboard.bars(steps), rollingErrorChart(stretch, config, steps, range)],
      },
      {
        id: 'methods',
        title: wantsFuture ? 'Every method, in numbers' : 'Every method and the future, in numbers',
        folded: true,
        panels: [scoreboard.table(steps), ...(wantsFuture ? [] : [futureTable])],
      },
      { ...(await modelSection(run, stretch, range, metricLabels)), folded: metricLabels.length === 0 },
    ],
  };
}
