import { z } from 'zod';
import { meanOf, sumOf } from '../../common/statistics';
import { standardise, standardScaleOf } from '../../models/detector/standard-scale';
import type { MetricInfo } from '../../runner/kind';
import type { Metrics } from '../../runs/run-record';
import type { LabelWindow } from '../anomaly/labels/nab-score';
import { aucPr, bufferWidth, isTopOneHit, type RowTally, tallyRows, vusPr } from './row-measures';

/** The detector and its baselines, by the end of their metrics' keys. */
export const METHODS = {
  '': 'This run',
  Level: "Distance from the warm-up's mean",
  Step: 'Size of the step from the row before',
  Always: 'Always alerting',
};

export const MEASURES = {
  vusPr: {
    label: 'VUS-PR',
    help: 'Average precision of the novelty, where a row near a label is partly right. A mean over the files.',
  },
  aucPr: { label: 'AUC-PR', help: 'Average precision of the novelty, row by row. A mean over the files.' },
  top1: { label: 'Top-1', help: 'The share of files whose most novel row lies at a labelled anomaly.' },
  f1: { label: 'F1 by row', help: 'How well the rows in episodes match the labelled rows, over all files.' },
  falseAlarmRate: { label: 'False alarm rate', help: 'The share of unlabelled rows that lie in an episode.' },
};

/** A baseline alerts this many of the warm-up's deviations out. */
const BASELINE_DEVIATIONS = 3;

const count = z.int().min(0);
const ranking = z.object({ vusPr: z.number(), aucPr: z.number(), top1: z.number() });
const methodResult = z.object({
  /** Absent for a file without anomalies. */
  ranking: ranking.optional(),
  tally: z.object({ caught: count, missed: count, falselyFlagged: count, quiet: count }),
});

/** One file's measures, in the order of the methods. */
export const rowResultsSchema = z.array(methodResult).length(Object.keys(METHODS).length);
export type RowResults = z.infer<typeof rowResultsSchema>;

interface ScoredTable {
  columns: Float64Array[];
  novelty: Float64Array;
  episodes: Float64Array;
  windows: readonly LabelWindow[];
  warmUp: number;
  /** Top-1 and F1 leave out the rows before this. */
  from: number;
}

export function measureRows({ columns, novelty, episodes, windows, warmUp, from }: ScoredTable): RowResults {
  const widest = bufferWidth(columns[0]);
  const measure = (
    scores: Float64Array,
    isFlagged = (row: number) => scores[row] >= BASELINE_DEVIATIONS,
  ) => ({
    ranking:
      windows.length === 0
        ? undefined
        : {
            vusPr: vusPr(scores, windows, widest),
            aucPr: aucPr(scores, windows),
            top1: Number(isTopOneHit(scores, windows, from)),
          },
    tally: tallyRows(isFlagged, windows, from, scores.length),
  });
  const steps = columns.map((values) => values.map((value, row) => value - values[row - 1]));
  return [
    measure(novelty, (row) => episodes[row] > 0),
    measure(deviationsOf(columns, warmUp)),
    measure(deviationsOf(steps, warmUp)),
    { tally: tallyRows(() => true, windows, from, novelty.length) },
  ];
}

/** For each row after the warm-up, the root mean square of its columns' standard scores. */
function deviationsOf(columns: Float64Array[], warmUp: number): Float64Array {
  const squares = new Float64Array(columns[0].length);
  for (const values of columns) {
    const scale = standardScaleOf([...values.subarray(0, warmUp)]);
    for (let row = warmUp; row < values.length; row++) {
      const deviations = standardise(values[row], scale) || 0;
      squares[row] += deviations * deviations;
    }
  }
  return squares.map((sum) => Math.sqrt(sum / columns.length));
}

/** The measures of one method, by its place, over some files. */
export function measuresOf(
  files: readonly RowResults[],
  method = 0,
): Record<keyof typeof MEASURES, number | null> {
  const rankings = files.flatMap((file) => file[method].ranking ?? []);
  const mean = (key: keyof z.infer<typeof ranking>) => meanOf(rankings.map((each) => each[key]));
  const sum = (key: keyof RowTally) => sumOf(files.map((file) => file[method].tally[key]));
  const known = (value: number) => (Number.isNaN(value) ? null : value);
  return {
    vusPr: known(mean('vusPr')),
    aucPr: known(mean('aucPr')),
    top1: known(mean('top1')),
    f1: known(sum('caught') / (sum('caught') + (sum('missed') + sum('falselyFlagged')) / 2)),
    falseAlarmRate: known(sum('falselyFlagged') / (sum('falselyFlagged') + sum('quiet'))),
  };
}

export function rowMetrics(files: readonly RowResults[]): Metrics {
  const entries = Object.keys(METHODS).flatMap((suffix, method) =>
    Object.entries(measuresOf(files, method)).map(([key, value]) => [key + suffix, value]),
  );
  return Object.fromEntries(entries.filter(([, value]) => value !== null));
}

export const ROW_METRICS: Record<string, MetricInfo> = Object.fromEntries(
  Object.entries(METHODS).flatMap(([suffix, method]) =>
    Object.entries(MEASURES).map(([key, { label }]) => [
      key + suffix,
      {
        label: suffix ? `${label}: ${method.toLowerCase()}` : label,
        better: key === 'falseAlarmRate' ? 'lower' : 'higher',
      },
    ]),
  ),
);

/** The columns of `results.csv` that hold the measures, in their order. */
export const MEASURE_COLUMNS = ['vus_pr', 'auc_pr', 'top_1', 'f1', 'false_alarm_rate'];
