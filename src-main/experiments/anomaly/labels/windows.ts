import path from 'node:path';
import { z } from 'zod';
import { assertInput, InputError } from '../../../common/errors';
import { quote, quoteAll } from '../../../common/format';
import { positionOf } from '../../../common/statistics';
import { DAY } from '../../../common/time';
import { readDocument } from '../../../data/json/documents';
import { StampReader } from '../../../data/time/dates';
import type { LabelWindow } from './nab-score';

/** From one instant to another, both included. */
export type TimeWindow = [from: number, to: number];

/** The windows of each data file, under its path below the `data` folder. */
type WindowsByFile = Map<string, TimeWindow[]>;

const windowsFileSchema = z.record(z.string(), z.array(z.tuple([z.string(), z.string()])));

/** Reads a file like NAB's `combined_windows.json`. Each file's windows come out ascending and apart. */
export async function readWindowsFile(file: string): Promise<WindowsByFile> {
  const { value, lineOf } = await readDocument(file);
  const fault = (place: (string | number)[], text: string) =>
    new InputError(`${path.basename(file)}, line ${lineOf(place) ?? 1}: ${text}`);
  const parsed = windowsFileSchema.safeParse(value);
  if (!parsed.success) {
    const place = parsed.error.issues[0].path.map((key) => (typeof key === 'number' ? key : String(key)));
    throw fault(place, 'Labels must be written as {"file.csv": [["first time", "last time"], …]}.');
  }
  const reader = new StampReader('text', 'year-first');
  const windowsOf = (name: string, pairs: [string, string][]) =>
    pairs.map((pair, at): TimeWindow => {
      const [from, to] = pair.map((stamp) => reader.read(stamp.trim()));
      // A window that ends with a bare date takes in that whole day.
      const end = reader.isDateAlone(pair[1].trim()) ? to + DAY - 1 : to;
      if (from <= end) return [from, end];
      const unread = pair[[from, to].findIndex(Number.isNaN)];
      const problem =
        unread === undefined ? 'A window ends before it begins' : `${quote(unread)} is not a time`;
      throw fault([name, at], `${problem}. Write each as ["2014-04-10 07:15:00", "2014-04-11 16:45:00"].`);
    });
  return new Map(
    Object.entries(parsed.data).map(([name, pairs]) => [
      name.replaceAll('\\', '/'),
      joinOverlapping(windowsOf(name, pairs)),
    ]),
  );
}

function joinOverlapping(windows: TimeWindow[]): TimeWindow[] {
  const joined: TimeWindow[] = [];
  for (const window of windows.sort((a, b) => a[0] - b[0])) {
    const previous = joined.at(-1);
    if (previous && window[0] <= previous[1]) previous[1] = Math.max(previous[1], window[1]);
    else joined.push(window);
  }
  return joined;
}

/** The name of the entry that agrees best with the end of the data file's path. */
function entryForFile(byFile: WindowsByFile, dataFile: string): string | undefined {
  const tail = (name: string, parts: number) => name.split(/[\\/]/).slice(-parts).join('/');
  for (const parts of [2, 1]) {
    const matches = [...byFile.keys()].filter((name) => tail(name, parts) === tail(dataFile, parts));
    if (matches.length === 1) return matches[0];
  }
  return undefined;
}

/** Those of the file's entry, or of the only entry there is. */
export function windowsForFile(byFile: WindowsByFile, dataFile: string): TimeWindow[] | undefined {
  return byFile.size === 1 ? [...byFile.values()][0] : byFile.get(entryForFile(byFile, dataFile) ?? '');
}

/** The name of the entry that holds the windows of one id of a split table. */
export const entryForId = (file: string, id: string) => `${file}#${id}`;

/** The windows that a config's labels file, if it has one, gives for its data, and for the ids that have their own. */
export async function readLabels({
  labels,
  data,
}: {
  labels?: string;
  data: string;
}): Promise<{ windows?: TimeWindow[]; byId?: Map<string, TimeWindow[]>; warnings: string[] }> {
  if (labels === undefined) return { warnings: [] };
  const byFile = await readWindowsFile(labels);
  const windows = windowsForFile(byFile, data);
  const dataName = quote(path.basename(data));
  assertInput(
    windows !== undefined,
    `${path.basename(labels)} has no entry for ${dataName}, or several that fit it.`,
  );
  const entry = entryForFile(byFile, data);
  if (entry !== undefined) {
    const prefix = entryForId(entry, '');
    const ofIds = [...byFile].filter(([name]) => name.startsWith(prefix));
    return {
      windows,
      byId: new Map(ofIds.map(([name, own]) => [name.slice(prefix.length), own])),
      warnings: [],
    };
  }
  return {
    windows,
    warnings: [`The labels name only ${quoteAll([...byFile.keys()])}, and are used for ${dataName}.`],
  };
}

/** For each instant, the number of its window from 1, or 0 outside all of them. `ownAt` gives a row other windows. */
export function windowNumbers(
  times: Float64Array,
  windows: readonly TimeWindow[],
  ownAt?: (row: number) => readonly TimeWindow[] | undefined,
): Float64Array {
  const ends = new Map<readonly TimeWindow[], number[]>();
  return times.map((time, row) => {
    const own = ownAt?.(row) ?? windows;
    if (!ends.has(own))
      ends.set(
        own,
        own.map(([, to]) => to),
      );
    const next = positionOf(ends.get(own) ?? [], time);
    return next < own.length && own[next][0] <= time ? next + 1 : 0;
  });
}

/** Consecutive rows with the same window number. */
export interface NumberedWindow extends LabelWindow {
  number: number;
}

/** Adds a row to the windows of the rows before it. */
export function extendWindows(windows: NumberedWindow[], row: number, number: number): void {
  if (!(number > 0)) return;
  const latest = windows.at(-1);
  if (latest?.number === number && latest.last === row - 1) latest.last = row;
  else windows.push({ first: row, last: row, number });
}

export function windowsOfRows(numbers: ArrayLike<number>): NumberedWindow[] {
  const windows: NumberedWindow[] = [];
  for (let row = 0; row < numbers.length; row++) extendWindows(windows, row, numbers[row]);
  return windows;
}
