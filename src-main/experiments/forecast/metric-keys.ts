import { formatCount } from '../../common/format';
import type { MetricInfo } from '../../runner/kind';

// A metric's key is [method_]measure_steps: mae_1, htm_mae_5, season_24_naive_accuracy_1.

const MEASURES = {
  mae: { label: 'Mean absolute error', better: 'lower' },
  rmse: { label: 'Root mean square error', better: 'lower' },
  accuracy: { label: 'Accuracy', better: 'higher', isShare: true },
  coverage: { label: 'Coverage of the interval' },
  scored_rows: { label: 'Rows scored' },
} satisfies Record<string, MetricInfo>;

export type Measure = keyof typeof MEASURES;

const KEY = new RegExp(`^(?:(\\w+?)_)?(${Object.keys(MEASURES).join('|')})_(\\d+)$`);

/** The method of the final forecast is the empty one. */
export function metricKey(method: string, measure: Measure, steps: number): string {
  return `${method && `${method}_`}${measure}_${steps}`;
}

export function parseMetricKey(key: string): { method: string; measure: Measure; steps: number } | undefined {
  const [, method = '', measure, steps] = KEY.exec(key) ?? [];
  return measure ? { method, measure: measure as Measure, steps: Number(steps) } : undefined;
}

const METHODS = new Map([
  ['', 'Final forecast'],
  ['htm', 'HTM alone'],
  ['baseline', 'Baselines blended'],
  ['path', 'Whole path'],
  ['last_value', 'Last value'],
  ['moving_average', 'Moving average'],
  ['trend', 'Last value plus trend'],
  ['commonest', 'Commonest category'],
  ['usual_successor', 'Usual successor of the last value'],
]);

const SECONDS_PER_DAY = 86_400;
const PERIODS = Object.entries({ minute: 60, hour: 3600, day: SECONDS_PER_DAY, week: 7 * SECONDS_PER_DAY });

export function periodName(rows: number, rowSeconds: number): string | undefined {
  const seconds = rows * rowSeconds;
  if (Math.abs(seconds / SECONDS_PER_DAY - 365) < 8) return 'year';
  return PERIODS.find(([, length]) => Math.abs(seconds - length) < rowSeconds / 2)?.[0];
}

export function methodLabel(method: string, rowSeconds = 0): string {
  const [, rows, variant] = /^season_(\d+)_(\w+)$/.exec(method) ?? [];
  if (!rows) return METHODS.get(method) ?? method;
  const period = periodName(Number(rows), rowSeconds);
  if (variant === 'naive')
    return period
      ? `Same time last ${period}`.replace('last day', 'yesterday')
      : `Same as ${rows} rows earlier`;
  if (variant === 'change')
    return `Last value plus usual change, ${period ? `by ${period}` : `in cycles of ${rows}`}`;
  return `${variant === 'mean' ? 'Mean' : 'Median'} of the last four ${period ? `${period}s` : `cycles of ${rows}`}`;
}

/** For the config's own metrics, by their position. */
export function chosenMetricKey(position: number): string {
  return `metric_${position + 1}`;
}

export function describeMetric(key: string): MetricInfo {
  const parsed = parseMetricKey(key);
  if (!parsed)
    return { label: key === 'missing_rows' ? 'Rows without a value' : key.replace('metric_', 'Metric ') };
  const info = MEASURES[parsed.measure];
  const label = `${info.label}, ${formatCount(parsed.steps, 'step')}`;
  return { ...info, label: parsed.method ? `${label} (${methodLabel(parsed.method)})` : label };
}

/** A measure over some rows, from the sums of their errors and of those squared. Null without rows. */
export function measureOf(
  measure: Measure | undefined,
  rows: number,
  errors: number,
  squares: number,
): number | null {
  const value =
    measure === 'rmse' ? Math.sqrt(squares / rows) : (measure === 'accuracy' ? rows - errors : errors) / rows;
  return Number.isFinite(value) ? value : null;
}
