import { lineError } from '../file-bytes';
import { LIMITS } from '../limits';

/** Rows of trimmed cells, and the line of the file on which each starts. Empty rows are left out. */
export interface CellBatch {
  rows: string[][];
  lines: number[];
}

/** Layouts are detected from this many rows, so a reader's first batch holds them all. */
export const HEAD_ROWS = 200;

export const emptyBatch = (): CellBatch => ({ rows: [], lines: [] });

export const tooManyColumns = (path: string, line: number) =>
  lineError(path, line, `there are more than the limit of ${LIMITS.columns} columns.`);

export const tooLong = (path: string, line: number) =>
  lineError(path, line, `the line is longer than the limit of ${LIMITS.lineLength} characters.`);

/** Call before a row is filled up to `width`: a few bytes of file must not become many cells. */
export function checkRoom(path: string, line: number, { rows }: CellBatch, width: number): void {
  if (rows.length * width <= LIMITS.batchCells) return;
  throw lineError(path, line, `too many rows fill only a few of the table's ${width} columns.`);
}

/** Adds a row unless it is empty. A lone empty cell counts: that is `""`, a missing value in a single column. */
export function addRow(batch: CellBatch, cells: string[], line: number): void {
  if (cells[0] === '' && cells.length > 1 && cells.every((cell) => cell === '')) return;
  batch.rows.push(cells);
  batch.lines.push(line);
}
