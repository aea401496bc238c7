import { z } from 'zod';
import { assertInput } from '../../common/errors';
import { isRecord } from '../../common/key-paths';
import type { Preset } from '../../runner/kind';
import { metricsSetting } from '../../runner/settings/metric';
import { regionSettings } from '../../runner/settings/region';
import {
  flag,
  fraction,
  allDiffer,
  baseSettings,
  presetSetting,
  setting,
  tableSettings,
} from '../../runner/settings/setting';
import { aggregateSetting } from '../../runner/stream/aggregate';

export const MAX_SEASON = 10_080;
export const MAX_STEPS = 10_000;
const MAX_HORIZONS = 48;
const MAX_SEASONS = 4;
const MAX_INPUTS = 50;
/** A larger budget was no more accurate, and makes each checkpoint larger. */
const SEGMENT_BUDGET = 20_000;

export const presets: Record<string, Preset> = {
  nupic: {
    title: "NuPIC's quick start",
    description:
      'The classic method: the value, time of day and weekend in; the likeliest bucket out; no baselines blended in.',
    config: {
      classifier: { type: 'sdr' },
      blend: false,
      pooler: { columnDimensions: [2048], boostStrength: 3 },
      memory: { type: 'temporal', initialPermanence: 0.21, predictedSegmentDecrement: 0 },
    },
  },
};

const classifierType = <Type extends string>(type: Type) =>
  setting(z.literal(type), 'Classifier', "How the model's activity becomes a forecast.");

const classifiers = z.discriminatedUnion('type', [
  setting(
    z.strictObject({
      type: classifierType('soft'),
      encoderRate: fraction(0.017, 'Rate for input bits', "How fast it learns from the encoders' bits."),
      columnRate: fraction(0.025, 'Rate for columns', "How fast it learns from the pooler's active columns."),
      cellRate: fraction(
        0.02,
        'Rate for cells',
        "How fast it learns from the memory's correctly predicted cells.",
      ),
    }),
    'Soft classifier',
    'Learns the level and the change of a number, and answers with their medians.',
  ),
  setting(
    z.strictObject({
      type: classifierType('sdr'),
      alpha: fraction(0.1, 'Learning rate', "How fast it learns from the memory's active cells."),
    }),
    "NuPIC's SDR classifier",
    "Answers with the likeliest bucket of the column's encoder.",
  ),
]);

const oneOrMore = (given: unknown) =>
  typeof given === 'number' || typeof given === 'string' ? [given] : given;

export const forecastSchema = z.strictObject({
  ...baseSettings('forecast'),
  ...tableSettings,
  field: setting(
    z.string().min(1).optional(),
    'Column to forecast',
    'Numbers or categories. By default, the first column of measurements.',
    { common: true, widget: 'column' },
  ),
  steps: setting(
    z
      .preprocess(
        oneOrMore,
        z
          .array(z.int().min(1).max(MAX_STEPS))
          .min(1)
          .max(MAX_HORIZONS)
          .refine(allDiffer, 'List each horizon once.'),
      )
      .default([1, 5]),
    'Rows ahead',
    'The horizons: how many rows ahead to forecast, such as [1, 5].',
    { common: true },
  ),
  inputs: setting(
    z.preprocess(oneOrMore, z.array(z.string().min(1)).max(MAX_INPUTS)).default([]),
    'Extra inputs',
    'Other columns that may help to forecast it. Only their values up to the present row are used.',
    { common: true, widget: 'column' },
  ),
  preset: presetSetting(presets),
  aggregate: aggregateSetting,
  categorical: setting(
    z.boolean().optional(),
    'As categories',
    'Whether the values are names rather than amounts. By default, if they are text.',
  ),
  scoreFrom: setting(
    z.int().min(0).optional(),
    'Score from row',
    'Errors are measured from this row on. By default, from the end of the warm-up.',
  ),
  rowSeconds: setting(
    z.number().min(0).max(1e11).optional(),
    'Seconds between rows',
    'The usual time from one row to the next. With 0, the baselines count rows instead of time.',
  ),
  seasons: setting(
    z
      .array(z.int().min(2).max(MAX_SEASON))
      .max(MAX_SEASONS)
      .refine(allDiffer, 'List each season once.')
      .optional(),
    'Seasons',
    'The lengths in rows of the cycles that the baselines use, such as [24, 168] for hourly data.',
  ),
  usualRange: setting(
    z
      .strictObject({
        low: setting(z.number(), 'Low', "The bottom of the range, in the data's units."),
        high: setting(z.number(), 'High', 'The top of the range.'),
      })
      .refine(({ low, high }) => low < high, 'low must be below high.')
      .optional(),
    'Usual range',
    'Where most values lie at first. Forecasts may leave it; only a value that jumps ten widths beyond it is clipped.',
  ),
  blend: flag(
    true,
    'Blend with baselines',
    "The final forecast weighs HTM's against simple baselines, by their recent errors.",
  ),
  classifier: setting(
    z
      .preprocess((given) => (isRecord(given) ? { type: 'soft', ...given } : given), classifiers)
      .prefault({ type: 'soft' }),
    'Classifier',
    "Turns the model's activity into forecasts.",
  ),
  // Gentler boosting, quicker connections and some punishment let the memory learn sequences that have no resets.
  // Twice the columns were no more accurate.
  ...regionSettings({
    pooler: { columnDimensions: [1024], boostStrength: 1 },
    temporal: { initialPermanence: 0.31, predictedSegmentDecrement: 0.05, maxSegments: SEGMENT_BUDGET },
  }),
  metrics: metricsSetting,
});

export type ForecastConfig = z.output<typeof forecastSchema>;

const AUTOMATIC_KEYS = ['field', 'categorical', 'scoreFrom', 'rowSeconds', 'seasons', 'encoders'] as const;

/** The config that the plan gives, with every automatic choice filled in. */
export type PlannedConfig = ForecastConfig & Required<Pick<ForecastConfig, (typeof AUTOMATIC_KEYS)[number]>>;

/** A run's config has been planned, unless someone has edited it since. */
export function assertPlanned(config: ForecastConfig): asserts config is PlannedConfig {
  for (const key of config.categorical ? AUTOMATIC_KEYS : [...AUTOMATIC_KEYS, 'usualRange' as const]) {
    assertInput(config[key] !== undefined, `The run's config.yaml has lost its key "${key}".`);
  }
}
