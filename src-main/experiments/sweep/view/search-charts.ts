import type { LineSeriesOption } from 'echarts';
import { formatNumber, shortened } from '../../../common/format';
import { toDigits } from '../../../common/statistics';
import { chartOption, xAxis, yAxis } from '../../../views/charts/chart-style';
import { COLOURS } from '../../../views/charts/palette';
import type { ChartPanel } from '../../../views/panels';
import { valueText } from '../../../views/samples';
import type { PlannedSweep, Range } from '../schema';
import { ranked, type ScoredSetting } from '../trials';

const MAX_LINES = 200;
const MAX_TICKS = 8;
const LEADING_SHARE = 0.2;

const rounded = (value: number) => (Number.isFinite(value) ? toDigits(value, 5) : null);

export function bestSoFarChart(
  settings: ScoredSetting[],
  { holdOut }: PlannedSweep,
  label: string,
): ChartPanel {
  let best = settings[0];
  const leaders = settings.map((setting) => (best = setting.loss < best.loss ? setting : best));
  const points = (valueAt: (at: number) => number) =>
    settings.map(({ trials }, at) => [trials[trials.length - 1].number, rounded(valueAt(at))]);
  const line = { type: 'line', step: 'end', showSymbol: false } as const;
  const later: LineSeriesOption = {
    ...line,
    name: 'The same on held-out rows',
    color: COLOURS.orange,
    lineStyle: { type: 'dashed' },
    data: points((at) => leaders[at].later),
  };
  return {
    type: 'chart',
    id: 'best-so-far',
    title: 'Best so far',
    help: 'Each dot is a setting, as the mean over its seeds. Where the line has gone flat, more trials gain little.',
    option: chartOption({
      xAxis: xAxis('Trials', { minInterval: 1, max: 'dataMax' }),
      yAxis: yAxis(label, { scale: true }),
      series: [
        {
          type: 'scatter',
          name: 'Each setting',
          color: COLOURS.faint,
          symbolSize: 6,
          data: points((at) => settings[at].score),
        },
        { ...line, name: 'Best so far', color: COLOURS.blue, data: points((at) => leaders[at].score) },
        ...(holdOut > 0 ? [later] : []),
      ],
    }),
  };
}

/** The score against the one key that varies. The axis starts at 0, so that a small gap looks small. */
export function oneKeyChart(
  settings: ScoredSetting[],
  { vary, holdOut }: PlannedSweep,
  label: string,
): ChartPanel {
  const [[key, given]] = Object.entries(vary);
  const isNumeric = settings.every(({ values }) => typeof values[0] === 'number');
  const shown = isNumeric ? settings.toSorted((a, b) => Number(a.values[0]) - Number(b.values[0])) : settings;
  const scores = (name: string, color: string, part: 'score' | 'later') => ({
    name,
    color,
    data: shown.map((setting, at) => [isNumeric ? Number(setting.values[0]) : at, rounded(setting[part])]),
    ...(isNumeric
      ? { type: 'line' as const, symbol: 'circle', symbolSize: 7 }
      : { type: 'bar' as const, barMaxWidth: 40 }),
  });
  return {
    type: 'chart',
    id: 'one-key',
    title: `${label} against ${key}`,
    help: 'Each setting, as the mean over its seeds.',
    option: chartOption({
      xAxis: isNumeric
        ? xAxis(key, !Array.isArray(given) && given.log ? { type: 'log' } : { scale: true })
        : xAxis(key, {
            type: 'category',
            data: shown.map(({ values }) => shortened(valueText(values[0]), 28)),
          }),
      yAxis: yAxis(label),
      series: [
        scores(holdOut > 0 ? 'Earlier rows' : label, COLOURS.blue, 'score'),
        ...(holdOut > 0 ? [scores('Held-out rows', COLOURS.orange, 'later')] : []),
      ],
    }),
  };
}

/** An upright axis, from 0 at its foot to 1 at its head. */
interface ParallelAxis {
  name: string;
  heightOf(setting: ScoredSetting): number;
  ticks: { height: number; text: string }[];
}

function rangeParallelAxis(
  name: string,
  { min, max, log, integer }: Range,
  valueOf: (setting: ScoredSetting) => number,
): ParallelAxis {
  const [warp, unwarp] = log ? [Math.log, Math.exp] : [Number, Number];
  const height = (value: number) => (max > min ? (warp(value) - warp(min)) / (warp(max) - warp(min)) : 0.5);
  const middle = unwarp((warp(min) + warp(max)) / 2);
  return {
    name,
    heightOf: (setting) => height(valueOf(setting)),
    ticks: [...new Set([min, integer ? Math.round(middle) : middle, max])].map((value) => ({
      height: height(value),
      text: formatNumber(value),
    })),
  };
}

function listParallelAxis(name: string, values: unknown[], key: number): ParallelAxis {
  const height = (at: number) => (values.length > 1 ? at / (values.length - 1) : 0.5);
  const heights = new Map(values.map((value, at) => [JSON.stringify(value), height(at)]));
  return {
    name,
    heightOf: (setting) => heights.get(JSON.stringify(setting.values[key])) ?? 0,
    ticks: values
      .map((value, at) => ({ height: height(at), text: shortened(valueText(value), 16) }))
      .filter((_, at) => at % Math.ceil(values.length / MAX_TICKS) === 0),
  };
}

/** Drawn as lines on one grid, so that it zooms, exports and prints like every other chart. */
export function parallelChart(settings: ScoredSetting[], { vary }: PlannedSweep, label: string): ChartPanel {
  const shown = ranked(settings).slice(0, MAX_LINES);
  const scores = shown.map(({ score }) => score);
  const uprights = [
    ...Object.entries(vary).map(([name, given], key) =>
      Array.isArray(given)
        ? listParallelAxis(name, given, key)
        : rangeParallelAxis(name, given, ({ values }) => Number(values[key])),
    ),
    rangeParallelAxis(
      label,
      { min: Math.min(...scores), max: Math.max(...scores), log: false },
      ({ score }) => score,
    ),
  ];
  const lines = (
    name: string,
    group: ScoredSetting[],
    color: string,
    width: number,
    opacity: number,
  ): LineSeriesOption => ({
    type: 'line',
    name,
    color,
    showSymbol: false,
    silent: true,
    lineStyle: { width, opacity },
    // A gap ends each setting's line.
    data: group.flatMap((setting) => [
      ...uprights.map((axis, at) => [at, rounded(axis.heightOf(setting))]),
      [0, null],
    ]),
  });
  const leading = Math.ceil(shown.length * LEADING_SHARE);
  const cut =
    settings.length > shown.length ? ` These are the best ${shown.length} of ${settings.length}.` : '';
  return {
    type: 'chart',
    id: 'parallel-coordinates',
    title: 'Parallel coordinates',
    help: `Each line is a setting, through its value of each key to its score. Where the best gather, that key matters.${cut}`,
    height: 340,
    option: chartOption({
      grid: { left: 12, right: 12, top: 44, bottom: 46 },
      tooltip: { show: false },
      legend: { icon: 'roundRect', itemHeight: 4 },
      xAxis: xAxis('', {
        type: 'category',
        data: uprights.map(({ name }) => name.replaceAll('.', '.\n')),
        axisLine: { show: false },
        axisTick: { show: false },
        axisLabel: { interval: 0, margin: 14, lineHeight: 15, color: COLOURS.ink },
      }),
      yAxis: { type: 'value', show: false, min: 0, max: 1 },
      series: [
        lines('The rest', shown.slice(leading), COLOURS.faint, 1, 0.6),
        ...(leading > 1 ? [lines('Best fifth', shown.slice(1, leading), COLOURS.blue, 1.25, 0.8)] : []),
        lines('Best', shown.slice(0, 1), COLOURS.orange, 2.5, 1),
        {
          type: 'line',
          color: COLOURS.muted,
          silent: true,
          showAllSymbol: true,
          symbol: 'circle',
          symbolSize: 4,
          lineStyle: { width: 1 },
          // The label is the point's name, so that a user's text is never read as a template.
          label: {
            show: true,
            position: 'right',
            formatter: '{b}',
            color: COLOURS.ink,
            backgroundColor: COLOURS.paper,
            padding: [1, 2],
          },
          data: uprights.flatMap(({ ticks }, at) => [
            ...ticks.map(({ height, text }) => ({ name: text, value: [at, height] })),
            { value: [at, null] },
          ]),
        },
      ],
    }),
  };
}
