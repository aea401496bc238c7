import { formatTime } from '../../../data/time-format';
import { COLOURS } from '../../charts/palette';
import { streamAxis, streamChart } from '../../charts/stream-chart';
import type { SavedRun } from '../../kind';
import type { Panel, TablePanel } from '../../panels';
import type { PlannedConfig } from '../config';
import { FUTURE_FILE } from '../future';
import type { ForecastSeries } from './series';

const MAX_TABLE_ROWS = 500;
const FEWEST_ROWS_OF_CONTEXT = 48;

/** The forecast beyond the last row: a table, and for numbers a chart that leads up to it. */
export async function futurePanels(run: SavedRun<PlannedConfig>, series: ForecastSeries): Promise<Panel[]> {
  if (run.record.status !== 'finished') return [];
  const { categorical, field } = run.config;
  const numbers = ['row', 'low', 'high'];
  const future = await run.table(FUTURE_FILE, {
    times: ['timestamp'],
    ...(categorical ? { numbers, texts: ['forecast'] } : { numbers: [...numbers, 'forecast'] }),
  });
  if (future.length === 0) return [];
  const [rows, low, high, times] = [...numbers, 'timestamp'].map(future.numbers);
  const forecasts = categorical ? future.texts('forecast') : future.numbers('forecast');
  const timed = series.axis.type === 'time' && !Number.isNaN(times[0]);

  const cut = future.length > MAX_TABLE_ROWS ? ` The first ${MAX_TABLE_ROWS} are shown.` : '';
  const table: TablePanel = {
    type: 'table',
    id: 'future',
    title: 'What comes next',
    help: `The latest forecast for each row after the data, up to the longest horizon.${cut}`,
    width: 'half',
    columns: [
      timed ? { title: 'Time' } : { title: 'Row', numeric: true },
      { title: 'Forecast', numeric: !categorical },
      ...(categorical ? [] : ['80% from', 'to'].map((title) => ({ title, numeric: true }))),
    ],
    rows: Array.from(rows.subarray(0, MAX_TABLE_ROWS), (row, at) => ({
      cells: [
        timed ? formatTime(times[at]) : row,
        forecasts[at],
        ...(categorical ? [] : [low[at], high[at]]),
      ],
    })),
  };
  if (!(forecasts instanceof Float64Array)) return [table];

  const past = series.actual.slice(-Math.max(FEWEST_ROWS_OF_CONTEXT, 3 * future.length));
  const joined = (before: ArrayLike<number>, after: ArrayLike<number>) =>
    Float64Array.from([...Array.from(before), ...Array.from(after)]);
  // The forecast sets out from the last actual value.
  const lead = past.map((value, at) => (at === past.length - 1 ? value : NaN));
  const pastRows = past.map((_, at) => series.actual.length - past.length + at);
  const chart = streamChart({
    id: 'future-chart',
    title: 'Beyond the last row',
    help: 'The last rows, then the forecast with its 80% interval.',
    width: 'half',
    height: 240,
    axis: timed
      ? streamAxis(joined(series.axis.x.slice(-past.length), times))
      : { type: 'row', x: joined(pastRows, rows) },
    unit: field,
    lines: [
      {
        name: 'Actual',
        values: joined(
          past,
          rows.map(() => NaN),
        ),
        colour: COLOURS.ink,
      },
      { name: 'Forecast', values: joined(lead, forecasts), colour: COLOURS.blue },
    ],
    band: { name: '80% interval', low: joined(lead, low), high: joined(lead, high), colour: COLOURS.blue },
  });
  return [{ ...chart, followsStream: false }, table];
}
