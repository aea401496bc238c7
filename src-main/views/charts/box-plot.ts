import type { SeriesOption, YAXisComponentOption } from 'echarts';
import { toDigits } from '../../common/statistics';
import type { ChartPanel } from '../panels';
import { chartOption, xAxis, yAxis } from './chart-style';
import { COLOURS, SERIES_COLOURS } from './palette';

/** The whiskers reach the extremes, so no value is left out of the picture. */
export interface Box {
  lowest: number;
  lowerQuartile: number;
  median: number;
  upperQuartile: number;
  highest: number;
  mean: number;
}

interface BoxPlot extends Pick<ChartPanel, 'id' | 'title' | 'help' | 'width' | 'height'> {
  xName: string;
  yName: string;
  categories: string[];
  /** Each has a box, or none, for each category. Several groups stand side by side, with a legend. */
  groups: { name: string; boxes: (Box | undefined)[] }[];
  markMeans?: boolean;
  /** The same values in another unit, which is `factor` times the left one. */
  rightAxis?: { name: string; factor: number };
}

const PARTS = ['Lowest', 'Lower quartile', 'Median', 'Upper quartile', 'Highest'];
// How ECharts lays boxes out: they fill this share of a category, and their gaps this share of each one's room.
const FILLED_SHARE = 0.8;
const GAP_SHARE = 0.3;

/**
 * Quartiles are interpolated, as NumPy's are. `counts` says how often each value occurs. Values that are not
 * finite are left out, and no values give no box.
 */
export function boxOf(values: ArrayLike<number>, counts?: ArrayLike<number>): Box | undefined {
  const tally = Array.from(values, (value, at) => ({ value, count: counts?.[at] ?? 1 }))
    .filter(({ value, count }) => Number.isFinite(value) && count > 0)
    .sort((a, b) => a.value - b.value);
  if (tally.length === 0) return undefined;
  const total = tally.reduce((sum, { count }) => sum + count, 0);
  const ranked = (rank: number) => {
    let at = 0;
    for (let passed = tally[0].count; passed <= rank; passed += tally[at].count) at++;
    return tally[at].value;
  };
  const quantile = (share: number) => {
    const rank = share * (total - 1);
    const below = ranked(Math.floor(rank));
    return below + (ranked(Math.ceil(rank)) - below) * (rank % 1);
  };
  return {
    lowest: quantile(0),
    lowerQuartile: quantile(0.25),
    median: quantile(0.5),
    upperQuartile: quantile(0.75),
    highest: quantile(1),
    mean: tally.reduce((sum, { value, count }) => sum + value * count, 0) / total,
  };
}

export function boxPlot(plot: BoxPlot): ChartPanel {
  const { xName, categories, groups, markMeans, rightAxis, id, title, help, width, height } = plot;
  const series = groups.flatMap(({ name, boxes }, at) => {
    const colour = SERIES_COLOURS[at % SERIES_COLOURS.length];
    const means = markMeans ? [meanSeries(name, boxes, colour, groupOffset(at, groups.length))] : [];
    return [boxSeries(name, boxes, colour), ...means];
  });
  const option = chartOption({
    xAxis: [
      xAxis(xName, { type: 'category', data: categories }),
      // Unseen. It places each mean on its own group's box, which a category axis cannot.
      { type: 'value', show: false, min: -0.5, max: categories.length - 0.5 },
    ],
    yAxis: valueAxes(plot).map((axis) => ({ ...axis, axisLine: { show: false }, axisTick: { show: false } })),
    tooltip: { trigger: 'item' },
    series,
  });
  if (rightAxis) option.grid = { ...option.grid, right: 68 };
  return { type: 'chart', id, title, help, width, height, option };
}

const rounded = (value: number) => toDigits(value, 5);

function boxSeries(name: string, boxes: (Box | undefined)[], colour: string): SeriesOption {
  const parts = (box: Box) => [box.lowest, box.lowerQuartile, box.median, box.upperQuartile, box.highest];
  return {
    type: 'boxplot',
    name,
    color: colour,
    boxWidth: [4, 36],
    dimensions: ['Category', ...PARTS],
    encode: { x: 0, y: PARTS, tooltip: PARTS },
    itemStyle: { color: COLOURS.wash, borderColor: colour, borderWidth: 1.5 },
    data: boxes.map((box, at) => [at, ...(box ? parts(box).map(rounded) : PARTS.map(() => NaN))]),
  };
}

function meanSeries(name: string, boxes: (Box | undefined)[], colour: string, offset: number): SeriesOption {
  return {
    type: 'scatter',
    name,
    color: colour,
    xAxisIndex: 1,
    z: 3,
    symbol: 'diamond',
    symbolSize: 10,
    itemStyle: { opacity: 1, borderColor: COLOURS.paper, borderWidth: 1 },
    encode: { x: 0, y: 1, tooltip: 1 },
    data: boxes.flatMap((box, at) =>
      box ? [{ name: 'Mean', value: [at + offset, rounded(box.mean)] }] : [],
    ),
  };
}

/** How far a group's box stands from the middle of its category, in categories. */
function groupOffset(group: number, groups: number): number {
  const pitch = (FILLED_SHARE * (1 + GAP_SHARE / groups)) / groups;
  return (group - (groups - 1) / 2) * pitch;
}

function valueAxes({ groups, yName, rightAxis }: BoxPlot): YAXisComponentOption[] {
  const boxes = groups.flatMap((group) => group.boxes.flatMap((box) => box ?? []));
  if (!rightAxis || boxes.length === 0) return [yAxis(yName, { scale: true })];
  // Two axes agree only if both have fixed ends.
  const lowest = Math.min(...boxes.map((box) => box.lowest));
  const highest = Math.max(...boxes.map((box) => box.highest));
  const step = 10 ** Math.floor(Math.log10(highest - lowest || Math.abs(highest) || 1));
  const ends = (factor: number) => ({
    min: Math.floor(lowest / step) * step * factor,
    max: (Math.floor(highest / step) + 1) * step * factor,
  });
  const axisLabel = { showMinLabel: false, showMaxLabel: false };
  return [
    yAxis(yName, ends(1)),
    yAxis(rightAxis.name, {
      ...ends(rightAxis.factor),
      position: 'right',
      splitLine: { show: false },
      axisLabel,
    }),
  ];
}
