import { InputError } from '../../common/errors';
import { isClock, isWrittenDate, StampReader } from './dates';
import { areYears, most, numericFormat, writtenFormat } from './stamp-format';
import { indexOfName } from '../../common/nearest-name';
import { missingTest, parseNumber } from '../table/numbers';
import type { DateFormat } from '../table/read-options';
import type { Findings } from '../findings';
import { DAY } from '../../common/time';
import { HEAD_ROWS } from '../table/cell-batch';
import { quote } from '../../common/format';

export interface TimeColumn {
  index: number;
  /** The time-of-day column, or -1. */
  clockIndex: number;
  format: DateFormat;
}

const TIME_WORD =
  /^(?:(?:date|unix|epoch)?(?:time)?(?:stamp)?|(?:date|time|timestamp)s|ts|ds|dt|t|day|month|period|when|datum|zeit(?:stempel)?|fecha|yyyymm(?:dd)?(?:hh)?(?:mm)?)$/;
/** Under such a name, plausible stamps are time in any order. */
const SURE_NAME = /^_?(?:date|datetime|time|timestamps?|ts|ds|epoch)$/i;
export const YEAR_NAME = /^(?:years?|yr|yy|yyyy|jahr|a[nñ]o|anno|ann[ée]e|jaar|år|rok)$/i;
export const HOUR_NAME =
  /^(?:(?:\w+[ _])?(?:hour|hr)|hh|he|hour[ _]?(?:ending|beginning|of[ _]day)|stunde|hora|heure|ora|uur)$/i;
const DURATION_NAME = /dur|elapsed|length|sun|pace/i;

export function isTimeName(name: string): boolean {
  const words =
    name
      .replace(/([a-z])([A-Z])/g, '$1 $2')
      .toLowerCase()
      .match(/[a-z]+/g) ?? [];
  return words.some((word) => TIME_WORD.test(word)) || words.at(-1) === 'at';
}

const isHour = (cell: string) => isClock(cell) || /^(?:[01]?\d|2[0-4])$/.test(cell);

/** The share of steps that go the main way, and the share that have the most common size. */
function steadiness(cells: string[]): { oneWay: number; even: number } {
  const values = cells.map((cell) => parseNumber(cell.replace(',', '.')));
  const steps = values.slice(1).map((value, at) => value - values[at]);
  const share = (test: (step: number) => boolean) => steps.filter(test).length / steps.length;
  const middle = steps.toSorted((a, b) => a - b)[steps.length >> 1];
  return {
    oneWay:
      steps.length === 0
        ? 1
        : Math.max(
            share((step) => step >= 0),
            share((step) => step <= 0),
          ),
    even: share((step) => Math.abs(step - middle) < Math.abs(middle) / 50),
  };
}

/** A table's names and first rows. */
export interface TableHead extends Findings {
  names: string[];
  head: string[][];
  nupic?: { flags: string[] };
}

/** The first cells of a column that are not missing. */
export function sampler({ head, reading }: TableHead): (index: number, size?: number) => string[] {
  const isMissing = missingTest('readings', reading);
  return (index, size = 40) =>
    head
      .map((row) => row[index])
      .filter((cell) => !isMissing(cell))
      .slice(0, size);
}

function formatFinder(table: TableHead): (index: number) => DateFormat | undefined {
  const sample = sampler(table);
  const yearFirst = new StampReader('text', 'year-first');
  const isDate = (cell: string) =>
    isWrittenDate(cell) || (table.reading.dateOrder === 'year-first' && yearFirst.read(cell) > -Infinity);
  return (index) => writtenFormat(sample(index, 15), isDate);
}

/** The column of whole stamps, if the first rows show one. */
export function findStampColumn(table: TableHead): number | undefined {
  const { names, nupic, reading } = table;
  const sample = sampler(table);
  const formatOf = formatFinder(table);
  // A number is a stamp only on good evidence: by its name and order, or as an unnamed first column of even steps.
  const holdsNumericStamps = (index: number) => {
    const isNamed = isTimeName(names[index]);
    const cells = sample(index);
    // Loggers without a header put the station's number before the date.
    const isEarly = reading.header === false && index < 3 && names.length > 2;
    if (isEarly && cells[0]?.length >= 8 && numericFormat(cells) === 'compact')
      return steadiness(cells).oneWay >= 0.8;
    if (names.length === 1 || (!isNamed && index > 0)) return false;
    const format = reading.dateFormat ?? numericFormat(cells);
    if (!format) return false;
    const { oneWay, even } = steadiness(cells);
    if (isNamed) return oneWay >= 0.8 || (SURE_NAME.test(names[index]) && format !== 'excel-serial');
    const isShort = format === 'excel-serial' || cells[0]?.length === 6;
    return even >= 0.8 && (!isShort || names[0] === 'column 1');
  };
  const all = names.map((_, index) => index);
  const flagged = nupic?.flags.findIndex((flag) => flag.toUpperCase() === 'T') ?? -1;
  const byName = [flagged, ...all.filter((index) => isTimeName(names[index])), ...all].filter(
    (index) => index >= 0,
  );
  const first = byName.find(formatOf);
  if (first === undefined) return byName.find(holdsNumericStamps);

  // The day of an export, or a date beside the whole stamp, gives way to the column that tells the rows apart.
  const stampsOf = (index: number) =>
    sample(index, Infinity).map((cell) => new StampReader('text', 'day-first').read(cell));
  const cells = sample(first, Infinity);
  const count = new Set(cells).size;
  if (first === flagged || count * 2 > cells.length) return first;
  const coarse = stampsOf(first);
  const isIdle = count === 1 && !SURE_NAME.test(names[first]);
  const isFiner = (index: number) => {
    if (new Set(sample(index, Infinity)).size < count * 2) return false;
    if (formatOf(index) !== 'text')
      return (
        (isIdle || (SURE_NAME.test(names[index]) && !SURE_NAME.test(names[first]))) &&
        holdsNumericStamps(index)
      );
    const fine = stampsOf(index);
    const isSameDay = fine.every((time, at) => time >= coarse[at] && time <= coarse[at] + DAY);
    return (
      (isIdle || (isSameDay && coarse.every((time) => time % DAY === 0))) &&
      steadiness(fine.map(String)).oneWay >= 0.9
    );
  };
  const finer = byName.slice(0, 100).find(isFiner);
  if (finer !== undefined) return finer;
  return isIdle && !isTimeName(names[first]) && findYearColumn(table) !== undefined ? undefined : first;
}

/** A lone column of years: by its name, or as an unnamed first column that counts them. */
function findYearColumn(table: TableHead): number | undefined {
  const { names } = table;
  const sample = sampler(table);
  const index = names.findIndex((name, at) => {
    const isNamed = YEAR_NAME.test(name);
    if (names.length === 1 || !(isNamed || isTimeName(name) || name === 'column 1')) return false;
    const cells = sample(at, Infinity);
    const count = new Set(cells).size;
    if (!areYears(cells, isNamed ? 1000 : 1700) || (count < 2 && cells.length < HEAD_ROWS)) return false;
    const { oneWay, even } = steadiness(cells);
    if (name === 'column 1') return even >= 0.8 && Math.abs(parseFloat(cells[1]) - parseFloat(cells[0])) <= 1;
    return oneWay >= 0.7 || (isNamed && (count === cells.length || names.length <= 3));
  });
  return index < 0 ? undefined : index;
}

/** Finds the column of stamps from the first rows, and notes the choice in the table's `reading`. */
export function chooseTimeColumn(table: TableHead): TimeColumn | undefined {
  const { names, reading, decisions } = table;
  if (reading.dateFormat === 'none') return undefined;
  const sample = sampler(table);
  const all = names.map((_, index) => index);
  const index =
    reading.timeColumn === undefined
      ? (findStampColumn(table) ?? findYearColumn(table))
      : indexOfName(reading.timeColumn, names, 'column');
  if (index === undefined) {
    if (reading.dateFormat)
      throw new InputError('No column holds dates in that read.dateFormat. Set read.timeColumn.');
    reading.dateFormat = 'none';
    return undefined;
  }
  const stamps = sample(index);
  const format =
    reading.dateFormat ??
    formatFinder(table)(index) ??
    numericFormat(stamps) ??
    (areYears(stamps) ? 'year' : undefined);
  if (!format) {
    throw new InputError(
      `Column ${quote(names[index])} does not hold dates: it starts with ${quote(stamps[0] ?? '')}. ` +
        'Choose another read.timeColumn, or set read.dateFormat.',
    );
  }

  const reader = new StampReader(format, 'day-first');
  const isWholeDay = (cell: string) => !(Math.abs(reader.read(cell) % DAY) > 0) && !/:(?!00)/.test(cell);
  const beside = [
    index + 1,
    index - 1,
    ...all.filter(
      (other) => /^(?:time|clock|hour|start[ _]?time)\b/i.test(names[other]) || HOUR_NAME.test(names[other]),
    ),
  ];
  // Beside dates that never repeat, "hr" is rather a heart rate or a count of hours.
  const isHourColumn = (other: number) =>
    /^hour$/i.test(names[other]) || (HOUR_NAME.test(names[other]) && new Set(stamps).size < stamps.length);
  const isClockColumn = (other: number) =>
    other in names &&
    !DURATION_NAME.test(names[other]) &&
    most(sample(other, 15), isHourColumn(other) ? isHour : isClock);
  const clockIndex =
    reading.timeOfDayColumn === undefined
      ? (beside.find((other) => isClockColumn(other) && stamps.every(isWholeDay)) ?? -1)
      : indexOfName(reading.timeOfDayColumn, names, 'column');
  if (!reading.dateFormat && (format === 'period' || format === 'year')) {
    const what =
      format === 'year' ? 'years, which are the time' : 'periods, so the time is the start of each';
    decisions['read.dateFormat'] = `${quote(names[index])} holds ${what}.`;
  }
  Object.assign(reading, { timeColumn: names[index], dateFormat: format });
  if (clockIndex >= 0) reading.timeOfDayColumn = names[clockIndex];
  return { index, clockIndex, format };
}
