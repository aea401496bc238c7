import type { ScatterSeriesOption } from 'echarts';
import { formatCount, shortened } from '../../../common/format';
import type { TouchedObject } from '../../../models/object-learner/recogniser';
import { chartOption, xAxis, yAxis } from '../../../views/charts/chart-style';
import { COLOURS } from '../../../views/charts/palette';
import type { ChartPanel, Section } from '../../../views/panels';
import type { Path } from '../trial';

const HEIGHT = 270;
const PREVIEWED = 3;
/** Beyond this many points, their names would hide each other. */
const MOST_NAMED = 40;

/** Room around the points, for the marks drawn on them. */
function extentOf(values: number[]) {
  const [low, high] = [Math.min(...values), Math.max(...values)];
  const margin = (high - low) / 6 || 1;
  const minInterval = values.every(Number.isInteger) ? 1 : 0;
  const axisLabel = { showMinLabel: false, showMaxLabel: false };
  const bare = { axisLine: { show: false }, axisTick: { show: false } };
  return { min: low - margin, max: high + margin, minInterval, axisLabel, ...bare };
}

/** An object's points, with the sensors on those of the path's last touch. */
export function objectChart({ name, points }: TouchedObject, path: Path = []): ChartPanel {
  const sensors = path.at(-1) ?? [];
  const touched = new Set(path.flat());
  const isNamed = points.length <= MOST_NAMED;
  const symbolSize = isNamed ? 14 : 7;
  const dots = (name: string, color: string, wasTouched: boolean): ScatterSeriesOption => ({
    ...{ type: 'scatter', name, color, symbolSize, itemStyle: { opacity: 1 } },
    label: {
      show: isNamed,
      formatter: '{b}',
      position: 'bottom',
      distance: 6,
      fontSize: 11,
      color: COLOURS.ink,
    },
    labelLayout: { hideOverlap: true },
    data: points
      .filter((_, at) => touched.has(at) === wasTouched)
      .map(({ x, y, feature }) => ({ name: shortened(feature, 12), value: [x, y] })),
  });
  const rings: ScatterSeriesOption = {
    ...{ type: 'scatter', name: 'Sensor', color: COLOURS.orange, symbolSize: symbolSize + 10, z: 1 },
    itemStyle: { opacity: 1 },
    data: sensors.map((at, sensor) => ({
      name: `Column ${sensor + 1}`,
      value: [points[at].x, points[at].y],
    })),
  };
  const felt = sensors.map((at, sensor) => `column ${sensor + 1} feels ${points[at].feature}`).join(', ');
  return {
    type: 'chart',
    id: 'object',
    title: name,
    help: felt ? `Now ${felt}.` : `${formatCount(points.length, 'point')}, each with a feature.`,
    height: HEIGHT,
    option: chartOption({
      grid: { left: 46, right: 20, top: felt ? 34 : 10, bottom: 40 },
      xAxis: xAxis('x', { ...extentOf(points.map(({ x }) => x)), nameGap: 24 }),
      yAxis: yAxis('y', { ...extentOf(points.map(({ y }) => y)), nameGap: 32 }),
      tooltip: { trigger: 'item' },
      series: felt
        ? [rings, dots('Touched', COLOURS.blue, true), dots('Not yet', COLOURS.faint, false)]
        : [dots('Feature', COLOURS.blue, false)],
    }),
  };
}

export function objectPreview(objects: TouchedObject[]): Section {
  const shown = objects.slice(0, PREVIEWED);
  return {
    id: 'objects',
    title: `${shown.length} of ${formatCount(objects.length, 'object')}`,
    panels: shown.map((object, at) => ({ ...objectChart(object), id: `object-${at + 1}`, width: 'third' })),
  };
}
