import type { LineSeriesOption, XAXisComponentOption } from 'echarts';
import { ignoreInputError } from '../../common/errors';
import { chartOption } from '../../views/charts/chart-style';
import { SERIES_COLOURS } from '../../views/charts/palette';
import type { SavedRun } from '../../runner/kind';
import type { ChartPanel, Section, ViewRequest } from '../../views/panels';
import { kindNamed } from '../../runner/registry';
import { choiceControl } from '../../views/samples';

/** Shown unless the user chooses another: by the id of its chart, and the name of its line. */
const TELLING_CURVES = [
  'rolling-error/Final forecast',
  'anomaly-score/Anomaly score',
  'error-curve/',
  'best-so-far/Best so far',
  'training/',
];

interface Curve {
  id: string;
  label: string;
  panel: ChartPanel;
  axis: XAXisComponentOption;
  line: LineSeriesOption;
}

/** Every named line of a run's dashboard. A run whose results cannot be read has none. */
async function curvesOf(run: SavedRun, range: ViewRequest['range']): Promise<Curve[]> {
  const view = await kindNamed(run.record.kind)
    .view(run, { controls: { rows: 'all' }, range })
    .catch(ignoreInputError);
  const charts = (view?.sections ?? []).flatMap(({ panels }) =>
    panels.filter((panel) => panel.type === 'chart'),
  );
  return charts.flatMap((panel) => {
    const [axis] = [panel.option.xAxis ?? []].flat();
    const lines = [panel.option.series ?? []]
      .flat()
      .filter((series): series is LineSeriesOption => series.type === 'line')
      .filter(({ name, stack, data }) => name && !stack && Array.isArray(data) && data.length > 0);
    if (!axis || axis.type === 'category') return [];
    return lines.map((line) => {
      const label = lines.length > 1 ? `${panel.title}: ${line.name}` : panel.title;
      return { id: `${panel.id}/${line.name}`, label, panel, axis, line };
    });
  });
}

/** One line of the runs' dashboards, from each run, in one chart. If they are many, the `ranked` positions come first. */
export async function curveSection(
  runs: readonly SavedRun[],
  names: readonly string[],
  ranked: readonly number[],
  request: ViewRequest,
  wanted?: string,
): Promise<Section[]> {
  const shown = [...new Set([...ranked, ...runs.keys()])]
    .slice(0, SERIES_COLOURS.length)
    .sort((a, b) => a - b);
  const curves = await Promise.all(shown.map((position) => curvesOf(runs[position], request.range)));
  const offered = [
    ...new Map(
      curves
        .flat()
        .reverse()
        .map((curve) => [curve.id, curve]),
    ).values(),
  ].reverse();
  if (offered.length === 0) return [];
  const telling = [wanted ?? [], TELLING_CURVES]
    .flat()
    .flatMap((start) => offered.filter(({ id }) => id.startsWith(start)));
  const choices = offered.map(({ id, label }) => ({ value: id, label }));
  const control = choiceControl({ id: 'curve', label: 'Curve', choices }, request.controls, telling[0]?.id);
  const { panel, axis, label } = offered.find(({ id }) => id === control.value) ?? offered[0];

  const series = curves.flatMap((own, at): LineSeriesOption[] => {
    const line = own.find((curve) => curve.id === control.value && curve.axis.type === axis.type)?.line;
    if (!line) return [];
    const { data, encode, step } = line;
    const style = { color: SERIES_COLOURS[at], showSymbol: false, lineStyle: { width: 1.25 } };
    return [{ type: 'line', name: names[shown[at]], data, encode, step, ...style }];
  });
  const [min, max] = (panel.followsStream && request.range) || ['dataMin', 'dataMax'];
  const notes = [
    'One line for each run.',
    runs.length > shown.length && `It takes ${shown.length} runs, those of the best settings first.`,
    series.length < shown.length && 'Some runs have no such curve.',
  ];
  const option = chartOption({
    xAxis: { ...axis, min, max } as XAXisComponentOption,
    yAxis: panel.option.yAxis,
    legend: { show: true, icon: 'roundRect', itemHeight: 4 },
    grid: { left: 78, right: 20, top: 38, bottom: 46 },
    series,
  });
  const help = notes.filter(Boolean).join(' ');
  const { followsStream } = panel;
  const chart: ChartPanel = {
    type: 'chart',
    id: 'curves',
    title: label,
    help,
    height: 260,
    followsStream,
    option,
  };
  return [{ id: 'curves', controls: [control], panels: [chart] }];
}
