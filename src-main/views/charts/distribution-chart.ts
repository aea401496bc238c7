import { toPercent } from '../../common/statistics';
import { chartOption, xAxis, yAxis } from './chart-style';
import { COLOURS } from './palette';
import type { ChartPanel } from '../panels';

const HEIGHT = 124;
const MOST_CATEGORIES = 5;
const LONGEST_NAME = 84;

function panelOf(option: ChartPanel['option']): ChartPanel {
  return {
    type: 'chart',
    id: 'distribution',
    title: 'Distribution',
    height: HEIGHT,
    option: chartOption(option),
  };
}

/** Probabilities over evenly spaced values, with a line at the value that came. */
export function numberDistribution(
  field: string,
  values: number[],
  shares: number[],
  actual: number,
): ChartPanel {
  const spacing = values[1] - values[0] || Math.abs(values[0]) / 100 || 1;
  const ends = [values[0], values[values.length - 1], ...(Number.isNaN(actual) ? [] : [actual])];
  const [low, high] = [Math.min(...ends), Math.max(...ends)];
  const margin = Math.max(spacing, (high - low) / 12);
  const axisLabel = { showMinLabel: false, showMaxLabel: false };
  return panelOf({
    grid: { left: 42, right: 8, top: 18, bottom: 38 },
    xAxis: xAxis(field, { min: low - margin, max: high + margin, splitNumber: 4, nameGap: 23, axisLabel }),
    yAxis: yAxis('Chance, %', {
      nameGap: 28,
      splitNumber: 2,
      axisLine: { show: false },
      axisTick: { show: false },
    }),
    series: {
      type: 'bar',
      name: 'Chance, %',
      barCategoryGap: '12%',
      barMaxWidth: 14,
      data: values.map((value, at) => [value, toPercent(shares[at])]),
      markLine: {
        silent: true,
        symbol: 'none',
        lineStyle: { color: COLOURS.ink, type: 'solid', width: 1.5 },
        label: { formatter: 'actual', color: COLOURS.ink, distance: 2, fontSize: 11 },
        data: Number.isNaN(actual) ? [] : [{ xAxis: actual }],
      },
    },
  });
}

/** The likeliest categories, given in that order. The one that came is always among them, and is marked. */
export function categoryDistribution(
  unit: string,
  names: string[],
  shares: number[],
  actual?: string,
): ChartPanel {
  const shown = names.slice(0, MOST_CATEGORIES);
  if (actual !== undefined && !shown.includes(actual)) shown.splice(MOST_CATEGORIES - 1, 1, actual);
  const label = {
    show: true,
    position: 'right',
    formatter: 'actual',
    color: COLOURS.ink,
    fontSize: 11,
  } as const;
  return panelOf({
    grid: { left: LONGEST_NAME + 12, right: 42, top: 2, bottom: 38 },
    xAxis: xAxis(unit, { min: 0, max: 100, interval: 50, nameGap: 23 }),
    yAxis: yAxis('', {
      type: 'category',
      data: shown,
      inverse: true,
      axisTick: { show: false },
      axisLabel: { width: LONGEST_NAME, overflow: 'truncate', interval: 0 },
    }),
    series: {
      type: 'bar',
      name: unit,
      barMaxWidth: 16,
      data: shown.map((name) => ({
        value: toPercent(shares[names.indexOf(name)] ?? 0),
        ...(name === actual && { label, itemStyle: { color: COLOURS.green } }),
      })),
    },
  });
}
