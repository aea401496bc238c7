import { InputError, assertInput } from '../../common/errors';

/**
 * What a wall clock shows. Milliseconds and a `Date` are read in UTC. ISO text is read as it is written, and any
 * zone after it is ignored. The machine's own zone never matters.
 */
export type WallClock = number | Date | string;

/** `[month, day]` for every year, or `[year, month, day]`. */
export type Holiday = readonly number[];

const MINUTE = 60_000;
const DAY = 86_400_000;
/** A year short of what a `Date` can hold. */
const LAST_MILLISECOND = 8.64e15 - 400 * DAY;
const ISO = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?) ?(?:Z|[+-]\d\d(?::?\d\d)?)?)?$/;
const DAY_NAMES = ['monday', 'tuesday', 'wednesday', 'thursday', 'friday', 'saturday', 'sunday'];
const THURSDAY = 3;
const FRIDAY = 4;
const LEAP_YEAR = 2000;

export function toMilliseconds(value: WallClock): number {
  return typeof value === 'number' && Math.abs(value) <= LAST_MILLISECOND ? value : parseWallClock(value);
}

function parseWallClock(value: WallClock): number {
  const time = typeof value === 'string' ? parseIso(value) : value instanceof Date ? value.getTime() : NaN;
  if (Math.abs(time) <= LAST_MILLISECOND) return time;
  throw new InputError(`"${String(value)}" is not a date. Write it like 2024-03-31T14:30.`);
}

function parseIso(text: string): number {
  const [, date, clock = '00:00'] = ISO.exec(text.trim()) ?? [];
  if (!date) return NaN;
  const [year, month, day] = date.split('-').map(Number);
  return startOfDay(year, month, day) + Date.parse(`1970-01-01T${clock}Z`);
}

/** NaN for a day that does not exist. */
function startOfDay(year: number, month: number, day: number): number {
  const date = new Date(0);
  date.setUTCFullYear(year, month - 1, day);
  return date.getUTCMonth() === month - 1 && date.getUTCDate() === day ? date.getTime() : NaN;
}

/** Seconds are dropped. */
export function hourOfDay(time: number): number {
  const minutes = Math.floor((time - Math.floor(time / DAY) * DAY) / MINUTE);
  return Math.floor(minutes / 60) + (minutes % 60) / 60;
}

/** Monday is 0. */
export function weekday(time: number): number {
  const days = Math.floor(time / DAY) + THURSDAY;
  return days - Math.floor(days / 7) * 7;
}

/** From Friday evening on. */
export function isWeekend(time: number): boolean {
  const day = weekday(time);
  return day > FRIDAY || (day === FRIDAY && hourOfDay(time) > 18);
}

/** Takes an English name or its first three letters, in any case. */
export function weekdayNamed(name: string): number {
  const wanted = String(name).toLowerCase();
  const day = DAY_NAMES.findIndex((full) => wanted === full || wanted === full.slice(0, 3));
  assertInput(day >= 0, `"${name}" is not a day of the week.`);
  return day;
}

/** Answers what depends on the year. It keeps the latest year's dates, so a stream pays for them once a year. */
export class YearCalendar {
  private start = NaN;
  private end = NaN;
  private holidayStarts: number[] = [];

  constructor(private readonly holidays: readonly Holiday[]) {
    assertInput(Array.isArray(holidays), 'holidays must be a list.');
    for (const holiday of holidays) {
      assertInput(
        Array.isArray(holiday) && holiday.length <= 3 && !Number.isNaN(holidayStart(holiday, LEAP_YEAR)),
        `The holiday ${JSON.stringify(holiday)} is not a date. Write [month, day] or [year, month, day].`,
      );
    }
  }

  /** Counted from 0. */
  dayOfYear(time: number): number {
    this.turnTo(time);
    return Math.floor((time - this.start) / DAY);
  }

  /** 1 on a holiday, with ramps over the days before and after. As in NuPIC, a yearly one's stop at New Year. */
  holidayLevel(time: number): number {
    this.turnTo(time);
    let level = 0;
    for (const start of this.holidayStarts) {
      const distance = Math.max(0, start - time, time - start - DAY);
      level = Math.max(level, 1 - distance / DAY);
    }
    return level;
  }

  private turnTo(time: number): void {
    if (time >= this.start && time < this.end) return;
    const year = new Date(Math.floor(time)).getUTCFullYear();
    this.start = startOfDay(year, 1, 1);
    this.end = startOfDay(year + 1, 1, 1);
    this.holidayStarts = this.holidays.map((holiday) => holidayStart(holiday, year)).filter(Number.isFinite);
  }
}

function holidayStart(holiday: Holiday, year: number): number {
  const [first, second, third] = holiday;
  return holiday.length === 3 ? startOfDay(first, second, third) : startOfDay(year, first, second);
}
