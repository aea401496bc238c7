import path from 'node:path';
import { assertInput } from '../../../common/errors';
import type { NamedFile, SavedRun } from '../../../runner/kind';
import { slug } from '../../../runs/new-folder';
import type { Series } from '../../../runs/summary/series';
import { readReview } from '../review';
import type { AnomalyConfig } from '../schema';
import { resultsSummary } from '../view/totals';
import { entryForId } from './windows';

/** A window takes in at most so many rows on each side of its alert. */
const MOST_ROWS = 600;

/** From where the alert's cause began to the end of its episode, but short of any row that is marked false. */
function windowAround(series: Series, row: number, falseRows: Set<number>): string[] {
  const columns = { numbers: ['span', 'episode'], texts: ['timestamp'] };
  const { sample, at } = series.around(columns, row, MOST_ROWS, MOST_ROWS);
  const [spans, episodes] = columns.numbers.map(sample.numbers);
  const stamps = sample.texts('timestamp');
  assertInput(
    stamps[at] !== '',
    'Labels are stretches of time, and a marked row has no timestamp. Save the list of alerts as CSV instead: it holds the marks.',
  );
  const mayJoin = (place: number) => Boolean(stamps[place]) && !falseRows.has(sample.axis.rows[place]);
  let [first, last] = [at, at];
  while (at - first + 1 < spans[at] && mayJoin(first - 1) && stamps[first - 1] <= stamps[first]) first--;
  while (episodes[last + 1] === episodes[at] && mayJoin(last + 1) && stamps[last + 1] >= stamps[last]) last++;
  return [stamps[first], stamps[last]];
}

/** The alerts that are marked real, as a file for the key `labels`. */
export async function labelsFromMarks(run: SavedRun<AnomalyConfig>): Promise<NamedFile[]> {
  const { config, record } = run;
  const { marks } = readReview(run.folder);
  assertInput(marks.length > 0, 'No alert is marked yet. In the list of alerts, mark some as real or false.');
  const summary = await run.summary(resultsSummary(config));
  const falseRows = new Set(marks.filter(({ mark }) => mark === 'false').map(({ row }) => row));
  const file = path.basename(config.data);
  const windows = new Map<string, string[][]>([[file, []]]);
  for (const { row, id } of marks.filter(({ mark }) => mark === 'real')) {
    const entry = config.splitBy === undefined ? file : entryForId(file, id);
    const window = windowAround(await summary.series(id), row, falseRows);
    windows.set(entry, [...(windows.get(entry) ?? []), window]);
  }
  const content = `${JSON.stringify(Object.fromEntries(windows), null, 2)}\n`;
  return [{ name: `${slug(record.name)}-labels.json`, content }];
}
