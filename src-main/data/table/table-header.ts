import { quote } from '../../common/format';
import type { Findings } from '../findings';
import { isClock, isWrittenDate } from '../time/dates';
import { isTimeName } from '../time/time-column';
import { type CellBatch, HEAD_ROWS } from './cell-batch';
import type { ReadOptions } from './read-options';
import {
  countHeaderRows,
  findTableStart,
  isComment,
  isNupicFlags,
  isNupicHeader,
  isUnderHeader,
  namesAllDiffer,
} from './table-start';

export interface Layout {
  names: string[];
  /** The second and third line of NuPIC's header, if the file has it. */
  nupic?: { types: string[]; flags: string[] };
  /** The rows of the header, as the file has them. */
  header: string[][];
  /** Among the rows of the first batch: where the table starts, its row of units if any, and its first data. */
  top: number;
  unitsRow?: number;
  firstRow: number;
}

/** Where the table starts among the first rows, and what its columns are called. */
export function findLayout({ rows: all, lines }: CellBatch, findings: Findings): Layout {
  const { reading, decisions } = findings;
  const start = findTableStart(all.slice(0, HEAD_ROWS), lines);
  const isFirstTable = Number(reading.table ?? 1) === 1;
  const top = reading.skipLines === undefined || !isFirstTable ? start.top : 0;
  if (isFirstTable) reading.skipLines ??= lines[top] - 1;
  reading.header ??= start.header;
  const rows = all.slice(top, top + HEAD_ROWS);
  const isNupic = isNupicHeader(rows);
  const headerRows = !reading.header ? 0 : (reading.headerRows ?? (isNupic ? 1 : countHeaderRows(rows)));
  const data = rows.slice(headerRows).filter((row) => !isComment(row));
  const width = Math.min(start.width, Math.max(1, ...data.map(usedWidth)));
  const header = rows.slice(0, headerRows);
  const firstRow = top + headerRows;
  if (!reading.header) return { names: uniqueNames(new Array(width).fill('')), header, top, firstRow };

  const names = joinedNames(header.map((row) => withoutCommentMark(row, width, reading)));
  names.length = Math.min(names.length, Math.max(usedWidth(names), width));
  if (reading.rowNames ?? hasRowNames(names, data, width, reading)) {
    if (!reading.rowNames)
      decisions['read.rowNames'] = 'The header is one cell short, so the first column holds row names.';
    reading.rowNames = true;
    names.unshift('');
  }
  const layout = { names: uniqueNames(names), header, top, firstRow };
  if (isNupic && headerRows === 1) {
    // A line of flags that are all empty is not among the rows.
    const hasFlags = lines[top + 2] === lines[top + 1] + 1 && isNupicFlags(rows[2]);
    const nupic = { types: rows[1], flags: hasFlags ? rows[2] : [] };
    return { ...layout, nupic, firstRow: top + (hasFlags ? 3 : 2) };
  }
  if (reading.headerRows !== undefined) return layout;
  // A row of dashes that comes again is a row of missing values.
  const hasUnits =
    headerRows <= 2 &&
    rows.length > 2 &&
    isUnderHeader(rows[1], rows[2]) &&
    !rows.slice(2).some((row) => String(row) === String(rows[1]));
  if (hasUnits) {
    const plain =
      headerRows === 1 || reading.rowNames
        ? layout.names
        : uniqueNames(withoutCommentMark(rows[0], width, reading).slice(0, names.length));
    return { ...layout, names: plain, header: rows.slice(0, 2), unitsRow: top + 1, firstRow: top + 2 };
  }
  if (headerRows > 1) {
    reading.headerRows = headerRows;
    decisions['read.headerRows'] =
      `The header has ${headerRows} rows, and the data starts on line ${lines[firstRow]} with ${quote(data[0]?.[0] ?? '')}.`;
  }
  return layout;
}

/** Spreadsheets and loggers end lines with spare delimiters. */
const usedWidth = (row: string[]) => row.findLastIndex((cell) => cell !== '') + 1;

const isSpaced = ({ delimiter }: ReadOptions) => delimiter === 'space' || delimiter === 'aligned';

function withoutCommentMark(row: string[], width: number, reading: ReadOptions): string[] {
  if (isSpaced(reading) && row[0] === '#' && row.length > width) return row.slice(1);
  return [row[0].replace(/^(?:#+|\/\/)\s*(?=\S)(?!of )/, ''), ...row.slice(1)];
}

/** The first row of a header, with as many of the further rows as it takes to tell the columns apart. */
function joinedNames([first, ...further]: string[][]): string[] {
  // pandas puts the name of the first column on a last row of its own.
  const indexName = further.length > 0 && usedWidth(further[further.length - 1]) === 1 && further.pop()?.[0];
  let names = first;
  for (const row of further) {
    if (namesAllDiffer(names, row.length)) break;
    // A name over several columns is written in the first of them only.
    let group = '';
    names = row.map((cell, at) => {
      group = names[at] || (at > 1 && cell ? group : '');
      return at === 0 ? cell || group : `${group} ${cell}`.trim();
    });
  }
  return indexName ? [indexName, ...names.slice(1)] : [...names];
}

/** R and pandas leave the column of row names out of the header. */
function hasRowNames(names: string[], data: string[][], width: number, reading: ReadOptions): boolean {
  if (width !== names.length + 1) return false;
  if (isSpaced(reading)) return !data.some((row) => row.slice(1).some(isClock));
  const namesFirst = isTimeName(names[0]) && isWrittenDate(data[0][0]) && !isWrittenDate(data[0][1] ?? '');
  // Under a header that fits most rows, a cell too many is a fault.
  const areAllLonger = data.every((row) => row.length >= width);
  return !namesFirst && areAllLonger && new Set(data.map((row) => row[0])).size === data.length;
}

export function uniqueNames(cells: string[]): string[] {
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
