// The library: everything that `import … from 'htm-lab'` offers. Each name here is a promise.
export {
  type Forecast,
  Forecaster,
  type ForecasterOptions,
  type ForecasterState,
} from './models/forecaster/forecaster';
export {
  type Detection,
  Detector,
  type DetectorOptions,
  type DetectorState,
} from './models/detector/detector';
export { SDR } from './htm/sdr';
export { Random } from './htm/random';
export { InputError } from './common/errors';
export * from './htm/encoders';
export {
  SequenceLearner,
  type SequenceLearnerOptions,
  type SequencePrediction,
} from './models/sequence-learner/sequence-learner';
export type { SpatialPoolerOptions } from './htm/spatial-pooler/pooler-options';
export { SpatialPooler } from './htm/spatial-pooler/spatial-pooler';
export type { TemporalMemoryOptions } from './htm/temporal-memory/options';
export { TemporalMemory } from './htm/temporal-memory/temporal-memory';
export { Connections } from './htm/connections/connections';
export type { ConnectionsOptions, LearningRule, SegmentActivity } from './htm/connections/options';
export { PairMemory } from './htm/pair-memory/pair-memory';
export type { PairMemoryOptions } from './htm/pair-memory/options';
export { ColumnPooler } from './htm/column-pooler/column-pooler';
export type { ColumnPoolerOptions } from './htm/column-pooler/options';
export { GridCellModule } from './htm/grid-cells/grid-cell-module';
export type { GridCellModuleOptions } from './htm/grid-cells/options';
export { BacktrackingMemory } from './htm/backtracking-memory/backtracking-memory';
export type { BacktrackingMemoryOptions } from './htm/backtracking-memory/options';
export { SDRClassifier, type SDRClassifierOptions } from './htm/classifier/sdr-classifier';
export { NearestNeighbours, type NearestNeighboursOptions } from './htm/nearest-neighbours';
export { SoftClassifier, type SoftClassifierOptions } from './htm/soft-classifier/soft-classifier';
export { AnnealEncoder, type AnnealEncoderOptions } from './htm/evidence/anneal-encoder';
export { GradientEncoder, type GradientEncoderOptions } from './htm/evidence/gradient-encoder';
export { Anomaly, type AnomalyOptions, rawAnomalyScore } from './htm/anomaly/anomaly';
export { AnomalyLikelihood, type AnomalyLikelihoodOptions } from './htm/anomaly/anomaly-likelihood';
export { Metric, MetricsManager, type MetricsManagerOptions, type MetricSpec } from './htm/metrics';
export { inferenceTypeOfLabel, metricLabel } from './htm/metrics';
export { TrivialPredictors, type TrivialPredictorsOptions } from './htm/trivial-predictors';
export { PredictionStats, type PredictionStatsOptions } from './htm/prediction-stats';
