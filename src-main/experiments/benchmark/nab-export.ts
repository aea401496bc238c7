import path from 'node:path';
import { assertInput } from '../../common/errors';
import { quote } from '../../common/format';
import { formatTime } from '../../common/time';
import { isPlainPath } from '../../data/file-bytes';
import { csvLine } from '../../data/text/csv-cell';
import type { KindExport, NamedFile } from '../../runner/kind';
import { type FileResult, readFileResult } from './file-result';
import { readSummaries } from './results';
import type { BenchmarkConfig } from './schema';

/** NAB splits its file names at underscores, so this has none. */
const DETECTOR = 'htmlab';

function resultsFile(
  name: string,
  { times, zoneMinutes, values, scores, windows, rawScores }: FileResult,
): NamedFile {
  assertInput(isPlainPath(name), `The run names a file ${quote(name)}, which cannot be exported.`);
  const { dir, base } = path.posix.parse(name);
  let content = csvLine(['timestamp', 'value', 'anomaly_score', 'label', 'raw_score']);
  times.forEach((time, row) => {
    // NAB needs a score on every row, also where the value is missing.
    const cells = [values[row], scores[row] || 0, Math.sign(windows[row]), rawScores[row]];
    content += csvLine([formatTime(time, zoneMinutes[row]), ...cells]);
  });
  return { name: path.posix.join('results', DETECTOR, dir, `${DETECTOR}_${base}`), content };
}

export const nabExport: KindExport<BenchmarkConfig> = {
  title: "NAB's results layout",
  async create(run) {
    assertInput(
      run.record.status === 'finished',
      'NAB scores a whole corpus, so the run must be finished first.',
    );
    const summaries = await readSummaries(run);
    return summaries.map(({ name }, position) => resultsFile(name, readFileResult(run.folder, position)));
  },
};
