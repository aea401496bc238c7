import { z } from 'zod';
import { InputError, assertInput } from '../../common/errors';
import { quote, quoteAll } from '../../common/format';
import { JOINER } from '../../data/series/find-split';
import { isMissing } from '../../htm/encoders/encoder';
import { Checkpoints } from '../../runs/checkpoints';
import type { RunFolder } from '../../runs/run-folder';
import { setting } from '../settings/setting';
import type { InputStore } from './input-store';
import type { Value } from '../../models/stream';

// A table is split into series by a column of ids. Each series has a model of its own.

export const MAX_STREAMS = 1000;

export const idSchema = z.union([z.string(), z.number()]);

export const followSetting = setting(
  z.boolean().optional(),
  'Follow the file',
  'Keeps reading as the file grows, until the run is stopped. Data such as mqtt://HOST/TOPIC is live without it.',
);

export const splitSettings = {
  splitBy: setting(
    z.union([z.string(), z.array(z.string().min(1)).transform((names) => names.join(JOINER))]).optional(),
    'Split by',
    'The column, or a list of columns, whose values tell series apart. Each series gets a model of its own. By default those for which the time repeats; [] for none.',
    { common: true, widget: 'column' },
  ),
  ids: setting(
    z.array(idSchema).min(1).max(MAX_STREAMS).optional(),
    'Only these ids',
    'Of a split table, the ids to model. By default all.',
  ),
};

/** The id in a cell of the id column, which may hold numbers. */
export function idOf(cell: Value): string | undefined {
  return isMissing(cell) ? undefined : String(cell);
}

export function assertFewStreams(count: number, splitBy = ''): void {
  if (count > MAX_STREAMS) {
    throw new InputError(
      `Splitting by ${quote(splitBy)} gives over ${MAX_STREAMS} streams. List some under ids, or keep fewer rows with read.filter.`,
    );
  }
}

export function assertIdsOccur(
  { splitBy = '', ids = [] }: { splitBy?: string; ids?: (string | number)[] },
  found: { has(id: string): boolean },
): void {
  const absent = ids.map(String).filter((id) => !found.has(id));
  assertInput(absent.length === 0, `The column ${quote(splitBy)} never holds ${quoteAll(absent)}.`);
}

/** For each id, the numbers of its rows, ascending. */
export function rowsBySeries(input: InputStore, splitBy: string, ids: readonly string[]): Uint32Array[] {
  const positions = new Map<string | undefined, number>(ids.map((id, at) => [id, at]));
  const [rowAt, idAt] = [input.reader(), input.fields.indexOf(splitBy)];
  const owners = new Int32Array(input.rows).map(
    (_, row) => positions.get(idOf(rowAt(row).values[idAt])) ?? -1,
  );
  const counts = new Uint32Array(ids.length);
  for (const owner of owners) if (owner >= 0) counts[owner]++;
  const rows = Array.from(counts, (count) => new Uint32Array(count));
  counts.fill(0);
  owners.forEach((owner, row) => owner >= 0 && (rows[owner][counts[owner]++] = row));
  return rows;
}

export const seriesCheckpoints = (folder: RunFolder, series: number) =>
  new Checkpoints(folder, `series-${series}`);
