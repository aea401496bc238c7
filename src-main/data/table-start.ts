import { isClock, isWrittenDate } from './dates';
import { missingTest, parseNumber } from './numbers';

/** Where the table lies among a file's first rows. */
export interface TableStart {
  /** The index of the header, or of the first row of data if there is none. */
  top: number;
  header: boolean;
  /** The most common number of cells in a row. */
  width: number;
}

const isMissing = missingTest('values');
const NUPIC_TYPE = /^(?:datetime|float|int|string|bool|list|sdr|address)$/i;
const NUPIC_FLAG = /^[RSTCL]?$/i;
const UNIT =
  /^(?:|-|[([].*[)\]]|%|°.?|deg ?[CF]?|[kMGmµ]?(?:Wh?|V|A|Hz|Pa|B)|hPa|m?s|sec|min|[ckm]?m|kg|m\/s|km\/h|m[³3]|UTC|USD|EUR|\p{Sc}|[yYdDmM]{2,4}[/.-].*)$/u;
const RULE = /^(?:[:+]?[-=_+]{3,}:?|)$/;
const ROWS_TO_TYPE = 30;

export const isComment = (row: string[]) => /^(?:#|\/\/)/.test(row[0]) && !isMissing(row[0]);

export const isNumber = (cell: string) =>
  !Number.isNaN(parseNumber(cell)) || !Number.isNaN(parseNumber(cell, 'comma'));

/** Whether the cell is a number, a date or a clock time. */
export const isValue = (cell: string) => isNumber(cell) || isWrittenDate(cell) || isClock(cell);

const isLabel = (cell = '') => !isMissing(cell) && !isValue(cell);
const filled = (row: string[]) => row.filter((cell) => cell !== '').length;

export function isNupicHeader([, types, flags]: string[][]): boolean {
  if (!types?.some(Boolean) || !types.every((cell) => cell === '' || NUPIC_TYPE.test(cell))) return false;
  return flags !== undefined;
}

export const isNupicFlags = (row: string[]) => row.every((cell) => NUPIC_FLAG.test(cell));

/** A row of units or a ruled line, as found between a header and its data. */
export function isUnderHeader(row: string[]): boolean {
  const isRule = row.every((cell) => RULE.test(cell));
  return isRule || (row.length > 1 && row.some(isLabel) && row.every((cell) => UNIT.test(cell)));
}

function commonWidth(rows: string[][]): number {
  const counts = new Map<number, number>();
  for (const row of rows) counts.set(row.length, (counts.get(row.length) ?? 0) + 1);
  // Titles come first, so a tie goes to the later rows.
  return [...counts].reduce((best, next) => (next[1] >= best[1] ? next : best), [1, 0])[0];
}

/** The columns that hold mostly numbers or dates, judged by the last rows, which no title reaches. */
function valueColumns(rows: string[][], width: number): number[] {
  const sample = rows.slice(rows.length > 1 ? 1 : 0).slice(-ROWS_TO_TYPE);
  return Array.from({ length: Math.min(width, ROWS_TO_TYPE) }, (_, column) => column).filter((column) => {
    const cells = sample.map((row) => row[column] ?? '').filter((cell) => !isMissing(cell));
    return cells.length > 0 && cells.filter(isValue).length * 2 >= cells.length;
  });
}

/** Finds the header, if there is one, below any titles and comments. */
export function findTableStart(rows: string[][], lines: number[]): TableStart {
  const plain = rows.filter((row) => !isComment(row));
  if (plain.length === 0) return { top: 0, header: false, width: commonWidth(rows) };
  const width = commonWidth(plain);
  const nupic = rows.findIndex(
    (row, at) => row.length === rows[at + 1]?.length && isNupicHeader(rows.slice(at, at + 3)),
  );
  const columns = valueColumns(plain, width);
  const isWide = (row: string[]) => filled(row) * 2 > Math.min(width, Math.max(...plain.map(filled)));
  const isData = (row: string[]) =>
    !isComment(row) &&
    row.length * 2 > width &&
    columns.some((column) => isValue(row[column] ?? '')) &&
    !columns.some((column) => isLabel(row[column]));
  const isHeader = (row: string[]) =>
    (isWide(row) || (row[0] === '' && width === 2)) &&
    columns.some((column) => isLabel(row[column])) &&
    !columns.some((column) => isValue(row[column] ?? ''));

  let firstData = rows.findIndex(isData);
  if (nupic >= 0 && (firstData < 0 ? nupic === 0 : nupic < firstData))
    return { top: nupic, header: true, width };
  if (firstData < 0) {
    const top = Math.max(
      0,
      rows.findIndex((row) => !isComment(row) && isWide(row)),
    );
    return { top, header: columns.length > 0 || namesTextColumns(rows.slice(top)), width };
  }
  // Notes such as "Rows,120" can pass for data; a header after an empty line shows that they were not.
  const lateHeader = rows.findIndex(
    (row, at) => at > firstData && lines[at] > lines[at - 1] + 1 && isHeader(row),
  );
  if (
    width > 1 &&
    lateHeader > 0 &&
    lateHeader < ROWS_TO_TYPE &&
    !rows.slice(0, firstData).some((row) => String(row) === String(rows[lateHeader]))
  ) {
    firstData = lateHeader + 1;
  }

  const above = rows.slice(0, firstData);
  let top = above.findLastIndex((row) => !isComment(row) && isHeader(row));
  while (top > 0 && isUnderHeader(rows[top]) && isHeader(rows[top - 1])) top--;
  // Names that are numbers, such as years, or a header behind a comment mark, as NumPy writes it.
  const last = above.at(-1);
  const fits =
    last && last.length === width && isWide(last) && columns.some((column) => isLabel(last[column]));
  if (
    top < 0 &&
    fits &&
    (isComment(last) ? isHeader(last) && (width > 1 || !/\s\S+\s/.test(last[0])) : !isWrittenDate(last[0]))
  )
    top = firstData - 1;
  if (top >= 0) return { top, header: true, width };
  const isSpoiltData = (row: string[]) =>
    !isComment(row) && row.length === width && (isMissing(row[0]) || isValue(row[0]));
  while (firstData > 0 && isSpoiltData(rows[firstData - 1])) firstData--;
  return { top: firstData, header: false, width };
}

/** In a table of text alone, a first row is a header unless its cells come up again below it. */
function namesTextColumns([first, ...others]: string[][]): boolean {
  return !others.some((row) => row.some((cell, column) => cell !== '' && cell === first[column]));
}
