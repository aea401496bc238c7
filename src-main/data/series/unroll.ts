import { assertInput } from '../../common/errors';
import { formatCount, quote } from '../../common/format';
import { missingTest } from '../table/numbers';
import type { TableBody } from '../table/table-body';
import { uniqueNames } from '../table/table-header';
import { isValue } from '../table/table-start';
import { midnight, monthNamed } from '../time/calendar';
import { isWholeDay } from '../time/dates';
import { areYears } from '../time/stamp-format';
import { findStampColumn, sampler } from '../time/time-column';
import { timesAcross, type TimesAcross } from '../time/times-across';
import { reshape } from './reshape';
import { monthOf, namedParts } from './time-parts';

const MOST_OTHER_COLUMNS = 100;
/** Eurostat writes letters behind a value, such as p for provisional. */
const FLAGS = /(?<=^[-\d.,]+|^:) [a-z]{1,3}$/;

/** Which of the other columns give the rest of a stamp. Undefined if the names cannot be meant as times. */
function restOfStamp(table: TableBody, { part }: TimesAcross, others: number[]) {
  const rest = {
    ...table,
    reading: { ...table.reading, dateFormat: undefined },
    // A placeholder column is added, since a lone column of numbers is never taken for time.
    names: [...others.map((at) => table.names[at]), ''],
    head: table.head.map((row) => [...others.map((at) => row[at]), '']),
  };
  const sample = sampler(rest);
  const stamps = findStampColumn(rest);
  const parts = namedParts(rest);
  const year = parts.year ?? rest.names.findIndex((_, at) => areYears(sample(at)));
  const isMonth = (cell: string) => cell.length >= 3 && monthNamed(cell.toLowerCase()) > 0;
  const month =
    parts.month ?? rest.names.findIndex((_, at) => sample(at).length > 0 && sample(at).every(isMonth));
  // Beside a column of stamps, columns named 2019 or 2020-01-01 are editions of one series.
  const hasOwnTime = stamps !== undefined && new Set(sample(stamps)).size * 2 > sample(stamps).length;
  const fits = {
    date: !hasOwnTime,
    year: !hasOwnTime,
    step: stamps === undefined,
    quarter: year >= 0,
    month: year >= 0,
    day: year >= 0 && month >= 0,
    'time of day': stamps === undefined ? parts.day !== undefined : sample(stamps).every(isWholeDay),
  };
  return fits[part] ? { year, month } : undefined;
}

/** Without a header, twelve values after a year are its months, and 24, 48 or 96 after a date are its slots. */
function impliedNames({ names, head }: TableBody): string[] {
  const startsDiffer = new Set(head.map(([first]) => first)).size === head.length;
  return startsDiffer && [12, 24, 48, 96].includes(names.length - 1)
    ? names.map((_, at) => (at > 0 ? String(at) : ''))
    : [];
}

/** Makes a row of each cell under a name that is a time. The table gains that time, and the column `value`. */
export async function unroll(source: string, table: TableBody): Promise<TableBody> {
  const { reading, decisions } = table;
  const across = timesAcross(reading.header === false ? impliedNames(table) : table.names);
  const isTime = new Set(across?.columns);
  const others = table.names.map((_, at) => at).filter((at) => !isTime.has(at));
  const rest = across && others.length <= MOST_OTHER_COLUMNS && restOfStamp(table, across, others);
  assertInput(
    !reading.unroll || Boolean(rest),
    'read.unroll: No columns are named by the times of their values.',
  );
  if (across && !rest && reading.header !== false && !/^\d+$/.test(table.names[across.columns[0]])) {
    table.warnings.push(
      `Columns such as ${quote(table.names[across.columns[0]])} are named like times, but the rows do not give the rest of a stamp, so each stays a series of its own.`,
    );
  }
  if (!across || !rest) return table;

  const { part, columns, times, usual } = across;
  const { year, month } = rest;
  const isSeriesPerRow = part === 'date' || part === 'step' || (part === 'year' && month < 0);
  // Without a name of its own, a series is known by its row.
  const needsNumber = isSeriesPerRow && others.length === 0;
  const kept = needsNumber ? ['series'] : others.map((at) => table.names[at]);
  const names = uniqueNames([part, 'value', ...kept]);
  if (!reading.unroll) {
    const [first, last] = [columns[0], columns[columns.length - 1]].map((at) => quote(table.names[at]));
    decisions['read.unroll'] =
      `The ${formatCount(columns.length, 'column')} from ${first} to ${last} are times, so each of their cells is a row of "value".`;
  }
  reading.unroll = true;
  if (part === 'time of day') reading.timeOfDayColumn ??= part;
  else if (isSeriesPerRow && part !== 'step') reading.timeColumn ??= part;
  else if (!isSeriesPerRow) {
    const own = {
      ...(year >= 0 && { year: names[year + 2] }),
      ...(month >= 0 && { month: names[month + 2] }),
    };
    reading.timeParts ??= { ...(part === 'day' || part === 'year' ? own : { year: own.year }), [part]: part };
  }

  const isMissing = missingTest('readings', reading);
  const isNoDay = (own: string[], day: string) =>
    part === 'day' &&
    Number(day) > 28 &&
    Number.isNaN(midnight(Number(own[year]), monthOf(own[month]), Number(day)));
  // Missing values count only between others: a table is laid out for times before and after its data.
  let missing: string[][] = [];
  let hasBegun = false;
  let count = 0;
  const change = (row: string[], give: (row: string[]) => void) => {
    const own = needsNumber ? [String(++count)] : others.map((at) => row[at]);
    if (isSeriesPerRow) [missing, hasBegun] = [[], false];
    columns.forEach((column, at) => {
      const cell = row[column].replace(FLAGS, '');
      if (isNoDay(own, times[at]) || (at >= usual && !isValue(cell))) return;
      if (isMissing(cell) && missing.length < columns.length) {
        if (hasBegun) missing.push([times[at], cell, ...own]);
        return;
      }
      missing.splice(0).forEach((held) => give(held));
      hasBegun = true;
      give([times[at], cell, ...own]);
    });
  };
  return reshape(source, { ...table, nupic: undefined }, change, { names });
}
