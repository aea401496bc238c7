import { open, type FileHandle } from 'node:fs/promises';
import path from 'node:path';
import { parseCsvLine } from '../data/text/csv-cell';
import { InputError } from '../common/errors';
import { NumberColumn, TextColumn, TimeColumn, type Column } from './table-columns';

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

const CHUNK_BYTES = 1 << 21;
/** A damaged file may be far longer than its rows. */
const MAX_RESERVED_ROWS = 1 << 24;
const FINGERPRINT_BYTES = 64;
const [LINE_FEED, RETURN, QUOTE, COMMA] = Buffer.from('\n\r",');

/**
 * Follows one of a run's CSV files as it grows, and keeps chosen columns in memory. It works on bytes, because a
 * general parser needs many seconds for the million rows that must open at once.
 */
export class TableReader {
  private header: string[] = [];
  private columns = new Map<string, Column>();
  private columnAt: (Column | undefined)[] = [];
  private length = 0;
  private offset = 0;
  /** The last bytes read. If they change, a resume has rewritten the file. */
  private fingerprint = Buffer.alloc(0);
  private reading: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly file: string,
    private readonly wanted: TableColumns,
  ) {
    this.startOver();
  }

  /** All whole lines written so far. */
  read(): Promise<RunTable> {
    const table = this.reading.then(() => this.catchUp()).then(() => this.snapshot());
    this.reading = table.catch(() => this.startOver());
    return table;
  }

  private startOver(): void {
    const { numbers = [], texts = [], times = [] } = this.wanted;
    this.columns = new Map<string, Column>([
      ...numbers.map((name) => [name, new NumberColumn()] as const),
      ...times.map((name) => [name, new TimeColumn()] as const),
      ...texts.map((name) => [name, new TextColumn()] as const),
    ]);
    this.header = [];
    this.length = this.offset = 0;
    this.fingerprint = Buffer.alloc(0);
  }

  private async catchUp(): Promise<void> {
    const handle = await open(this.file).catch((error: NodeJS.ErrnoException) => {
      if (error.code !== 'ENOENT') throw error;
    });
    if (!handle) return this.startOver();
    try {
      const { size } = await handle.stat();
      if (!(await this.stillContinues(handle))) this.startOver();
      let chunkBytes = CHUNK_BYTES;
      let chunk = Buffer.alloc(0);
      while (this.offset < size) {
        const wanted = Math.min(chunkBytes, size - this.offset);
        if (chunk.length < wanted) chunk = Buffer.allocUnsafe(wanted);
        const { bytesRead } = await handle.read(chunk, 0, wanted, this.offset);
        const used = this.takeLines(chunk.subarray(0, bytesRead));
        if (used === 0 && bytesRead < chunkBytes) break;
        if (used === 0 && (chunkBytes *= 4) > 16 * CHUNK_BYTES) throw this.damaged();
        if (used > 0)
          this.fingerprint = Buffer.from(chunk.subarray(Math.max(0, used - FINGERPRINT_BYTES), used));
        this.offset += used;
        if (used > 0) this.reserve(Math.min(MAX_RESERVED_ROWS, (this.length * size) / this.offset));
      }
    } finally {
      await handle.close();
    }
  }

  /** Growing step by step would leave twice the columns' size as garbage. */
  private reserve(rows: number): void {
    for (const column of this.columnAt) if (column instanceof NumberColumn) column.reserve(rows);
  }

  private async stillContinues(handle: FileHandle): Promise<boolean> {
    const { length } = this.fingerprint;
    const { buffer } = await handle.read(Buffer.alloc(length), 0, length, this.offset - length);
    return buffer.equals(this.fingerprint);
  }

  /** Returns how many bytes held whole lines. */
  private takeLines(bytes: Buffer): number {
    let lineStart = 0;
    let cellStart = 0;
    let cell = 0;
    let quoted = false;
    for (let at = 0; at < bytes.length; at++) {
      const byte = bytes[at];
      if (byte > COMMA) continue;
      if (byte === QUOTE) quoted = !quoted;
      if (quoted || (byte !== COMMA && byte !== LINE_FEED)) continue;
      if (this.header.length > 0) {
        const end = byte === LINE_FEED && bytes[at - 1] === RETURN ? at - 1 : at;
        this.columnAt[cell]?.set(this.length, bytes, cellStart, end);
      }
      cell++;
      cellStart = at + 1;
      if (byte === COMMA) continue;
      if (this.header.length === 0) this.takeHeader(bytes.subarray(lineStart, at));
      else if (cell === this.header.length) this.length++;
      else throw this.damaged();
      cell = 0;
      lineStart = cellStart;
    }
    return lineStart;
  }

  private takeHeader(line: Buffer): void {
    this.header = parseCsvLine(line.toString().trim());
    this.columnAt = this.header.map((name) => this.columns.get(name));
  }

  private damaged(): InputError {
    return new InputError(`${path.basename(this.file)} is damaged at line ${this.length + 2}.`);
  }

  private snapshot(): RunTable {
    const { length, header, columns } = this;
    const unasked = (name: string) => new Error(`The column "${name}" was not asked for in this form.`);
    return {
      length,
      header,
      numbers(name) {
        const column = columns.get(name);
        if (!(column instanceof NumberColumn)) throw unasked(name);
        return header.includes(name) ? column.values.subarray(0, length) : new Float64Array(length).fill(NaN);
      },
      texts(name) {
        const column = columns.get(name);
        if (!(column instanceof TextColumn)) throw unasked(name);
        return header.includes(name) ? column.values.slice(0, length) : new Array<string>(length).fill('');
      },
    };
  }
}
