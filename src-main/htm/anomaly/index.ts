export { Anomaly, type AnomalyOptions, rawAnomalyScore } from './anomaly';
export { AnomalyLikelihood, type AnomalyLikelihoodOptions } from './anomaly-likelihood';
