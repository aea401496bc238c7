import { formatCount } from '../../common/format';
import type { SavedRun } from '../../runner/kind';
import { RESULTS_FILE } from '../../runs/run-folder';
import type { RunView, TablePanel } from '../../views/panels';
import { numericColumn } from '../../views/samples';
import { MEASURE_COLUMNS, MEASURES, METHODS } from './row-results';
import { PUBLISHED_BY_ROW } from './scoreboard';

export const MAX_TABLE_ROWS = 500;

export const PUBLISHED_TABLE: TablePanel = {
  type: 'table',
  id: 'published',
  title: 'Published figures',
  help: 'These compare only with a run on the files named. Their methods were trained beforehand, or saw each whole file.',
  columns: [{ title: 'Files' }, { title: 'Detector' }, { title: 'Measure' }, numericColumn('Figure')],
  rows: PUBLISHED_BY_ROW.map((cells) => ({ cells })),
};

const KEYS = Object.keys(MEASURES);
const measureColumns = Object.values(MEASURES).map(({ label }) => numericColumn(label));
const shown = (value?: number | null) => (typeof value === 'number' && value >= 0 ? value.toFixed(3) : null);

/** What a corpus of tables with a label column shows in place of NAB's scores. */
export async function tableScores(
  run: SavedRun,
): Promise<Omit<RunView, 'sections'> & { panels: TablePanel[] }> {
  const { metrics, status } = run.record;
  const table = await run.table(RESULTS_FILE, {
    texts: ['file'],
    numbers: ['rows', 'windows', ...MEASURE_COLUMNS],
  });
  const names = table.texts('file');
  const baseline = (key: string) => {
    const reached = Object.keys(METHODS).flatMap((suffix) => (suffix && metrics[key + suffix]) ?? []);
    return Math.max(...reached.filter((each) => typeof each === 'number'));
  };
  const scope = `${status === 'finished' ? '' : 'the first '}${formatCount(names.length, 'file')}`;
  const own = metrics.vusPr;
  const verdict: RunView['verdict'] =
    typeof own === 'number'
      ? {
          answer: `In ${scope}, the detector picks out the labelled anomalies ${own > baseline('vusPr') ? 'better' : 'no better'} than the simple baselines do.`,
          text: `Its VUS-PR, a precision for which 1 is perfect, is ${shown(own)}, against ${shown(baseline('vusPr'))} for the better baseline.`,
          tone: own > baseline('vusPr') ? 'good' : 'bad',
        }
      : { text: `No anomaly is labelled in ${scope}.`, tone: 'neutral' };
  const figures = Object.entries(MEASURES).map(([key, { label, help }]) => ({
    ...{ label, help, value: shown(metrics[key]) ?? '–' },
    note:
      key === 'falseAlarmRate' ? 'of the unlabelled rows' : `best baseline ${shown(baseline(key)) ?? '–'}`,
  }));
  const panels: TablePanel[] = [
    {
      ...{ type: 'table', id: 'scoreboard', title: 'Scoreboard' },
      help: 'The first three measures rank the rows by novelty, and the last two count the rows in episodes. A baseline alerts at 3 standard deviations.',
      columns: [{ title: 'Detector' }, ...measureColumns],
      rows: Object.entries(METHODS).map(([suffix, name]) => ({
        cells: [name, ...KEYS.map((key) => shown(metrics[key + suffix]))],
      })),
    },
    {
      ...{ type: 'table', id: 'files', title: 'By file' },
      help:
        names.length > MAX_TABLE_ROWS
          ? `These are the first ${MAX_TABLE_ROWS}; results.csv has all.`
          : undefined,
      columns: [{ title: 'File' }, ...['Rows', 'Anomalies'].map(numericColumn), ...measureColumns],
      rows: names.slice(0, MAX_TABLE_ROWS).map((name, at) => ({
        cells: [
          ...[name, table.numbers('rows')[at], table.numbers('windows')[at]],
          ...MEASURE_COLUMNS.map((column) => shown(table.numbers(column)[at])),
        ],
      })),
    },
  ];
  return { verdict, figures, panels };
}
