export const MINUTE = 60_000;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;
export const WEEK = 7 * DAY;

const TWO_DIGITS = Array.from({ length: 100 }, (_, value) => String(value).padStart(2, '0'));

// Rows come in time order, so most share their date with the row before.
let cachedDay = NaN;
let cachedDate = '';

/** `2010-07-02 00:00:00` on the stamp's own clock, with milliseconds and offset only when it has them. */
export function formatTime(instant: number, zoneMinutes = NaN): string {
  if (!Number.isFinite(instant)) return '';
  const local = Math.round(instant) + (zoneMinutes || 0) * MINUTE;
  const day = Math.floor(local / DAY);
  if (day !== cachedDay) {
    cachedDate = new Date(day * DAY).toISOString().split('T')[0];
    cachedDay = day;
  }
  const sinceMidnight = local - day * DAY;
  const seconds = TWO_DIGITS[Math.floor(sinceMidnight / 1000) % 60];
  const millis = sinceMidnight % 1000;
  let text = `${cachedDate} ${hoursAndMinutes(Math.floor(sinceMidnight / MINUTE))}:${seconds}`;
  if (millis !== 0) text += `.${String(millis).padStart(3, '0')}`;
  if (Number.isNaN(zoneMinutes)) return text;
  return `${text}${zoneMinutes < 0 ? '-' : '+'}${hoursAndMinutes(Math.abs(zoneMinutes))}`;
}

function hoursAndMinutes(minutes: number): string {
  return `${TWO_DIGITS[Math.floor(minutes / 60)]}:${TWO_DIGITS[minutes % 60]}`;
}

const MEAN_MONTH = (365.25 * DAY) / 12;

/** The instant this many rows later. Rows that are whole months apart keep their day, or stay at the month's end. */
export function timeAhead(time: number, zoneMinutes: number, rowSeconds: number, rows: number): number {
  const step = rowSeconds * 1000;
  const months = Math.round(step / MEAN_MONTH);
  if (step === 0) return NaN;
  if (months === 0 || Math.abs(step - months * MEAN_MONTH) > 1.5 * DAY) return time + rows * step;
  const offset = (zoneMinutes || 0) * MINUTE;
  const date = new Date(time + offset);
  const atMonthEnd = new Date(time + offset + DAY).getUTCDate() === 1;
  const day = date.getUTCDate();
  // Day 0 of the month after is the last of the one that is wanted.
  date.setUTCMonth(date.getUTCMonth() + rows * months + 1, 0);
  if (!atMonthEnd && day < date.getUTCDate()) date.setUTCDate(day);
  return date.getTime() - offset;
}
