import { decimalsFor, formatNumber, formatPercent } from '../../../common/format';
import { positionOf } from '../../../common/statistics';
import { axisTypeOf, extentOf, type Series } from '../../../runs/summary/series';
import { COLOURS } from '../../../views/charts/palette';
import { dotSeries, streamChart } from '../../../views/charts/stream-chart';
import type { ChartPanel, Figure, Panel, TablePanel } from '../../../views/panels';
import type { PlannedConfig } from '../schema';
import { forecastChart } from './forecast-chart';
import { type Future, shortTimes } from './future';
import { readSeries } from './series';

const MAX_TABLE_ROWS = 500;
const FEWEST_LATEST_ROWS = 60;

/** A close look at the end of the stream, and the forecast beyond it. */
export function latestPanels(
  config: PlannedConfig,
  whole: Series,
  future: Future,
  shown: { steps: number; categories?: string[] },
): { chart: Panel; table: Panel; totals: Figure[] } {
  const chart = closeUp(config, whole, future, shown);
  const [{ min: from }] = [chart.option.xAxis ?? {}].flat();
  const isPart = Number(from) > extentOf(whole.span)[0] && !shown.categories;
  return {
    chart: { ...chart, strip: isPart ? wholeStrip(whole, Number(from)) : undefined },
    table: futureTable(future, isTimed(whole, future), config),
    totals: totalFigures(future, config),
  };
}

const isTimed = ({ span }: Series, { times }: Future) =>
  axisTypeOf(span) === 'time' && !times.some(Number.isNaN);

/** All the values, with the stretch from `from` on marked. */
function wholeStrip(whole: Series, from: number): ChartPanel['option'] {
  const { axis, numbers } = whole.sample({ numbers: ['actual'] });
  const { option } = streamChart({
    id: 'whole',
    title: '',
    axis,
    unit: 'All',
    yAxis: { axisLabel: { show: false }, splitLine: { show: false }, nameRotate: 0, nameGap: 12 },
    lines: [{ name: 'Actual', values: numbers('actual'), colour: COLOURS.faint }],
    shades: [{ fromRow: positionOf(axis.x, from), toRow: axis.x.length, colour: COLOURS.blue, opacity: 0.3 }],
  });
  return { ...option, grid: { ...option.grid, top: 4, bottom: 24 }, xAxis: { ...option.xAxis, name: '' } };
}

function totalFigures({ rows, means, span }: Future, { level }: PlannedConfig): Figure[] {
  if (means.length === 0 || rows.length === 0) return [];
  const [, total, low, high] = means.map((column) => formatNumber(column.at(-1), 3));
  return [
    {
      label: `Total of the next ${span}`,
      value: total,
      note: `${formatPercent(level)} interval: ${low} to ${high}`,
      help: 'The sum of the means. The forecasts are medians, which do not add up.',
    },
  ];
}

/** The latest rows, and the path from them. `marked` is a place in the path, which gets a dot. */
export function closeUp(
  { field = 'Value', level }: PlannedConfig,
  whole: Series,
  future: Future,
  { steps, categories: known, marked }: { steps: number; categories?: string[]; marked?: number },
): ChartPanel {
  // A live run's results may be some rows beyond the one that its path was made from.
  const end = future.origin < whole.span.lastRow ? whole.rowsBefore(future.origin + 1) : whole.length;
  const first = end - Math.max(FEWEST_LATEST_ROWS, 3 * future.rows.length);
  const series = readSeries((columns) => whole.read(columns, first, end), steps, known);
  const { actual, categories, interval } = series;
  const latest = actual.length;
  const joined = (past: ArrayLike<number>, ahead: Iterable<number>) =>
    Float64Array.from([...Array.from(past), ...ahead]);
  const rows = joined(series.axis.rows ?? [], future.rows);
  const forecasts = future.forecasts.map((value) =>
    typeof value === 'number' ? value : (categories ?? []).indexOf(value),
  );
  // A path starts from the last value. Until there is one, the latest forecasts are shown.
  const start = (past: Float64Array) =>
    categories || forecasts.length === 0
      ? past
      : actual.map((value, row) => (row === latest - 1 ? value : NaN));
  const shown = {
    axis: isTimed(whole, future)
      ? { type: 'time' as const, x: joined(series.axis.x, future.times), rows }
      : { type: 'row' as const, x: rows, rows },
    actual: joined(
      actual,
      forecasts.map(() => NaN),
    ),
    forecast: joined(start(series.forecast), forecasts),
    interval: interval && {
      low: joined(start(interval.low), future.low),
      high: joined(start(interval.high), future.high),
    },
    categories,
  };
  const ahead = {
    label: 'Ahead',
    fromRow: Math.max(0, latest - 1),
    toRow: rows.length - 1,
    colour: COLOURS.wash,
    opacity: 0.3,
  };
  const chart = forecastChart(
    shown,
    {
      id: 'latest',
      title: forecasts.length > 0 ? `The next ${future.span}` : 'The latest rows',
      help: `${interval && forecasts.length > 0 ? `${formatPercent(level)} of the values should fall inside the band. ` : ''}Click a point to ask why.`,
      height: 240,
      unit: field,
      shades: forecasts.length > 0 ? [ahead] : [],
      extraSeries:
        marked === undefined
          ? []
          : [dotSeries([shown.axis.x[latest + marked], forecasts[marked]], COLOURS.purple)],
    },
    level,
  );
  return {
    ...chart,
    followsStream: false,
    futureAfter: forecasts.length > 0 ? future.origin : whole.span.lastRow,
  };
}

function futureTable(
  { rows, times, forecasts, low, high, means }: Future,
  timed: boolean,
  { categorical, level }: PlannedConfig,
): TablePanel {
  const cut = rows.length > MAX_TABLE_ROWS ? ` The first ${MAX_TABLE_ROWS} are shown.` : '';
  const stamps = shortTimes(times);
  const decimals = decimalsFor([...forecasts, ...high]);
  return {
    type: 'table',
    id: 'future',
    title: 'What comes next',
    help: `All are made from the last row.${categorical ? '' : ' The forecast is a median: the value is as likely to be lower as higher.'}${cut}`,
    width: 'half',
    columns: [
      { title: timed ? 'Time' : 'Row' },
      { title: 'Forecast', numeric: !categorical, decimals },
      ...(categorical
        ? []
        : ['low', 'high'].map((end) => ({
            title: `${formatPercent(level)} ${end}`,
            numeric: true,
            decimals,
          }))),
      ...(means.length > 0 ? ['Mean', 'Total'] : []).map((title) => ({ title, numeric: true, decimals })),
    ],
    rows: Array.from(rows.subarray(0, MAX_TABLE_ROWS), (row, at) => ({
      cells: [
        timed ? stamps[at] : row,
        forecasts[at],
        ...(categorical ? [] : [low[at], high[at]]),
        ...means.slice(0, 2).map((column) => column[at]),
      ],
    })),
    empty: 'This appears when the run has finished.',
  };
}
