import { isClock, isWrittenDate } from '../time/dates';
import { timesAcross } from '../time/times-across';
import { isNumeral, missingTest } from './numbers';

/** Where the table lies among a file's first rows. */
interface TableStart {
  /** The index of the header, or of the first row of data if there is none. */
  top: number;
  header: boolean;
  /** The most common number of cells in a row. */
  width: number;
}

const isNoValue = missingTest('values');
/** Weather services' marks for a missing value. They may stand in the first row of data, and do not make it a header. */
const isMissing = (cell: string) => isNoValue(cell) || cell === 'MM' || /^\*{3,}$/.test(cell);
const NUPIC_TYPE = /^(?:datetime|float|int|string|bool|list|sdr|address|)$/i;
const NUPIC_FLAG = /^[RSTCL]?$/i;
const UNIT =
  /^(?:|-|[([].*[)\]]|[%$€£]|°.?|deg ?[CF]?|[kMGmµ]?(?:Wh?|V|A|Hz|Pa|B)|hPa|m?s|sec|min|[ckm]?m|kg|m\/s|km\/h|m[³3]|UTC|USD|EUR|[yYdDmM]{2,4}[/.-].*)$/;
const RULE = /^[:+]?[-=_+]{3,}:?$/;
const USUAL_NAME = /^(?:value|time(?:stamp)?|date(?:time)?|day|name|id|x|y)$/i;
const TIME_HEADING = /^(?:date|time|datum|zeit|fecha|(?:day|month|year)$)/i;
/** How many rows and columns are looked at to tell values from names. */
const SAMPLE = 20;

export const isComment = (row: string[]) => /^(?:#|\/\/|```)/.test(row[0]) && !isMissing(row[0]);

/** Whether the cell is a number, a date or a clock time. */
export function isValue(cell = ''): boolean {
  if (!/[\d０-９]/.test(cell)) return false;
  return isNumeral(cell) || isWrittenDate(cell) || isClock(cell);
}

export const isLabel = (cell = '') => !isMissing(cell) && !isValue(cell);

const countCells = (row: string[], test: (cell: string) => boolean) => row.filter(test).length;

export function isNupicHeader([names, types, next]: string[][]): boolean {
  if (!next || types.length !== names.length) return false;
  // A first cell alone, such as "Datetime", is the name that pandas gives its index.
  const hasTypes = types.length > 2 ? types.slice(1).some(Boolean) : types.some(Boolean);
  return hasTypes && types.every((cell) => NUPIC_TYPE.test(cell));
}

export const isNupicFlags = (row: string[]) => row.every((cell) => NUPIC_FLAG.test(cell));

/** A ruled line, or a row of units above a row of values. */
export function isUnderHeader(row: string[], below: string[]): boolean {
  if (row.some(Boolean) && row.every((cell) => cell === '' || RULE.test(cell))) return true;
  return row.every((cell) => UNIT.test(cell)) && row.some((cell, at) => cell !== '' && isValue(below[at]));
}

function commonWidth(rows: string[][]): number {
  const counts = new Map<number, number>();
  for (const row of rows) counts.set(row.length, (counts.get(row.length) ?? 0) + 1);
  // Titles come first, so a tie goes to the later rows.
  return [...counts].reduce((best, next) => (next[1] >= best[1] ? next : best), [1, 0])[0];
}

/** What a table's last known rows look like, which no title reaches, and how other rows compare. */
class RowShape {
  readonly width: number;
  /** The columns that hold mostly numbers or dates. */
  readonly valueColumns: number[];
  private readonly sample: string[][];
  private readonly mostFilled: number;

  constructor(rows: string[][]) {
    this.width = commonWidth(rows);
    this.sample = rows.slice(rows.length > 1 ? 1 : 0).slice(-SAMPLE);
    this.mostFilled = Math.min(this.width, Math.max(...this.sample.map((row) => countCells(row, Boolean))));
    const columns = Array.from({ length: Math.min(this.width, SAMPLE) }, (_, column) => column);
    this.valueColumns = columns.filter((column) => {
      const cells = this.sample.map((row) => row[column] ?? '').filter((cell) => !isMissing(cell));
      return cells.length > 0 && countCells(cells, isValue) * 2 >= cells.length;
    });
  }

  /** Not a title, which fills one cell. The name of a first column of two may be blank. */
  isWide(row: string[]): boolean {
    return countCells(row, Boolean) * 2 > this.mostFilled || (row[0] === '' && this.width === 2);
  }

  has(row: string[], test: (cell: string) => boolean): boolean {
    return this.valueColumns.some((column) => test(row[column]));
  }

  isData(row: string[]): boolean {
    return (
      !isComment(row) && row.length * 2 > this.width && this.has(row, isValue) && !this.has(row, isLabel)
    );
  }

  isHeader(row: string[]): boolean {
    return this.isWide(row) && this.has(row, isLabel) && !this.has(row, isValue);
  }

  /** Whether the supposed header is really the first row of data, with a bad cell, and the header lies above it. */
  isSpoiltData(row: string[], above: string[]): boolean {
    const usualNames = (cells: string[]) => countCells(cells, (cell) => USUAL_NAME.test(cell));
    return usualNames(above) > usualNames(row) || this.recurs(row);
  }

  recurs(row: string[]): boolean {
    return row.some(
      (cell, at) => isLabel(cell) && this.sample.some((other) => other !== row && other[at] === cell),
    );
  }
}

/** Finds the header, if there is one, below any titles and comments. */
export function findTableStart(rows: string[][], lines: number[]): TableStart {
  const plain = rows.filter((row) => !isComment(row));
  if (plain.length === 0) return { top: 0, header: false, width: commonWidth(rows) };
  const shape = new RowShape(plain);
  const { width } = shape;
  const firstData = findFirstData(rows, lines, shape);
  const nupic = rows
    .slice(0, Math.max(1, firstData))
    .findIndex((_, at) => isNupicHeader(rows.slice(at, at + 3)));
  if (nupic >= 0) return { top: nupic, header: true, width };
  const across = findTimesHeader(rows.slice(0, firstData < 0 ? SAMPLE : firstData + SAMPLE), firstData);
  if (across >= 0) return { top: across, header: true, width };
  if (firstData < 0) {
    const top = rows.indexOf(plain.find((row) => shape.isWide(row)) ?? plain[0]);
    return { top, header: shape.valueColumns.length > 0 || namesTextColumns(rows.slice(top)), width };
  }
  if (firstData === 0 && namesByNumber(rows[0], shape)) return { top: 0, header: true, width };
  const header = findHeader(rows, firstData, shape);
  if (header >= 0) return { top: header, header: true, width };
  const isRow = (row: string[]) => row.length === width && !isComment(row) && !isLabel(row[0]);
  return { top: rows.slice(0, firstData).findLastIndex((row) => !isRow(row)) + 1, header: false, width };
}

/** A header of dates, years or clock times looks like data, except that the row below it has none there. */
function findTimesHeader(rows: string[][], firstData: number): number {
  const last = firstData < 0 ? rows.length : firstData;
  return rows.findIndex((row, at) => {
    // Notes above it may have passed for data, but they are narrower.
    if (isComment(row) || (at > last && countCells(rows[last], Boolean) * 2 > countCells(row, Boolean)))
      return false;
    const across = timesAcross(row);
    const below = rows[at + 1];
    if (!across || !below || timesAcross(below)) return false;
    if (/^\d+$/.test(row[across.columns[0]]) && isValue(row[0]) && across.columns[0] > 0) return false;
    return !across.columns
      .slice(0, SAMPLE)
      .some((column) => isWrittenDate(below[column] ?? '') || isClock(below[column] ?? ''));
  });
}

/** Whether each of the columns after the first has a name of its own. */
export function namesAllDiffer(row: string[], width: number): boolean {
  return new Set(row.slice(1).filter(Boolean)).size >= width - 1;
}

/** The header's row, and the rows of further names, units or notes on each column that come before the data. */
export function countHeaderRows(rows: string[][]): number {
  const plain = rows.filter((row) => !isComment(row));
  if (plain.length < 3) return 1;
  const shape = new RowShape(plain);
  // With one column of values, a word in it is more likely a bad cell.
  if (shape.valueColumns.length < 2) return 1;
  const isNote = (row: string[]) => shape.valueColumns[0] === 0 && isLabel(row[0]);
  const end = rows.findIndex(
    (row, at) => at > 0 && !isComment(row) && shape.has(row, isValue) && !isNote(row),
  );
  const further = rows.slice(1, Math.max(1, end));
  const namesAll = (row: string[]) => !isComment(row) && shape.has(row, isLabel) && !shape.has(row, isValue);
  if (!further.some(namesAll)) return 1;
  return 2 + further.findLastIndex((row) => !isComment(row) && shape.has(row, isLabel));
}

/** Of several rows of names above the data, the one that names the columns best. */
function bestHeaderRow(rows: string[][], last: number, shape: RowShape): number {
  const fits = (row: string[]) => !isComment(row) && row.length === rows[last].length && !shape.isData(row);
  const first = rows.slice(0, last).findLastIndex((row) => !fits(row)) + 1;
  const all = Array.from({ length: last + 1 - first }, (_, at) => first + at);
  const headers = all.filter((at) => shape.isHeader(rows[at]));
  const width = Math.min(shape.width, Math.max(...headers.map((at) => rows[at].findLastIndex(Boolean) + 1)));
  const whole = headers.filter((at) => namesAllDiffer(rows[at], width));
  // Rows that name the columns only together, as a measure above its tickers, are all kept.
  if (whole.length === 0)
    return last > first && countCells(rows[last - 1].slice(1), Boolean) > 0 ? last - 1 : last;
  const timed = whole.findLast((at) => TIME_HEADING.test(rows[at][shape.valueColumns[0]]));
  return timed ?? (all.length > 2 ? whole[0] : whole[whole.length - 1]);
}

/** Notes such as "Rows,120" can pass for data. A new header after an empty line shows that they were not. */
function findFirstData(rows: string[][], lines: number[], shape: RowShape): number {
  const first = rows.findIndex((row) => shape.isData(row));
  if (first < 0 || shape.width === 1) return first;
  const isNew = (row: string[]) => !rows.slice(0, first).some((above) => String(above) === String(row));
  const lateHeader = rows
    .slice(0, Math.min(SAMPLE, rows.length - 1))
    .findIndex(
      (row, at) =>
        at > first &&
        lines[at] > lines[at - 1] + 1 &&
        row.every(isLabel) &&
        !isComment(row) &&
        shape.isHeader(row) &&
        !shape.isSpoiltData(row, rows[0]) &&
        isNew(row),
    );
  return lateHeader < 0 ? first : lateHeader + 1;
}

function findHeader(rows: string[][], firstData: number, shape: RowShape): number {
  const isHeader = (row: string[]) => !isComment(row) && shape.isHeader(row);
  let top = rows.slice(0, firstData).findLastIndex(isHeader);
  while (top > 0 && isHeader(rows[top - 1])) {
    if (!isUnderHeader(rows[top], rows[firstData]) && !shape.isSpoiltData(rows[top], rows[top - 1])) break;
    top--;
  }
  if (top >= 0) return shape.valueColumns.length > 1 ? bestHeaderRow(rows, top, shape) : top;
  if (firstData === 0) return top;
  const last = rows[firstData - 1];
  // NumPy writes the header behind a comment mark, which blanks make a cell of its own.
  if (isComment(last)) {
    const isNames = (row: string[] = ['']) => {
      const names = row[0] === '#' && row.length > shape.width ? row.slice(1) : row;
      const isSentence = names.some((name) => /\w\W+\w+\W+\w/.test(name));
      return isComment(row) && names.length === shape.width && shape.isHeader(names) && !isSentence;
    };
    if (!isNames(last)) return -1;
    // Weather buoys write a row of units below the names, behind the same mark.
    const above = rows[firstData - 2];
    return firstData - (shape.width > 4 && isNames(above) && /^#\w/.test(above[0]) ? 2 : 1);
  }
  // Some names may be numbers, such as years.
  const isMixed = last.length === shape.width && shape.isWide(last) && shape.has(last, isLabel);
  return isMixed && !isValue(last[0]) ? firstData - 1 : -1;
}

/** A header such as "name,2019,2020", or the ",0,1" that pandas writes. */
function namesByNumber(row: string[], shape: RowShape): boolean {
  if (row[0] === '') return row.slice(1).every((cell, at) => cell === String(at));
  return USUAL_NAME.test(row[0]) && row[0].length > 1 && !shape.recurs(row);
}

/** In a table of text alone, a first row is a header unless its cells come up again below it. */
function namesTextColumns([first, ...others]: string[][]): boolean {
  return !others.some((row) => row.some((cell, column) => cell !== '' && cell === first[column]));
}
