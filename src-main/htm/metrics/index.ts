export { Metric } from './metric';
export { type MetricSpec, inferenceTypeOfLabel, metricLabel } from './metric-spec';
export { MetricsManager, type MetricsManagerOptions, type ModelResult } from './metrics-manager';
