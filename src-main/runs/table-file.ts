import { closeSync, existsSync, fstatSync, openSync, readSync } from 'node:fs';
import path from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { InputError } from '../common/errors';
import { csvCell, parseCsvLine } from '../data/text/csv-cell';
import { TableLine } from './table-line';

const CHUNK_BYTES = 1 << 20;
const LONGEST_LINE = 1 << 25;
const USUAL_LINE_BYTES = 1 << 10;
const FINGERPRINT_BYTES = 64;
/** How much is read before other work gets a turn. */
const BYTES_PER_TURN = 1 << 22;
const [LINE_FEED, QUOTE] = Buffer.from('\n"');

export type Visit = (line: TableLine) => void;

/** How far a growing file has been read. */
export interface Bookmark {
  offset: number;
  /** The bytes just before `offset`. If they change, the file was written again. */
  fingerprint: Uint8Array;
}

/**
 * One of a run's CSV files, open for reading. It works on bytes, because a general parser needs many seconds for
 * a million rows. A file that is not there yet reads as empty.
 */
export class TableFile {
  readonly header: readonly string[] = [];
  /** Where the first row begins. */
  readonly start: number = 0;
  readonly size: number = 0;
  private readonly handle?: number;
  private readonly line: TableLine;
  private buffer = Buffer.alloc(0);

  private constructor(private readonly file: string) {
    if (existsSync(file)) {
      this.handle = openSync(file, 'r');
      this.size = fstatSync(this.handle).size;
    }
    const endOfLine = (bytes: Buffer) => new TableLine([]).split(bytes, 0, 0);
    let head = this.bytesAt(0, USUAL_LINE_BYTES);
    if (endOfLine(head) < 0) head = this.bytesAt(0, CHUNK_BYTES);
    this.start = Math.max(0, endOfLine(head));
    if (this.start > 0) this.header = parseCsvLine(head.toString('utf8', 0, this.start).trim());
    this.line = new TableLine(this.header);
  }

  /** Keeps the file open until `work` has ended, or its promise has. */
  static use<Result>(file: string, work: (table: TableFile) => Result): Result {
    const table = new TableFile(file);
    const close = () => table.handle !== undefined && closeSync(table.handle);
    let result: Result | undefined;
    try {
      result = work(table);
      return result instanceof Promise ? (result.finally(close) as Result) : result;
    } finally {
      if (!(result instanceof Promise)) close();
    }
  }

  bookmarkAt(offset: number): Bookmark {
    const length = Math.min(offset, FINGERPRINT_BYTES);
    return { offset, fingerprint: Uint8Array.from(this.bytesAt(offset - length, length)) };
  }

  /** Whether the file has only grown since the bookmark was made. */
  continues({ offset, fingerprint }: Bookmark): boolean {
    return offset >= this.start && Buffer.compare(this.bookmarkAt(offset).fingerprint, fingerprint) === 0;
  }

  /**
   * Visits the whole lines that begin at `from` or later and before `to`, or only those of one `id`. Returns where
   * the next line begins.
   */
  scan(from: number, to: number, visit: Visit, id?: string): number {
    if (this.header.length === 0) return from;
    let length = Math.min(CHUNK_BYTES, to - from + USUAL_LINE_BYTES);
    while (from < to) {
      const bytes = this.bytesAt(from, length);
      const used = this.visitLines(bytes, from, to - from, visit, id);
      if (used === 0 && bytes.length < length) break;
      if (used === 0 && (length *= 4) > LONGEST_LINE) throw this.damagedAt(from);
      from += used;
    }
    return from;
  }

  /** The same up to the file's end, without holding up the thread. */
  async scanRest(from: number, visit: Visit, id?: string, end = this.size): Promise<number> {
    for (;;) {
      const to = Math.min(end, from + BYTES_PER_TURN);
      from = this.scan(from, to, visit, id);
      if (from < to || to === end) return from;
      await nextTurn();
    }
  }

  /** Visits the lines that begin at these offsets. */
  pick(offsets: Iterable<number>, visit: Visit): void {
    for (const offset of offsets) this.scan(offset, offset + 1, visit);
  }

  private visitLines(bytes: Buffer, base: number, limit: number, visit: Visit, id?: string): number {
    const { line } = this;
    // Without quotes every line feed ends a line, so a native search can skip the lines of other ids.
    const needle = id !== undefined && !bytes.includes(QUOTE) ? this.needleFor(id, bytes) : undefined;
    let at = 0;
    while (at < limit) {
      if (needle) {
        const found = bytes.indexOf(needle, at);
        at = bytes.lastIndexOf(LINE_FEED, found < 0 ? undefined : found) + 1;
        if (found < 0 || at >= limit) break;
      }
      const end = line.split(bytes, at, base);
      if (end < 0) break;
      if (line.cellCount !== this.header.length) throw this.damagedAt(base + at);
      if (id === undefined || line.text('id') === id) visit(line);
      at = end;
    }
    return at;
  }

  private needleFor(id: string, bytes: Buffer): Buffer {
    const ending = this.header.at(-1) !== 'id' ? ',' : bytes.includes('\r') ? '' : '\n';
    return Buffer.from(`,${csvCell(id)}${ending}`);
  }

  private bytesAt(offset: number, length: number): Buffer {
    const wanted = Math.max(0, Math.min(length, this.size - offset));
    if (this.buffer.length < wanted) this.buffer = Buffer.allocUnsafe(wanted);
    const read = this.handle === undefined ? 0 : readSync(this.handle, this.buffer, 0, wanted, offset);
    return this.buffer.subarray(0, read);
  }

  private damagedAt(offset: number): InputError {
    let lines = 1;
    for (let from = 0; from < offset; from += CHUNK_BYTES) {
      const bytes = this.bytesAt(from, Math.min(CHUNK_BYTES, offset - from));
      for (let at = 0; (at = bytes.indexOf(LINE_FEED, at) + 1) > 0;) lines++;
    }
    return new InputError(`${path.basename(this.file)} is damaged at line ${lines}.`);
  }
}
