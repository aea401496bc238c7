import { withLocation } from '../../common/errors';
import { quoteAll } from '../../common/format';
import { indexOfName } from '../../common/nearest-name';
import { DAY, formatTime, HOUR, MINUTE } from '../../common/time';
import { HEAD_ROWS } from '../table/cell-batch';
import { missingTest } from '../table/numbers';
import type { TimePart } from '../table/read-options';
import type { TableBody } from '../table/table-body';
import { uniqueNames } from '../table/table-header';
import { fullYear, midnight, monthNamed, weekStart } from '../time/calendar';
import { isWholeDay } from '../time/dates';
import { areYears } from '../time/stamp-format';
import { findStampColumn, HOUR_NAME, sampler, type TableHead, YEAR_NAME } from '../time/time-column';
import { isSeriesName } from './column-roles';
import { reshape } from './reshape';

/** The column of each part. */
type Parts = Partial<Record<TimePart, number>>;

const SLOT_NAME = /^(?:(?:settlement|trading)?[ _]?(?:period|interval)(?:[ _]?id)?|slot|sp)$/i;
/** Each part's names, and its least and greatest value. */
const PARTS: Record<TimePart, [RegExp, number, number]> = {
  year: [YEAR_NAME, 0, 2200],
  month: [/^(?:month|mo|mon|mnth|mth|mn|mm|monat|m[eê]s|mese|mois|maand|period)$/i, 1, 13],
  day: [/^(?:day|dd|dy|da|tag|d[ií]a|jour|giorno|dag|day[ _]?of[ _]?month)$/i, 1, 31],
  dayOfYear: [/^(?:doy|yday|day[ _]?of[ _]?year|julian[ _]?day|jday|day)$/i, 1, 366],
  week: [/^(?:week|wk|kw|woche|semana|semaine|week[ _]?(?:of[ _]?year|no|number))$/i, 0, 53],
  quarter: [/^(?:quarter|qtr|q|quartal|trimestre|period)$/i, 1, 4],
  hour: [HOUR_NAME, 0, 25],
  minute: [/^(?:minutes?|min|mi|mn|mm|minuto)$/i, 0, 59],
  second: [/^(?:seconds?|sec|ss)$/i, 0, 60],
  hhmm: [/^(?:hhmm|hrmn|time|hour)$/i, 0, 2400],
  halfHour: [SLOT_NAME, 1, 50],
  quarterHour: [SLOT_NAME, 1, 100],
};
const SLOTS_PER_DAY: Record<number, TimePart> = { 24: 'hour', 48: 'halfHour', 96: 'quarterHour' };
const AFTER_YEAR = ['month', 'day', 'hour', 'minute', 'second'] as const;

const numberOf = (cell: string) => Number(cell.replace(/^[MQW](?=\d)/i, '') || NaN);

export const monthOf = (cell: string) =>
  numberOf(cell) || (cell.length >= 3 && monthNamed(cell.toLowerCase().replace(/\.$/, ''))) || NaN;

function holds(cells: string[], part: TimePart): boolean {
  const [, least, greatest] = PARTS[part];
  if (part === 'year' && !areYears(cells) && !cells.every((cell) => /^\d\d$/.test(cell))) return false;
  if (part === 'month' && cells.some((cell) => /^q/i.test(cell))) return false;
  const values = cells.map(part === 'month' ? monthOf : numberOf);
  const fitting = values.filter((value) => Number.isInteger(value) && value >= least && value <= greatest);
  const most = Math.max(...fitting);
  if (part === 'hhmm' && (most < 100 || fitting.some((value) => value % 100 >= 60))) return false;
  if ((part === 'halfHour' || part === 'quarterHour') && most < greatest * 0.9) return false;
  return cells.length > 0 && fitting.length >= cells.length * 0.98;
}

/** The columns whose names and values are those of parts of a stamp. */
export function namedParts(table: TableHead): Parts {
  const sample = sampler(table);
  const parts: Parts = {};
  for (const part of Object.keys(PARTS) as TimePart[]) {
    const index = table.names.findIndex(
      (name, at) =>
        PARTS[part][0].test(name.replace(/\s*[([].*[)\]]$/, '')) &&
        !Object.values(parts).includes(at) &&
        holds(sample(at, Infinity), part),
    );
    if (index >= 0) parts[part] = index;
  }
  return parts;
}

/** The first of these sets of parts that is whole. */
function firstWhole(parts: Parts, ...sets: TimePart[][]): Parts | undefined {
  const set = sets.find((each) => each.every((part) => parts[part] !== undefined));
  return set && Object.fromEntries(set.map((part) => [part, parts[part]]));
}

const countStamps = (head: string[][], columns: number[]) =>
  new Set(head.map((row) => String(columns.map((at) => row[at])))).size;

/** Without names: a column of years, and as many columns after it as it takes to tell the rows apart. */
function unnamedParts(table: TableHead): Parts | undefined {
  const { head, names } = table;
  const sample = sampler(table);
  const year = names
    .slice(0, 4)
    .findIndex((_, at) => areYears(sample(at), 1700) && holds(sample(at), 'year'));
  if (year < 0) return undefined;
  const parts: Parts = { year };
  // The day of the year may stand before the month and the day that say the same.
  const saysItTwice = (row: string[]) =>
    instantOf(row, { year, dayOfYear: year + 1 }) ===
    instantOf(row, { year, month: year + 2, day: year + 3 });
  const start = year + (year + 4 < names.length && head.every(saysItTwice) ? 2 : 1);
  for (const [offset, part] of AFTER_YEAR.entries()) {
    const isEnough = countStamps(head, Object.values(parts)) === head.length;
    if (isEnough || start + offset >= names.length - 1 || !holds(sample(start + offset, Infinity), part))
      break;
    parts[part] = start + offset;
  }
  const times = head.map((row) => instantOf(row, parts));
  const rising = times.filter((time, at) => time > times[at - 1]).length;
  return parts.month !== undefined && rising >= (head.length - 1) * 0.8 ? parts : undefined;
}

/** Under any name, the column after the date is the time of day if it tells a day's rows apart and counts as a clock does. */
function unnamedClock(table: TableHead, day: number[]): Parts | undefined {
  const { head, names } = table;
  const at = Math.max(...day) + 1;
  if (
    at >= names.length - 1 ||
    isSeriesName(names[at]) ||
    countStamps(head, [...day, at]) < head.length * 0.9
  )
    return undefined;
  const cells = sampler(table)(at, Infinity);
  const values = cells.map(Number);
  const [count, span] = [new Set(values).size, Math.max(...values) - Math.min(...values)];
  const steps = new Set(values.slice(1).map((value, row) => value - values[row]));
  if (holds(cells, 'hhmm') && steps.size <= 4 && span > count) return { hhmm: at };
  if (span !== count - 1 || /id$/i.test(names[at])) return undefined;
  const part = SLOTS_PER_DAY[count];
  return part && holds(cells, part) ? { [part]: at } : undefined;
}

function findParts(table: TableBody): Parts | undefined {
  const { head, names, reading } = table;
  const named = namedParts(table);
  const clock = firstWhole(
    named,
    ['hour', 'minute', 'second'],
    ['hour', 'minute'],
    ['hour'],
    ['hhmm'],
    ['halfHour'],
    ['quarterHour'],
  );
  const stamps =
    reading.timeColumn === undefined ? findStampColumn(table) : names.indexOf(reading.timeColumn);
  if (stamps !== undefined) {
    // A lone column of hours is read as the time of day without being put together.
    const isLoneHour =
      clock?.hour !== undefined && clock.minute === undefined && HOUR_NAME.test(names[clock.hour]);
    if (stamps < 0 || isLoneHour || reading.timeOfDayColumn) return undefined;
    const areDays = head.every((row) => isWholeDay(row[stamps]));
    return areDays && countStamps(head, [stamps]) < head.length
      ? (clock ?? unnamedClock(table, [stamps]))
      : undefined;
  }
  const day = firstWhole(named, ['year', 'month', 'day'], ['year', 'dayOfYear']);
  if (day) {
    const repeats = countStamps(head, Object.values(day)) < head.length;
    return {
      ...day,
      ...(!reading.timeOfDayColumn && (clock ?? (repeats && unnamedClock(table, Object.values(day))))),
    };
  }
  const period = firstWhole(named, ['year', 'week'], ['year', 'month'], ['year', 'quarter']);
  if (period && (head.length === HEAD_ROWS || countStamps(head, Object.values(period)) > 1)) return period;
  return reading.header === false ? unnamedParts(table) : undefined;
}

/** Without a year, this is the time since midnight. */
function instantOf(row: string[], parts: Parts): number {
  const value = (part: TimePart, absent: number) => {
    const at = parts[part];
    if (at === undefined) return absent;
    const number = part === 'month' ? monthOf(row[at]) : numberOf(row[at]);
    return number >= PARTS[part][1] && number <= PARTS[part][2] ? number : NaN;
  };
  const hhmm = value('hhmm', 0);
  const slots = (value('halfHour', 1) - 1) * 30 + (value('quarterHour', 1) - 1) * 15;
  const minutes =
    (value('hour', 0) + Math.floor(hhmm / 100)) * 60 + value('minute', 0) + (hhmm % 100) + slots;
  const clock = minutes * MINUTE + value('second', 0) * 1000;
  if (parts.year === undefined) return clock;
  const year = fullYear(row[parts.year]);
  if (parts.week !== undefined) return weekStart(year, value('week', 1)) + clock;
  const month = value('month', value('quarter', 1) * 3 - 2);
  return midnight(year, month, value('day', 1)) + (value('dayOfYear', 1) - 1) * DAY + clock;
}

/** Adds a last column with the stamp, or the time of day, that the table holds in parts. */
export async function joinTimeParts(source: string, table: TableBody): Promise<TableBody> {
  const { reading, decisions } = table;
  const indexOf = (name: string) =>
    withLocation('read.timeParts', () => indexOfName(name, table.names, 'column'));
  const parts: Parts | undefined = reading.timeParts
    ? Object.fromEntries(Object.entries(reading.timeParts).map(([part, name]) => [part, indexOf(name)]))
    : findParts(table);
  const columns = Object.values(parts ?? {});
  if (!parts || columns.length === 0) return table;

  const isClock = parts.year === undefined;
  const names = uniqueNames([...table.names, isClock ? 'time of day' : 'time']);
  if (!reading.timeParts) {
    reading.timeParts = Object.fromEntries(Object.entries(parts).map(([part, at]) => [part, names[at]]));
    const from = quoteAll(columns.map((at) => names[at]));
    decisions['read.timeParts'] = `The ${isClock ? 'time of day' : 'time'} is put together from ${from}.`;
  }
  reading[isClock ? 'timeOfDayColumn' : 'timeColumn'] ??= names[names.length - 1];
  const isMissing = missingTest('readings', reading);
  const cellOf = (row: string[]) => {
    if (columns.some((at) => isMissing(row[at]))) return '';
    const instant = instantOf(row, parts);
    // Passed on as text, so that the stamp reader reports it with its line.
    if (Number.isNaN(instant)) return columns.map((at) => row[at]).join(' ');
    const text = formatTime(instant);
    return isClock ? `${String(Math.floor(instant / HOUR)).padStart(2, '0')}${text.slice(13)}` : text;
  };
  return reshape(source, table, (row, give) => give([...row, cellOf(row)]), { names });
}
