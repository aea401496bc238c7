import { z } from 'zod';
import { MAX_HORIZON, parseDuration } from '../../models/forecaster/horizon-length';
import { DEFAULT_LEVEL } from '../../models/forecaster/settings';
import { setting } from '../../runner/settings/setting';

const MAX_INPUTS = 50;

export const oneOrMore = (given: unknown) =>
  typeof given === 'number' || typeof given === 'string' ? [given] : given;

export const columnList = z.preprocess(oneOrMore, z.array(z.string().min(1)).max(MAX_INPUTS));

export const isDate = (text: string) => z.iso.date().safeParse(text).success;

const HORIZON_FORMS = `Give a number of rows from 1 to ${MAX_HORIZON}, a duration such as 90min, 12h, 2d, 4w, 6mo or 1y, or auto.`;

const horizonSchema = z.preprocess(
  (given) => (typeof given === 'string' && /^\d+$/.test(given) ? Number(given) : given),
  z
    .union([z.number(), z.string()], HORIZON_FORMS)
    .refine(
      (given) =>
        typeof given === 'number'
          ? Number.isInteger(given) && given >= 1 && given <= MAX_HORIZON
          : given === 'auto' || parseDuration(given) > 0,
      HORIZON_FORMS,
    ),
);

const holidaySchema = z.strictObject({
  name: setting(z.string(), 'Name', 'What the days are called.'),
  dates: setting(
    z.array(z.string().refine(isDate, 'Write a date as 2025-12-24.')),
    'Dates',
    'Such as 2025-12-24.',
  ),
  public: setting(
    z.boolean().optional(),
    'Public',
    'Until it has come once, it is taken to be like the other public ones.',
  ),
});

export const horizonSetting = setting(
  horizonSchema.optional(),
  'Forecast horizon',
  'How far the future goes: a number of rows, a duration such as 2d, or auto for a usual span. By default, the longest of steps.',
  { common: true },
);

/** The other config keys of the forecast beyond the last row. */
export const futureSettings = {
  known: setting(
    columnList.optional(),
    'Known in advance',
    'Inputs whose value is known before its row comes, such as a price. By default, those that go on after the last value.',
    { widget: 'column' },
  ),
  holidays: setting(
    z.preprocess(oneOrMore, z.array(z.string().min(1)).max(10_000)).optional(),
    'Holidays',
    'Countries or regions whose public holidays count, such as US or DE-BY, and dates of your own, such as 2025-12-24.',
  ),
  level: setting(
    z
      .preprocess(
        (given) => (typeof given === 'number' && given >= 50 && given <= 99 ? given / 100 : given),
        z.number().min(0.5).max(0.99),
      )
      .default(DEFAULT_LEVEL),
    'Interval level',
    'The share of values that the interval should hold, such as 0.95.',
  ),
  mean: setting(
    z.boolean().optional(),
    'Mean and total',
    'Gives the mean beside the forecast, which is a median, and its total over the horizon. By default, if the warm-up is mostly 0.',
  ),
  calendar: setting(
    z.boolean().optional(),
    'Learn the calendar',
    'Whether the baselines skip the times that the data never has, and daily data learns the dates that stand out each year. By default, as blend.',
  ),
  holidayDates: setting(
    z.array(holidaySchema).max(500).optional(),
    'Holiday dates',
    'Groups of dates, each with an effect of its own. If holidays is set, they are made from it.',
  ),
};
