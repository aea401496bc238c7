import { quote } from '../../common/format';
import { lineError } from '../file-bytes';
import { codesOf } from '../series/missing-codes';
import { StampReader } from '../time/dates';
import type { BadCell } from '../time/time-survey';
import type { CellBatch } from './cell-batch';
import type { ColumnProfile } from './column-survey';
import { missingTest, parseBound, parseNumber } from './numbers';
import type { ReadOptions } from './read-options';
import type { TableProfile } from './table-survey';

export interface RowBatch {
  length: number;
  /** Milliseconds since 1970; a stamp without a zone is read as UTC. NaN if the row has none. */
  time: Float64Array;
  /** The stamp's offset from UTC, or NaN if it has no zone. */
  zoneMinutes: Float64Array;
  /** In the order asked for: numbers with NaN for missing, or any other column as text with null for missing. */
  columns: (Float64Array | (string | null)[])[];
}

const BOUND_SHARES = { half: 0.5, bound: 1, missing: 0 };

export function unreadable(source: string, { name, type }: ColumnProfile, { line, text }: BadCell) {
  const expected = type === 'time' ? 'a date like the others' : 'a number';
  const other = type === 'time' ? 'set read.dateFormat to none' : 'leave its rows out with read.filter';
  const fix = `Correct it, or list it under read.missingValues, or ${other}.`;
  return lineError(source, line, `${quote(text)} in column ${quote(name)} is not ${expected}. ${fix}`);
}

/** Turns cells into numbers, text and time, as a profile says. It knows no file: `source` is what errors call it. */
export class RowTyper {
  private readonly reading: ReadOptions;
  private readonly isMissingValue;
  private readonly isMissingText;
  /** The stretch of rows since the time last started again. */
  private readonly part = { number: 1, first: NaN, last: NaN };

  constructor(
    private readonly source: string,
    private readonly profile: Pick<TableProfile, 'reading' | 'columns'>,
  ) {
    this.reading = profile.reading;
    this.isMissingValue = missingTest('readings', this.reading);
    this.isMissingText = missingTest('text', this.reading);
  }

  type(batch: CellBatch, columns: ColumnProfile[]): RowBatch {
    const stamps = this.stamps(batch);
    let parts: string[] | undefined;
    const valuesOf = (column: ColumnProfile) => {
      if (column.madeOf?.length === 0) return [...(parts ??= this.parts(stamps.time))];
      if (column.madeOf) return this.joined(batch, column.madeOf);
      return column.type === 'number' ? this.numbers(batch, column) : this.texts(batch, column);
    };
    return { length: batch.rows.length, ...stamps, columns: columns.map(valuesOf) };
  }

  private indexOf(name?: string): number {
    return this.profile.columns.findIndex((column) => column.name === name);
  }

  private stamps({ rows, lines }: CellBatch): Pick<RowBatch, 'time' | 'zoneMinutes'> {
    const time = new Float64Array(rows.length).fill(NaN);
    const zoneMinutes = time.slice();
    const { timeColumn, timeOfDayColumn, dateFormat = 'none', dateOrder } = this.reading;
    if (dateFormat === 'none') return { time, zoneMinutes };
    const [index, clockIndex] = [this.indexOf(timeColumn), this.indexOf(timeOfDayColumn)];
    const reader = new StampReader(dateFormat, dateOrder);
    for (let i = 0; i < rows.length; i++) {
      const text = rows[i][index];
      const clock = clockIndex < 0 ? '' : rows[i][clockIndex];
      if (this.isMissingValue(text) || (clockIndex >= 0 && this.isMissingValue(clock))) continue;
      time[i] = reader.read(text, clock);
      zoneMinutes[i] = reader.zoneMinutes;
      if (Number.isNaN(time[i]))
        throw unreadable(this.source, this.profile.columns[index], { line: lines[i], text });
    }
    return { time, zoneMinutes };
  }

  private numbers({ rows, lines }: CellBatch, column: ColumnProfile): Float64Array {
    const { decimal, bounds = 'half' } = this.reading;
    const index = this.indexOf(column.name);
    const codes = codesOf(this.reading, column.name);
    const values = new Float64Array(rows.length).fill(NaN);
    for (let i = 0; i < rows.length; i++) {
      const text = rows[i][index];
      if (this.isMissingValue(text)) continue;
      let value = parseNumber(text, decimal);
      if (Number.isNaN(value)) {
        value = parseBound(text, decimal, BOUND_SHARES[bounds]);
        if (Number.isNaN(value)) throw unreadable(this.source, column, { line: lines[i], text });
        if (bounds === 'missing') continue;
      }
      if (codes.length === 0 || !codes.includes(value)) values[i] = value;
    }
    return values;
  }

  private texts({ rows }: CellBatch, column: ColumnProfile): (string | null)[] {
    const index = this.indexOf(column.name);
    return rows.map((row) => (this.isMissingText(row[index]) ? null : row[index]));
  }

  private joined({ rows }: CellBatch, names: string[]): string[] {
    const indices = names.map((name) => this.indexOf(name));
    return rows.map(
      (row) =>
        indices
          .map((at) => row[at])
          .filter(Boolean)
          .join(' / ') || '–',
    );
  }

  /** A part ends where the time goes back over more than half of it. */
  private parts(times: Float64Array): string[] {
    const { part } = this;
    const direction = this.reading.rowOrder === 'newest-first' ? -1 : 1;
    return Array.from(times, (stamp) => {
      const time = stamp * direction;
      if (time < (part.first + part.last) / 2) [part.number, part.first] = [part.number + 1, time];
      if (Number.isNaN(part.first)) part.first = time;
      if (!Number.isNaN(time)) part.last = time;
      return String(part.number);
    });
  }
}
