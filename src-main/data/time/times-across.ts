import { formatTime, MINUTE } from '../../common/time';
import { monthNamed } from './calendar';
import { isClock, isWrittenDate, periodStart, StampReader } from './dates';

/** Columns whose names are times: each row then holds a day, a month, a year or a whole series. */
export interface TimesAcross {
  /** What the names give of a stamp. */
  part: 'date' | 'year' | 'quarter' | 'month' | 'day' | 'time of day' | 'step';
  columns: number[];
  /** That part, for each of the columns. */
  times: string[];
  /** How many of the columns every row has. Any others are for the day on which clocks go back. */
  usual: number;
}

const FEWEST = 3;
const FEWEST_CLOCKS = 4;
const LONGEST_NAME = 60;
/** 1960, R's X1960, FAO's Y1960, and the World Bank's "1960 [YR1960]". */
const YEAR = /^(?:[XYF]|YR)?((?:1[6-9]|2[01])\d\d)(?: \[YR\d{4}\])?$/;
const NUMBERED = /^(\D{0,20}?)(\d{1,4})(?:\.0)?$/;
/** Numbered columns are as often sensors, so the word before the number must be one of these. */
const NUMBERED_WORDS: [TimesAcross['part'], RegExp][] = [
  ['quarter', /^(?:q|qtr|quarter)$/],
  ['month', /^(?:|m|month)$/],
  ['day', /^(?:|d|day)$/],
  ['time of day', /^(?:|h|hh|he|hr|hour|hourending|hora|ora|heure|stunde|interval|period|sp|slot|qh|kwh)$/],
];
/** By the number of columns in a day. */
const SLOT_MINUTES: Record<number, number> = {
  24: 60,
  25: 60,
  48: 30,
  50: 30,
  96: 15,
  100: 15,
  144: 10,
  288: 5,
};
const PARTS_BY_COUNT: Record<number, TimesAcross['part']> = { 4: 'quarter', 12: 'month', 31: 'day' };

const clockAt = (minutes: number) => formatTime(minutes * MINUTE).slice(11, 16);

function matching(names: string[], part: TimesAcross['part'], read: (name: string) => string | undefined) {
  const found: TimesAcross = { part, columns: [], times: [], usual: Infinity };
  names.forEach((name, column) => {
    const time = name.length <= LONGEST_NAME && read(name);
    if (!time) return;
    found.columns.push(column);
    found.times.push(time);
  });
  return found;
}

const allDiffer = ({ times }: TimesAcross, fewest: number) =>
  times.length >= fewest && new Set(times).size === times.length;

function dates(names: string[]): TimesAcross | undefined {
  const found = matching(names, 'date', (name) => {
    const date = name.replace(/^X(?=\d)/, '');
    return isWrittenDate(date) || (date.length === 8 && new StampReader('compact').read(date) > 0)
      ? date
      : undefined;
  });
  return allDiffer(found, FEWEST) ? found : undefined;
}

function years(names: string[]): TimesAcross | undefined {
  const found = matching(names, 'year', (name) => YEAR.exec(name)?.[1]);
  const steps = found.times.slice(1).map((year, at) => Number(year) - Number(found.times[at]));
  const even = steps.filter((step) => step === steps.at(-1) && Math.abs(step) <= 10);
  const goOneWay = steps.every((step) => step * steps[0] > 0);
  return allDiffer(found, FEWEST) && goOneWay && even.length * 2 > steps.length ? found : undefined;
}

function months(names: string[]): TimesAcross | undefined {
  const found = matching(names, 'month', (name) => {
    const month = name.length >= 3 && monthNamed(name.toLowerCase().replace(/\.$/, ''));
    return month ? String(month) : undefined;
  });
  return allDiffer(found, 12) && found.times[0] === '1' ? found : undefined;
}

/** 0030 and 00-01 are clock times only in a header that has a whole day of them. */
function withColons(names: string[]): string[] {
  const written = names.map((name) =>
    name.replace(/^[TH]?(\d\d)([0-5]\d)$/, '$1:$2').replace(/^(\d\d?) ?- ?\d\d?h?$/, '$1:00'),
  );
  const changed = written.filter((name, at) => name !== names[at]);
  return changed.length >= 24 && changed.every(isClock) && /^0?[01]:/.test(changed[0]) ? written : names;
}

function clocks(names: string[]): TimesAcross | undefined {
  const found = matching(withColons(names), 'time of day', (name) => {
    const clock = periodStart(
      name.replace(/^[a-z ]+[ _](?=\d)|\s*(?:\(.*\)|kwh?|uhr)$|(?<=:\d\d)[ _]\d\d?:\d\d$/gi, ''),
    );
    return isClock(clock) ? clock : undefined;
  });
  // Where slots are named by their ends, the last ends at the next midnight.
  const isMidnight = (clock = '') => /^(?:0?0:00(?::00)?|12(?::00)? ?am)$/i.test(clock);
  if (/^(?:2[23]|1[01].*p)/i.test(found.times.at(-2) ?? '') && isMidnight(found.times.at(-1)))
    found.times[found.times.length - 1] = '24:00';
  return allDiffer(found, FEWEST_CLOCKS) ? found : undefined;
}

function numbered(names: string[]): TimesAcross | undefined {
  const parts = names.map((name) => NUMBERED.exec(name));
  const prefix = parts.findLast(Boolean)?.[1];
  const columns = names.map((_, at) => at).filter((at) => parts[at] && parts[at][1] === prefix);
  const numbers = columns.map((at) => Number(parts[at]?.[2]));
  if (prefix === undefined || numbers[0] > 1 || numbers.some((number, at) => number !== numbers[0] + at))
    return;
  const minutes = SLOT_MINUTES[columns.length];
  const part = minutes ? 'time of day' : numbers[0] === 1 && PARTS_BY_COUNT[columns.length];
  const word = prefix.toLowerCase().replace(/[^a-z]/g, '');
  // More days than a month has, or weeks, are counted from some start that the file does not give.
  if (columns.length > 31 && /^(?:d|day|wk|week)$/.test(word))
    return { part: 'step', columns, times: numbers.map(String), usual: Infinity };
  if (!part || !NUMBERED_WORDS.some(([of, words]) => of === part && words.test(word))) return undefined;
  if (!minutes) return { part, columns, times: numbers.map(String), usual: Infinity };
  const usual = (24 * 60) / minutes;
  const times = columns.map((_, at) => clockAt(at * minutes - (at < usual ? 0 : 60)));
  return { part, columns, times, usual };
}

export function timesAcross(names: string[]): TimesAcross | undefined {
  if (names.length < FEWEST) return undefined;
  return clocks(names) ?? dates(names) ?? years(names) ?? months(names) ?? numbered(names);
}
