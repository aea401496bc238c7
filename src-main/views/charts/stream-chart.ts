import type { LineSeriesOption, ScatterSeriesOption, SeriesOption } from 'echarts';
import { positionOf } from '../../common/statistics';
import { axisTypeOf, emptySpan, extendSpan, type StreamAxis } from '../../runs/summary/series';
import type { ChartPanel } from '../panels';
import { chartOption, xAxis, yAxis } from './chart-style';
import { COLOURS } from './palette';
import { spikeKeepingPositions } from './reduce';

const BUCKETS = 500;
/** By default a day is a bare number. */
const TIME_LABELS = { day: '{d} {MMM}' };

/** The axis of rows that are all in memory. */
export function streamAxis(times: Float64Array): StreamAxis {
  const span = emptySpan();
  const reached = times.map((time, row) => {
    extendSpan(span, 0, row, time);
    return span.latestTime;
  });
  const type = axisTypeOf(span);
  return {
    type,
    x: reached.map((time, row) => (type === 'row' ? row : Number.isNaN(time) ? span.firstTime : time)),
  };
}

interface StreamLine {
  name: string;
  values: ArrayLike<number>;
  colour: string;
  dashed?: boolean;
}

export interface StreamChart extends Pick<ChartPanel, 'id' | 'title' | 'help' | 'width' | 'height'> {
  axis: StreamAxis;
  range?: [number, number];
  /** What the y axis measures. */
  unit: string;
  yAxis?: Parameters<typeof yAxis>[1];
  /** Each has a value for each place of the axis. */
  lines: StreamLine[];
  band?: { name: string; low: ArrayLike<number>; high: ArrayLike<number>; colour: string };
  /** Stretches of the axis's places, both ends included. */
  shades?: { label?: string; fromRow: number; toRow: number; colour: string; opacity: number }[];
  /** Drawn on top. Their points are `[x, y, row]`. */
  extraSeries?: SeriesOption[];
}

/** A chart along the stream, reduced to what the zoomed stretch can show. Each point is `[x, y, row]`. */
export function streamChart(chart: StreamChart): ChartPanel {
  const { axis, range, lines, band, id, title, help, width, height } = chart;
  const { x: xs, rows } = axis;
  const from = range ? Math.max(0, positionOf(xs, range[0]) - 1) : 0;
  const to = range ? Math.min(xs.length, positionOf(xs, range[1]) + 1) : xs.length;
  const values = lines.map((line) => line.values);
  const positions = spikeKeepingPositions(
    values,
    from,
    to,
    Math.round(BUCKETS / Math.max(1, lines.length / 2)),
  );
  const points = (valueAt: (position: number) => number) =>
    positions.map((at) => [xs[at], Number.isFinite(valueAt(at)) ? valueAt(at) : null, rows ? rows[at] : at]);

  const series: SeriesOption[] = lines.map((line) => ({
    ...plainLine(line.name, line.colour),
    lineStyle: { width: 1.25, type: line.dashed ? 'dashed' : 'solid' },
    data: points((at) => line.values[at]),
  }));
  if (band) {
    // ECharts fills between stacked lines: an unseen lower edge, then the band's height, with its ends for the tooltip.
    const edge = { ...plainLine(band.name, band.colour), z: 1, stack: 'band', stackStrategy: 'all' } as const;
    const unseen = { lineStyle: { opacity: 0 }, tooltip: { show: false }, symbol: 'none', silent: true };
    const [lows, highs] = [band.low, band.high].map((ends) => points((at) => ends[at]));
    const height = points((at) => band.high[at] - band.low[at]).map((point, at) => [
      ...point,
      lows[at][1],
      highs[at][1],
    ]);
    series.push({ ...edge, ...unseen, name: undefined, data: lows });
    series.push({
      ...edge,
      ...unseen,
      tooltip: { show: true },
      encode: { x: 0, y: 1, tooltip: [3, 4] },
      itemStyle: { opacity: 0.25 },
      areaStyle: { opacity: 0.2 },
      data: height,
    });
  }
  if (chart.shades?.length) series.push(shadeSeries(chart.shades, axis));
  series.push(...(chart.extraSeries ?? []));

  const [min, max] = range ?? axis.extent ?? [axis.x[0], axis.x.at(-1)];
  const bounds = axis.x.length > 0 ? { min, max } : {};
  const rowLabels = { minInterval: 1, axisLabel: { showMinLabel: !range, showMaxLabel: false } };
  const option = chartOption({
    xAxis:
      axis.type === 'time'
        ? xAxis('Time', { type: 'time', axisLabel: { formatter: TIME_LABELS }, ...bounds })
        : xAxis('Row', { ...rowLabels, ...bounds }),
    yAxis: yAxis(chart.unit, { scale: true, ...chart.yAxis } as Parameters<typeof yAxis>[1]),
    legend: { icon: 'roundRect', itemHeight: 4 },
    series,
  });
  return { type: 'chart', id, title, help, width, height, followsStream: true, option };
}

/** Marks one point of a chart, unless it has no value. */
export function dotSeries(point: number[], color: string): ScatterSeriesOption {
  const data = Number.isNaN(point[1]) ? [] : [point];
  return { type: 'scatter', color, z: 5, symbolSize: 9, tooltip: { show: false }, data };
}

function plainLine(name: string, color: string): LineSeriesOption {
  const encode = { x: 0, y: 1, tooltip: 1 };
  return { type: 'line', name, color, encode, showSymbol: false, emphasis: { disabled: true } };
}

function shadeSeries(shades: NonNullable<StreamChart['shades']>, { x }: StreamAxis): LineSeriesOption {
  const xOf = (row: number) => x[Math.min(row, x.length - 1)];
  return {
    type: 'line',
    data: [],
    markArea: {
      silent: true,
      label: { position: 'insideTop', color: COLOURS.muted, fontSize: 11 },
      data: shades
        .filter((shade) => shade.fromRow < x.length)
        .map(({ label, fromRow, toRow, colour, opacity }) => [
          { name: label, xAxis: xOf(fromRow), itemStyle: { color: colour, opacity }, label: { opacity: 1 } },
          { xAxis: xOf(toRow) },
        ]),
    },
  };
}
