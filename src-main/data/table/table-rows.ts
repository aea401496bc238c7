import { indexOfName } from '../../common/nearest-name';
import { fileError } from '../file-bytes';
import { openSeries } from '../series/open-series';
import { reverseBatches, sortBatches } from '../series/reorder';
import type { ColumnProfile } from './column-survey';
import type { TableProfile } from './table-survey';
import { type RowBatch, RowTyper, unreadable } from './typed-rows';

export type { RowBatch };

/** The column of that name, in any letter case. */
export function findColumn(profile: Pick<TableProfile, 'columns'>, name: string): ColumnProfile {
  const names = profile.columns.map((column) => column.name);
  return profile.columns[indexOfName(name, names, 'column')];
}

/** Streams the named columns and the time, oldest row first. An unreadable cell is refused before any row. */
export async function* readRows(
  path: string,
  profile: TableProfile,
  columnNames: readonly string[],
): AsyncGenerator<RowBatch> {
  const { reading, splitBy, time } = profile;
  const sorts = reading.sort && time;
  const sortsSeries = sorts && splitBy !== undefined;
  let batches = inFileOrder(path, profile, sortsSeries ? [...columnNames, splitBy] : columnNames);
  if (reading.rowOrder === 'newest-first') batches = reverseBatches(batches);
  yield* sorts ? sortBatches(batches, Boolean(sortsSeries)) : batches;
}

async function* inFileOrder(path: string, profile: TableProfile, columnNames: readonly string[]) {
  const columns = columnNames.map((name) => findColumn(profile, name));
  for (const column of profile.time ? [findColumn(profile, profile.time.column), ...columns] : columns) {
    if (column.firstUnreadable) throw unreadable(path, column, column.firstUnreadable);
  }
  const typer = new RowTyper(path, profile);
  const table = await openSeries(path, profile.reading);
  const hasSameColumns = profile.columns.every(({ name, madeOf }, at) => madeOf || table.names[at] === name);
  let rows = 0;
  for await (const batch of table.batches) {
    if (!hasSameColumns) break;
    // A logger may have added rows since the profile was made.
    batch.rows.length = Math.min(batch.rows.length, profile.rows - rows);
    rows += batch.rows.length;
    yield typer.type(batch, columns);
    if (rows === profile.rows) return;
  }
  throw fileError(path, 'changed while it was being read.');
}
