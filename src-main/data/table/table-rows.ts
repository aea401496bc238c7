import type { CellBatch } from './cell-batch';
import { StampReader } from '../time/dates';
import { fileError, lineError } from '../file-bytes';
import { indexOfName } from '../../common/nearest-name';
import { missingTest, parseNumber } from './numbers';
import type { ReadOptions } from './read-options';
import { reverseBatches } from './reverse-batches';
import { openTable } from './table-body';
import type { ColumnProfile, TableProfile } from './table-profile';
import type { BadCell } from '../time/time-survey';
import { quote } from '../../common/format';

export interface RowBatch {
  length: number;
  /** Milliseconds since 1970; a stamp without a zone is read as UTC. NaN if the row has none. */
  time: Float64Array;
  /** The stamp's offset from UTC, or NaN if it has no zone. */
  zoneMinutes: Float64Array;
  /** In the order asked for: numbers with NaN for missing, or any other column as text with null for missing. */
  columns: (Float64Array | (string | null)[])[];
}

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
  const batches = inFileOrder(path, profile, columnNames);
  if (profile.reading.rowOrder !== 'newest-first') return yield* batches;
  for await (const batch of reverseBatches(batches)) {
    for (const values of [batch.time, batch.zoneMinutes, ...batch.columns]) values.reverse();
    yield batch;
  }
}

async function* inFileOrder(path: string, profile: TableProfile, columnNames: readonly string[]) {
  const columns = columnNames.map((name) => findColumn(profile, name));
  for (const column of profile.time ? [findColumn(profile, profile.time.column), ...columns] : columns) {
    if (column.firstUnreadable) throw unreadable(path, column, column.firstUnreadable);
  }
  const typer = new BatchTyper(path, profile);
  const table = await openTable(path, profile.reading);
  const hasSameColumns = profile.columns.every(({ name }, at) => table.names[at] === name);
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

function unreadable(path: string, { name, type }: ColumnProfile, { line, text }: BadCell) {
  const expected = type === 'time' ? 'a date like the others' : 'a number';
  const fix = `Correct it, or list it under read.missingValues${type === 'time' ? ', or set read.dateFormat to none' : ''}.`;
  return lineError(path, line, `${quote(text)} in column ${quote(name)} is not ${expected}. ${fix}`);
}

class BatchTyper {
  private readonly reading: ReadOptions;
  private readonly isMissingValue;
  private readonly isMissingText;

  constructor(
    private readonly path: string,
    private readonly profile: TableProfile,
  ) {
    this.reading = profile.reading;
    this.isMissingValue = missingTest('values', this.reading);
    this.isMissingText = missingTest('text', this.reading);
  }

  type(batch: CellBatch, columns: ColumnProfile[]): RowBatch {
    return {
      length: batch.rows.length,
      ...this.stamps(batch),
      columns: columns.map((column) =>
        column.type === 'number' ? this.numbers(batch, column) : this.texts(batch, column),
      ),
    };
  }

  private stamps({ rows, lines }: CellBatch): Pick<RowBatch, 'time' | 'zoneMinutes'> {
    const time = new Float64Array(rows.length).fill(NaN);
    const zoneMinutes = time.slice();
    const { timeColumn, timeOfDayColumn, dateFormat = 'none', dateOrder } = this.reading;
    if (dateFormat === 'none') return { time, zoneMinutes };
    const { columns } = this.profile;
    const [index, clockIndex] = [timeColumn, timeOfDayColumn].map((name) =>
      columns.findIndex((column) => column.name === name),
    );
    const reader = new StampReader(dateFormat, dateOrder);
    for (let i = 0; i < rows.length; i++) {
      const text = rows[i][index];
      const clock = clockIndex < 0 ? '' : rows[i][clockIndex];
      if (this.isMissingValue(text) || (clockIndex >= 0 && this.isMissingValue(clock))) continue;
      time[i] = reader.read(text, clock);
      zoneMinutes[i] = reader.zoneMinutes;
      if (Number.isNaN(time[i])) throw unreadable(this.path, columns[index], { line: lines[i], text });
    }
    return { time, zoneMinutes };
  }

  private numbers({ rows, lines }: CellBatch, column: ColumnProfile): Float64Array {
    const index = this.profile.columns.indexOf(column);
    const values = new Float64Array(rows.length).fill(NaN);
    for (let i = 0; i < rows.length; i++) {
      const text = rows[i][index];
      if (this.isMissingValue(text)) continue;
      values[i] = parseNumber(text, this.reading.decimal);
      if (Number.isNaN(values[i])) throw unreadable(this.path, column, { line: lines[i], text });
    }
    return values;
  }

  private texts({ rows }: CellBatch, column: ColumnProfile): (string | null)[] {
    const index = this.profile.columns.indexOf(column);
    return rows.map((row) => (this.isMissingText(row[index]) ? null : row[index]));
  }
}
