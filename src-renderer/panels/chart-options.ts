import type { EChartsOption } from 'echarts';
import { formatNumber } from '../../src-main/common/format';

const FONT = "'Inter Variable', system-ui, sans-serif";

/** Passes every text under a key that names a colour through `themed`. */
function recoloured(value: unknown, themed: (colour: string) => string, isColour = false): unknown {
  if (typeof value === 'string') return isColour ? themed(value) : value;
  if (Array.isArray(value)) {
    return typeof value[0] === 'number' ? value : value.map((item) => recoloured(item, themed, isColour));
  }
  if (typeof value !== 'object' || value === null) return value;
  const entries = Object.entries(value).map(([key, inner]) => [
    key,
    recoloured(inner, themed, /color/i.test(key)),
  ]);
  return Object.fromEntries(entries);
}

function tooltipValue(value: unknown): string {
  if (Array.isArray(value)) return value.map(tooltipValue).join(', ');
  return typeof value === 'string' ? value : formatNumber(value as number);
}

const rangeValue = (ends: unknown) => [ends].flat().map(tooltipValue).join(' to ');

/** A chart's definition as this window draws it: in the present theme, and with the user's zoom and legend. */
export function windowOption(
  option: EChartsOption,
  themed: (colour: string) => string,
  user: { range?: [number, number]; selected?: Record<string, boolean> },
): EChartsOption {
  const drawn = recoloured(option, themed) as EChartsOption;
  drawn.textStyle = { ...drawn.textStyle, fontFamily: FONT };
  if (drawn.tooltip) drawn.tooltip = { ...drawn.tooltip, valueFormatter: tooltipValue };
  for (const series of [drawn.series ?? []].flat()) {
    if (series.type === 'line' && series.stack === 'band')
      series.tooltip = { ...series.tooltip, valueFormatter: rangeValue };
  }
  if (drawn.legend && user.selected) drawn.legend = { ...drawn.legend, selected: user.selected };
  if (user.range) {
    const [startValue, endValue] = user.range;
    drawn.dataZoom = { type: 'inside', disabled: true, filterMode: 'none', startValue, endValue };
  }
  return drawn;
}

/**
 * Of a chart along a stream, whose points are `[x, y, row]`: the point nearest to a value of one coordinate. With a
 * `way` of 1 or -1, the nearest above or below it.
 */
export function nearestPoint(
  option: EChartsOption,
  coordinate: 0 | 2,
  value: number,
  way = 0,
): number[] | undefined {
  const points = [option.series ?? []].flat().flatMap((series) => (series.data ?? []) as unknown[]);
  let nearest: number[] | undefined;
  for (const point of points) {
    if (!Array.isArray(point) || point.length < 3) continue;
    if (way !== 0 && way * (point[coordinate] - value) <= 0) continue;
    if (!nearest || Math.abs(point[coordinate] - value) < Math.abs(nearest[coordinate] - value))
      nearest = point;
  }
  return nearest;
}
