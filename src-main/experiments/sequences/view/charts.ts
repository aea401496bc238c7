import type { LineSeriesOption } from 'echarts';
import { chartOption, xAxis, yAxis } from '../../charts/chart-style';
import { COLOURS } from '../../charts/palette';
import type { SavedRun } from '../../kind';
import type { ChartPanel } from '../../panels';
import { CYCLES_FILE, CYCLE_COLUMNS, NEWBORN_COLUMNS, NEWBORN_FILE } from '../run-files';
import type { SequencesConfig } from '../schema';
import type { TestResult } from './results';

const HEIGHT = 240;
const MOST_DOTS = 40;
const MOST_SEEN = 20;

const percent = (share: number) => Math.round(share * 1000) / 10;

/** Shares for 1, 2, 3 and so on. */
function line(name: string, shares: ArrayLike<number>, color: string, dashed = false): LineSeriesOption {
  return {
    type: 'line',
    name,
    data: Array.from(shares, (share, at) => [at + 1, percent(share)]),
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
