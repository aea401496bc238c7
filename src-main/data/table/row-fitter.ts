import { type CellBatch, checkRoom, emptyBatch } from './cell-batch';
import { isClock } from '../time/dates';
import { lineError } from '../file-bytes';
import { formatCount } from '../../common/format';
import type { ReadOptions } from './read-options';
import { isComment, isLabel } from './table-start';

const SUMMARY = /^(?:grand |sub)?(?:totals?|sum|summe|gesamt|average|mean)\b/i;
const LONGEST_FOOTER = 30;

/** Brings rows to the width of the table, and leaves out the lines that are not data, with a warning. */
export class RowFitter {
  private readonly notes = new Map<string, { places: number; first: number }>();
  /** Lines that are a footer if the file ends with them, and otherwise faulty rows. */
  private footer = emptyBatch();
  private readonly header: string[][];
  private lackedDate = false;
  private lastLine = Infinity;

  constructor(
    private readonly path: string,
    private readonly reading: ReadOptions,
    private readonly shape: {
      width: number;
      header: string[][];
      startsWithValues: boolean;
      /** The first column of written dates, or -1. */
      dateColumn: number;
    },
  ) {
    // In a single column of text, the header's word may be a value too.
    this.header = shape.width > 1 || shape.startsWithValues ? shape.header : [];
  }

  fit({ rows, lines }: CellBatch): CellBatch {
    const batch = emptyBatch();
    const { width } = this.shape;
    for (let i = 0; i < rows.length; i++) {
      const row = rows[i];
      if (width === 1 && lines[i] > this.lastLine + 1)
        this.note('Empty lines were skipped', this.lastLine + 1);
      this.lastLine = lines[i];
      const first = row[0].charCodeAt(0);
      const startsWithDigit = first >= 48 && first <= 57;
      if (!startsWithDigit && this.setAside(row, lines[i])) continue;
      if (this.footer.rows.length > 0) {
        this.footer.rows.forEach((held, at) => this.add(batch, held, this.footer.lines[at]));
        this.footer = emptyBatch();
      }
      this.add(batch, row, lines[i]);
    }
    return batch;
  }

  /** Call after the last row. */
  warnings(): string[] {
    for (const line of this.footer.lines) this.note('Notes below the table were skipped', line);
    return [...this.notes].map(([what, { places, first }]) =>
      places === 1 ? `${what} (line ${first}).` : `${what} (${places} places, from line ${first}).`,
    );
  }

  note(what: string, line: number): true {
    const note = this.notes.get(what) ?? { places: 0, first: line };
    note.places++;
    this.notes.set(what, note);
    return true;
  }

  private setAside(row: string[], line: number): boolean {
    const { width, startsWithValues, dateColumn } = this.shape;
    if (isComment(row)) {
      // Among text, "#12" may be an id and "#fff" a colour.
      const isSure = startsWithValues || row.length !== width || /^(?:(?:#+|\/\/)(?:\s|$)|```)/.test(row[0]);
      if (isSure) return this.note('Comments were skipped', line);
    }
    const isRepeat = (names: string[]) =>
      row[0] === names[0] && row.length === names.length && row.every((cell, at) => cell === names[at]);
    if (this.header.some(isRepeat)) {
      return this.note('Repeats of the header were skipped', line);
    }
    const isUndated = dateColumn >= 0 && !row[dateColumn];
    if (!startsWithValues && !isUndated) return false;
    if (SUMMARY.test(row[0]) && width > 1) return this.note('Rows of totals were skipped', line);
    // Analytics tools end a table with its totals, under no date and no name.
    const isTotal = isUndated && row[0] === '' && !this.lackedDate;
    this.lackedDate ||= isUndated;
    const isNote = width > 1 && (row.length < width || !row.slice(1).some(Boolean)) && isLabel(row[0]);
    if (!(isNote || isTotal) || this.footer.rows.length >= LONGEST_FOOTER) return false;
    this.footer.rows.push(row);
    this.footer.lines.push(line);
    return true;
  }

  private add(batch: CellBatch, row: string[], line: number): void {
    checkRoom(this.path, line, batch, this.shape.width);
    batch.rows.push(row.length === this.shape.width ? row : this.resize(row, line));
    batch.lines.push(line);
  }

  private resize(cells: string[], line: number): string[] {
    const { width } = this.shape;
    const isSpaced = this.reading.delimiter === 'space' || this.reading.delimiter === 'aligned';
    const row = isSpaced ? regroup(cells, width) : cells;
    // Between blanks, nothing shows which cell is the absent one.
    if (row.slice(width).some(Boolean) || (isSpaced && row.length < width && width > 2)) {
      const fix = isSpaced ? 'Write NA for a missing value' : 'Quote cells that hold the delimiter';
      const fault = `the row has ${formatCount(cells.length, 'cell')}, but the table has ${formatCount(width, 'column')}.`;
      throw lineError(this.path, line, `${fault} ${fix}, or set read.delimiter or read.skipLines.`);
    }
    if (row.length < width) this.note('Short rows were filled up with missing values', line);
    return Array.from({ length: width }, (_, at) => row[at] ?? '');
  }
}

/** Parts aligned cells that a wide value has pushed together, and keeps a clock time with its date. */
function regroup(cells: string[], width: number): string[] {
  const parted = cells.length < width ? cells.flatMap((cell) => cell.split(/ (?=[-+]?[\d.])/)) : cells;
  const row: string[] = [];
  for (const cell of parted) {
    const joins = row.length > 0 && isClock(cell) && (parted.length > width || parted !== cells);
    row.push(joins ? `${row.pop()} ${cell}` : cell);
  }
  return row;
}
