import { InputError } from '../../common/errors';
import { EPOCH_UNITS_PER_SECOND, isClock, isWrittenDate, StampReader } from './dates';
import { indexOfName } from '../../common/nearest-name';
import { missingTest, parseNumber } from '../table/numbers';
import type { DateFormat } from '../table/read-options';
import type { TableBody } from '../table/table-body';
import { quote } from '../../common/format';

export interface TimeColumn {
  index: number;
  /** The time-of-day column, or -1. */
  clockIndex: number;
  format: DateFormat;
}

const TIME_WORD =
  /^(?:(?:date|unix|epoch)?(?:time)?(?:stamp)?|ts|ds|dt|t|day|month|when|datum|zeit(?:stempel)?|fecha)$/;
const DURATION_NAME = /dur|elapsed|length|sun|pace/i;
/** Plausible stamps, so that a count or an elapsed time is not taken for one: 1973 to 2100, and 1954 to 2100. */
const EPOCH_SECONDS = [1e8, 4.1e9];
const EXCEL_SERIALS = [20_000, 73_000];

function isTimeName(name: string): boolean {
  const words =
    name
      .replace(/([a-z])([A-Z])/g, '$1 $2')
      .toLowerCase()
      .match(/[a-z]+/g) ?? [];
  return words.some((word) => TIME_WORD.test(word)) || words.at(-1) === 'at';
}

const most = (cells: string[], test: (cell: string) => boolean) =>
  cells.filter(test).length * 2 > cells.length;

const isHour = (cell: string) => isClock(cell) || /^(?:[01]?\d|2[0-4])$/.test(cell);

function numericFormat(cells: string[]): DateFormat | undefined {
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

/** Finds the column of stamps from the first rows, and notes the choice in the table's `reading`. */
export function chooseTimeColumn({ names, head, nupic, reading }: TableBody): TimeColumn | undefined {
  if (reading.dateFormat === 'none') return undefined;
  const isMissing = missingTest('values', reading);
  const sample = (index: number, size = 40) =>
    head
      .map((row) => row[index])
      .filter((cell) => !isMissing(cell))
      .slice(0, size);
  const yearFirst = new StampReader('text', 'year-first');
  const isDate = (cell: string) =>
    isWrittenDate(cell) || (reading.dateOrder === 'year-first' && yearFirst.read(cell) > -Infinity);
  const holdsDates = (index: number) => most(sample(index, 15), isDate);
  // A number is a stamp only on good evidence: by its name and order, or as an unnamed first column of even steps.
  const holdsNumericStamps = (index: number) => {
    const isNamed = isTimeName(names[index]);
    if (names.length === 1 || (!isNamed && index > 0)) return false;
    const cells = sample(index);
    const format = reading.dateFormat ?? numericFormat(cells);
    if (!format) return false;
    const { oneWay, even } = steadiness(cells);
    if (isNamed) return oneWay >= 0.8;
    return format === 'excel-serial' ? names[0] === 'column 1' && even >= 0.8 : even >= 0.8;
  };

  const all = names.map((_, index) => index);
  const flagged = nupic?.flags.findIndex((flag) => flag.toUpperCase() === 'T') ?? -1;
  const byName = [flagged, ...all.filter((index) => isTimeName(names[index])), ...all].filter(
    (index) => index >= 0,
  );
  const index =
    reading.timeColumn === undefined
      ? (byName.find(holdsDates) ?? byName.find(holdsNumericStamps))
      : indexOfName(reading.timeColumn, names, 'column');
  if (index === undefined) {
    if (reading.dateFormat)
      throw new InputError('No column holds dates in that read.dateFormat. Set read.timeColumn.');
    reading.dateFormat = 'none';
    return undefined;
  }
  const stamps = sample(index);
  const format = reading.dateFormat ?? (holdsDates(index) ? 'text' : numericFormat(stamps));
  if (!format) {
    throw new InputError(
      `Column ${quote(names[index])} does not hold dates: it starts with ${quote(stamps[0] ?? '')}. ` +
        'Choose another read.timeColumn, or set read.dateFormat.',
    );
  }

  const reader = new StampReader(format, 'day-first');
  const isWholeDay = (cell: string) =>
    !(Math.abs(reader.read(cell) % 86_400_000) > 0) && !/:(?!00)/.test(cell);
  const beside = [
    index + 1,
    index - 1,
    ...all.filter((other) => /^(?:time|clock|hour)\b/i.test(names[other])),
  ];
  const isClockColumn = (other: number) =>
    other in names &&
    !DURATION_NAME.test(names[other]) &&
    most(sample(other, 15), /^hour$/i.test(names[other]) ? isHour : isClock);
  const clockIndex =
    reading.timeOfDayColumn === undefined
      ? (beside.find((other) => isClockColumn(other) && stamps.every(isWholeDay)) ?? -1)
      : indexOfName(reading.timeOfDayColumn, names, 'column');
  Object.assign(reading, { timeColumn: names[index], dateFormat: format });
  if (clockIndex >= 0) reading.timeOfDayColumn = names[clockIndex];
  return { index, clockIndex, format };
}
