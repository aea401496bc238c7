import { z } from 'zod';
import { assertInput } from '../../common/errors';
import { Metric, type MetricSpec } from '../../htm/metrics';
import { MAX_EXPRESSION_LENGTH } from '../../htm/metrics/expression';
import { BASELINE_METRICS, ERROR_METRICS } from '../../htm/metrics/metric-spec';
import { setting, acceptedBy, whole } from './setting';

const MAX_METRICS = 20;
const MAX_WINDOW = 100_000;
const MAX_HORIZON = 10_000;
const MULTI_STEP = ['multiStep', 'multiStepProbability'] as const;
const SINGLE = [
  ...ERROR_METRICS,
  ...BASELINE_METRICS,
  ...MULTI_STEP,
  'negativeLogLikelihood',
  'neg_auc',
] as const;
/** These apply an `errorMetric`. */
const WRAPPERS: readonly string[] = [...BASELINE_METRICS, ...MULTI_STEP];
const METRIC_HELP =
  'What is measured, by its name in NuPIC: aae is the mean absolute error, and acc the accuracy.';

const rows = (title: string, help: string) => setting(z.int().min(1).max(MAX_WINDOW).optional(), title, help);

const COMMON_KEYS = {
  window: whole(0, MAX_WINDOW, 1000, 'Window', 'How many of the latest rows count. 0 means all.'),
  steps: setting(
    z
      .union([z.int().min(1).max(MAX_HORIZON), z.array(z.int().min(1).max(MAX_HORIZON)).min(1).max(100)])
      .optional(),
    'Horizon',
    "How many rows ahead. By default the run's first horizon; the two multiStep metrics average a list, or all.",
  ),
  errorMetric: setting(
    z.enum(ERROR_METRICS).optional(),
    'Error',
    'For a baseline or a multiStep metric: how its forecasts are scored. By default aae, or the expression.',
  ),
  expression: setting(
    z.string().max(MAX_EXPRESSION_LENGTH).optional(),
    'Expression',
    "For custom_error_metric: a row's error, such as abs(prediction - groundTruth).",
  ),
  mean_window: rows(
    'Values averaged',
    'For moving_mean: how many values its forecast averages. By default 10.',
  ),
  mode_window: rows(
    'Values counted',
    'For moving_mode: among how many values it takes the commonest. By default 100.',
  ),
  computeEvery: rows('Refresh period', 'For neg_auc: it is refreshed once in this many rows.'),
  maxRecords: setting(
    z.int().min(1).optional(),
    'Row limit',
    'The metric stops changing after this many scored rows.',
  ),
};

const part = z.strictObject({
  metric: setting(z.enum(SINGLE), 'Metric', METRIC_HELP),
  weight: setting(z.number().default(1), 'Weight', 'What this part is multiplied by.'),
  ...COMMON_KEYS,
});

const entry = z.strictObject({
  metric: setting(z.enum([...SINGLE, 'multi']), 'Metric', METRIC_HELP),
  name: setting(z.string().min(1).max(100).optional(), 'Name', 'What it is called in charts and reports.'),
  ...COMMON_KEYS,
  parts: setting(
    z.array(part).min(1).max(MAX_METRICS).optional(),
    'Parts',
    'For multi: the metrics that are added up.',
  ),
});

export type MetricConfig = z.output<typeof entry>;

export const metricsSetting = setting(
  z
    .array(entry.check(acceptedBy((config: MetricConfig) => new Metric(specOf(config, [1])))))
    .max(MAX_METRICS)
    .default([]),
  'Metrics',
  'Further measures of the forecasts, each charted over time.',
);

/** Fills in what depends on the run's horizons, and refuses keys that the metric would ignore. */
export function specOf(config: MetricConfig, horizons: readonly number[]): MetricSpec {
  const { metric, name, expression, parts, window, steps: givenSteps, ...rest } = config;
  const wraps = WRAPPERS.includes(metric);
  const usualError = expression === undefined ? 'aae' : 'custom_error_metric';
  const errorMetric = wraps ? (config.errorMetric ?? usualError) : undefined;
  const isCustom = (errorMetric ?? metric) === 'custom_error_metric';
  const applies = {
    errorMetric: wraps,
    expression: isCustom,
    parts: metric === 'multi',
    steps: metric !== 'multi',
    mean_window: metric === 'moving_mean',
    mode_window: metric === 'moving_mode',
    computeEvery: metric === 'neg_auc',
  };
  for (const key of Object.keys(applies) as (keyof typeof applies)[]) {
    assertInput(applies[key] || config[key] === undefined, `${key} does not apply to ${metric}.`);
  }
  assertInput(
    !isCustom || expression !== undefined,
    'An expression is needed, such as abs(prediction - groundTruth).',
  );
  if (metric === 'multi') {
    assertInput(parts !== undefined, 'multi needs parts: a list of metrics, each with a weight.');
    const metrics = parts.map(({ weight, ...inner }) => specOf(inner, horizons));
    return { metric, params: { ...rest, metrics, weights: parts.map(({ weight }) => weight) } };
  }
  assertInput(window > 0 || metric !== 'neg_auc', 'neg_auc needs a window above 0.');
  const steps = givenSteps ?? (MULTI_STEP.some((each) => each === metric) ? horizons : horizons[0]);
  // The mode is taken before the newest value joins, which already makes it one step old.
  const delay = metric === 'moving_mode' && typeof steps === 'number' ? steps - 1 : steps;
  return {
    metric,
    params: { ...rest, errorMetric, customExpr: expression, window: window || Infinity, steps: delay },
  };
}
