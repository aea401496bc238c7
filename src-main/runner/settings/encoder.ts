import { z } from 'zod';
import { LIMITS } from '../../data/limits';
import { buildEncoder } from '../../models/region/encoders';
import { setting, acceptedBy, flag, positive, whole } from './setting';

const MAX_BITS = 100_000;
const MAX_ENCODERS = 100;
const DAYS = ['mon', 'tue', 'wed', 'thu', 'fri', 'sat', 'sun'] as const;

const field = setting(z.string().min(1), 'Column', 'The column of the data to encode.', { widget: 'column' });
const w = whole(
  1,
  501,
  21,
  'Active bits',
  'How many bits a value turns on. More give it more weight in the model.',
);
const n = whole(2, MAX_BITS, 400, 'Bits', 'How many bits there are in all.');
const resolution = positive(1, 'Resolution', "Values this far apart differ by one bit. In the data's units.");
const bound = (title: string, help: string) => setting(z.number().optional(), title, help);

const range = (low: number, high: number) => ({
  minval: setting(z.number().default(low), 'Lowest value', 'The bottom of the range.'),
  maxval: setting(z.number().default(high), 'Highest value', 'The top of the range.'),
});

const spacing = (unit: string) => ({
  n: setting(
    z.int().min(2).max(MAX_BITS).optional(),
    'Bits',
    'Bits in all: 400, unless a radius or resolution is set.',
  ),
  radius: setting(
    z.number().positive().optional(),
    'Radius',
    `Values this far apart share no bits. In ${unit}.`,
  ),
  resolution: setting(
    z.number().positive().optional(),
    'Resolution',
    `Values this far apart differ by one bit. In ${unit}.`,
  ),
});

const widening = {
  field,
  w,
  n,
  minval: bound('First lowest value', 'The bottom of the range to start with. By default, the first number.'),
  maxval: bound(
    'First highest value',
    'The top of the range to start with. By default, one above the bottom.',
  ),
};

function encoder<Type extends string, Shape extends z.ZodRawShape>(
  type: Type,
  title: string,
  help: string,
  shape: Shape,
) {
  const choice = setting(z.literal(type), 'Encoder', 'How the column becomes bits.');
  return setting(z.strictObject({ type: choice, ...shape }), title, help);
}

function dateField<Shape extends z.ZodRawShape>(title: string, help: string, shape: Shape) {
  return setting(z.strictObject({ w, ...shape }).optional(), title, help);
}

function cycle(title: string, help: string, radius: number, unit: string) {
  return dateField(title, help, {
    radius: positive(radius, 'Radius', `Times this many ${unit} apart share no bits.`),
  });
}

const date = {
  field: setting(
    z.string().min(1).default('timestamp'),
    'Name',
    "What these bits are called. They always encode the row's time column.",
  ),
  timeOfDay: cycle('Time of day', 'Where the row lies in its day.', 4, 'hours'),
  dayOfWeek: cycle('Time of week', 'Where the row lies in its week.', 1, 'days'),
  weekend: dateField('Weekend', 'Whether it is between Friday evening and the end of Sunday.', {}),
  season: cycle('Time of year', 'Where the row lies in its year.', 91.5, 'days'),
  customDays: dateField('Chosen days', 'Whether it is one of the chosen days of the week.', {
    days: setting(z.array(z.enum(DAYS)).min(1).max(7).default(['mon']), 'Days', 'The days that count.'),
  }),
  holiday: dateField('Holiday', 'Whether it is a holiday, fading in and out over a day.', {
    dates: setting(
      z
        .array(z.string().regex(/^(\d{4}-)?\d\d-\d\d$/, 'Write a holiday like 12-25, or 2024-03-31.'))
        .min(1)
        .max(1000)
        .default(['12-25']),
      'Dates',
      'Such as 12-25 for every year, or 2024-03-31 for one.',
    ),
  }),
};

const anyEncoder = z.discriminatedUnion('type', [
  encoder('hashed', 'Number', 'Any number, with no range to choose.', { field, resolution, w, n }),
  encoder('change', 'Change', 'The change since the last value, with large jumps compressed.', {
    field,
    scale: positive(1, 'Usual change', "Changes beyond this size are compressed. In the data's units."),
    resolution: positive(
      0.1,
      'Resolution',
      'For small changes, the share of the usual one that moves one bit.',
    ),
    w,
    n,
  }),
  encoder('date', 'Date and time', "Where the row's time lies in the day, the week or the year.", date),
  encoder('hashedCategory', 'Category', 'Any text, with no list of categories needed.', { field, w, n }),
  encoder('category', 'Listed category', 'One of a list of categories; all others share one code.', {
    field,
    categoryList: setting(
      z
        .array(z.union([z.string(), z.number()]))
        .min(1)
        .max(LIMITS.categories),
      'Categories',
      'Each gets bits of its own. Case matters.',
    ),
    w,
  }),
  encoder('scalar', 'Number in a range', 'A run of bits that slides along a known range.', {
    field,
    ...range(0, 100),
    w,
    ...spacing("the data's units"),
    periodic: flag(false, 'Wraps around', 'The ends of the range meet, as with angles. The top is left out.'),
    clipInput: flag(
      true,
      'Clip to the range',
      'When off, or when it wraps around, a value outside ends the run.',
    ),
  }),
  encoder('rdse', 'Random distributed number', "NuPIC's encoder for numbers of unknown range.", {
    field,
    resolution,
    w,
    n,
    offset: bound('Middle value', 'The centre of the range. By default, the first value.'),
    maxBuckets: whole(
      2,
      10_000,
      1000,
      'Buckets',
      'The range is this many resolutions wide. Values beyond are clipped.',
    ),
  }),
  encoder('log', 'Logarithm', 'A positive amount, where ratios matter more than differences.', {
    field,
    ...range(1e-7, 10_000),
    w,
    ...spacing('powers of ten'),
  }),
  encoder('adaptive', 'Number in a widening range', 'The range grows to hold every value so far.', widening),
  encoder(
    'delta',
    'Difference in a widening range',
    "NuPIC's encoder for the change since the last value.",
    widening,
  ),
]);

export type EncoderConfig = z.output<typeof anyEncoder>;

const checkedEncoder = anyEncoder.check(acceptedBy((config: EncoderConfig) => buildEncoder(config, 0)));

export const encodersSetting = setting(
  z.array(checkedEncoder).min(1).max(MAX_ENCODERS).optional(),
  'Encoders',
  'How each row becomes bits. Chosen from the first rows of the data, unless set here.',
);

/** Fills in the defaults of an encoder that a plan has chosen. */
export function completeEncoder(config: z.input<typeof anyEncoder>): EncoderConfig {
  return anyEncoder.parse(config);
}
