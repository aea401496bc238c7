import { quantile, robustSpan } from '../../common/statistics';
import { DAY, MINUTE, HOUR, WEEK } from '../../common/time';
import { incrementsOf, isCounter } from '../counter';
import { asNumbers, calendarSeasons, findCycle } from '../cycles';
import { completeEncoder, type EncoderConfig, encodedColumns } from '../region/encoders';
import type { Value } from '../stream';
import { tidy, typicalStep } from '../warm-up';
import type { SeriesSettings } from './settings';

const BUCKETS_IN_RANGE = 100;
const TAIL = 0.01;
/** In a short warm-up a wild value is itself a percentile, so the range ends this many middle spans from the middle. */
const MOST_MIDDLE_SPANS = 5;

/** The first rows of a series. */
export interface WarmUp {
  /** Absent without timestamps. */
  time?: { name: string; values: ArrayLike<number> };
  /** The column to forecast, then any extra inputs. */
  columns: { name: string; isText: boolean; values: ArrayLike<Value> }[];
}

/**
 * Fills in the settings that are not given. An extra input that no given encoder reads gets one. `classic` asks for
 * the encoders of NuPIC's quick start.
 */
export function chooseSettings(
  given: Partial<SeriesSettings> & { categorical: boolean; classic?: boolean },
  { time, columns: [target, ...inputs] }: WarmUp,
): SeriesSettings {
  const { categorical, classic } = given;
  const readings = asNumbers(target.values);
  // Given encoders were made for the readings. Every saved config has them, so one of format 1 stays as it was.
  const counter = !categorical && (given.counter ?? (!classic && !given.encoders && isCounter(readings)));
  const values = counter ? incrementsOf(readings) : readings;
  const rowSeconds = given.rowSeconds ?? typicalStep(time?.values ?? []) / 1000;
  const step = rowSeconds * 1000;
  const encoderFor = ({ name, isText, values }: typeof target) =>
    isText
      ? completeEncoder({ type: 'hashedCategory', field: name })
      : completeEncoder({
          type: classic ? 'rdse' : 'hashed',
          field: name,
          resolution: resolutionOf(asNumbers(values)),
        });
  const encoders =
    given.encoders ??
    [
      encoderFor({ ...target, isText: categorical, values: counter ? values : target.values }),
      !categorical && !classic && changeEncoder(target.name, values),
      time && (classic ? classicCalendarEncoder : calendarEncoder)(time.name, step),
    ].filter((encoder) => typeof encoder === 'object');
  const unread = inputs.filter(({ name }) => !encodedColumns(encoders).includes(name));
  return {
    scoreFrom: given.scoreFrom ?? values.length,
    rowSeconds,
    seasons: given.seasons ?? chooseSeasons(values, categorical, step),
    usualRange: categorical ? undefined : (given.usualRange ?? usualRange(readings)),
    counter: categorical ? undefined : counter,
    encoders: [...encoders, ...unread.map(encoderFor)],
  };
}

function chooseSeasons(values: Float64Array, categorical: boolean, step: number): number[] {
  const seasons = calendarSeasons(step);
  const cycle = findCycle(values, categorical, seasons);
  return cycle ? [...seasons, cycle] : seasons;
}

/** From the 1st to the 99th percentile, widened to round numbers. It always has a width. */
function usualRange(values: Float64Array): { low: number; high: number } {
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

function changeEncoder(field: string, values: Float64Array): EncoderConfig {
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
function calendarEncoder(field: string, step: number): EncoderConfig | undefined {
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
function classicCalendarEncoder(field: string, step: number): EncoderConfig | undefined {
  if (step === 0 || step >= DAY) return calendarEncoder(field, step);
  return completeEncoder({ type: 'date', field, timeOfDay: { radius: 1 }, weekend: {} });
}
