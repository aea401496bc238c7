import { formatNumber } from '../../../common/format';
import { formatTime } from '../../../common/time';
import type { Range, Series } from '../../../runs/summary/series';
import { chartOption, xAxis, yAxis } from '../../../views/charts/chart-style';
import { COLOURS } from '../../../views/charts/palette';
import type { ChartPanel } from '../../../views/panels';
import type { Alert } from './results';

/** Of one stream's alerts for a new shape, the one in the middle of the zoom, or else the strongest. */
function chosenAlert(alerts: readonly Alert[], range?: Range): Alert | undefined {
  const worth = ({ x, score }: Alert) => (range ? -Math.abs(x - (range[0] + range[1]) / 2) : score);
  return alerts
    .filter(({ span, nearest, x }) => span > 0 && nearest > 0 && (!range || (x >= range[0] && x <= range[1])))
    .sort((a, b) => worth(b) - worth(a))[0];
}

/** The stretch of a shape alert, over the most similar one from the past. `column` holds the stream's values. */
export function stretchChart(
  series: Series,
  { column, unit, alerts, range }: { column: string; unit: string; alerts: readonly Alert[]; range?: Range },
): ChartPanel | undefined {
  const alert = chosenAlert(alerts, range);
  if (!alert) return undefined;
  const line = (name: string, end: number, color: string) => {
    // An alert comes as the two part, so what followed is drawn too.
    const from = Math.max(0, end - alert.span);
    const stretch = series.read({ numbers: [column] }, from, end + alert.span);
    const { type, x } = stretch.axis;
    const last = x[end - 1 - from];
    return {
      ...({ type: 'line', color, showSymbol: false, lineStyle: { width: 1.5 } } as const),
      name: `${name}, at ${type === 'time' ? formatTime(last) : `row ${formatNumber(last)}`}`,
      data: Array.from(stretch.numbers(column), (value, at) => [
        from + at + 1 - end,
        Number.isNaN(value) ? null : value,
      ]),
    };
  };
  return {
    type: 'chart',
    id: 'stretch',
    title: 'The new shape, beside the nearest from the past',
    help: 'They are matched up to 0, and then drawn on. Click an alert for a new shape to see its own.',
    height: 240,
    option: chartOption({
      xAxis: xAxis('Rows from the alert', { min: 1 - alert.span, max: alert.span, minInterval: 1 }),
      yAxis: yAxis(unit, { scale: true }),
      legend: { icon: 'roundRect', itemHeight: 4 },
      series: [
        line('Nearest', alert.position + 1 - alert.nearest, COLOURS.blue),
        line('New', alert.position + 1, COLOURS.red),
      ],
    }),
  };
}
