import { formatPercent } from '../../../common/format';
import { toDigits } from '../../../common/statistics';
import type { SavedRun } from '../../../runner/kind';
import { TableReader } from '../../../runs/table-reader';
import { chartOption, xAxis, yAxis } from '../../../views/charts/chart-style';
import { COLOURS, SERIES_COLOURS } from '../../../views/charts/palette';
import { dotSeries, streamChart } from '../../../views/charts/stream-chart';
import type { ChartPanel, Figure } from '../../../views/panels';
import { PAST_PATHS_FILE, PATH_ERRORS_FILE } from '../result-columns';
import type { PlannedConfig } from '../schema';
import type { Future } from './future';
import { formatError, lastValueNote } from './scoreboard';
import { spanText, spanUnit } from './spans';

/** The shown series' part of these columns. Empty until the run has finished, and for a run of format 1. */
async function readOwn(
  { folder, record, config }: SavedRun<{ id?: string }>,
  file: string,
  numbers: string[],
  times: string[] = [],
) {
  const names = [...numbers, ...times];
  if ((record.status !== 'finished' && !record.live) || !folder.has(file))
    return names.map(() => new Float64Array());
  const table = await new TableReader(folder.file(file), { numbers, times, texts: ['id'] }).read();
  const ids = table.texts('id');
  return names.map((name) =>
    table.numbers(name).filter((_, at) => config.id === undefined || ids[at] === config.id),
  );
}

type PathErrors = Awaited<ReturnType<typeof readPathErrors>>;

/** By distance, the mean errors of paths from earlier rows. Without an `id` in the config, those of every series. */
export async function readPathErrors(run: SavedRun<{ id?: string }>) {
  const [ahead, errors, lastValue] = await readOwn(run, PATH_ERRORS_FILE, [
    'rows_ahead',
    'error',
    'last_value_error',
  ]);
  return { ahead, errors, lastValue };
}

/** `marked` is a place among the errors, which gets a dot. */
export function errorByHorizon(
  { categorical, field, rowSeconds }: PlannedConfig,
  { ahead, errors, lastValue }: PathErrors,
  marked?: number,
): ChartPanel {
  const unit = spanUnit(ahead.length, rowSeconds);
  const line = (name: string, color: string, values: Float64Array) => ({
    type: 'line' as const,
    name,
    color,
    showSymbol: false,
    data: Array.from(values, (value, at) => [
      toDigits(ahead[at] / unit.rows, 4),
      categorical ? toDigits(100 * value, 3) : value,
    ]),
  });
  const path = line('Path', COLOURS.orange, errors);
  const dots = marked === undefined ? [] : [dotSeries(path.data[marked], COLOURS.purple)];
  return {
    type: 'chart',
    id: 'error-by-horizon',
    title: 'Error by horizon',
    help: 'Of paths made from earlier rows, each without what came later. They come from seasonal and linear models, not from HTM.',
    width: 'half',
    height: 280,
    option: chartOption({
      xAxis: xAxis(`${unit.name[0].toUpperCase()}${unit.name.slice(1)}s ahead`, {
        max: 'dataMax',
        minInterval: 1,
      }),
      yAxis: yAxis(categorical ? '% of rows missed' : `Absolute error in ${field}`, { min: 0 }),
      legend: { icon: 'roundRect', itemHeight: 4 },
      series: [line('Last value', COLOURS.faint, lastValue), path, ...dots],
    }),
  };
}

/** How whole paths fared when they were made from earlier rows. */
export async function trackRecord(
  run: SavedRun<PlannedConfig>,
  future: Future,
): Promise<{ panels: ChartPanel[]; figures: Figure[]; trust?: string }> {
  const { config } = run;
  const { categorical, rowSeconds } = config;
  const trials = await readPathErrors(run);
  const { ahead, errors, lastValue } = trials;
  if (ahead.length < 2) return { panels: [], figures: [] };
  const mean = (values: Float64Array) => {
    const error = values.reduce((sum, value) => sum + value) / values.length;
    return categorical ? formatPercent(1 - error, 1) : formatError(error);
  };
  // Short data has no trial that reaches as far as the future.
  const isWhole = ahead.at(-1) === future.ahead.at(-1);
  const span = isWhole ? future.span : spanText(ahead.at(-1) ?? 0, rowSeconds);
  const figure = {
    label: `${categorical ? 'Accuracy' : 'Mean error'} over ${span}`,
    value: mean(errors),
    note: lastValueNote(config, mean(lastValue)),
    help: 'Of whole paths from recent rows. HTM has no part in this figure.',
  };
  const fared = categorical ? `right ${mean(errors)} of the time` : `off by ${mean(errors)} on average`;
  const chart = errorByHorizon(config, trials);
  const help =
    'Of some trial paths from recent rows, made without HTM. The figure above for a single distance covers every scored row and the final forecast, so it differs.';
  return {
    panels: [{ ...chart, help }, ...(await pastPaths(run))],
    trust: `Tried on the recent past, ${isWhole ? 'such forecasts' : `forecasts of the next ${span}`} were ${fared}.`,
    figures: config.horizon === undefined ? [] : [figure],
  };
}

async function pastPaths(run: SavedRun<PlannedConfig>): Promise<ChartPanel[]> {
  const { field, counter } = run.config;
  const [path, rows, actual, forecast, times] = await readOwn(
    run,
    PAST_PATHS_FILE,
    ['path', 'row', 'actual', 'forecast'],
    ['timestamp'],
  );
  if (path.length === 0) return [];
  const chart = streamChart({
    id: 'past-paths',
    title: 'Past paths against what came',
    help: 'Each path was made at its start, from the rows before it.',
    width: 'half',
    height: 280,
    axis: times.some(Number.isNaN) ? { type: 'row', x: rows } : { type: 'time', x: times },
    unit: counter ? `Increment of ${field}` : field,
    lines: [
      { name: 'Actual', values: actual, colour: COLOURS.blue },
      ...[...new Set(path)].map((own, at) => ({
        name: `Path ${own}`,
        values: forecast.map((value, row) => (path[row] === own ? value : NaN)),
        colour: SERIES_COLOURS[1 + (at % (SERIES_COLOURS.length - 1))],
      })),
    ],
  });
  return [{ ...chart, followsStream: false }];
}
