import { DAY } from '../../common/time';
import { AdaptiveScalarEncoder } from './adaptive-scalar-encoder';
import { CategoryEncoder } from './category-encoder';
import {
  BITS,
  FLAG,
  MAX_CATEGORIES,
  NAME,
  NUMBER,
  POSITIVE,
  USUAL_BITS,
  field,
  list,
  n,
  w,
  whole,
} from './common-keys';
import { DateEncoder } from './date-encoder';
import { DeltaEncoder } from './delta-encoder';
import { type Keys, type Rule, type Settings, describe, key, optional, required } from './description';
import { ChangeEncoder, HashedCategoryEncoder, HashedScalarEncoder } from './hashed-encoders';
import { LogEncoder } from './log-encoder';
import { RandomDistributedScalarEncoder } from './random-distributed-scalar-encoder';
import { ScalarEncoder } from './scalar-encoder';
import { POINT_ENCODERS } from './table-of-points';
import { TEXT_ENCODERS } from './table-of-texts';

// The library exports every name below. The table is the default export, which `export *` leaves out.
export { AdaptiveScalarEncoder, CategoryEncoder, ChangeEncoder, DateEncoder, DeltaEncoder, LogEncoder };
export { HashedCategoryEncoder, HashedScalarEncoder, RandomDistributedScalarEncoder, ScalarEncoder };
export { CoordinateEncoder, GeospatialEncoder } from './coordinate-encoders';
export { GridCellEncoder } from './grid-cell-encoder';
export { PassThroughEncoder } from './pass-through-encoder';
export { HashedWordsEncoder, SimHashEncoder } from './text-encoders';
export type { CoordinateEncoderOptions, GeospatialEncoderOptions } from './coordinate-encoders';
export type { GridCellEncoderOptions } from './grid-cell-encoder';
export type { PassThroughEncoderOptions } from './pass-through-encoder';
export type { HashedWordsEncoderOptions, SimHashEncoderOptions } from './text-encoders';
export type { AdaptiveScalarEncoderOptions } from './adaptive-scalar-encoder';
export type { CategoryEncoderOptions } from './category-encoder';
export type { DateEncoderOptions } from './date-encoder';
export type {
  ChangeEncoderOptions,
  HashedCategoryEncoderOptions,
  HashedScalarEncoderOptions,
} from './hashed-encoders';
export type { LogEncoderOptions } from './log-encoder';
export type { RandomDistributedScalarEncoderOptions } from './random-distributed-scalar-encoder';
export type { ScalarEncoderOptions } from './scalar-encoder';

const DAYS = ['mon', 'tue', 'wed', 'thu', 'fri', 'sat', 'sun'];
const MONDAY = Date.UTC(2024, 0, 1);
const WIDE_RUN = { w: 41, n: 200 };
const AFTER_BOTH_ENDS = 'Shown as it is once it has seen both ends of the range.';

const resolution = key(
  POSITIVE,
  1,
  'Resolution',
  "Values this far apart differ by one bit. In the data's units.",
);

const range = (low: number, high: number, unit: string) => ({
  field,
  minval: key(NUMBER, low, 'Lowest value', 'The bottom of the range.'),
  maxval: key(NUMBER, high, 'Highest value', 'The top of the range.'),
  w,
  n: optional(BITS, 'Bits', `Bits in all: ${USUAL_BITS}, unless a radius or resolution is set.`),
  radius: optional(POSITIVE, 'Radius', `Values this far apart share no bits. In ${unit}.`),
  resolution: optional(POSITIVE, 'Resolution', `Values this far apart differ by one bit. In ${unit}.`),
});

const widening = {
  field,
  w,
  n,
  minval: optional(
    NUMBER,
    'First lowest value',
    'The bottom of the range to start with. By default, the first number.',
  ),
  maxval: optional(
    NUMBER,
    'First highest value',
    'The top of the range to start with. By default, one above the bottom.',
  ),
};

/** A config may ask for fewer than 21 active bits. */
const forced = (settings: object) => ({ ...settings, forced: true });

const sized = (settings: { n?: number; radius?: number; resolution?: number }) =>
  forced((settings.n ?? settings.radius ?? settings.resolution) ? settings : { ...settings, n: USUAL_BITS });

const datePart = <Of extends Keys>(title: string, help: string, keys: Of) =>
  optional<Settings<Of> & { w: number }>({ type: 'group', keys: { w, ...keys } }, title, help);

const cycle = (title: string, help: string, radius: number, unit: string) =>
  datePart(title, help, {
    radius: key(POSITIVE, radius, 'Radius', `Times this many ${unit} apart share no bits.`),
  });

const spread = (part?: { w: number; radius: number }) => part && [part.w, part.radius];

const HOLIDAY: Rule = {
  type: 'text',
  pattern: /^(\d{4}-)?\d\d-\d\d$/,
  hint: 'Write a holiday like 12-25, or 2024-03-31.',
};

/**
 * Every encoder, by its `type` in configs and saved states. The config schema, the form, the workbench, the
 * inspector and `MultiEncoder.restore` all follow from this.
 */
export default {
  hashed: describe({
    title: 'Number',
    help: 'Any number, with no range to choose.',
    Class: HashedScalarEncoder,
    input: 'number',
    keys: { field, resolution, w, n },
    seeded: true,
    playground: { ends: ({ resolution }) => [0, 100 * resolution] },
  }),
  change: describe({
    title: 'Change',
    help: 'The change since the last value, with large jumps compressed.',
    Class: ChangeEncoder,
    input: 'change',
    keys: {
      field,
      scale: key(
        POSITIVE,
        1,
        'Usual change',
        "Changes beyond this size are compressed. In the data's units.",
      ),
      resolution: key(
        POSITIVE,
        0.1,
        'Resolution',
        'For small changes, the share of the usual one that moves one bit.',
      ),
      w,
      n,
    },
    seeded: true,
    playground: { ends: ({ scale }) => [-10 * scale, 10 * scale] },
  }),
  date: describe({
    title: 'Date and time',
    help: "Where the row's time lies in the day, the week or the year.",
    Class: DateEncoder,
    input: 'time',
    keys: {
      field: key(
        NAME,
        'timestamp',
        'Name',
        "What these bits are called. They always encode the row's time column.",
      ),
      timeOfDay: cycle('Time of day', 'Where the row lies in its day.', 4, 'hours'),
      dayOfWeek: cycle('Time of week', 'Where the row lies in its week.', 1, 'days'),
      weekend: datePart('Weekend', 'Whether it is between Friday evening and the end of Sunday.', {}),
      season: cycle('Time of year', 'Where the row lies in its year.', 91.5, 'days'),
      customDays: datePart('Chosen days', 'Whether it is one of the chosen days of the week.', {
        days: key(list({ type: 'choice', values: DAYS }, 7), ['mon'], 'Days', 'The days that count.'),
      }),
      holiday: datePart('Holiday', 'Whether it is a holiday, fading in and out over a day.', {
        dates: key(
          list(HOLIDAY, 1000),
          ['12-25'],
          'Dates',
          'Such as 12-25 for every year, or 2024-03-31 for one.',
        ),
      }),
    },
    options: ({ season, dayOfWeek, timeOfDay, weekend, customDays, holiday }) => ({
      season: spread(season),
      dayOfWeek: spread(dayOfWeek),
      timeOfDay: spread(timeOfDay),
      weekend: weekend?.w,
      customDays: customDays && [customDays.w, customDays.days],
      holiday: holiday?.w,
      holidays: holiday?.dates.map((date) => date.split('-').map(Number)),
    }),
    playground: {
      start: { timeOfDay: { radius: 6 }, dayOfWeek: { radius: 2 }, weekend: {} },
      ends: ({ season, holiday }) => [MONDAY, MONDAY + (season || holiday ? 366 : 7) * DAY],
    },
  }),
  hashedCategory: describe({
    title: 'Category',
    help: 'Any text, with no list of categories needed.',
    Class: HashedCategoryEncoder,
    input: 'category',
    keys: { field, w, n },
    seeded: true,
    playground: {},
  }),
  category: describe({
    title: 'Listed category',
    help: 'One of a list of categories; all others share one code.',
    Class: CategoryEncoder,
    input: 'category',
    keys: {
      field,
      categoryList: required<(string | number)[]>(
        list({ type: 'category' }, MAX_CATEGORIES),
        'Categories',
        'Each gets bits of its own. Case matters.',
      ),
      w,
    },
    options: forced,
    playground: {
      start: { categoryList: ['cat', 'dog', 'horse', 'mouse', 'owl'] },
      listed: ({ categoryList }) => categoryList,
    },
    clipWarning: (values) => `The encoder's categoryList lacked ${values}; all such values share one code.`,
  }),
  scalar: describe({
    title: 'Number in a range',
    help: 'A run of bits that slides along a known range.',
    Class: ScalarEncoder,
    input: 'number',
    keys: {
      ...range(0, 100, "the data's units"),
      periodic: key(
        FLAG,
        false,
        'Wraps around',
        'The ends of the range meet, as with angles. The top is left out.',
      ),
      clipInput: key(
        FLAG,
        true,
        'Clip to the range',
        'When off, or when it wraps around, a value outside ends the run.',
      ),
    },
    options: sized,
    playground: { start: WIDE_RUN, ends: ({ minval, maxval }) => [minval, maxval] },
  }),
  rdse: describe({
    title: 'Random distributed number',
    help: "NuPIC's encoder for numbers of unknown range.",
    Class: RandomDistributedScalarEncoder,
    input: 'number',
    keys: {
      field,
      resolution,
      w,
      n,
      offset: optional(NUMBER, 'Middle value', 'The centre of the range. By default, the first value.'),
      maxBuckets: key(
        whole(2, 10_000),
        1000,
        'Buckets',
        'The range is this many resolutions wide. Values beyond are clipped.',
      ),
    },
    seeded: true,
    playground: {
      ends: ({ resolution, offset = 50 * resolution }) => [
        offset - 50 * resolution,
        offset + 50 * resolution,
      ],
      history: (from, to) => [(from + to) / 2],
      note: 'Without a middle value, it is centred on the range.',
    },
  }),
  log: describe({
    title: 'Logarithm',
    help: 'A positive amount, where ratios matter more than differences.',
    Class: LogEncoder,
    input: 'number',
    keys: range(1e-7, 10_000, 'powers of ten'),
    options: sized,
    playground: {
      start: { minval: 1, maxval: 10_000, ...WIDE_RUN },
      ends: ({ minval, maxval }) => [minval, maxval],
      logarithmic: true,
    },
  }),
  adaptive: describe({
    title: 'Number in a widening range',
    help: 'The range grows to hold every value so far.',
    Class: AdaptiveScalarEncoder,
    input: 'number',
    keys: widening,
    options: forced,
    playground: {
      start: WIDE_RUN,
      ends: ({ minval = 0, maxval = 100 }) => [minval, maxval],
      history: (from, to) => [from, to],
      note: AFTER_BOTH_ENDS,
    },
  }),
  delta: describe({
    title: 'Difference in a widening range',
    help: "NuPIC's encoder for the change since the last value.",
    Class: DeltaEncoder,
    input: 'change',
    keys: widening,
    options: forced,
    playground: {
      start: WIDE_RUN,
      ends: ({ minval = -10, maxval = 10 }) => [minval, maxval],
      history: (from, to) => [0, from, from + to],
      note: AFTER_BOTH_ENDS,
    },
  }),
  ...TEXT_ENCODERS,
  ...POINT_ENCODERS,
};
