import { decimalsFor, formatNumber, formatPercent } from '../../../common/format';
import { positionOf } from '../../../common/statistics';
import { formatTime } from '../../../common/time';
import type { SavedRun } from '../../../runner/kind';
import type { Series } from '../../../runs/summary/series';
import { COLOURS } from '../../../views/charts/palette';
import { streamChart } from '../../../views/charts/stream-chart';
import type { ChartPanel, Figure, Panel, TablePanel } from '../../../views/panels';
import { FUTURE_FILE } from '../result-columns';
import type { PlannedConfig } from '../schema';
import { forecastChart } from './forecast-chart';
import { type ForecastSeries, readSeries } from './series';
import { spanText } from './spans';

const MAX_TABLE_ROWS = 500;
const FEWEST_LATEST_ROWS = 60;
/** A live run's path is not shown once the results are this far beyond it. */
const MOST_LAG_ROWS = 20_000;

type Future = Awaited<ReturnType<typeof readFuture>>;

async function readFuture(run: SavedRun<PlannedConfig>, lastRow: number) {
  const { categorical, id, mean } = run.config;
  const numbers = ['row', 'low', 'high', ...(mean ? ['mean', 'total', 'total_low', 'total_high'] : [])];
  const table = await run.table(FUTURE_FILE, {
    times: ['timestamp'],
    ...(categorical
      ? { numbers, texts: ['forecast', 'id'] }
      : { numbers: [...numbers, 'forecast'], texts: ['id'] }),
  });
  // A run that is being continued may not have cleared the file yet.
  const ids = table.texts('id');
  const isRecent = lastRow - table.numbers('row')[id === undefined ? 0 : ids.indexOf(id)] < MOST_LAG_ROWS;
  const length = run.record.status === 'finished' || (run.record.live && isRecent) ? table.length : 0;
  const isOwn = (_: unknown, at: number) => at < length && (id === undefined || ids[at] === id);
  const [times, rows, low, high, ...means] = ['timestamp', ...numbers].map((name) =>
    table.numbers(name).filter(isOwn),
  );
  const forecasts = Array.from<number | string>(
    categorical ? table.texts('forecast') : table.numbers('forecast'),
  ).filter(isOwn);
  return { rows, low, high, times, forecasts, means };
}

/** A close look at the end of the stream, and the forecast beyond it. */
export async function latestPanels(
  run: SavedRun<PlannedConfig>,
  whole: Series,
  steps: number,
  categories?: string[],
): Promise<{ closeUp: Panel; future: Panel; totals: Figure[] }> {
  const future = await readFuture(run, whole.span.lastRow);
  // A live run's results may be some rows beyond the one that its path was made from.
  const lag = Math.max(0, whole.span.lastRow + 1 - future.rows[0]) || 0;
  const beyond = whole.read({}, whole.length - lag).axis.rows.filter((row) => row >= future.rows[0]);
  const end = whole.length - beyond.length;
  const first = end - Math.max(FEWEST_LATEST_ROWS, 3 * future.rows.length);
  const series = readSeries((columns) => whole.read(columns, first, end), steps, categories);
  const timed = series.axis.type === 'time' && !future.times.some(Number.isNaN);
  return {
    closeUp: {
      ...closeUp(series, future, timed, run.config),
      strip: first > 0 && !categories ? wholeStrip(whole, series.axis.x[0]) : undefined,
    },
    future: futureTable(future, timed, run.config),
    totals: totalFigures(future, run.config),
  };
}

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

/** Without the parts that are 0 in all of them. */
function shortTimes(times: Float64Array): string[] {
  const texts = Array.from(times, (time) => formatTime(time));
  const idle = [' 00:00:00', ':00'].find((end) => texts.every((text) => text.endsWith(end)));
  return idle ? texts.map((text) => text.slice(0, -idle.length)) : texts;
}

function totalFigures({ rows, means }: Future, { rowSeconds, level }: PlannedConfig): Figure[] {
  if (means.length === 0 || rows.length === 0) return [];
  const [, total, low, high] = means.map((column) => formatNumber(column.at(-1), 3));
  return [
    {
      label: `Total of the next ${spanText(rows.length, rowSeconds)}`,
      value: total,
      note: `${formatPercent(level)} interval: ${low} to ${high}`,
      help: 'The sum of the means. The forecasts are medians, which do not add up.',
    },
  ];
}

function closeUp(
  series: ForecastSeries,
  future: Future,
  timed: boolean,
  { field = 'Value', level, rowSeconds }: PlannedConfig,
): ChartPanel {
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
    axis: timed
      ? { type: 'time' as const, x: joined(series.axis.x, future.times) }
      : { type: 'row' as const, x: rows },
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
      title: forecasts.length > 0 ? `The next ${spanText(forecasts.length, rowSeconds)}` : 'The latest rows',
      help: `The end of the data, and the path that is made from its last row.${interval && forecasts.length > 0 ? ` ${formatPercent(level)} of the values should fall inside the band.` : ''}`,
      height: 240,
      unit: field,
      shades: forecasts.length > 0 ? [ahead] : [],
    },
    level,
  );
  return { ...chart, followsStream: false };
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
