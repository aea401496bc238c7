const NEEDS_CARE = /^[\s'=+\-@]|[",;\t\r\n]|\s$/;
const NEEDS_QUOTES = /^\s|[",;\t\r\n]|\s$/;
/** Apostrophes before the sign are matched too, so that adding one more can always be undone. */
const FORMULA = /^'*(?:[\t\r]|\s*[=+\-@])/;
const NEGATIVE_NUMBER = /^-(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;

/** One CSV cell. Text that a spreadsheet would run as a formula gets a leading apostrophe. */
export function csvCell(value: string | number | null): string {
  if (typeof value === 'number') return Number.isFinite(value) ? String(value) : '';
  if (value === null) return '';
  if (!NEEDS_CARE.test(value)) return value;
  const inert = FORMULA.test(value) && !NEGATIVE_NUMBER.test(value) ? `'${value}` : value;
  return NEEDS_QUOTES.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

/** One CSV line, with its line end. */
export function csvLine(cells: readonly (string | number | null)[]): string {
  let line = '';
  for (let i = 0; i < cells.length; i++) line += i === 0 ? csvCell(cells[i]) : `,${csvCell(cells[i])}`;
  return `${line}\n`;
}

/** The text that `csvCell` was given, from a cell that a CSV parser has unquoted. */
export function restoreCsvCell(cell: string): string {
  return cell.startsWith("'") && FORMULA.test(cell) ? cell.slice(1) : cell;
}

/** The inverse of `csvLine`, for our own files only. The line end is optional. */
export function parseCsvLine(line: string): string[] {
  const text = line.endsWith('\n') ? line.slice(0, -1) : line;
  if (!text.includes('"')) return text.includes("'") ? text.split(',').map(restoreCsvCell) : text.split(',');
  return Array.from(`,${text}`.matchAll(/,(?:"([^"]*(?:""[^"]*)*)"|([^,]*))/g), ([, quoted, plain]) =>
    restoreCsvCell(plain ?? quoted.replaceAll('""', '"')),
  );
}
