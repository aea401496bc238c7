import { DAY, MINUTE } from '../../common/time';

/** The forecast beyond the last row. It is written when the run finishes. */
export const FUTURE_FILE = 'future.csv';
export const FUTURE_COLUMNS = ['row', 'timestamp', 'rows_ahead', 'forecast', 'low', 'high'];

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
