import { formatNumber } from '../../../common/format';
import { toDigits, positionOf } from '../../../common/statistics';
import { COLOURS } from '../../../views/charts/palette';
import { streamChart } from '../../../views/charts/stream-chart';
import type { ChartPanel } from '../../../views/panels';
import { sampleRows } from './forecast-chart';
import type { ForecastSeries } from './series';

const POINTS = 600;
/** The window is about this share of the rows in view. */
const WINDOW_SHARE = 1 / 20;
const WINDOWS = [10, 20, 50, 100, 200, 500, 1000, 2000, 5000, 10_000, 20_000, 50_000];

/** The mean error of the `window` rows up to each of `rows`, which ascend. With categories, the percentage missed. */
export function rollingMeans(
  series: Pick<ForecastSeries, 'actual' | 'categories'>,
  forecasts: Float64Array,
  rows: readonly number[],
  window: number,
): number[] {
  const { actual } = series;
  const categorical = series.categories !== undefined;
  // Summed afresh in pieces, since a running sum would never recover from one huge error.
  const cuts = [...new Set(rows.flatMap((row) => [Math.max(0, row + 1 - window), row + 1]))].sort(
    (a, b) => a - b,
  );
  const pieces = cuts.slice(1).map((end, piece) => {
    let sum = 0;
    let count = 0;
    for (let row = cuts[piece]; row < end; row++) {
      const error = Math.abs(actual[row] - forecasts[row]);
      if (Number.isNaN(error)) continue;
      sum += categorical && error > 0 ? 100 : error;
      count++;
    }
    return { sum, count };
  });
  return rows.map((row) => {
    const within = pieces.slice(positionOf(cuts, row + 1 - window), positionOf(cuts, row + 1));
    const mean =
      within.reduce((all, { sum }) => all + sum, 0) / within.reduce((all, { count }) => all + count, 0);
    return toDigits(mean, 4);
  });
}

export function rollingErrorChart(
  series: ForecastSeries,
  field: string,
  blended: boolean,
  range?: [number, number],
): ChartPanel {
  const { axis } = series;
  const { rows, inView } = sampleRows(axis, range, POINTS);
  const window = WINDOWS.findLast((length) => length <= inView * WINDOW_SHARE) ?? WINDOWS[0];
  const line = (name: string, forecasts: Float64Array, colour: string) => ({
    name,
    colour,
    values: rollingMeans(series, forecasts, rows, window),
  });
  return streamChart({
    id: 'rolling-error',
    title: 'Rolling error',
    help: `The mean over the last ${formatNumber(window)} rows. HTM helps where the forecast runs below the baselines.`,
    width: 'half',
    height: 330,
    axis,
    range,
    rows,
    unit: series.categories ? '% of rows missed' : `Absolute error in ${field}`,
    yAxis: { min: 0 },
    lines: [
      line('Baselines blended', series.baseline, COLOURS.faint),
      ...(blended ? [line('HTM alone', series.htm, COLOURS.green)] : []),
      line('Final forecast', series.forecast, COLOURS.orange),
    ],
  });
}
