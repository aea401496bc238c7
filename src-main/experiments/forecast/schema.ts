import { z } from 'zod';
import { assertInput } from '../../common/errors';
import { isRecord } from '../../common/key-paths';
import { withDefaults } from '../../common/options';
import { MAX_SEASON } from '../../models/cycles';
import type { RowAhead } from '../../models/forecaster/future';
import {
  DEFAULT_STEPS,
  FORECAST_DEFAULTS,
  type ForecastSettings,
  MAX_STEPS,
} from '../../models/forecaster/settings';
import { MAX_WARM_UP } from '../../models/warm-up';
import type { Preset } from '../../runner/kind';
import { encodersSetting } from '../../runner/settings/encoder';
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
import { counterSetting } from '../../runner/stream/counter';
import { resetSettings } from '../../runner/stream/resets';
import { MAX_STREAMS, followSetting, idSchema, splitSettings } from '../../runner/stream/series';
import { columnList, futureSettings, horizonSetting, oneOrMore } from './future-settings';

const MAX_HORIZONS = 48;
const MAX_SEASONS = 4;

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

const RATES = FORECAST_DEFAULTS.classifier;

const classifierType = <Type extends string>(type: Type) =>
  setting(z.literal(type), 'Classifier', "How the model's activity becomes a forecast.");

const classifiers = z.discriminatedUnion('type', [
  setting(
    z.strictObject({
      type: classifierType('soft'),
      encoderRate: fraction(
        RATES.encoderRate,
        'Rate for input bits',
        "How fast it learns from the encoders' bits.",
      ),
      columnRate: fraction(
        RATES.columnRate,
        'Rate for columns',
        "How fast it learns from the pooler's active columns.",
      ),
      cellRate: fraction(
        RATES.cellRate,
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

/** The keys that are chosen from a series' warm-up, beside `encoders`. */
const seriesSettings = {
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
  counter: counterSetting,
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
};

const seriesSchema = z.strictObject({
  id: setting(idSchema, 'Id', "The series' value in the id column."),
  ...seriesSettings,
  encoders: encodersSetting,
});

export const forecastSchema = z.strictObject({
  ...baseSettings('forecast'),
  ...tableSettings,
  field: setting(
    z.string().min(1).optional(),
    'Column to forecast',
    'Numbers or categories. By default, the first column of measurements.',
    { common: true, widget: 'column' },
  ),
  horizon: horizonSetting,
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
      .default(DEFAULT_STEPS),
    'Rows ahead',
    'The horizons that HTM learns, and that the results record and score, such as [1, 5].',
    { common: true },
  ),
  inputs: setting(
    columnList.default([]),
    'Extra inputs',
    'Other columns that may help to forecast it. Rows after the last value may give their future.',
    { common: true, widget: 'column' },
  ),
  ...futureSettings,
  follow: followSetting,
  ...splitSettings,
  preset: presetSetting(presets),
  aggregate: aggregateSetting,
  ...resetSettings,
  categorical: setting(
    z.boolean().optional(),
    'As categories',
    'Whether the values are names rather than amounts. By default, if they are text.',
  ),
  warmUp: setting(
    z.int().min(1).max(MAX_WARM_UP).optional(),
    'Warm-up',
    'How many of the first rows the settings are chosen from. By default the first 15%, up to 750.',
  ),
  ...seriesSettings,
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
  ...regionSettings({ pooler: FORECAST_DEFAULTS.pooler, temporal: FORECAST_DEFAULTS.memory }),
  metrics: metricsSetting,
  streams: setting(
    z.array(seriesSchema).max(MAX_STREAMS).optional(),
    'Series',
    'Of a split table, the settings of each series. Those set for all series win.',
  ),
});

export type ForecastConfig = z.output<typeof forecastSchema>;

export const SERIES_KEYS = [
  'scoreFrom',
  'rowSeconds',
  'seasons',
  'counter',
  'usualRange',
  'encoders',
] as const;

/** The config of one series, with every automatic choice filled in. `id` is absent unless the table is split. */
export type PlannedConfig = RunningConfig & ForecastSettings & { id?: string };

/** A run adds the rows after each series' last value, by id. They are no key of the config. */
export type RunningConfig = ForecastConfig & { rowsAhead?: [string, RowAhead[]][] };

/** The series of a planned config: one, unless the table is split. Refuses a config that an edit has broken. */
export function seriesOf({ streams, ...shared }: ForecastConfig): PlannedConfig[] {
  const assertKept = (key: string, value: unknown) =>
    assertInput(value !== undefined, `The run's config.yaml has lost its key "${key}".`);
  if (shared.splitBy) assertKept('streams', streams?.[0]);
  const own = shared.splitBy && streams ? streams.map((each) => ({ ...each, id: String(each.id) })) : [{}];
  return own.map((stream) => {
    const config = withDefaults(stream, shared) as PlannedConfig;
    for (const key of ['field', 'categorical', ...SERIES_KEYS] as const)
      if (key !== 'counter' && (key !== 'usualRange' || !config.categorical)) assertKept(key, config[key]);
    return config.splitBy
      ? {
          ...config,
          ids: undefined,
          rowsAhead: config.rowsAhead?.filter(([id]) => id === config.id),
          streams: [stream as z.output<typeof seriesSchema>],
        }
      : config;
  });
}
