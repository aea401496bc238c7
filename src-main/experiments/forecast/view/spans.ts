import { formatCount } from '../../../common/format';
import { parseDuration } from '../../../models/forecaster/horizon-length';
import type { PlannedConfig } from '../schema';

const DAY = 86_400;
const UNITS = Object.entries({ week: 7 * DAY, day: DAY, hour: 3600, minute: 60, second: 1 });
const LONG_UNITS = Object.entries({ year: 365.25 * DAY, month: 30.44 * DAY });

/** The unit in which to say a span of rows, and how many rows make one: the longest that the rows fill evenly. */
export function spanUnit(rows: number, rowSeconds = 0): { name: string; rows: number } {
  const isWhole = (count: number, leeway = 1e-9) =>
    count > 0.5 && Math.abs(count / Math.round(count) - 1) <= leeway;
  const long = LONG_UNITS.find(([, seconds]) => isWhole(rowSeconds / seconds, 0.03));
  if (long) return { name: long[0], rows: 1 / Math.round(rowSeconds / long[1]) };
  // Days stay days, and hours stay hours, since rows may skip the weekend or the night.
  const unit = UNITS.find(([, seconds]) => isWhole((seconds > 3600 ? 1 : rows) * (rowSeconds / seconds)));
  return unit ? { name: unit[0], rows: unit[1] / rowSeconds } : { name: 'row', rows: 1 };
}

/** Such as "2 hours" or "2 hours 30 minutes", or "24 rows" where there is no clock. */
export function spanText(rows: number, rowSeconds = 0): string {
  const unit = spanUnit(rows, rowSeconds);
  const count = Math.round(rows / unit.rows);
  const larger = { second: 'minute', minute: 'hour' }[unit.name];
  if (!larger || count < 120) return formatCount(count, unit.name);
  return `${formatCount(Math.floor(count / 60), larger)} ${formatCount(count % 60, unit.name)}`;
}

/** How far a future of so many rows goes: in the user's own unit, if the horizon is a duration that the rows fill. */
export function futureSpanText(rows: number, { horizon, rowSeconds }: PlannedConfig): string {
  const seconds = parseDuration(String(horizon)) / 1000;
  const count = parseFloat(String(horizon));
  const isNear = (a: number, b: number) => Math.abs(a / b - 1) < 0.04;
  const unit = [...LONG_UNITS, ...UNITS].find(([, each]) => isNear(count * each, seconds));
  const fills = isNear(Math.round(seconds / rowSeconds) * rowSeconds, seconds);
  return unit && fills ? formatCount(count, unit[0]) : spanText(rows, rowSeconds);
}
