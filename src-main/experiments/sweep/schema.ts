import { z } from 'zod';
import { formatNumber } from '../../common/format';
import { isRecord, type RawConfig } from '../../common/key-paths';
import { allDiffer, baseSettings, setting } from '../../runner/settings/setting';

export const MAX_TRIALS = 10_000;
const MAX_KEYS = 32;
const MAX_SEEDS = 1000;
const common = { common: true };

const range = z
  .strictObject({
    min: setting(z.number(), 'From', 'The lowest value.'),
    max: setting(z.number(), 'To', 'The highest value.'),
    log: setting(z.boolean().default(false), 'Logarithmic', 'Gives each power of ten the same chance.'),
    integer: setting(z.boolean().optional(), 'Whole numbers', 'By default, if the key takes no others.'),
  })
  .refine(({ min, max }) => min < max && Number.isFinite(max - min), 'min must be below max.')
  .refine(({ min, log }) => !log || min > 0, 'A logarithmic range must lie above 0.');

const values = z
  .array(z.unknown())
  .min(1, 'List at least one value.')
  .max(MAX_TRIALS, `A sweep has at most ${formatNumber(MAX_TRIALS)} trials.`)
  .refine(allDiffer, 'List each value once.');

/** `pooler: {boostStrength: [0, 1]}` means `pooler.boostStrength: [0, 1]`. */
function dottedEntries(group: RawConfig, parent = ''): [string, unknown][] {
  return Object.entries(group).flatMap(([key, value]) =>
    isRecord(value) && Object.values(value).some((inner) => typeof inner === 'object')
      ? dottedEntries(value, `${parent}${key}.`)
      : [[parent + key, value]],
  );
}

const vary = z.preprocess(
  (given) => (isRecord(given) ? Object.fromEntries(dottedEntries(given)) : given),
  z
    .record(z.string().min(1), z.union([values, range]))
    .refine((keys) => Object.keys(keys).length <= MAX_KEYS, `A sweep varies at most ${MAX_KEYS} keys.`),
);

const publishedValue = z
  .strictObject({
    label: setting(
      z.string().max(200).optional(),
      'Label',
      "What the row is called. By default the metric's name.",
    ),
    metric: setting(z.string().min(1), 'Metric', "The key among a trial's metrics."),
    where: setting(
      z.record(z.string(), z.unknown()).default({}),
      'Setting',
      'The values of the varied keys that it holds for, such as {columns: 3}.',
    ),
    value: setting(z.number().optional(), 'Value', 'What was published.'),
    within: setting(
      z.number().min(0).default(0),
      'Tolerance',
      'How far the mean over the seeds may be from it, and still agree.',
    ),
    fromFigure: setting(z.boolean().default(false), 'Read off a figure', 'Marks the value as approximate.'),
    above: setting(
      z.string().min(1).optional(),
      'Rises above',
      'In place of a value: another metric, which this one exceeds in every seed.',
    ),
    note: setting(z.string().max(500).optional(), 'Note', 'Shown when the result differs, to say why.'),
  })
  .refine(
    ({ value, above }) => (value === undefined) !== (above === undefined),
    'Give either value or above.',
  );

export const sweepSchema = z.strictObject({
  ...baseSettings('sweep'),
  base: setting(
    z.union([z.string().min(1), z.record(z.string(), z.unknown())]),
    'Base experiment',
    "The config that every trial starts from: the path of a file (NuPIC's and Monty's too), or its keys in place.",
  ),
  data: setting(z.string().min(1).optional(), 'Data', "The data of every trial, in place of the base's.", {
    widget: 'file',
  }),
  vary: setting(
    vary.default({}),
    'Keys to vary',
    'Dotted keys of the base, each with a list of values or a range such as {min: 0.01, max: 1, log: true}.',
    common,
  ),
  seeds: setting(
    z
      .array(z.int().min(0).max(0xffffffff))
      .min(1, 'List at least one seed.')
      .max(MAX_SEEDS, `A sweep has at most ${formatNumber(MAX_SEEDS)} seeds.`)
      .refine(allDiffer, 'List each seed once.')
      .optional(),
    'Seeds',
    "Each setting runs once with each. By default the base's seed, or else the sweep's.",
    common,
  ),
  search: setting(
    z.enum(['grid', 'random', 'tpe']).default('grid'),
    'Search',
    '"grid" tries every combination, "random" draws them, and "tpe" draws them near the best so far.',
    common,
  ),
  trials: setting(
    z.int().min(1).max(MAX_TRIALS).optional(),
    'Trial budget',
    'For random and tpe: the most runs to make, all seeds counted. By default, enough for 30 settings.',
    common,
  ),
  metric: setting(
    z.string().min(1).optional(),
    'Metric',
    "The key among a trial's metrics that picks the winner, such as mae_1. By default the kind's main one.",
    common,
  ),
  better: setting(
    z.enum(['lower', 'higher']).optional(),
    'Better is',
    'Which way the metric improves. By default, what is usual for it.',
  ),
  holdOut: setting(
    z.number().min(0).max(0.9).optional(),
    'Share held out',
    "The last share of a stream's rows, on which the winner is reported but not picked. By default 0.3.",
  ),
  defaults: setting(
    z.enum(['current', '1.0.0']).optional(),
    'Defaults of the base',
    "Whose defaults fill what the base leaves out. By default today's, except in a sweep that release 1.0.0 saved.",
  ),
  parallel: setting(
    z.int().min(1).max(256).default(4),
    'Settings at once (tpe)',
    'How many settings may be under way together. More suits many machines; fewer learns from more results.',
  ),
  paper: setting(z.string().max(500).optional(), 'Paper', 'Where the published values come from.'),
  published: setting(
    z.array(publishedValue).max(100).optional(),
    'Published values',
    'Each is shown beside the measured one. They have no effect on the trials.',
  ),
});

export type SweepConfig = z.output<typeof sweepSchema>;
export type PublishedValue = z.output<typeof publishedValue>;
export type Range = z.output<typeof range>;
export type Vary = SweepConfig['vary'];

/** The config that the plan gives: the base in place, and every automatic choice made. */
export type PlannedSweep = SweepConfig & { base: RawConfig } & Required<
    Pick<SweepConfig, 'seeds' | 'trials' | 'metric' | 'better' | 'holdOut'>
  >;

export function isPlanned(config: SweepConfig): config is PlannedSweep {
  const { base, seeds, trials, metric, better, holdOut } = config;
  return isRecord(base) && [seeds, trials, metric, better, holdOut].every((value) => value !== undefined);
}
