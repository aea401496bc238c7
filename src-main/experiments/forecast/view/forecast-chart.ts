import type { ScatterSeriesOption } from 'echarts';
import { formatPercent } from '../../../common/format';
import { positionOf } from '../../../common/statistics';
import { hash32 } from '../../../htm/random';
import { COLOURS } from '../../../views/charts/palette';
import type { StreamAxis } from '../../../runs/summary/series';
import { streamChart, type StreamChart } from '../../../views/charts/stream-chart';
import type { ChartPanel } from '../../../views/panels';
import type { ForecastSeries } from './series';

const MOST_DOTS = 400;

/** At most `most` rows, spread evenly over the zoomed stretch and ending with its last. Also how many it has. */
export function sampleRows(
  { x }: StreamAxis,
  range: [number, number] | undefined,
  most: number,
): { rows: number[]; inView: number } {
  const from = range ? Math.max(0, positionOf(x, range[0]) - 1) : 0;
  const inView = Math.max(0, (range ? Math.min(x.length, positionOf(x, range[1]) + 1) : x.length) - from);
  const length = Math.min(most, inView);
  // The jitter keeps a cycle in the data from lining up with the sample.
  const jitter = (i: number) => (i === length - 1 ? 0 : hash32(i) % Math.floor(inView / length));
  return {
    inView,
    rows: Array.from({ length }, (_, i) => from + Math.floor(((i + 1) * inView) / length) - 1 - jitter(i)),
  };
}

/** Numbers are lines with a band. Categories have no order to draw a line through, so they are dots. */
export function forecastChart(
  series: ForecastSeries,
  chart: Omit<StreamChart, 'axis' | 'lines'>,
  level: number,
): ChartPanel {
  const { axis, actual, forecast, interval, categories } = series;
  if (!categories) {
    const lines = [
      { name: 'Actual', values: actual, colour: COLOURS.blue },
      { name: 'Forecast', values: forecast, colour: COLOURS.orange },
    ];
    return streamChart({
      ...chart,
      axis,
      lines,
      band: interval && { name: `${formatPercent(level)} interval`, ...interval, colour: COLOURS.orange },
    });
  }
  const { rows, inView } = sampleRows(axis, chart.range, MOST_DOTS);
  const dots = (
    name: string,
    color: string,
    values: Float64Array,
    isShown: (row: number) => boolean,
    more = {},
  ): ScatterSeriesOption => ({
    type: 'scatter',
    name,
    color,
    symbolSize: rows.length > 150 ? 5 : 8,
    encode: { x: 0, y: 1, tooltip: 1 },
    data: rows
      .filter((row) => values[row] >= 0 && isShown(row))
      .map((row) => [axis.x[row], values[row], axis.rows?.[row] ?? row]),
    ...more,
  });
  const isRight = (row: number) => actual[row] === forecast[row];
  return streamChart({
    ...chart,
    help: rows.length < inView ? `${chart.help} This is a sample; zoom in for every row.` : chart.help,
    axis,
    lines: [],
    yAxis: {
      type: 'category',
      data: categories,
      axisLabel: { width: 42, overflow: 'truncate' },
      nameGap: 54,
    },
    extraSeries: [
      dots('Actual, foreseen', COLOURS.blue, actual, isRight),
      dots('Actual, missed', COLOURS.red, actual, (row) => !isRight(row), { symbol: 'diamond' }),
      dots('Forecast', COLOURS.muted, forecast, (row) => !isRight(row), { symbol: 'emptyCircle' }),
    ],
  });
}
