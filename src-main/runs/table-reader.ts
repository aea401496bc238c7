import { statSync } from 'node:fs';
import { type Bookmark, TableFile } from './table-file';
import type { TableLine } from './table-line';

/** The columns to read. One that the file lacks reads as empty. */
export interface TableColumns {
  numbers?: readonly string[];
  texts?: readonly string[];
  /** Timestamps, as wall-clock milliseconds. Get them with `numbers`. */
  times?: readonly string[];
}

export interface RunTable {
  length: number;
  /** All the columns that the file has. */
  header: readonly string[];
  /** NaN is an empty cell. */
  numbers(column: string): Float64Array;
  texts(column: string): readonly string[];
}

/** Collects chosen columns of the lines that it is given. */
export class TableBuilder {
  private length = 0;
  private readonly numbers: { name: string; isTime: boolean; values: Float64Array }[];
  private readonly texts: { name: string; values: string[] }[];

  constructor({ numbers = [], texts = [], times = [] }: TableColumns) {
    this.numbers = [...numbers, ...times].map((name, at) => ({
      name,
      isTime: at >= numbers.length,
      values: new Float64Array(256),
    }));
    this.texts = texts.map((name) => ({ name, values: [] }));
  }

  readonly add = (line: TableLine): void => {
    const row = this.length++;
    for (const column of this.numbers) {
      if (row === column.values.length) column.values = doubled(column.values);
      column.values[row] = column.isTime ? line.time(column.name) : line.number(column.name);
    }
    for (const { name, values } of this.texts) values.push(line.text(name));
  };

  table(header: readonly string[]): RunTable {
    const { length } = this;
    const named = <Column extends { name: string }>(columns: Column[], name: string) => {
      const column = columns.find((each) => each.name === name);
      if (!column) throw new Error(`The column "${name}" was not asked for in this form.`);
      return column;
    };
    return {
      length,
      header,
      numbers: (name) => named(this.numbers, name).values.subarray(0, length),
      texts: (name) => named(this.texts, name).values.slice(0, length),
    };
  }
}

/** Twice the room. The spare half takes no memory until it is written. */
export function doubled(values: Float64Array): Float64Array {
  const grown = new Float64Array(2 * values.length);
  grown.set(values);
  return grown;
}

/** Follows one of a run's CSV files as it grows, and keeps whole columns in memory. For a stream, see `TableSummary`. */
export class TableReader {
  private known?: { builder: TableBuilder; bookmark: Bookmark; version: string };
  private reading: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly file: string,
    private readonly wanted: TableColumns,
  ) {}

  /** All whole lines written so far. */
  read(): Promise<RunTable> {
    const table = this.reading.then(() => TableFile.use(this.file, (file) => this.catchUp(file)));
    this.reading = table.catch(() => (this.known = undefined));
    return table;
  }

  private async catchUp(file: TableFile): Promise<RunTable> {
    // A file that is replaced whole, as a live run's forecast is, may still end as it did.
    const stats = statSync(this.file, { throwIfNoEntry: false });
    const version = `${stats?.ino} ${stats?.birthtimeMs}`;
    const known =
      this.known?.version === version && file.continues(this.known.bookmark) ? this.known : undefined;
    const builder = known?.builder ?? new TableBuilder(this.wanted);
    const end = await file.scanRest(known?.bookmark.offset ?? file.start, builder.add);
    this.known = { builder, bookmark: file.bookmarkAt(end), version };
    return builder.table(file.header);
  }
}
