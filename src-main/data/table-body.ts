import { type CellBatch, emptyBatch, HEAD_ROWS } from './cell-batch';
import { openCells } from './cells';
import { isClock } from './dates';
import { fileError, lineError, peek } from './file-bytes';
import type { Findings } from './file-text';
import type { ReadOptions } from './read-options';
import { findTableStart, isComment, isNupicFlags, isNupicHeader, isUnderHeader } from './table-start';
import { count } from './wording';

/** A table below its header. Every row of `batches` has one cell for each name, or more that are empty. */
export interface TableBody extends Findings {
  names: string[];
  /** The second and third line of NuPIC's header, if the file has it. */
  nupic?: { types: string[]; flags: string[] };
  /** The first rows, which `batches` also starts with. */
  head: string[][];
  /** Read it to its end or call `return`: that closes the file. */
  batches: AsyncGenerator<CellBatch>;
}

export async function openTable(path: string, options: ReadOptions): Promise<TableBody> {
  const { batches, hasNames, reading, warnings } = await openCells(path, options);
  const findings = { reading, warnings };
  let layout: Layout | undefined;
  async function* body(): AsyncGenerator<CellBatch> {
    let fitter: RowFitter | undefined;
    for await (let batch of batches) {
      if (batch.rows.length === 0) continue;
      if (!fitter) {
        layout = findLayout(batch, hasNames, reading);
        fitter = new RowFitter(path, layout, reading);
        batch = { rows: batch.rows.slice(layout.firstRow), lines: batch.lines.slice(layout.firstRow) };
      }
      batch = fitter.fit(batch);
      if (batch.rows.length > 0) yield batch;
    }
    warnings.push(...(fitter?.warnings() ?? []));
  }
  const { first, all } = await peek(body());
  if (!layout) throw fileError(path, 'is empty.');
  if (!first) throw fileError(path, 'has a header but no rows of data.');
  return {
    ...findings,
    names: layout.names,
    nupic: layout.nupic,
    head: first.rows.slice(0, HEAD_ROWS),
    batches: all,
  };
}

interface Layout extends Pick<TableBody, 'names' | 'nupic'> {
  header?: string[];
  firstRow: number;
}

function findLayout(batch: CellBatch, hasNames: boolean, reading: ReadOptions): Layout {
  const head = batch.rows.slice(0, HEAD_ROWS);
  if (hasNames) return { names: uniqueNames(head[0]), firstRow: 1 };
  const start = findTableStart(head, batch.lines);
  const top = reading.skipLines === undefined ? start.top : 0;
  reading.skipLines ??= batch.lines[top] - 1;
  reading.header ??= start.header;
  const rows = head.slice(top);
  const data = rows.filter((row) => !isComment(row));
  // Spreadsheets and loggers end lines with spare delimiters.
  const usedWidth = (row: string[]) => row.findLastIndex((cell) => cell !== '') + 1;
  const used = Math.min(start.width, Math.max(1, ...data.map(usedWidth)));
  if (!reading.header) return { names: uniqueNames(new Array(used).fill('')), firstRow: top };

  const header = rows[0];
  const names = header.slice(0, Math.max(usedWidth(header), reading.delimiter === 'space' ? 0 : used));
  if (isComment(names) && /^(?:#+|\/\/) ?\S/.test(names.join(' '))) {
    names[0] = names[0].replace(/^(?:#+|\/\/)\s*(?=\S)/, '');
    if (names[0] === '#' && names.length > start.width) names.shift();
  }
  // R and pandas leave the column of row names out of the header.
  const hasClock = reading.delimiter === 'space' && data.at(-1)?.some(isClock);
  if (used === names.length + 1 && !hasClock && reading.delimiter !== 'comma') names.unshift('');
  else if (used === names.length + 1 && data.slice(1).every((row, at) => Number(row[0]) === at + 1))
    names.unshift('');

  const layout = { names: uniqueNames(names), header, firstRow: top + 1 };
  if (isNupicHeader(rows)) {
    // A line of flags that are all empty is not among the rows.
    const hasFlags = batch.lines[top + 2] === batch.lines[top + 1] + 1 && isNupicFlags(rows[2]);
    return {
      ...layout,
      nupic: { types: rows[1], flags: hasFlags ? rows[2] : [] },
      firstRow: top + (hasFlags ? 3 : 2),
    };
  }
  if (rows.length > 2 && isUnderHeader(rows[1]) && !isUnderHeader(rows[2])) layout.firstRow++;
  return layout;
}

function uniqueNames(cells: string[]): string[] {
  const uses = new Map<string, number>();
  return cells.map((cell, index) => {
    const base = cell.replace(/\s+/g, ' ') || `column ${index + 1}`;
    let name = base;
    while (uses.has(name)) {
      uses.set(base, (uses.get(base) ?? 1) + 1);
      name = `${base} ${uses.get(base)}`;
    }
    uses.set(name, 1);
    return name;
  });
}

/** Brings rows to the width of the header, and leaves out the lines that are not data. */
class RowFitter {
  private readonly notes = new Map<string, { lines: number; first: number }>();
  private readonly width: number;
  private readonly header: string[];
  private lastLine = Infinity;

  constructor(
    private readonly path: string,
    layout: Layout,
    private readonly reading: ReadOptions,
  ) {
    this.width = layout.names.length;
    // In a single column of text, the header's word may be a value too.
    this.header = (this.width > 1 && layout.header) || [];
  }

  fit({ rows, lines }: CellBatch): CellBatch {
    const batch = emptyBatch();
    for (let i = 0; i < rows.length; i++) {
      const row = rows[i];
      if (this.width === 1 && lines[i] > this.lastLine + 1)
        this.note('Empty lines were skipped', this.lastLine + 1);
      this.lastLine = lines[i];
      const isUsual = row.length === this.width && row[0] !== this.header[0] && row[0][0] !== '#';
      if (!isUsual && !this.mend(row, lines[i])) continue;
      batch.rows.push(row);
      batch.lines.push(lines[i]);
    }
    return batch;
  }

  warnings(): string[] {
    return [...this.notes].map(
      ([what, { lines, first }]) => `${what} (${count(lines, 'place')}, from line ${first}).`,
    );
  }

  /** False if the row is not data. */
  private mend(row: string[], line: number): boolean {
    // "#12" may be an id, and "#fff" a colour.
    if (isComment(row) && (/^(?:#+|\/\/)(?:\s|$)/.test(row[0]) || row.length !== this.width)) {
      return this.note('Comments were skipped', line);
    }
    if (row.length === this.header.length && row.every((cell, at) => cell === this.header[at])) {
      return this.note('The header comes again and was skipped', line);
    }
    const { delimiter } = this.reading;
    for (let at = 1; delimiter === 'space' && row.length > this.width && at < row.length; at++) {
      if (isClock(row[at]) || /^[ap]m$/i.test(row[at])) row.splice(--at, 2, `${row[at]} ${row[at + 1]}`);
    }
    const isSpaced = delimiter === 'space' || delimiter === 'aligned';
    if (row.slice(this.width).some(Boolean) || (isSpaced && row.length < this.width && this.width > 2)) {
      const fix = isSpaced ? 'Write NA for a missing value' : 'Quote cells that hold the delimiter';
      const fault = `there are ${count(row.length, 'cell')}, but the table has ${count(this.width, 'column')}.`;
      throw lineError(this.path, line, `${fault} ${fix}, or set read.delimiter or read.skipLines.`);
    }
    if (row.length < this.width) this.note('Short rows were filled up with missing values', line);
    while (row.length < this.width) row.push('');
    return true;
  }

  private note(what: string, line: number): false {
    const note = this.notes.get(what) ?? { lines: 0, first: line };
    note.lines++;
    this.notes.set(what, note);
    return false;
  }
}
