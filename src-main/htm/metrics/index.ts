export { Metric } from './metric';
export { type MetricParams, type MetricSpec, inferenceTypeOfLabel, metricLabel } from './metric-spec';
export { MetricsManager, type MetricsManagerOptions, type ModelResult } from './metrics-manager';
export type { Distribution, Prediction } from './prediction';
