import { parseNumber } from '../table/numbers';
import type { DateFormat } from '../table/read-options';
import { EPOCH_UNITS_PER_SECOND } from './calendar';
import { isWrittenDate, periodStart, StampReader } from './dates';

// Detects the format of a column's stamps from a sample of its cells.

/** Plausible stamps, so that a count or an elapsed time is not taken for one: 1973 to 2100, and 1954 to 2100. */
const EPOCH_SECONDS = [1e8, 4.1e9];
const EXCEL_SERIALS = [20_000, 73_000];

export const most = (cells: string[], test: (cell: string) => boolean) =>
  cells.filter(test).length * 2 > cells.length;

export function numericFormat(cells: string[]): DateFormat | undefined {
  const compact = new StampReader('compact');
  const isCompact = (cell: string) => /^(?:19|20)/.test(cell) && !Number.isNaN(compact.read(cell));
  if (cells.length > 0 && cells.filter(isCompact).length >= cells.length * 0.9) return 'compact';
  const within = ([least, greatest]: number[], unit: number) =>
    most(cells, (cell) => {
      const value = parseNumber(cell.replace(',', '.')) / unit;
      return value >= least && value <= greatest;
    });
  if (within(EXCEL_SERIALS, 1)) return 'excel-serial';
  return Object.entries(EPOCH_UNITS_PER_SECOND).find(([, unit]) =>
    within(EPOCH_SECONDS, unit),
  )?.[0] as DateFormat;
}

function isPeriod(cell: string): boolean {
  const start = periodStart(cell);
  return start !== cell && isWrittenDate(start);
}

/** The format of stamps that are not numbers. */
export function writtenFormat(cells: string[], isDate: (cell: string) => boolean): DateFormat | undefined {
  // What follows the dash of "2024-01-01 00:00-00:30" is a zone if it stays the same.
  const endsDiffer = () => new Set(cells.map((cell) => cell.slice(-5))).size > 2;
  if (most(cells, isPeriod) && (!most(cells, isDate) || endsDiffer())) return 'period';
  if (most(cells, isDate)) return 'text';
  // Jan-20 is a month only if the next row has another.
  const reader = new StampReader('month-year');
  const monthsDiffer = new Set(cells.slice(0, 4).map((cell) => cell.slice(0, 3))).size > 2;
  return monthsDiffer && most(cells, (cell) => !Number.isNaN(reader.read(cell))) ? 'month-year' : undefined;
}

export const areYears = (cells: string[], from = 1000) =>
  cells.length > 0 &&
  cells.filter((cell) => /^\d{4}(?:[.,]\d+)?$/.test(cell) && cell >= `${from}` && cell < '2201').length >=
    cells.length * 0.9;
