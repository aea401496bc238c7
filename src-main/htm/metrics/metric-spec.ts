import { withDefaults } from '../../common/options';
import type { Distribution, Value } from './prediction';

/** Metrics that compare one prediction with one truth. The others can take any of them as their `errorMetric`. */
export const ERROR_METRICS = [
  'aae',
  'rmse',
  'nrmse',
  'altMAPE',
  'MAPE',
  'acc',
  'avg_err',
  'passThruPrediction',
  'custom_error_metric',
] as const;

/** Metrics that make a simple forecast of their own, and score that. */
export const BASELINE_METRICS = ['trivial', 'moving_mean', 'moving_mode', 'two_gram'] as const;

export type ErrorMetricName = (typeof ERROR_METRICS)[number];
export type BaselineMetricName = (typeof BASELINE_METRICS)[number];
export type MetricName =
  | ErrorMetricName
  | BaselineMetricName
  | 'negativeLogLikelihood'
  | 'neg_auc'
  | 'multiStep'
  | 'multiStepProbability'
  | 'multi';

export interface CustomErrorInput {
  groundTruth: Value;
  /** The most likely value. */
  prediction: Value;
  /** A plain prediction is one value with probability 1. */
  distribution: Distribution['distribution'];
}

export interface MetricParams {
  /** How many of the latest records count. By default all; 1000 for `neg_auc`; 1 for custom, pass-through and `multiStepProbability`. */
  window?: number;
  /** Records after this many are ignored. */
  maxRecords?: number;
  /** The horizon. The two `multiStep` metrics average over a list of them. */
  steps?: number | readonly number[];
  errorMetric?: ErrorMetricName;
  /** How many values `moving_mean` averages. Default 10. */
  mean_window?: number;
  /** Among how many values `moving_mode` takes the commonest. Default 100. */
  mode_window?: number;
  /** The field whose encoding the manager gives `two_gram`. By default the spec's own. */
  predictionField?: string;
  /** `neg_auc` is refreshed on every such record. */
  computeEvery?: number;
  /** A record's error as arithmetic on `prediction`, `groundTruth`, `EXP` and `probability`. */
  customExpr?: string;
  /** A record's error. It cannot be saved: give the spec to `restore` again. */
  customFunction?: (input: CustomErrorInput) => number;
  /** NuPIC's name for the window of a custom metric. */
  errorWindow?: number;
  /** The parts of `multi`, and the weight of each. */
  metrics?: readonly MetricSpec[];
  weights?: readonly number[];
}

export type InferenceElement =
  | 'prediction'
  | 'classification'
  | 'anomalyScore'
  | 'multiStepPredictions'
  | 'multiStepBestPredictions'
  | 'multiStepBucketLikelihoods';

export interface MetricSpec {
  metric: MetricName;
  /** Which output of a model the manager scores. Default `prediction`. */
  inferenceElement?: InferenceElement;
  /** The field that holds the truth. */
  field?: string | null;
  params?: MetricParams | null;
}

/** Whether each type's inferences are about later records. */
export const INFERENCE_TYPES = {
  TemporalNextStep: true,
  TemporalClassification: true,
  TemporalAnomaly: true,
  TemporalMultiStep: true,
  NontemporalMultiStep: true,
  NontemporalClassification: false,
  NontemporalAnomaly: false,
};

export type InferenceType = keyof typeof INFERENCE_TYPES;

const SPEC_KEYS: (keyof MetricSpec)[] = ['metric', 'inferenceElement', 'field', 'params'];
const PARAM_KEYS: (keyof MetricParams)[] = [
  'window',
  'maxRecords',
  'steps',
  'errorMetric',
  'mean_window',
  'mode_window',
  'computeEvery',
  'predictionField',
  'customExpr',
  'customFunction',
  'errorWindow',
  'metrics',
  'weights',
];
const UNSUPPORTED_PARAMS = {
  customFuncSource: 'Text is never run as code. Use customFunction or customExpr.',
};

/** Without the keys that mean nothing here, each of which gets a warning unless `silent`. */
export function knownSpec(given: MetricSpec, silent: boolean): MetricSpec {
  const misplaced = Object.fromEntries(PARAM_KEYS.map((key) => [key, 'Put it in params.']));
  const names = { owner: 'Metric', silent };
  const spec = withDefaults({}, given ?? {}, { ...names, withoutDefault: SPEC_KEYS, unsupported: misplaced });
  const params = withDefaults({}, spec.params ?? {}, {
    ...names,
    withoutDefault: PARAM_KEYS,
    unsupported: UNSUPPORTED_PARAMS,
  });
  if (Array.isArray(params.metrics)) params.metrics = params.metrics.map((part) => knownSpec(part, silent));
  return { ...spec, params };
}

const UNLABELLED = ['customExpr', 'customFunction'];

/** NuPIC's label, such as `prediction:trivial:errorMetric='aae':window=100:field=price`. */
export function metricLabel(spec: MetricSpec, inferenceType?: InferenceType): string {
  const params = Object.entries(spec.params ?? {})
    .filter(([key, value]) => value !== undefined && !UNLABELLED.includes(key))
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([key, value]) => `${key}=${written(value)}`);
  const field = spec.field && `field=${spec.field}`;
  return [inferenceType, spec.inferenceElement ?? 'prediction', spec.metric, ...params, field]
    .filter(Boolean)
    .join(':');
}

/** The inference type that `metricLabel` was given, if any. */
export function inferenceTypeOfLabel(label: string): InferenceType | null {
  const [first] = label.split(':');
  return Object.hasOwn(INFERENCE_TYPES, first) ? (first as InferenceType) : null;
}

function written(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(written).join(', ')}]`;
  if (typeof value === 'object' && value !== null) return `(${metricLabel(value as MetricSpec)})`;
  return typeof value === 'string' ? `'${value}'` : String(value);
}

/** A copy as plain data, which leaves out any custom function. */
export function plainSpec(spec: MetricSpec): MetricSpec {
  const { customFunction, metrics, ...params } = spec.params ?? {};
  return structuredClone({
    ...spec,
    params: { ...params, ...(metrics && { metrics: metrics.map(plainSpec) }) },
  });
}
