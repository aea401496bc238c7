import { z } from 'zod';
import { isRecord, type RawConfig } from '../../common/key-paths';
import { DETECTOR_DEFAULTS } from '../../models/detector/settings';
import { encodersSetting } from '../../runner/settings/encoder';
import { regionSettings } from '../../runner/settings/region';
import {
  flag,
  whole,
  baseSettings,
  presetSetting,
  setting,
  tableSettings,
} from '../../runner/settings/setting';
import { aggregateSetting } from '../../runner/stream/aggregate';
import { counterSetting } from '../../runner/stream/counter';
import { resetSettings } from '../../runner/stream/resets';
import { MAX_STREAMS, followSetting, idSchema, splitSettings } from '../../runner/stream/series';
import { PRESETS } from './presets';

export const MAX_FIELDS = 200;

const columnName = z.string().min(1);
const detectorType = <Type extends string>(type: Type) =>
  setting(z.literal(type), 'Detector', 'How surprise and values become an anomaly score.');
const history = (rows: number) =>
  whole(100, 100_000, rows, 'History', 'How many of the latest rows say what is usual.');

const triggers = z.strictObject({
  type: detectorType('triggers'),
  pattern: flag(
    true,
    'Unexpected pattern',
    'Alert when the HTM model predicts much worse than it usually does.',
  ),
  extreme: flag(true, 'New extreme', 'Alert on a value outside the range of the history.'),
  rare: flag(true, 'Rare value', 'Alert on a value that is far from nearly all of the history.'),
  volatility: flag(
    true,
    'Changed volatility',
    'Alert when the value moves much more, or much less, than before.',
  ),
  shape: flag(true, 'New shape', 'Alert on a stretch, of 4 to 512 rows, that is unlike any before.'),
  season: flag(
    true,
    'Season',
    'Alert on a value that is unusual for its hour, weekday or time of year, and not on a peak that returns or on steady growth.',
  ),
  silence: flag(true, 'Silence', 'Alert after an unusual gap in time, and when a counter stalls or resets.'),
  combination: flag(
    true,
    'Odd combination',
    'With several columns, alert when they disagree with each other.',
  ),
  allowForNoise: flag(
    true,
    'Allow for noise',
    'Ask more of a new extreme and of an unexpected pattern where chance would bring them about.',
  ),
  history: history(DETECTOR_DEFAULTS.detector.history),
});

const KEYS_OF_FIRST_RELEASE = ['type', 'pattern', 'extreme', 'rare', 'volatility', 'history'];
const LATER_SWITCHES = {
  shape: false,
  season: false,
  silence: false,
  combination: false,
  allowForNoise: false,
};

/** Release 1.0.0 saved each of its keys. Such a config keeps its results, so the switches that it lacks are off. */
function withSwitches(given: RawConfig): RawConfig {
  const isSaved = given.type === 'triggers' && KEYS_OF_FIRST_RELEASE.every((key) => key in given);
  return { type: 'triggers', ...(isSaved && LATER_SWITCHES), ...given };
}

export function withFirstDefaults(config: RawConfig): RawConfig {
  const { detector = {} } = config;
  const isTriggers = isRecord(detector) && (detector.type ?? 'triggers') === 'triggers';
  return isTriggers ? { ...config, detector: { ...LATER_SWITCHES, ...detector } } : config;
}

const likelihood = z.strictObject({
  type: detectorType('likelihood'),
  spatial: flag(
    true,
    'Spatial rule',
    'Also score 1 for a value that leaves the range so far by over 5% of it.',
  ),
  history: history(8640),
});

const detector = z.preprocess(
  (given) => (isRecord(given) ? withSwitches(given) : given),
  z.discriminatedUnion('type', [
    setting(
      triggers,
      'Triggers',
      "The model's surprise, shape, season, gaps and plain statistics, with one alert per episode.",
    ),
    setting(likelihood, 'Anomaly likelihood', "NuPIC's method: how unusual the model's recent surprise is."),
  ]),
);

const { encoders, ...modelSettings } = regionSettings({
  pooler: DETECTOR_DEFAULTS.pooler,
  temporal: DETECTOR_DEFAULTS.memory,
});

/** The keys that do not depend on the data, which a benchmark therefore shares between its files. */
export const methodSettings = {
  preset: presetSetting(PRESETS),
  threshold: setting(
    z.number().gt(0).max(1).default(DETECTOR_DEFAULTS.threshold),
    'Threshold',
    'A row is an alert when its anomaly score is at least this. Lower gives more alerts.',
    { common: true },
  ),
  detector: setting(
    detector.prefault({ type: 'triggers' }),
    'Detector',
    'Decides how anomalous each row is.',
  ),
  ...modelSettings,
};

const warmUp = setting(
  z.int().min(1).max(1_000_000).optional(),
  'Warm-up',
  'How many values are only learned from, and raise no alert. By default the first 15%, up to 750.',
);

const range = z
  .strictObject({
    min: setting(z.number(), 'Lowest', 'The lowest value to expect.'),
    max: setting(z.number(), 'Highest', 'The highest value to expect.'),
  })
  .refine(({ min, max }) => min <= max, { message: 'The highest value is below the lowest.', path: ['max'] });

const stream = z.strictObject({
  field: setting(columnName, 'Column', 'The column that this stream watches.', { widget: 'column' }),
  id: setting(idSchema.optional(), 'Id', 'Its value in the id column, if the table is split.'),
  warmUp,
  counter: counterSetting,
  encoders: encodersSetting,
});

const { preset, threshold, ...furtherMethodSettings } = methodSettings;

export const anomalySchema = z.strictObject({
  ...baseSettings('anomaly'),
  ...tableSettings,
  field: setting(
    z.union([columnName, z.array(columnName).min(1).max(MAX_FIELDS)]).optional(),
    'Column to watch',
    'A name, or a list of names that each get a model of their own. By default, the first column of measurements.',
    { common: true, widget: 'column' },
  ),
  allFields: setting(
    z.boolean().optional(),
    'Watch all columns',
    'Watch every column of measurements, apart and together, unless columns are named.',
    { common: true },
  ),
  follow: followSetting,
  ...splitSettings,
  route: setting(
    z.boolean().optional(),
    'Watch the route',
    'Watch the path that columns of latitude and longitude trace. By default, if nothing else is measured.',
  ),
  labels: setting(
    z.string().min(1).optional(),
    'Labels file',
    "Known anomalies to score the alerts against, as time windows in NAB's JSON format.",
    { widget: 'file' },
  ),
  labelColumn: setting(
    columnName.optional(),
    'Label column',
    'A column that is 1 on known anomalies and 0 elsewhere. It is scored against, and never an input.',
    { widget: 'column' },
  ),
  preset,
  threshold,
  aggregate: aggregateSetting,
  ...resetSettings,
  warmUp,
  counter: counterSetting,
  range: setting(
    range.optional(),
    'Expected range',
    "If known, it sets the encoder's resolution in place of the warm-up. Values may still leave it.",
  ),
  encoders,
  ...furtherMethodSettings,
  streams: setting(
    z.array(stream).max(MAX_STREAMS).optional(),
    'Streams',
    'With several streams, the warm-up, counter and encoders of each. Those set for all streams win.',
  ),
});

export type AnomalyConfig = z.output<typeof anomalySchema>;
