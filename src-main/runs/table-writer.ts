import { appendFileSync, truncateSync, writeFileSync } from 'node:fs';
import { csvCell, csvLine } from '../data/text/csv-cell';
import { replaceLines } from './replace-lines';

export type Cell = string | number | null;

const BUFFER_CHARACTERS = 1 << 16;

/** Without its line end. */
export function lineOf(cells: readonly Cell[], lead: string): string {
  let line = lead + csvCell(cells[0]);
  for (let i = 1; i < cells.length; i++) line += ',' + csvCell(cells[i]);
  return line;
}

/** Appends lines to one of a run's CSV files. Text is made inert for spreadsheets. */
export class TableWriter {
  private pending = '';
  private bytes: number;

  /** Starts the file afresh, or continues after its first `keptBytes`, which `flush` once returned. */
  constructor(
    private readonly file: string,
    columns: readonly string[],
    keptBytes = 0,
  ) {
    this.bytes = keptBytes;
    if (keptBytes > 0) {
      truncateSync(file, keptBytes);
    } else {
      writeFileSync(file, '');
      this.pending = csvLine(columns);
      this.flush();
    }
  }

  /** `lead` is the start of the line, already CSV and with its last comma. */
  write(cells: readonly Cell[], lead = ''): void {
    this.pending += lineOf(cells, lead) + '\n';
    if (this.pending.length > BUFFER_CHARACTERS) this.flush();
  }

  /** Puts other lines in the place of those that begin with these row numbers. */
  replace(lines: Map<number, string>): void {
    this.bytes = replaceLines(this.file, this.flush(), lines);
  }

  /** Returns the file's length. */
  flush(): number {
    if (this.pending === '') return this.bytes;
    const chunk = Buffer.from(this.pending);
    // Dropped first: after a part was written to a full disk, a second try would repeat that part.
    this.pending = '';
    appendFileSync(this.file, chunk);
    return (this.bytes += chunk.length);
  }
}
