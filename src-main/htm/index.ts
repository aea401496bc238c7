// The library: everything that `import … from 'htm-lab'` offers. Each name here is a promise.
export { SDR } from './sdr';
export { Random } from './random';
export { InputError } from './errors';
export {
  AdaptiveScalarEncoder,
  type AdaptiveScalarEncoderOptions,
  CategoryEncoder,
  type CategoryEncoderOptions,
  DateEncoder,
  type DateEncoderOptions,
  DeltaEncoder,
  type EncoderPart,
  LogEncoder,
  type LogEncoderOptions,
  MultiEncoder,
  RandomDistributedScalarEncoder,
  type RandomDistributedScalarEncoderOptions,
  ScalarEncoder,
  type ScalarEncoderOptions,
} from './encoders';
export type { SpatialPoolerOptions } from './spatial-pooler/pooler-options';
export { SpatialPooler } from './spatial-pooler/spatial-pooler';
export type { TemporalMemoryOptions } from './temporal-memory/options';
export { TemporalMemory } from './temporal-memory/temporal-memory';
export { BacktrackingMemory } from './backtracking-memory/backtracking-memory';
export type { BacktrackingMemoryOptions } from './backtracking-memory/options';
export { SDRClassifier, type SDRClassifierOptions } from './classifier/sdr-classifier';
export {
  Anomaly,
  AnomalyLikelihood,
  type AnomalyLikelihoodOptions,
  type AnomalyOptions,
  rawAnomalyScore,
} from './anomaly';
export { Metric, MetricsManager, type MetricsManagerOptions, type MetricSpec } from './metrics';
export { TrivialPredictors, type TrivialPredictorsOptions } from './trivial-predictors';
export { PredictionStats, type PredictionStatsOptions } from './prediction-stats';
