import type { LineSeriesOption } from 'echarts';
import { toPercent } from '../../../common/statistics';
import { chartOption, xAxis, yAxis } from '../../../views/charts/chart-style';
import { COLOURS } from '../../../views/charts/palette';
import type { SavedRun } from '../../../runner/kind';
import type { ChartPanel, Section } from '../../../views/panels';
import { CYCLES_FILE, CYCLE_COLUMNS, NEWBORN_COLUMNS, NEWBORN_FILE } from '../run-files';
import type { SequencesConfig } from '../schema';
import type { TestResult } from './results';

const HEIGHT = 240;
const GROWTH_HEIGHT = 170;
const MOST_DOTS = 40;
const MOST_SEEN = 20;

/** Shares for 1, 2, 3 and so on. */
function line(name: string, shares: ArrayLike<number>, color: string, dashed = false): LineSeriesOption {
  return {
    type: 'line',
    name,
    data: Array.from(shares, (share, at) => [at + 1, toPercent(share)]),
    showSymbol: shares.length <= MOST_DOTS && !dashed,
    color,
    lineStyle: { width: dashed ? 2 : 2.5, type: dashed ? 'dashed' : 'solid' },
  };
}

function shareChart(
  panel: Pick<ChartPanel, 'id' | 'title' | 'help'>,
  [across, up]: [string, string],
  series: LineSeriesOption[],
): ChartPanel {
  const option = chartOption({
    xAxis: xAxis(across, { min: 1, max: 'dataMax', minInterval: 1 }),
    yAxis: yAxis(`${up} (%)`, { min: 0, max: 100 }),
    series,
  });
  return { type: 'chart', ...panel, width: 'half', height: HEIGHT, option };
}

export async function trainingChart(run: SavedRun<SequencesConfig>): Promise<ChartPanel> {
  const cycles = await run.table(CYCLES_FILE, { numbers: CYCLE_COLUMNS });
  const help = 'A cycle shows every sequence once. Each step is scored before it is learned.';
  return shareChart(
    { id: 'training', title: 'Accuracy in training', help },
    ['Cycle', 'Steps'],
    [
      line('Next element predicted', cycles.numbers('predicted'), COLOURS.blue),
      line('And no false candidate', cycles.numbers('exact'), COLOURS.orange, true),
    ],
  );
}

const GROWTH = [
  {
    id: 'segments',
    title: 'Segments',
    help: 'Each segment is one context that a cell has learned.',
    unit: 'Segments',
    factor: 1,
  },
  {
    id: 'synapses',
    title: 'Synapses',
    help: 'The connections of all segments together.',
    unit: 'Synapses',
    factor: 1,
  },
  {
    id: 'bursting',
    title: 'Bursting',
    help: 'Active columns that were not predicted.',
    unit: '% of active columns',
    factor: 100,
  },
  {
    id: 'usage',
    title: 'Column usage',
    help: 'Columns that were active in the cycle.',
    unit: '% of all columns',
    factor: 100,
  },
];

/** The model over its training. */
export async function modelSection(run: SavedRun<SequencesConfig>): Promise<Section> {
  const cycles = await run.table(CYCLES_FILE, { numbers: CYCLE_COLUMNS });
  const panels = GROWTH.map(({ unit, factor, ...panel }): ChartPanel => {
    const data = Array.from(cycles.numbers(panel.id), (value, at) => [at + 1, value * factor]);
    const option = chartOption({
      xAxis: xAxis('Cycle', { min: 1, max: 'dataMax', minInterval: 1 }),
      yAxis: yAxis(unit),
      series: [{ type: 'line', name: panel.title, data, showSymbol: data.length <= MOST_DOTS }],
    });
    return { type: 'chart', ...panel, width: 'half', height: GROWTH_HEIGHT, option };
  });
  return { id: 'model', title: 'Model', panels };
}

export async function newbornChart(run: SavedRun<SequencesConfig>): Promise<ChartPanel> {
  const passes = await run.table(NEWBORN_FILE, { numbers: NEWBORN_COLUMNS });
  const help = `How often an element keeps its columns while the pooler learns alone. Boosting ends after pass ${run.config.newborn.boostedPasses}.`;
  const chart = shareChart(
    { id: 'newborn', title: 'Newborn stage', help },
    ['Pass', 'Presentations'],
    [line('Columns kept', passes.numbers('kept'), COLOURS.purple)],
  );
  return { ...chart, width: 'full' };
}

export function contextChart(tests: TestResult[]): ChartPanel {
  const seen = Array.from({ length: MOST_SEEN }, (_, at) => tests.flatMap(({ steps }) => steps[at] ?? []));
  const shares = (key: 'hit' | 'baselineHit') =>
    seen
      .filter((steps) => steps.length > 0)
      .map((steps) => steps.filter((step) => step[key]).length / steps.length);
  const help = 'A fragment may start anywhere, so its first elements can fit several sequences.';
  return shareChart(
    { id: 'context', title: 'Accuracy in the tests', help },
    ['Elements seen so far', 'Right'],
    [
      line('Memory', shares('hit'), COLOURS.blue),
      line('Longest suffix', shares('baselineHit'), COLOURS.orange, true),
    ],
  );
}
