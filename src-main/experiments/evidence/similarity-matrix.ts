import { formatCount, quote } from '../../common/format';
import { fileError, lineError } from '../../data/file-bytes';
import { openCells, readCells, type CellTable } from '../../data/table/cells';
import { isNumeral, missingTest, parseNumber } from '../../data/table/numbers';
import type { ReadOptions } from '../../data/table/read-options';
import { EVIDENCE_LIMITS } from '../../htm/evidence/evidence-encoder';
import { extremesOf } from '../../htm/evidence/targets';

export interface SimilarityMatrix {
  /** Absent when the file has none. */
  names?: string[];
  /** Row by row, and symmetric. */
  values: Float64Array;
  reading: ReadOptions;
  warnings: string[];
}

/** Where the matrix lies in its table. */
interface Layout {
  rows: string[][];
  lines: number[];
  /** The table's column for each column of the matrix. */
  columns: number[];
  names?: string[];
}

/** Mirrored cells may differ by this share of the matrix's range: programs round them differently. */
const ROUNDING = 1e-6;
/** Rows of titles and notes, or columns of names and blanks, that a table may have around its matrix. */
const MARGIN = 20;
/** The share of mirrored cells that agree in a file that is plainly a matrix, if a faulty one. */
const MOSTLY = 0.6;
/** Two mirrored cells agree if this many of their first characters are the same. */
const LEADING_DIGITS = 8;

const isMissing = missingTest('values');
const isText = (cell = '') => !isMissing(cell) && !isNumeral(cell);
const filled = (row: string[]) => row.filter((cell) => cell !== '');
const same = (some: string[], others: string[]) =>
  some.length === others.length && some.every((cell, at) => cell === others[at]);

/** Reads a square, symmetric table of similarities, with names above it, beside it, both or neither. */
export async function readSimilarityMatrix(file: string, read: ReadOptions = {}): Promise<SimilarityMatrix> {
  const table = await readBoundedTable(file, read, EVIDENCE_LIMITS.objects + MARGIN);
  const layout = findLayout(file, table);
  const values = readValues(file, table, layout);
  const size = layout.rows.length;
  const [lowest, highest] = extremesOf(values);
  for (let row = 0; row < size; row++) {
    for (let column = 0; column < row; column++) {
      const mirrored = values[column * size + row];
      if (Math.abs(values[row * size + column] - mirrored) > ROUNDING * (highest - lowest)) {
        const other = `line ${layout.lines[column]}, ${describeCell(layout, column, row)} is ${mirrored}`;
        const cell = `${describeCell(layout, row, column)} is ${values[row * size + column]}`;
        throw lineError(file, layout.lines[row], `the matrix is not symmetric: ${cell}, but ${other}.`);
      }
      values[row * size + column] = mirrored;
    }
  }
  return { names: layout.names, values, reading: table.reading, warnings: table.warnings };
}

/** True also of a matrix with a few faults, so that its user is told about those. */
export function looksLikeMatrix(file: string): Promise<boolean> {
  return readBoundedTable(file, {})
    .then((table) => isMostlySymmetric(findLayout(file, table)))
    .catch(() => false);
}

function isMostlySymmetric({ rows, columns }: Layout): boolean {
  let [pairs, agreeing] = [0, 0];
  rows.forEach((cells, row) => {
    for (let column = 0; column < row; column++, pairs++) {
      const cell = cells[columns[column]] ?? '';
      if (
        isNumeral(cell) &&
        cell.slice(0, LEADING_DIGITS) === rows[column][columns[row]]?.slice(0, LEADING_DIGITS)
      )
        agreeing++;
    }
  });
  return agreeing >= MOSTLY * pairs;
}

/** Refuses a table that is too wide, or too long for its width, before all of it is in memory. */
async function readBoundedTable(file: string, read: ReadOptions, mostRows?: number): Promise<CellTable> {
  const { batches, hasNames } = await openCells(file, read);
  let [width, height] = [0, 0];
  for await (const { rows } of batches) {
    height += rows.length;
    for (const row of rows) width = Math.max(width, row.length);
    if (width > EVIDENCE_LIMITS.objects + MARGIN) throw tooManyObjects(file);
    if (height > (mostRows ?? width + MARGIN)) {
      throw fileError(
        file,
        `is not a square matrix: it has ${formatCount(width, 'column')} and far more rows.`,
      );
    }
  }
  return readCells(file, hasNames ? { header: true, ...read } : read);
}

const tooManyObjects = (file: string) =>
  fileError(file, `has more than the limit of ${EVIDENCE_LIMITS.objects} objects.`);

/** Sets apart the rows of the matrix, and the header above them, from any titles and notes. */
function findRows(file: string, { rows: all, lines, reading }: CellTable) {
  const width = all.reduce((most, row) => Math.max(most, filled(row).length), 0);
  const inMatrix = (row: string[]) => {
    const [numbers, texts] = [row.filter(isNumeral).length, filled(row).slice(1).filter(isText).length];
    return numbers > texts;
  };
  const isHeader = (row: string[]) =>
    filled(row).length >= Math.max(2, width / 2) && filled(row).slice(1).some(isText) && !inMatrix(row);
  const end = all.findLastIndex(inMatrix) + 1;
  if (end === 0) throw fileError(file, 'has no numbers. A similarity matrix has one for each two objects.');
  const headerAt =
    reading.header === false ? -1 : all.slice(0, Math.min(MARGIN, end)).findLastIndex(isHeader);
  let top = headerAt >= 0 ? headerAt + 1 : all.findIndex(inMatrix);
  let header = all[headerAt] as string[] | undefined;
  if (!header && (reading.header ?? namesAreNumbers(all.slice(top, end)))) header = all[top++];
  return { header, headerLine: lines[top - 1], rows: all.slice(top, end), lines: lines.slice(top, end) };
}

function findLayout(file: string, table: CellTable): Layout {
  const { header, headerLine, rows, lines } = findRows(file, table);
  const reach = rows.reduce((most, row) => Math.max(most, row.findLastIndex(Boolean) + 1), 0);
  const start = rows.reduce((least, row) => Math.min(least, row.findIndex(Boolean)), reach);
  const firstCells = rows.map((row) => row[start] ?? '');
  const hasRowNames =
    firstCells.filter(isText).length * 2 > rows.length ||
    (reach - start === rows.length + 1 && namesRows(firstCells, header));
  const first = start + Number(hasRowNames);
  const columns = Array.from({ length: reach - first }, (_, at) => first + at);
  assertSquare(file, { rows, lines, columns });

  const columnNames = header && lastNames(header, columns.length);
  const names = hasRowNames ? firstCells : columnNames;
  if (names) assertDistinct(file, names, (at) => (hasRowNames ? lines[at] : headerLine));
  if (hasRowNames && columnNames && same(columnNames.toSorted(), firstCells.toSorted())) {
    return { rows, lines, names, columns: firstCells.map((name) => columns[columnNames.indexOf(name)]) };
  }
  return { rows, lines, names, columns };
}

/** A header may lack the corner cell, as R's does. */
function lastNames(header: string[], size: number): string[] | undefined {
  const cells = header.slice(0, header.findLastIndex(Boolean) + 1);
  return cells.length >= size ? cells.slice(-size) : undefined;
}

const isNumbering = (cells: string[]) =>
  [0, 1].some((start) => cells.length > 1 && cells.every((cell, at) => cell === String(start + at)));

function namesRows(firstCells: string[], header?: string[]): boolean {
  return isNumbering(firstCells) || same(firstCells, (header && lastNames(header, firstCells.length)) ?? []);
}

/** Whether a first row of numbers is a header: it numbers the columns, or repeats the rows' own numbers. */
function namesAreNumbers([first, ...others]: string[][]): boolean {
  const names = filled(first).slice(-others.length);
  const rowNames = others.map((row) => filled(row)[0]);
  const isShort = filled(first).length === others.length;
  if (isShort && isNumbering(names)) return true;
  const hasCorner = isShort || isText(filled(first)[0]);
  const areLabels =
    new Set(names).size === names.length && names.every((name) => /^\d+$/.test(name) || isText(name));
  return hasCorner && areLabels && same(names, rowNames);
}

function assertSquare(file: string, { rows, lines, columns }: Layout): void {
  const size = rows.length;
  if (size > EVIDENCE_LIMITS.objects && columns.length > EVIDENCE_LIMITS.objects) throw tooManyObjects(file);
  if (size < 2 && columns.length < 2) throw fileError(file, 'needs at least two objects.');
  if (columns.length === size) return;
  const shape = `the matrix is not square: it has ${formatCount(size, 'row')} and ${formatCount(columns.length, 'column')} of values.`;
  if (size > columns.length) {
    const stray = rows.findIndex((cells) => !cells.some(isNumeral));
    if (stray >= 0) throw lineError(file, lines[stray], `${shape} This row has no numbers.`);
    throw lineError(file, lines[columns.length], `${shape} This is the first row without a column.`);
  }
  const row = rows.findIndex((cells) => cells.slice(columns[size]).some(Boolean));
  const column = rows[row].findIndex((cell, at) => at >= columns[size] && cell !== '');
  throw lineError(file, lines[row], `${shape} Column ${column + 1} has no row.`);
}

function assertDistinct(file: string, names: string[], lineOf: (object: number) => number): void {
  const seen = new Set<string>();
  names.forEach((name, at) => {
    if (name === '') throw lineError(file, lineOf(at), `object ${at + 1} has no name, though others have.`);
    if (seen.has(name)) throw lineError(file, lineOf(at), `the name ${quote(name)} is used twice.`);
    seen.add(name);
  });
}

function describeCell({ columns, names }: Layout, row: number, column: number): string {
  return `column ${columns[column] + 1}${names ? ` (${quote(names[row])} and ${quote(names[column])})` : ''}`;
}

function readValues(file: string, { decimal, reading }: CellTable, layout: Layout): Float64Array {
  const { rows, lines, columns } = layout;
  const isGap = missingTest('values', reading);
  const values = new Float64Array(rows.length ** 2);
  rows.forEach((cells, row) => {
    columns.forEach((at, column) => {
      const cell = cells[at] ?? '';
      const value = isGap(cell) ? NaN : parseNumber(cell, decimal);
      values[row * rows.length + column] = value;
      if (Math.abs(value) <= Number.MAX_VALUE / 2) return;
      const fault = isGap(cell)
        ? 'has no value. The matrix needs one in every cell.'
        : `is ${quote(cell)}, which is not a number that can be used.`;
      throw lineError(file, lines[row], `${describeCell(layout, row, column)} ${fault}`);
    });
  });
  return values;
}
