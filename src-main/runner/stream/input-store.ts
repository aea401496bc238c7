import { appendFileSync, closeSync, openSync, readSync, statSync, truncateSync } from 'node:fs';
import { crc32 } from 'node:zlib';
import { z } from 'zod';
import { InputError } from '../../common/errors';
import { quote } from '../../common/format';
import { LIMITS } from '../../data/limits';
import type { RowBatch } from '../../data/table/table-rows';
import type { StreamRow } from '../../models/stream';
import type { RunFolder } from '../../runs/run-folder';

// input.f64 holds one record of little-endian doubles per row: instant, zone, then each field. Text is stored as
// its position in that field's dictionary. input.state is written last, so rows count only once they are whole.
const ROWS_FILE = 'input.f64';
const INDEX_FILE = 'input.state';
const TIME_CELLS = 2;
const BLOCK_CELLS = 1 << 14;
const PAGE_BYTES = 4096;

const indexSchema = z.object({
  rows: z.int().min(0),
  /** The CRC-32 of those rows. */
  checksum: z.number(),
  fields: z.array(z.object({ name: z.string(), dictionary: z.array(z.string()).nullable() })),
  /** The files of further rows. */
  continuedOn: z.array(z.object({ name: z.string(), hash: z.string(), rows: z.number() })),
  /** Of a live run: where its source stood after these rows. */
  cursor: z.unknown().optional(),
});
type Index = z.infer<typeof indexSchema>;

/** The run's own copy of the rows that its model reads. With it, a run resumes and replays without the data file. */
export class InputStore {
  private constructor(
    private readonly folder: RunFolder,
    private index: Index,
  ) {}

  static empty(folder: RunFolder, fields: readonly string[]): InputStore {
    const index = {
      rows: 0,
      checksum: 0,
      fields: fields.map((name) => ({ name, dictionary: null })),
      continuedOn: [],
    };
    return new InputStore(folder, index);
  }

  static exists(folder: RunFolder): boolean {
    return folder.has(INDEX_FILE);
  }

  /** Nothing, when the run was stopped before it had read its data. `isChecked` spares a pass over the rows. */
  static open(folder: RunFolder, isChecked = false): InputStore | undefined {
    if (!InputStore.exists(folder)) return undefined;
    const index = indexSchema.safeParse(folder.readState(INDEX_FILE)).data;
    const store = index && new InputStore(folder, index);
    const bytes = statSync(folder.file(ROWS_FILE), { throwIfNoEntry: false })?.size ?? 0;
    if (!store || bytes < store.bytes(store.rows) || (!isChecked && store.checksum() !== index.checksum)) {
      throw new InputError(`The run's copy of its data, ${ROWS_FILE}, is damaged.`);
    }
    return store;
  }

  get rows(): number {
    return this.index.rows;
  }

  get fields(): string[] {
    return this.index.fields.map((field) => field.name);
  }

  get continuedOn(): Index['continuedOn'] {
    return this.index.continuedOn;
  }

  get cursor(): unknown {
    return this.index.cursor;
  }

  /** For each field, the texts that it has held. Null for a field of numbers. */
  get dictionaries(): (readonly string[] | null)[] {
    return this.index.fields.map((field) => field.dictionary);
  }

  /** Some rows, given by their ascending numbers, with some of their fields. */
  batchOf(rows: Uint32Array, names: readonly string[] = this.fields): RowBatch {
    const { length } = rows;
    const places = names.map((name) => this.fields.indexOf(name));
    const { dictionaries } = this;
    const columns = places.map((place) =>
      dictionaries[place] ? new Array<string | null>(length) : new Float64Array(length),
    );
    const batch = { length, time: new Float64Array(length), zoneMinutes: new Float64Array(length), columns };
    const rowAt = this.reader(rows);
    for (let at = 0; at < length; at++) {
      const { time, zoneMinutes, values } = rowAt(at);
      [batch.time[at], batch.zoneMinutes[at]] = [time, zoneMinutes];
      places.forEach((place, column) => (columns[column][at] = values[place]));
    }
    return batch;
  }

  /** Adds all of the rows, or none if reading fails. The cursor is stored in the same step. */
  async append(
    batches: AsyncIterable<RowBatch> | RowBatch[],
    onRows: (count: number) => void,
    further?: { name: string; hash: string },
    cursor?: unknown,
  ): Promise<void> {
    const file = this.folder.file(ROWS_FILE);
    appendFileSync(file, '');
    truncateSync(file, this.bytes(this.rows));
    const index: Index = structuredClone({ ...this.index, cursor: undefined });
    const codes = index.fields.map(
      ({ dictionary }) => new Map(dictionary?.map((text, code) => [text, code])),
    );
    for await (const batch of batches) {
      const added = new Uint8Array(this.encode(batch, index, codes).buffer);
      appendFileSync(file, added);
      if (added.length > 0) index.checksum = crc32(added, index.checksum);
      index.rows += batch.length;
      onRows(index.rows - this.rows);
    }
    if (further)
      index.continuedOn.push({ name: further.name, hash: further.hash, rows: index.rows - this.rows });
    if (cursor === undefined) delete index.cursor;
    else index.cursor = cursor;
    this.folder.writeState(INDEX_FILE, index);
    this.index = index;
  }

  /**
   * Returns a function that gives any row, always in the same object. It is quickest in ascending order. Given some
   * rows' numbers, ascending, it takes a position among those.
   */
  reader(only?: Uint32Array): (index: number) => StreamRow {
    const width = this.width;
    const { dictionaries } = this;
    const blockRows = Math.ceil(BLOCK_CELLS / width);
    const block = new Float64Array(blockRows * width);
    const row: StreamRow = { index: 0, time: NaN, wallClock: NaN, zoneMinutes: NaN, values: [] };
    let first = -Infinity;
    return (index) => {
      if (!(index >= first && index < first + blockRows)) {
        first = index;
        if (only) this.readScattered(block, only.subarray(first, first + blockRows));
        else this.readBlock(block, first);
      }
      const at = (index - first) * width;
      row.index = only ? only[index] : index;
      row.time = block[at];
      row.zoneMinutes = block[at + 1];
      row.wallClock = row.time + (row.zoneMinutes || 0) * 60_000;
      for (let field = 0; field < dictionaries.length; field++) {
        const cell = block[at + TIME_CELLS + field];
        const dictionary = dictionaries[field];
        row.values[field] = dictionary ? (dictionary[cell] ?? null) : cell;
      }
      return row;
    };
  }

  private get width(): number {
    return TIME_CELLS + this.index.fields.length;
  }

  private bytes(rows: number): number {
    return rows * this.width * Float64Array.BYTES_PER_ELEMENT;
  }

  private checksum(): number {
    const blockRows = Math.ceil((16 * BLOCK_CELLS) / this.width);
    const block = new Float64Array(blockRows * this.width);
    let checksum = 0;
    for (let first = 0; first < this.rows; first += blockRows) {
      this.readBlock(block, first);
      const bytes = this.bytes(Math.min(blockRows, this.rows - first));
      checksum = crc32(new Uint8Array(block.buffer, 0, bytes), checksum);
    }
    return checksum;
  }

  private readBlock(block: Float64Array, firstRow: number): void {
    const handle = openSync(this.folder.file(ROWS_FILE), 'r');
    try {
      readSync(handle, block, 0, block.byteLength, this.bytes(firstRow));
    } finally {
      closeSync(handle);
    }
  }

  /** Rows that lie close together are read at once. */
  private readScattered(block: Float64Array, rows: Uint32Array): void {
    const { width } = this;
    const span = new Float64Array(block.length);
    const handle = openSync(this.folder.file(ROWS_FILE), 'r');
    try {
      for (let from = 0, to = 1; from < rows.length; from = to++) {
        const isClose = () =>
          this.bytes(rows[to] - rows[to - 1]) <= PAGE_BYTES && (rows[to] - rows[from]) * width < span.length;
        while (to < rows.length && isClose()) to++;
        readSync(handle, span, 0, this.bytes(rows[to - 1] - rows[from] + 1), this.bytes(rows[from]));
        for (let at = from; at < to; at++) {
          const start = (rows[at] - rows[from]) * width;
          for (let cell = 0; cell < width; cell++) block[at * width + cell] = span[start + cell];
        }
      }
    } finally {
      closeSync(handle);
    }
  }

  private encode(batch: RowBatch, index: Index, codes: Map<string, number>[]): Float64Array {
    const width = this.width;
    const cells = new Float64Array(batch.length * width);
    const put = (cell: number, column: ArrayLike<number>) => {
      for (let i = 0; i < batch.length; i++) cells[i * width + cell] = column[i];
    };
    put(0, batch.time);
    put(1, batch.zoneMinutes);
    batch.columns.forEach((column, position) => {
      const field = index.fields[position];
      const isText = Array.isArray(column);
      if (index.rows > 0 && isText !== (field.dictionary !== null)) {
        throw new InputError(
          `The column ${quote(field.name)} holds ${isText ? 'text' : 'numbers'}, unlike the run's.`,
        );
      }
      if (!isText) return put(TIME_CELLS + position, column);
      const dictionary = (field.dictionary ??= []);
      const codeOf = (text: string | null) => {
        if (text === null) return NaN;
        if (!codes[position].has(text)) codes[position].set(text, dictionary.push(text) - 1);
        return codes[position].get(text) ?? NaN;
      };
      put(TIME_CELLS + position, column.map(codeOf));
      if (dictionary.length > LIMITS.categories) {
        throw new InputError(
          `The column ${quote(field.name)} has more than the limit of ${LIMITS.categories} categories.`,
        );
      }
    });
    return cells;
  }
}
