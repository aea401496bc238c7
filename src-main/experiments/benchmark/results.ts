import { RESULTS_FILE } from '../../runs/run-folder';
import type { Tally } from '../anomaly/labels/nab-score';
import type { SavedRun } from '../../runner/kind';

export interface FileSummary extends Tally {
  name: string;
  rows: number;
}

/** The files that are done, in the order of `results.csv`. */
export async function readSummaries(run: SavedRun): Promise<FileSummary[]> {
  const numbers = ['rows', 'windows', 'hits', 'false_alarms', 'reward', 'penalty'];
  const table = await run.table(RESULTS_FILE, { texts: ['file'], numbers });
  return table.texts('file').map((name, at) => {
    const [rows, windows, hits, falseAlarms, reward, penalty] = numbers.map(
      (column) => table.numbers(column)[at],
    );
    return { name, rows, windows, hits, falseAlarms, reward, penalty };
  });
}
