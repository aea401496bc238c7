import { isDigit, parseNumber } from '../table/numbers';
import type { DateFormat, DateOrder } from '../table/read-options';
import { DAY, MINUTE } from '../../common/time';
import {
  EPOCH_UNITS_PER_SECOND,
  fromExcelSerial,
  fullYear,
  midnight,
  monthNamed,
  sinceMidnight,
  weekStart,
} from './calendar';

/** Abbreviations with several meanings (IST, BST) are left out, but for the North American ones. */
const ZONE_HOURS: Record<string, number> = {
  ...{
    z: 0,
    ut: 0,
    utc: 0,
    gmt: 0,
    wet: 0,
    west: 1,
    cet: 1,
    cest: 2,
    eet: 2,
    eest: 3,
    msk: 3,
    jst: 9,
    kst: 9,
  },
  ...{ est: -5, edt: -4, cst: -6, cdt: -5, mst: -7, mdt: -6, pst: -8, pdt: -7, aest: 10, aedt: 11 },
};
const EARLIEST = Date.UTC(1000, 0, 1);
const LATEST = Date.UTC(10_000, 0, 1);
const LONGEST_STAMP = 80;

const CLOCK = String.raw`(\d\d?)(?:[:.h](\d\d)(?:[:.](\d\d)(?:[.,:](\d+))?)?)?\s*(?:([ap])\.?\s?m\.?)?`;
const ZONE = String.raw`([a-z]{1,4})?\s?(?:([+-])(\d\d?):?(\d\d)?)?(?:\s?\([^)]*\)|\s?\[[^\]]*\]|\s[a-z]{3,4})?`;
const CLOCK_AND_ZONE = new RegExp(String.raw`^(?:t|_|:|-|,?\s+(?:at\s|-\s)?|)${CLOCK}\s*${ZONE}$`);
const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?\s+/;
const NUMERIC_DATE = /^(\d{1,4})([/.-]) ?(\d\d?)\2 ?(\d{4}|\d\d?)(?!\d)(?:\.(?=\s|$))?/;
const MONTH_ONLY =
  /^(?:(\d{4})[/-](\d\d)|(\d\d?)\/(\d{4})|([a-zà-ÿ]{3,})\.?[\s-](\d{4})|(\d{4})[\s-]?q([1-4]))$/;
/** As statistics offices write them: 2010M07, 2010-W27, 2010-S2 and Q3 2010. */
const NUMBERED_PERIOD = /^(?:(\d{4})[\s-]?([mwsh])(\d\d?)|(q)([1-4])[\s/-]?(\d{4}))$/;
const PERIOD_END =
  /(?:\s+(?:to|bis|until|till|au?|à|al|tot|-|–|—|~)\s+|\s*[–—]\s*|(?<=:\d\d|[ap]m)-(?=\d\d?:\d\d(?:\s?[ap]m)?$)|\/(?=\d{4}-\d\d)).*$/i;
const ELAPSED = /^(\d{2,6}):([0-5]\d)(?::([0-5]\d))?$/;
const DAY_THEN_NAME = /^(\d{1,4})(?:st|nd|rd|th|\.)?[\s/-]*([a-zà-ÿ]{3,})\.?,?[\s/-]*(\d{4}|\d\d?)(?!\d)/;
const NAME_THEN_DAY = /^([a-zà-ÿ]{3,})\.?[\s/-]+(\d\d?)(?:st|nd|rd|th)?[,\s/-]+(\d{4}|\d\d)(?![\d:])/;
/** As C's asctime and the `date` command write it, with the year last. */
const YEAR_AFTER_CLOCK = /^([a-z]{3}\s+\d\d?)(\s\d\d:.*)(\s\d{4})$/;
const BASIC_ISO = /^(\d{4})(\d\d)(\d\d)[t_ :-]?(\d\d):?(\d\d)(?::?(\d\d))?(.*)$/;
const PLAIN_CLOCK = / \d\d?:\d\d(?::\d\d)?$/y;
const ISO = /^\d{4}-\d\d-\d\d[T ]\d\d:\d\d:\d\d/;

const twoDigits = (text: string, at: number) => text.charCodeAt(at) * 10 + text.charCodeAt(at + 1) - 48 * 11;

/** "a" of "a to b". Any other text stays as it is. */
export const periodStart = (text: string) => text.replace(PERIOD_END, '');

/**
 * Reads the stamps of one column, in one format and one order of day and month. Unlike `Date.parse` it is
 * strict, and the machine's time zone plays no part.
 */
export class StampReader {
  /** The offset of the stamp just read, or NaN if it has no zone. */
  zoneMinutes = NaN;
  /** Whether `order` has been needed for any stamp. */
  usedOrder = false;
  /** The date of the last stamp, as written and as read: neighbouring rows mostly share it. */
  private dateText = '';
  private date = NaN;
  private isoKey = NaN;
  private isoDate = NaN;

  constructor(
    private readonly format: DateFormat,
    /** Without it, a date such as 01/02/2003 is unreadable. */
    readonly order?: DateOrder,
  ) {}

  /** Milliseconds since 1970, or NaN. `clock` is the cell of a separate time-of-day column. */
  read(cell: string, clock = ''): number {
    this.zoneMinutes = NaN;
    if (cell.length > LONGEST_STAMP || clock.length > LONGEST_STAMP) return NaN;
    let instant = this.format === 'text' ? this.readText(cell) : this.readOther(cell);
    if (clock !== '') instant += this.readClockCell(clock);
    return instant >= EARLIEST && instant < LATEST ? instant : NaN;
  }

  /** Whether this written stamp has no time of day. */
  isDateAlone(cell: string): boolean {
    return this.readDate(cell) === '';
  }

  /** In a column of its own, a clock time may be a period, or may run on past midnight. */
  private readClockCell(clock: string): number {
    const parts = ELAPSED.exec(clock);
    if (parts) return (Number(parts[1]) * 60 + Number(parts[2])) * MINUTE + Number(parts[3] ?? 0) * 1000;
    // With seconds, 10:00:00-05:00 is a time with its zone.
    return this.readClock((/:\d\d:\d\d-/.test(clock) ? clock : periodStart(clock)).toLowerCase());
  }

  private readOther(cell: string): number {
    if (this.format === 'period') return this.readText(periodStart(cell));
    if (this.format === 'month-year') {
      const parts = /^([a-zà-ÿ]{3,})[ -](\d\d)$/.exec(cell.toLowerCase());
      return parts ? midnight(fullYear(parts[2]), monthNamed(parts[1]), 1) : NaN;
    }
    if (this.format === 'compact') {
      const parts = /^(\d{4})(\d\d)(\d\d)(?:(\d\d)(\d\d)?(\d\d)?)?$/.exec(
        cell.length === 6 ? `${cell}01` : cell,
      );
      if (!parts) return NaN;
      const [year, month, day, hour, minute, second] = parts.slice(1).map((part) => Number(part ?? 0));
      return midnight(year, month, day) + sinceMidnight(hour, minute, second);
    }
    const value = parseNumber(cell.replace(',', '.'));
    if (this.format === 'year') {
      const [start, end] = [0, 1].map((more) => midnight(Math.floor(value) + more, 1, 1));
      return start + Math.round(((value % 1) * (end - start)) / DAY) * DAY;
    }
    if (this.format === 'excel-serial') return fromExcelSerial(value);
    const perSecond = EPOCH_UNITS_PER_SECOND[this.format as keyof typeof EPOCH_UNITS_PER_SECOND];
    return Math.round(value / (perSecond / 1000));
  }

  private readText(cell: string): number {
    const known = this.dateText.length;
    if (cell.length === 19 && ISO.test(cell)) {
      const year = twoDigits(cell, 0) * 100 + twoDigits(cell, 2);
      const [month, day] = [twoDigits(cell, 5), twoDigits(cell, 8)];
      const key = year * 10_000 + month * 100 + day;
      if (key !== this.isoKey) [this.isoKey, this.isoDate] = [key, midnight(year, month, day)];
      return this.isoDate + sinceMidnight(twoDigits(cell, 11), twoDigits(cell, 14), twoDigits(cell, 17));
    }
    const isSameDate = known > 0 && cell.startsWith(this.dateText) && !isDigit(cell.charCodeAt(known));
    const plainClock = isSameDate ? readPlainClock(cell, known) : NaN;
    if (plainClock >= 0) return this.date + plainClock;
    const rest = isSameDate ? cell.slice(known).toLowerCase() : this.readDate(cell);
    if (rest === '' || Number.isNaN(this.date)) return this.date;
    return this.date + this.readClock(rest);
  }

  /** Sets `date`, and returns the rest of the stamp. */
  private readDate(cell: string): string {
    const lower = cell.toLowerCase();
    const text = NUMERIC_DATE.test(lower)
      ? lower
      : lower
          .replace(WEEKDAY, '')
          .replace(YEAR_AFTER_CLOCK, '$1$3$2')
          .replace(/^(\d{4})年(\d\d?)月(\d\d?)日/, '$1-$2-$3')
          .replace(
            BASIC_ISO,
            (_, y, m, d, hour, min, sec = '00', rest) => `${y}-${m}-${d} ${hour}:${min}:${sec}${rest}`,
          );
    const [written, date] = this.matchDate(text);
    this.date = date;
    this.dateText =
      text === lower && !MONTH_ONLY.test(written) && !NUMBERED_PERIOD.test(written)
        ? cell.slice(0, written.length)
        : '';
    return text.slice(written.length);
  }

  private matchDate(text: string): [written: string, date: number] {
    let parts = NUMERIC_DATE.exec(text);
    if (parts) {
      const [written, first, , second, third] = parts;
      this.usedOrder ||= first.length <= 2;
      if (first.length > 2 || this.order === 'year-first') {
        return [written, midnight(fullYear(first), Number(second), Number(third))];
      }
      if (!this.order) return [written, NaN];
      const [month, day] = this.order === 'day-first' ? [second, first] : [first, second];
      return [written, midnight(fullYear(third), Number(month), Number(day))];
    }
    if ((parts = NUMBERED_PERIOD.exec(text))) {
      const [year, unit, count] = [
        Number(parts[1] ?? parts[6]),
        parts[2] ?? parts[4],
        Number(parts[3] ?? parts[5]),
      ];
      const months = unit === 'm' ? 1 : unit === 'q' ? 3 : 6;
      return [text, unit === 'w' ? weekStart(year, count) : midnight(year, (count - 1) * months + 1, 1)];
    }
    if ((parts = DAY_THEN_NAME.exec(text))) {
      const [year, day] = parts[1].length > 2 ? [parts[1], parts[3]] : [parts[3], parts[1]];
      return [parts[0], midnight(fullYear(year), monthNamed(parts[2]), Number(day))];
    }
    if ((parts = NAME_THEN_DAY.exec(text))) {
      return [parts[0], midnight(fullYear(parts[3]), monthNamed(parts[1]), Number(parts[2]))];
    }
    if (!(parts = MONTH_ONLY.exec(text))) return ['', NaN];
    const month = parts[5] ? monthNamed(parts[5]) : Number(parts[2] ?? parts[3] ?? Number(parts[8]) * 3 - 2);
    return [parts[0], midnight(Number(parts[1] ?? parts[4] ?? parts[6] ?? parts[7]), month, 1)];
  }

  /** Milliseconds from the date's midnight in UTC. Sets `zoneMinutes`. */
  private readClock(text: string): number {
    const parts = CLOCK_AND_ZONE.exec(text);
    if (!parts) return NaN;
    const [, hours, minutes = 0, seconds = 0, fraction, half, zone, sign, zoneHours, zoneMinutes = 0] = parts;
    let hour = Number(hours);
    if (half) hour = hour > 12 ? NaN : (hour % 12) + (half === 'p' ? 12 : 0);
    const millis = fraction ? Math.round(Number(`.${fraction}`) * 1000) : 0;
    const local = sinceMidnight(hour, Number(minutes), Number(seconds)) + millis;
    if (!zone && !sign) return local;
    const offset = sign ? Number(zoneHours) * 60 + Number(zoneMinutes) : ZONE_HOURS[zone] * 60;
    this.zoneMinutes = sign === '-' ? 0 - offset : offset;
    return offset > 18 * 60 ? NaN : local - this.zoneMinutes * MINUTE;
  }
}

/** A short cut for the usual rest of a stamp, " 7:30" or " 07:30:00". NaN for any other. */
function readPlainClock(cell: string, start: number): number {
  PLAIN_CLOCK.lastIndex = start;
  if (!PLAIN_CLOCK.test(cell)) return NaN;
  const colon = cell.indexOf(':', start);
  const hour = colon === start + 2 ? cell.charCodeAt(start + 1) - 48 : twoDigits(cell, start + 1);
  return sinceMidnight(
    hour,
    twoDigits(cell, colon + 1),
    cell.length > colon + 3 ? twoDigits(cell, colon + 4) : 0,
  );
}

const SAMPLE_READERS = [new StampReader('text', 'month-first'), new StampReader('text', 'day-first')];

/** Whether this is a written date, in either order of day and month. */
export function isWrittenDate(cell: string): boolean {
  if (cell.length < 6 || !/\d/.test(cell)) return false;
  return SAMPLE_READERS.some((reader) => !Number.isNaN(reader.read(cell)));
}

/** Whether a stamp, in any format, shows no time of day but midnight. */
export const isWholeDay = (cell: string) =>
  !/:(?!00)|[ T](?!0?0:|12:00(?::00)? ?AM)\d\d?:|^\d{9}/i.test(cell);

export function isClock(cell: string): boolean {
  return (
    /^(?:[01]?\d|2[0-4])(?::\d\d|\.\d\d\.\d\d$|\s?[ap]\.?m)/i.test(cell) &&
    !Number.isNaN(SAMPLE_READERS[0].read('2000-01-01', cell))
  );
}
