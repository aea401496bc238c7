import { formatNumber } from '../../../common/format';
import { toDigits } from '../../../common/statistics';
import { LEAST_LOOK_BACK_ROWS, LOOK_BACK, type Range, type Series } from '../../../runs/summary/series';
import { COLOURS } from '../../../views/charts/palette';
import { streamChart } from '../../../views/charts/stream-chart';
import type { ChartPanel } from '../../../views/panels';
import type { PlannedConfig } from '../schema';
import { sampleRows } from './forecast-chart';

const POINTS = 600;
const WINDOWS = [10, 20, 50, 100, 200, 500, 1000, 2000, 5000, 10_000, 20_000, 50_000];

/** `stretch` is the series, zoomed to `range`. */
export function rollingErrorChart(
  stretch: Series,
  { field = 'Value', blend, categorical }: PlannedConfig,
  steps: number,
  range?: Range,
): ChartPanel {
  const { axis, rowsPerBlock } = stretch;
  const { rows: places, inView } = sampleRows(axis, range, POINTS);
  const wanted =
    WINDOWS.findLast((rows) => rows <= inView * rowsPerBlock * LOOK_BACK) ?? LEAST_LOOK_BACK_ROWS;
  const blocks = Math.max(1, Math.round(wanted / rowsPerBlock));
  const line = (name: string, column: string, colour: string) => ({
    name,
    colour,
    values: places.map((at) => toDigits(stretch.mean(`${column}_${steps}`, at + 1 - blocks, at + 1), 4)),
  });
  return streamChart({
    id: 'rolling-error',
    title: 'Rolling error',
    help: `The mean over the last ${formatNumber(blocks * rowsPerBlock)} rows. HTM helps where the forecast runs below the baselines.`,
    width: 'half',
    height: 260,
    axis: {
      ...axis,
      x: Float64Array.from(places, (at) => axis.x[at]),
      rows: places.map((at) => axis.rows[at]),
    },
    range,
    unit: categorical ? '% of rows missed' : `Absolute error in ${field}`,
    yAxis: { min: 0 },
    lines: [
      line('Baselines blended', 'baseline', COLOURS.faint),
      ...(blend ? [line('HTM alone', 'htm', COLOURS.green)] : []),
      line('Final forecast', 'forecast', COLOURS.orange),
    ],
  });
}
