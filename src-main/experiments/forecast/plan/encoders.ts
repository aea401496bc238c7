import { quantile, robustSpan, tidy } from '../../../common/statistics';
import { DAY, MINUTE, HOUR, WEEK } from '../../../common/time';
import { completeEncoder, type EncoderConfig } from '../../../runner/settings/encoder';

const BUCKETS_IN_RANGE = 100;
const TAIL = 0.01;
/** In a short warm-up a wild value is itself a percentile, so the range ends this many middle spans from the middle. */
const MOST_MIDDLE_SPANS = 5;

/** From the 1st to the 99th percentile, widened to round numbers. It always has a width. */
export function usualRange(values: Float64Array): { low: number; high: number } {
  const at = (share: number) => quantile(values, share) || 0;
  const reach = MOST_MIDDLE_SPANS * (at(0.8) - at(0.2)) || Infinity;
  const low = Math.max(at(TAIL), at(0.2) - reach, -1e140);
  const span = Math.min(at(1 - TAIL), at(0.8) + reach, 1e140) - low;
  const width = span > 1e-290 ? span : robustSpan(values, TAIL);
  const unit = Number(`1e${Number(width.toExponential().split('e')[1]) - 2}`);
  const rounded = (value: number) => Number((Math.round(value / unit) * unit).toPrecision(15));
  const range = { low: rounded(low), high: rounded(low + width) };
  return range.low < range.high ? range : { low, high: low + width };
}

function resolutionOf(values: Float64Array): number {
  const { low, high } = usualRange(values);
  return tidy((high - low) / BUCKETS_IN_RANGE);
}

export function levelEncoder(
  field: string,
  values: Float64Array,
  type: 'hashed' | 'rdse' = 'hashed',
): EncoderConfig {
  return completeEncoder({ type, field, resolution: resolutionOf(values) });
}

export function changeEncoder(field: string, values: Float64Array): EncoderConfig {
  const present = values.filter(Number.isFinite);
  const changes = present.slice(1).map((value, before) => Math.abs(value - present[before]));
  const usual = quantile(
    changes.filter((change) => change > 0),
    0.5,
  );
  const resolution = resolutionOf(values);
  const scale = usual > 0 ? Math.min(usual, resolution * BUCKETS_IN_RANGE) : resolution;
  return completeEncoder({ type: 'change', field, scale: tidy(scale) });
}

/** The parts of the calendar that can matter to rows this far apart. */
export function calendarEncoder(field: string, step: number): EncoderConfig | undefined {
  const date = (parts: object) => completeEncoder({ type: 'date', field, ...parts });
  if (step === 0 || step > 200 * DAY) return undefined;
  const season = { radius: tidy(Math.max(30.5, step / DAY)) };
  if (step >= WEEK) return date({ season });
  if (step >= DAY) return date({ season, dayOfWeek: { radius: 1 }, weekend: {} });
  const timeOfDay = { radius: tidy(Math.max(1, step / HOUR)) };
  if (step < MINUTE) return date({ timeOfDay });
  // The week takes most of the input bits, and so of the saved model. Dense rows make long runs, so they get fewer.
  const weekRadius = step < 30 * MINUTE ? 2 * HOUR : 2 * step;
  return date({ timeOfDay, dayOfWeek: { radius: tidy(weekRadius / DAY) }, weekend: {} });
}

/** That of NuPIC's quick start. */
export function classicCalendarEncoder(field: string, step: number): EncoderConfig | undefined {
  if (step === 0 || step >= DAY) return calendarEncoder(field, step);
  return completeEncoder({ type: 'date', field, timeOfDay: { radius: 1 }, weekend: {} });
}
