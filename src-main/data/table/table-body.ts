import { type CellBatch, HEAD_ROWS } from './cell-batch';
import { openCells } from './cells';
import { isClock } from '../time/dates';
import { fileError, peek } from '../file-bytes';
import type { Findings } from '../text/file-text';
import type { ReadOptions } from './read-options';
import { RowFitter } from './row-fitter';
import {
  findTableStart,
  isComment,
  isNupicFlags,
  isNupicHeader,
  isUnderHeader,
  isValue,
} from './table-start';

/** A table below its header. Every row has one cell for each name. */
export interface TableBody extends Findings {
  names: string[];
  /** The second and third line of NuPIC's header, if the file has it. */
  nupic?: { types: string[]; flags: string[] };
  /** The first rows, which `batches` also starts with. */
  head: string[][];
  /** Read it to its end or call `return`: that closes the file. */
  batches: AsyncGenerator<CellBatch>;
}

interface Layout extends Pick<TableBody, 'names' | 'nupic'> {
  header?: string[];
  /** Among the rows of the first batch: where the table starts, its row of units if any, and its first data. */
  top: number;
  unitsRow?: number;
  firstRow: number;
}

export async function openTable(path: string, options: ReadOptions): Promise<TableBody> {
  const { batches, hasNames, reading, warnings } = await openCells(path, options);
  let layout: Layout | undefined;
  async function* body(): AsyncGenerator<CellBatch> {
    let fitter: RowFitter | undefined;
    for await (let batch of batches) {
      if (batch.rows.length === 0) continue;
      if (!fitter) {
        layout = hasNames
          ? { names: uniqueNames(batch.rows[0]), top: 0, firstRow: 1 }
          : findLayout(batch, reading);
        fitter = fitterFor(path, reading, layout, batch);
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
  const { names, nupic } = layout;
  return { reading, warnings, names, nupic, head: first.rows.slice(0, HEAD_ROWS), batches: all };
}

function fitterFor(
  path: string,
  reading: ReadOptions,
  layout: Layout,
  { rows, lines }: CellBatch,
): RowFitter {
  const { names, header, top, unitsRow, firstRow } = layout;
  const sample = rows.slice(firstRow, firstRow + 9);
  const startsWithValues = sample.filter((row) => isValue(row[0])).length * 2 >= sample.length;
  const fitter = new RowFitter(path, reading, { width: names.length, header, startsWithValues });
  for (let at = 0; at < top; at++) {
    if (!isComment(rows[at])) fitter.note('Lines above the table were skipped', lines[at]);
  }
  if (unitsRow) fitter.note('A line of units or dashes below the header was skipped', lines[unitsRow]);
  return fitter;
}

function findLayout({ rows: all, lines }: CellBatch, reading: ReadOptions): Layout {
  const start = findTableStart(all.slice(0, HEAD_ROWS), lines);
  const top = reading.skipLines === undefined ? start.top : 0;
  reading.skipLines ??= lines[top] - 1;
  reading.header ??= start.header;
  const rows = all.slice(top, top + HEAD_ROWS);
  const data = rows.slice(Number(reading.header)).filter((row) => !isComment(row));
  const width = Math.min(start.width, Math.max(1, ...data.map(usedWidth)));
  if (!reading.header) return { names: uniqueNames(new Array(width).fill('')), top, firstRow: top };

  const names = uniqueNames(headerNames(rows[0], data, width, reading));
  const layout = { names, header: rows[0], top, firstRow: top + 1 };
  if (isNupicHeader(rows)) {
    // A line of flags that are all empty is not among the rows.
    const hasFlags = lines[top + 2] === lines[top + 1] + 1 && isNupicFlags(rows[2]);
    const nupic = { types: rows[1], flags: hasFlags ? rows[2] : [] };
    return { ...layout, nupic, firstRow: top + (hasFlags ? 3 : 2) };
  }
  // A row of dashes that comes again is a row of missing values.
  const hasUnits =
    data.length > 1 &&
    isUnderHeader(rows[1], rows[2]) &&
    !data.slice(1).some((row) => String(row) === String(rows[1]));
  return hasUnits ? { ...layout, unitsRow: top + 1, firstRow: top + 2 } : layout;
}

/** Spreadsheets and loggers end lines with spare delimiters. */
const usedWidth = (row: string[]) => row.findLastIndex((cell) => cell !== '') + 1;

function headerNames(
  header: string[],
  data: string[][],
  width: number,
  { delimiter }: ReadOptions,
): string[] {
  const names = header.slice(0, Math.max(usedWidth(header), width));
  const isSpaced = delimiter === 'space' || delimiter === 'aligned';
  if (isSpaced && names[0] === '#' && names.length > width) names.shift();
  else names[0] = names[0].replace(/^(?:#+|\/\/)\s*(?=\S)(?!of )/, '');
  if (width !== names.length + 1) return names;
  // R and pandas leave the column of row names out of the header.
  const isNumbered = data.every(
    (row, at) => Number(row[0]) === at + Number(data[0][0]) && Number(data[0][0]) <= 1,
  );
  const hasRowNames = isSpaced
    ? !data.some((row) => row.slice(1).some(isClock))
    : isNumbered && !/\D/.test(data[0][0]);
  return hasRowNames ? ['', ...names] : names;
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
