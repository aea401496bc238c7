import type { SeriesOption } from 'echarts';
import { COLOURS } from '../../../views/charts/palette';
import { type StreamChart, streamChart } from '../../../views/charts/stream-chart';
import type { ChartPanel } from '../../../views/panels';
import { type LabelWindow, rowsReaching } from '../labels/nab-score';
import { strongest } from './totals';

const MAX_MARKS = 1000;
const MAX_SHADES = 300;

/** One stream, as its charts need it. Windows and the warm-up count positions among its values. */
interface ChartedStream extends Pick<StreamChart, 'axis' | 'range'> {
  name: string;
  /** What the values measure. */
  unit: string;
  /** Absent for categories. */
  values?: ArrayLike<number>;
  rawScores: ArrayLike<number>;
  scores: ArrayLike<number>;
  /** Absent from the results of release 1.0.0. */
  novelty?: ArrayLike<number>;
  episodes: readonly LabelWindow[];
  /** The alerts of other columns prolong its episodes. */
  sharesEpisodes?: boolean;
  warmUp: number;
  windows: readonly LabelWindow[];
  threshold: number;
  /** Its stamps step back, so the axis counts rows. */
  stepsBack?: boolean;
  /** Its values are a sample of the rows. */
  isSample?: boolean;
}

/** The values with their alerts, the anomaly score with its threshold, and the raw score. */
export function streamCharts(stream: ChartedStream): ChartPanel[] {
  const { axis, range, name, unit, values, rawScores, scores, novelty, warmUp, threshold } = stream;
  const overlapsRange = (first: number, last: number) =>
    !range || (axis.x[last] >= range[0] && axis.x[first] <= range[1]);

  const visible = rowsReaching(scores, threshold).filter((position) => overlapsRange(position, position));
  const alerts = strongest(visible, MAX_MARKS, (position) => scores[position]);
  const marksOn = (heights: ArrayLike<number>) =>
    alertMarks(
      alerts.map((position) => [axis.x[position], heights[position], axis.rows?.[position] ?? position]),
    );
  const windows = stream.windows.filter(({ first, last }) => overlapsRange(first, last));
  const episodes = stream.episodes.filter(({ first, last }) => overlapsRange(first, last));
  const shade = (first: number, last: number, colour: string, opacity: number, label?: string) => ({
    fromRow: first,
    toRow: Math.max(last, first + 1),
    colour,
    opacity,
    label,
  });
  const shades = (label?: string) => [
    ...(warmUp > 0 && overlapsRange(0, warmUp - 1) ? [shade(0, warmUp - 1, COLOURS.faint, 0.2, label)] : []),
    ...windows.slice(0, MAX_SHADES).map(({ first, last }) => shade(first, last, COLOURS.green, 0.16)),
    ...episodes.slice(0, MAX_SHADES).map(({ first, last }) => shade(first, last, COLOURS.red, 0.14)),
  ];
  const key = [
    `Dots are alerts${stream.episodes.length > 0 ? ', and red stretches their episodes' : ''}.`,
    stream.sharesEpisodes && stream.episodes.length > 0 && 'Other columns can prolong them.',
    warmUp > 0 && overlapsRange(0, warmUp - 1) && 'In the grey warm-up the model only learns.',
    stream.stepsBack && 'Time steps back in this data, so the charts go by row.',
    stream.windows.length > 0 && 'Green stretches are labelled anomalies.',
    (stream.isSample ||
      visible.length > MAX_MARKS ||
      Math.max(windows.length, episodes.length) > MAX_SHADES) &&
      'Where there are many, only the strongest are marked; zoom in to see all.',
  ];

  const along = { axis, range };
  const zeroToOne = { min: 0, max: 1, interval: 0.5 };
  const raw = {
    id: 'raw-score',
    title: 'Raw score',
    help: 'The share of each row that the HTM model did not predict: 0 is expected, and 1 wholly new.',
    unit: 'Raw score',
    yAxis: zeroToOne,
    lines: [{ name: 'Raw score', values: rawScores, colour: COLOURS.muted }],
  };
  return [
    streamChart({
      ...along,
      ...(values ? { unit, lines: [{ name: unit, values, colour: COLOURS.blue }] } : raw),
      id: 'values',
      title: name,
      help: key.filter(Boolean).join(' '),
      height: 240,
      shades: shades('Warm-up'),
      extraSeries: [marksOn(values ?? rawScores)],
    }),
    streamChart({
      ...along,
      id: 'anomaly-score',
      title: 'Anomaly score',
      help: 'A row is an alert when its score reaches the dashed threshold.',
      unit: 'Score',
      yAxis: zeroToOne,
      height: 140,
      lines: [{ name: 'Anomaly score', values: scores, colour: COLOURS.orange }],
      shades: shades(),
      extraSeries: [thresholdLine(threshold)],
    }),
    ...(novelty
      ? [
          streamChart({
            ...along,
            id: 'novelty',
            title: 'Novelty',
            help: 'How unlike the past each row and those just before it are, whether or not that is news.',
            unit: 'Novelty',
            yAxis: zeroToOne,
            height: 160,
            lines: [{ name: 'Novelty', values: novelty, colour: COLOURS.purple }],
            shades: shades(),
          }),
        ]
      : []),
    ...(values ? [streamChart({ ...along, ...raw, height: 160, shades: shades() })] : []),
  ];
}

function alertMarks(data: number[][]): SeriesOption {
  return {
    type: 'scatter',
    z: 5,
    symbolSize: 10,
    tooltip: { show: false },
    itemStyle: { color: COLOURS.red, opacity: 1, borderColor: COLOURS.paper, borderWidth: 1.5 },
    data,
  };
}

export function thresholdLine(threshold: number): SeriesOption {
  return {
    type: 'line',
    data: [],
    markLine: {
      silent: true,
      symbol: 'none',
      precision: 4,
      lineStyle: { color: COLOURS.red, type: 'dashed' },
      label: { position: 'insideStartTop', color: COLOURS.muted, formatter: 'Threshold {c}' },
      data: [{ yAxis: threshold }],
    },
  };
}
