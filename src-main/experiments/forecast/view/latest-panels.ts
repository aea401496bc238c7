import { formatTime } from '../../../common/time';
import type { SavedRun } from '../../../runner/kind';
import type { Series } from '../../../runs/summary/series';
import { COLOURS } from '../../../views/charts/palette';
import type { Panel, TablePanel } from '../../../views/panels';
import { FUTURE_FILE } from '../result-columns';
import type { PlannedConfig } from '../schema';
import { forecastChart } from './forecast-chart';
import { type ForecastSeries, readSeries } from './series';

const MAX_TABLE_ROWS = 500;
const FEWEST_LATEST_ROWS = 60;

type Future = Awaited<ReturnType<typeof readFuture>>;

async function readFuture(run: SavedRun<PlannedConfig>) {
  const { categorical, id } = run.config;
  const numbers = ['row', 'low', 'high'];
  const table = await run.table(FUTURE_FILE, {
    times: ['timestamp'],
    ...(categorical
      ? { numbers, texts: ['forecast', 'id'] }
      : { numbers: [...numbers, 'forecast'], texts: ['id'] }),
  });
  // A run that is being continued may not have cleared the file yet.
  const length = run.record.status === 'finished' ? table.length : 0;
  const isOwn = (_: unknown, at: number) => at < length && (id === undefined || table.texts('id')[at] === id);
  const [rows, low, high, times] = [...numbers, 'timestamp'].map((name) => table.numbers(name).filter(isOwn));
  const forecasts = Array.from<number | string>(
    categorical ? table.texts('forecast') : table.numbers('forecast'),
  ).filter(isOwn);
  return { rows, low, high, times, forecasts };
}

/** A close look at the end of the stream, and the forecast beyond it. */
export async function latestPanels(
  run: SavedRun<PlannedConfig>,
  whole: Series,
  steps: number,
  categories?: string[],
): Promise<Panel[]> {
  const future = await readFuture(run);
  const first = whole.length - Math.max(FEWEST_LATEST_ROWS, 3 * future.rows.length);
  const series = readSeries((columns) => whole.read(columns, first), steps, categories);
  const timed = series.axis.type === 'time' && !future.times.some(Number.isNaN);
  return [
    closeUp(series, future, timed, run.config.field),
    futureTable(future, timed, run.config.categorical),
  ];
}

function closeUp(series: ForecastSeries, future: Future, timed: boolean, field = 'Value'): Panel {
  const { actual, categories, interval } = series;
  const latest = actual.length;
  const joined = (past: ArrayLike<number>, ahead: Iterable<number>) =>
    Float64Array.from([...Array.from(past), ...ahead]);
  const rows = joined(series.axis.rows ?? [], future.rows);
  const forecasts = future.forecasts.map((value) =>
    typeof value === 'number' ? value : (categories ?? []).indexOf(value),
  );
  const shown = {
    axis: timed
      ? { type: 'time' as const, x: joined(series.axis.x, future.times) }
      : { type: 'row' as const, x: rows },
    actual: joined(
      actual,
      forecasts.map(() => NaN),
    ),
    forecast: joined(series.forecast, forecasts),
    interval: interval && { low: joined(interval.low, future.low), high: joined(interval.high, future.high) },
    categories,
  };
  const ahead = {
    label: 'Ahead',
    fromRow: Math.max(0, latest - 1),
    toRow: rows.length - 1,
    colour: COLOURS.wash,
    opacity: 0.6,
  };
  const chart = forecastChart(shown, {
    id: 'latest',
    title: 'The latest rows, and beyond',
    help: 'A close look at the end of the data. The forecast goes on past the last row.',
    width: 'half',
    height: 330,
    unit: field,
    shades: forecasts.length > 0 ? [ahead] : [],
  });
  return { ...chart, followsStream: false };
}

function futureTable(
  { rows, times, forecasts, low, high }: Future,
  timed: boolean,
  categorical: boolean,
): TablePanel {
  const cut = rows.length > MAX_TABLE_ROWS ? ` The first ${MAX_TABLE_ROWS} are shown.` : '';
  return {
    type: 'table',
    id: 'future',
    title: 'What comes next',
    help: `The latest forecast for each row after the data, up to the longest horizon.${cut}`,
    width: 'half',
    columns: [
      { title: timed ? 'Time' : 'Row' },
      { title: 'Forecast', numeric: !categorical },
      ...(categorical ? [] : ['80% low', '80% high'].map((title) => ({ title, numeric: true }))),
    ],
    rows: Array.from(rows.subarray(0, MAX_TABLE_ROWS), (row, at) => ({
      cells: [
        timed ? formatTime(times[at]) : row,
        forecasts[at],
        ...(categorical ? [] : [low[at], high[at]]),
      ],
    })),
    empty: 'This appears when the run has finished.',
  };
}
