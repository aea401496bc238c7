import { DAY, HOUR, MINUTE } from './time';

const withCommas = (whole: string) => whole.replace(/\B(?=(\d{3})+$)/g, ',');

/** A number for people: four significant digits, or all of a larger one's whole digits. A dash when there is none. */
export function formatNumber(value: number | null | undefined, digits = 4): string {
  if (value === null || value === undefined || !Number.isFinite(value)) return '–';
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-4 || size >= 1e12)) return value.toExponential(digits - 2);
  const rounded = size >= 10 ** digits ? Math.round(value) : Number(value.toPrecision(digits));
  return String(rounded).replace(/^-?\d+/, withCommas);
}

/** A table's cell. With `decimals`, the numbers of a column line up. */
export function formatCell(
  cell: string | number | null | undefined,
  decimals?: number,
  digits?: number,
): string {
  if (typeof cell === 'string') return cell;
  if (decimals === undefined || typeof cell !== 'number' || !Number.isFinite(cell))
    return formatNumber(cell, digits);
  return cell.toFixed(decimals).replace(/^-?\d+/, withCommas);
}

/** The decimals that give the largest of these numbers four digits. None suit the very small or the huge. */
export function decimalsFor(values: Iterable<unknown>): number | undefined {
  const sizes = [...values].filter(Number.isFinite).map((value) => Math.abs(Number(value)));
  const largest = Math.max(0, ...sizes);
  return largest < 1e-4 || largest >= 1e12 ? undefined : Math.max(0, 3 - Math.floor(Math.log10(largest)));
}

/** A share from 0 to 1, as a percentage. */
export function formatPercent(share: number | null | undefined, decimals = 0): string {
  return typeof share === 'number' && Number.isFinite(share) ? `${(share * 100).toFixed(decimals)}%` : '–';
}

export function formatCount(count: number, singular: string, plural = `${singular}s`): string {
  return `${formatNumber(count)} ${count === 1 ? singular : plural}`;
}

export function shortened(text: string, length: number): string {
  return text.length > length ? `${text.slice(0, length - 1)}…` : text;
}

/** An ISO time, to the minute. */
export const formatUtc = (iso: string) => `${iso.slice(0, 16).replace('T', ' ')} UTC`;

const LONGEST_QUOTE = 60;
const LONGEST_LIST = 20;

/** A user's text inside a message: short, and with no control characters for a terminal to act on. */
export function quote(text: string): string {
  const short = text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text;
  return `"${short.replace(/\p{Cc}/gu, ' ')}"`;
}

export function quoteAll(names: readonly string[]): string {
  const more = names.length > LONGEST_LIST ? ` and ${names.length - LONGEST_LIST} more` : '';
  return names.slice(0, LONGEST_LIST).map(quote).join(', ') + more;
}

/** The first few items, and how many were left out. */
export function listSome(items: readonly string[], most: number, between = ', '): string {
  const more = items.length > most ? ` and ${formatNumber(items.length - most)} more` : '';
  return items.slice(0, most).join(between) + more;
}

export function formatDuration(seconds: number): string {
  if (seconds < 10) return `${seconds.toFixed(1)} s`;
  const rounded = Math.round(seconds);
  if (rounded < 60) return `${rounded} s`;
  if (rounded < 3600) return `${Math.floor(rounded / 60)} min ${rounded % 60} s`;
  return `${Math.floor(rounded / 3600)} h ${Math.floor((rounded % 3600) / 60)} min`;
}

/** A length of time in words, such as "50 hours". */
export function formatSpan(milliseconds: number): string {
  const units = Object.entries({ year: 365.25 * DAY, day: DAY, hour: HOUR, minute: MINUTE });
  const [unit, size] = units.find(([, each]) => milliseconds >= 3 * each) ?? ['second', 1000];
  return formatCount(Number((milliseconds / size).toFixed(1)), unit);
}

export function formatBytes(bytes: number): string {
  const power = Math.min(3, Math.floor(Math.log2(Math.max(1, bytes)) / 10));
  return `${Number((bytes / 1024 ** power).toFixed(1))} ${['bytes', 'kB', 'MB', 'GB'][power]}`;
}

/** A message without its counts, so that "clipped 1 value" equals "clipped 2 values". */
export const gistOf = (text: string) => text.replace(/\b[\d,]+ (\w+?)s?\b/g, '$1');
