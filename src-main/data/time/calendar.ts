import { DAY, MINUTE } from '../../common/time';

// Calendar arithmetic, in milliseconds since 1970 in UTC.

const MONTH_NAMES = [
  'january januar janvier enero gennaio janeiro januari jänner',
  'february februar février febrero febbraio fevereiro februari',
  'march märz mrz mars marzo março maart mrt',
  'april avril abril aprile',
  'may mai mayo maggio maio mei',
  'june juni juin junio giugno junho',
  'july juli juillet julio luglio julho',
  'august août agosto augustus',
  'september septembre septiembre settembre setembro',
  'october oktober octobre octubre ottobre outubro',
  'november novembre noviembre novembro',
  'december dezember décembre diciembre dicembre dezembro',
].map((names) => names.split(' '));
/** Days from Excel's day zero, 30 December 1899, to 1970. */
export const EXCEL_EPOCH_DAYS = 25_569;
export const EPOCH_UNITS_PER_SECOND = {
  'epoch-seconds': 1,
  'epoch-milliseconds': 1e3,
  'epoch-microseconds': 1e6,
  'epoch-nanoseconds': 1e9,
} as const;
/** As in POSIX: 69 is 1969, 68 is 2068. */
const CENTURY_PIVOT = 69;

export function monthNamed(name: string): number {
  return MONTH_NAMES.findIndex((names) => names.some((full) => full.startsWith(name))) + 1;
}

export function fullYear(text: string): number {
  if (text.length !== 2) return Number(text);
  return Number(text) + (Number(text) < CENTURY_PIVOT ? 2000 : 1900);
}

/** The start of that day in UTC, or NaN if the calendar has no such day. */
export function midnight(year: number, month: number, day: number): number {
  if (year < 1000 || month < 1 || month > 12 || day < 1) return NaN;
  const instant = Date.UTC(year, month - 1, day);
  return day <= 28 || instant < Date.UTC(year, month, 1) ? instant : NaN;
}

/** The Monday of that ISO week. */
export function weekStart(year: number, week: number): number {
  const fourth = midnight(year, 1, 4);
  return week >= 0 && week <= 53
    ? fourth + ((week - 1) * 7 - ((new Date(fourth).getUTCDay() + 6) % 7)) * DAY
    : NaN;
}

/** 24:00 and leap seconds run over into the next minute. */
export function sinceMidnight(hour: number, minute: number, second: number): number {
  const millis = ((hour * 60 + minute) * 60 + second) * 1000;
  return minute < 60 && second <= 60 && millis <= DAY ? millis : NaN;
}

/** Serials are written with as few as five decimals, so one within that error of a whole minute is that minute. */
export function fromExcelSerial(serial: number): number {
  const exact = (serial - EXCEL_EPOCH_DAYS) * DAY;
  const decimals = Math.max(5, String(serial).split('.')[1]?.length ?? 0);
  const error = (0.51 * DAY) / Number(`1e${decimals}`);
  const unit = [MINUTE, 1000].find((size) => Math.abs(exact - Math.round(exact / size) * size) <= error) ?? 1;
  return Math.round(exact / unit) * unit;
}
