import type { LineSeriesOption } from 'echarts';
import { formatCount, formatNumber, formatPercent } from '../../common/format';
import { toPercent } from '../../common/statistics';
import type { SavedRun } from '../../runner/kind';
import { RESULTS_FILE } from '../../runs/run-folder';
import type { Metrics } from '../../runs/run-record';
import { COLOURS } from '../../views/charts/palette';
import { streamChart } from '../../views/charts/stream-chart';
import type { Figure, RunView, TablePanel, Verdict, ViewRequest } from '../../views/panels';
import { ENDINGS_WINDOW } from './accuracy';
import type { ContinualConfig } from './schema';
import { sequenceSets, sequenceText } from './stream';

const LINES = [
  { column: 'ngram_accuracy', name: 'N-gram', colour: COLOURS.faint },
  { column: 'one_cell_accuracy', name: 'One cell per column', colour: COLOURS.orange },
  { column: 'accuracy', name: 'HTM', colour: COLOURS.blue },
];

export function sequencesTable(config: ContinualConfig): TablePanel {
  const sets = sequenceSets(config).map((set) => set.map(sequenceText));
  const titles = ['From the start', `From element ${formatNumber(config.changeAt)}`];
  return {
    ...{ type: 'table', id: 'sequences', title: 'Sequences' },
    help: `They come in random order, each followed by ${formatCount(config.noise, 'element')} of noise. A bar parts possible endings.`,
    columns: sets.map((_, at) => ({ title: titles[at] })),
    rows: Array.from({ length: Math.max(...sets.map((set) => set.length)) }, (_, row) => ({
      cells: sets.map((set) => set[row] ?? ''),
    })),
  };
}

function upsets({ changeAt, death }: ContinualConfig) {
  return [
    ...(changeAt > 0 ? [{ name: 'The sequences change', xAxis: changeAt }] : []),
    ...(death.share > 0
      ? [{ name: `${formatPercent(death.share)} of the cells die`, xAxis: death.at ?? 0 }]
      : []),
  ].sort((a, b) => a.xAxis - b.xAxis);
}

function verdictOf(metrics: Metrics, config: ContinualConfig): Verdict {
  const { accuracy, learnedAt, dip, recoveredAt, ngramAccuracy } = metrics;
  const goal = formatPercent(config.goal);
  const learning =
    learnedAt === null
      ? `had not reached ${goal}`
      : `reached ${goal} after ${formatCount(learnedAt, 'element')}`;
  const upset = upsets(config)[0]?.xAxis === config.changeAt ? 'the change' : 'the cells died';
  const recovery =
    recoveredAt === null ? 'has not recovered' : `was at ${goal} by element ${formatNumber(recoveredAt)}`;
  const afterwards =
    dip === null ? '' : ` After ${upset} its lowest was ${formatPercent(dip)}, and it ${recovery}.`;
  const hasLearned = (dip === null ? learnedAt : recoveredAt) !== null;
  return {
    tone: hasLearned ? 'good' : 'neutral',
    text: `The memory ${learning}.${afterwards} It ends at ${formatPercent(accuracy)}, and a plain n-gram at ${formatPercent(ngramAccuracy)}.`,
  };
}

const elementText = (element: number | null) => (element === null ? 'not yet' : formatNumber(element));

function figuresOf(metrics: Metrics, { score, top, goal }: ContinualConfig): Figure[] {
  const figures: (Figure | false)[] = [
    {
      label: 'Accuracy at the end',
      value: formatPercent(metrics.accuracy),
      note: score === 'columns' ? 'of the predicted columns' : `of endings, in the top ${top}`,
    },
    {
      label: 'Learned at element',
      value: elementText(metrics.learnedAt),
      note: `first at ${formatPercent(goal)}`,
    },
    metrics.dip !== null && {
      label: 'Recovered at element',
      value: elementText(metrics.recoveredAt),
      note: `after a dip to ${formatPercent(metrics.dip)}`,
    },
    metrics.oneCellAccuracy !== null && {
      label: 'One cell per column',
      value: formatPercent(metrics.oneCellAccuracy),
      note: 'knows only the last element',
    },
    { label: 'N-gram', value: formatPercent(metrics.ngramAccuracy), note: 'looks the context up' },
  ];
  return figures.filter((figure) => figure !== false);
}

export async function viewContinual(
  run: SavedRun<ContinualConfig>,
  { range }: ViewRequest,
): Promise<RunView> {
  const { config, record } = run;
  const results = await run.table(RESULTS_FILE, { numbers: ['row', ...LINES.map(({ column }) => column)] });
  const marks: LineSeriesOption = {
    ...{ type: 'line', data: [] },
    markLine: {
      ...{ silent: true, symbol: 'none', lineStyle: { color: COLOURS.muted }, data: upsets(config) },
      label: {
        formatter: '{b}',
        position: 'insideStartTop',
        rotate: 0,
        align: 'left',
        offset: [8, -2],
        color: COLOURS.muted,
      },
    },
  };
  const chart = streamChart({
    ...{ id: 'accuracy', title: 'Accuracy while learning', height: 320, range, unit: 'Accuracy (%)' },
    help:
      config.score === 'endings'
        ? `The share of the last ${ENDINGS_WINDOW} endings that were predicted. No model is told where a sequence begins.`
        : 'The share of the predicted columns that became active, smoothed. Noise and first elements cannot be predicted.',
    axis: { type: 'row', x: results.numbers('row'), extent: [0, config.elements] },
    yAxis: { min: 0, scale: false },
    lines: LINES.filter(({ column }) => config.baselines.oneCell || column !== 'one_cell_accuracy').map(
      ({ column, ...line }) => ({ ...line, values: results.numbers(column).map(toPercent) }),
    ),
    extraSeries: [marks],
  });
  const sections = [{ id: 'accuracy', panels: [chart, sequencesTable(config)] }];
  if (typeof record.metrics.accuracy !== 'number') return { figures: [], sections };
  return { verdict: verdictOf(record.metrics, config), figures: figuresOf(record.metrics, config), sections };
}
