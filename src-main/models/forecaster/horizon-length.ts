import { DAY, HOUR, MINUTE, WEEK } from '../../common/time';

export const MAX_HORIZON = 1000;

const YEAR = 365.25 * DAY;
const UNITS: [RegExp, number][] = [
  [/^(s|secs?|seconds?)$/, 1000],
  [/^(min|mins|minutes?)$/, MINUTE],
  [/^(h|hours?)$/, HOUR],
  [/^(d|days?)$/, DAY],
  [/^(w|weeks?)$/, WEEK],
  [/^(mo|months?)$/, YEAR / 12],
  [/^(y|years?)$/, YEAR],
];

/** The milliseconds in a text such as `2d` or `90 minutes`. NaN for any other. */
export function parseDuration(text: string): number {
  const [, count, unit = ''] = /^(\d+(?:\.\d+)?) ?([a-z]+)$/.exec(text.trim().toLowerCase()) ?? [];
  return Number(count) * (UNITS.find(([names]) => names.test(unit))?.[1] ?? NaN) || NaN;
}

/** How many steps of the clock a path covers. Without a horizon it reaches the longest of `steps`. */
export function horizonSteps(settings: {
  horizon?: number | string;
  steps: readonly number[];
  rowSeconds: number;
}): number {
  const { horizon = Math.max(...settings.steps), rowSeconds } = settings;
  return typeof horizon === 'number'
    ? horizon
    : Math.max(1, Math.round(parseDuration(horizon) / 1000 / rowSeconds));
}

/** What people usually plan for, in rows: a day, two weeks of days, a quarter of weeks, a year of months. */
export function naturalHorizon(rowSeconds: number, rows: number): number {
  const step = rowSeconds * 1000;
  const span =
    step < 5 * MINUTE
      ? 60 * step
      : step < DAY
        ? DAY
        : step < WEEK
          ? 2 * WEEK
          : step < 4 * WEEK
            ? YEAR / 4
            : YEAR;
  return Math.max(1, Math.min(Math.max(4, Math.round(span / step) || 12), Math.floor(rows / 4)));
}
