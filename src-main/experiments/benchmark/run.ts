import { InputError } from '../../common/errors';
import { RESULTS_FILE } from '../../runs/run-folder';
import { labelMetrics } from '../anomaly/labels/label-metrics';
import {
  nabScore,
  rowsReaching,
  type ScoredSeries,
  sumTallies,
  type Tally,
  tallyAlerts,
} from '../anomaly/labels/nab-score';
import { toDecimals } from '../../common/statistics';
import type { RunContext } from '../../runner/kind';
import type { CorpusFile } from './plan';
import type { FileTask } from './detect-file';
import { type FileResult, readFileResult, resultFile, scoredSeries } from './file-result';
import { hindsightMetrics } from './metrics';
import { MEASURE_COLUMNS, measuresOf, rowMetrics, type RowResults } from './row-results';
import type { BenchmarkConfig } from './schema';
import { fingerprint, isNab } from './scoreboard';

const COLUMNS = ['file', 'rows', 'windows', 'hits', 'misses', 'false_alarms', 'score', 'reward', 'penalty'];

interface ScoredFile {
  series: ScoredSeries;
  tally: Tally;
  fingerprint: string;
  modelMillis: number;
  rowResults?: RowResults;
}

const rounded = (value: number | null) => value && toDecimals(value, 6);

/** Each file's results are saved as they come, so a resumed run repeats only the files that were under way. */
export async function runBenchmark(
  config: BenchmarkConfig,
  context: RunContext<CorpusFile[]>,
): Promise<void> {
  const files = await context.details();
  const byRow = files[0].windows === undefined;
  const table = context.table(RESULTS_FILE, byRow ? [...COLUMNS, ...MEASURE_COLUMNS] : COLUMNS);
  const scored = new Map<number, ScoredFile>();
  const written: ScoredFile[] = [];
  const metrics = () => ({
    ...(byRow && rowMetrics(written.flatMap(({ rowResults }) => (rowResults ? [rowResults] : [])))),
    ...labelMetrics(sumTallies(written.map((file) => file.tally))),
  });
  const report = () => context.progress({ done: scored.size, total: files.length, unit: 'files' }, metrics);

  report();
  await inLanes(files.length, context.workers.size, async (position) => {
    context.throwIfStopped();
    const result = await resultOf({ config, file: files[position] }, position, context);
    scored.set(position, scoreFile(result, config.threshold));
    // Files finish in any order, but are written in theirs.
    for (let file; (file = scored.get(written.length)); written.push(file)) {
      const { windows, hits, falseAlarms, reward, penalty } = file.tally;
      const counts = [file.series.scores.length, windows, hits, windows - hits, falseAlarms];
      const sums = [nabScore(file.tally, 'standard'), reward, penalty].map(rounded);
      const measures = file.rowResults ? Object.values(measuresOf([file.rowResults])).map(rounded) : [];
      table.write([files[written.length].name, ...counts, ...sums, ...measures]);
    }
    report();
  });

  const total = (measure: (file: ScoredFile) => number) =>
    written.reduce((sum, file) => sum + measure(file), 0);
  const microsPerRow =
    (1000 * total((file) => file.modelMillis)) / total((file) => file.series.scores.length);
  context.record({
    metrics: {
      ...metrics(),
      ...hindsightMetrics(written.map((file) => file.series)),
      isNab: Number(isNab(written.map((file) => file.fingerprint))),
    },
    modelMicrosPerRow: toDecimals(microsPerRow, 2),
  });
}

async function resultOf(task: FileTask, position: number, context: RunContext): Promise<FileResult> {
  const { folder, workers } = context;
  try {
    if (folder.has(resultFile(position))) return readFileResult(folder, position);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    context.warn(`The saved results of ${task.file.name} were refused, and are made again: ${error.message}`);
  }
  const result = (await workers.work(task)) as FileResult;
  folder.writeState(resultFile(position), result);
  return result;
}

function scoreFile(result: FileResult, threshold: number): ScoredFile {
  const series = scoredSeries(result);
  return {
    series,
    tally: tallyAlerts(rowsReaching(series.scores, threshold), series),
    fingerprint: fingerprint(result.times, result.values, series),
    modelMillis: result.modelMillis,
    rowResults: result.rowResults,
  };
}

/** Does the tasks in order, several at a time. After a failure none begins, and those under way are awaited. */
async function inLanes(
  tasks: number,
  lanes: number,
  task: (position: number) => Promise<void>,
): Promise<void> {
  let next = 0;
  const failures: unknown[] = [];
  const lane = async () => {
    while (next < tasks && failures.length === 0) await task(next++).catch((error) => failures.push(error));
  };
  await Promise.all(Array.from({ length: lanes }, lane));
  if (failures.length > 0) throw failures[0];
}
