import type { EChartsOption, XAXisComponentOption, YAXisComponentOption } from 'echarts';
import { COLOURS, SERIES_COLOURS } from './palette';

const AXIS_STYLE = {
  nameLocation: 'middle',
  nameTextStyle: { color: COLOURS.muted },
  axisLine: { lineStyle: { color: COLOURS.faint } },
  axisTick: { lineStyle: { color: COLOURS.faint } },
} as const;

const LABEL_STYLE = { color: COLOURS.muted, hideOverlap: true };

export function xAxis(name: string, more: XAXisComponentOption = {}): XAXisComponentOption {
  const axisLabel = { ...LABEL_STYLE, ...more.axisLabel };
  const style = { ...AXIS_STYLE, nameGap: 28, splitLine: { show: false } };
  return { type: 'value', name, ...style, ...more, axisLabel } as XAXisComponentOption;
}

export function yAxis(name: string, more: YAXisComponentOption = {}): YAXisComponentOption {
  const axisLabel = { ...LABEL_STYLE, ...more.axisLabel };
  const style = { ...AXIS_STYLE, nameGap: 54, splitLine: { lineStyle: { color: COLOURS.wash } } };
  return { type: 'value', name, ...style, ...more, axisLabel } as YAXisComponentOption;
}

/** A chart in the house style. Give it axes from `xAxis` and `yAxis`. A single series gets no legend. */
export function chartOption(option: EChartsOption): EChartsOption {
  const names = new Set([option.series ?? []].flat().flatMap((series) => series.name ?? []));
  const showLegend = names.size > 1;
  return {
    animation: false,
    useUTC: true,
    color: SERIES_COLOURS,
    textStyle: { color: COLOURS.ink },
    grid: { left: 78, right: 20, top: showLegend ? 38 : 16, bottom: 46 },
    ...option,
    legend: {
      show: showLegend,
      type: 'scroll',
      top: 2,
      right: 12,
      itemWidth: 16,
      itemHeight: 8,
      textStyle: { color: COLOURS.muted },
      inactiveColor: COLOURS.faint,
      pageTextStyle: { color: COLOURS.muted },
      ...option.legend,
    },
    tooltip: {
      trigger: 'axis',
      confine: true,
      backgroundColor: COLOURS.paper,
      borderColor: COLOURS.wash,
      textStyle: { color: COLOURS.ink, fontSize: 12 },
      axisPointer: { lineStyle: { color: COLOURS.faint } },
      ...option.tooltip,
    },
  };
}
