import { readdir } from 'node:fs/promises';
import path from 'node:path';
import { assertInput } from '../../common/errors';
import { readText } from '../../data/text/file-text';
import { profileData } from '../../runner/stream/profile-data';
import { looksLikeLabel } from '../anomaly/plan/choose-columns';

/** It may give each table's training length, under `name` and `train`. */
export const INDEX_FILE = 'index.tsv';
const TABLE_ENDING = /\.(?:csv|tsv|parquet|xlsx)(?:\.gz)?$/i;
/** A corpus is scored row by row against its labels, so its rows and values stay as they are. */
export const AS_WRITTEN = { sort: false, split: false, missingCodes: false } as const;

/** The tables in a folder and in its own folders, in the order of their names. */
export async function listTables(folder: string, depth = 1): Promise<string[]> {
  const names: string[] = [];
  for (const entry of await readdir(folder, { withFileTypes: true })) {
    if (entry.name.startsWith('.')) continue;
    if (!entry.isDirectory()) {
      if (TABLE_ENDING.test(entry.name) && entry.name !== INDEX_FILE) names.push(entry.name);
    } else if (depth > 0) {
      for (const name of await listTables(path.join(folder, entry.name), depth - 1))
        names.push(`${entry.name}/${name}`);
    }
  }
  return names.sort();
}

/** Judged by its first table. */
export async function holdsLabelledTables(folder: string): Promise<boolean> {
  const [first] = await listTables(folder).catch(() => []);
  if (first === undefined) return false;
  return (await profileData(path.join(folder, first), AS_WRITTEN)).profile.columns.some(looksLikeLabel);
}

/** Gives the training length of a table, which the index may name with or without its ending. */
export async function readTrainingRows(index: string): Promise<(name: string) => number | undefined> {
  const [header, ...lines] = (await readText(index))
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split('\t'));
  const [nameAt, trainAt] = ['name', 'train'].map((column) => header.indexOf(column));
  assertInput(nameAt >= 0 && trainAt >= 0, `${INDEX_FILE} needs the columns "name" and "train".`);
  const byName = new Map(
    lines.map((cells, at) => {
      assertInput(
        /^\d+$/.test(cells[trainAt] ?? ''),
        `${INDEX_FILE}, line ${at + 2}: train must be a number of rows.`,
      );
      return [cells[nameAt], Number(cells[trainAt])];
    }),
  );
  return (name) => byName.get(name) ?? byName.get(name.replace(TABLE_ENDING, ''));
}
