import type { ExperimentKind, MetricInfo } from '../../runner/kind';
import { poolerExample } from './example';
import { holdsImages } from './image-inputs';
import { planPooler, type PoolerDetails } from './plan';
import { runPooler } from './run';
import { poolerSchema, type PoolerExperiment } from './schema';
import { sdrsOfInput } from './sdrs';
import { viewPooler } from './view';

const METRICS = new Map<string, MetricInfo>([
  ['noiseRobustness', { label: 'Robustness to noise', better: 'higher', isShare: true }],
  ['untrainedNoiseRobustness', { label: 'Robustness to noise before training' }],
  ['entropy', { label: 'Entropy', better: 'higher' }],
  ['untrainedEntropy', { label: 'Entropy before training' }],
  ['stability', { label: 'Stability', better: 'higher' }],
  ['similarityCorrelation', { label: 'Similarity kept', better: 'higher' }],
  ['usedShare', { label: 'Share of columns in use', better: 'higher' }],
  ['distinctSdrs', { label: 'Distinct SDRs', better: 'higher' }],
  ['inputs', { label: 'Inputs' }],
]);

const pooler: ExperimentKind<PoolerExperiment, PoolerDetails> = {
  name: 'pooler',
  title: 'Spatial pooler',
  summary: 'Train a spatial pooler on images or numbers, and see what each column learns.',
  order: 5,
  schema: poolerSchema,
  example: poolerExample,
  claims: holdsImages,
  plan: planPooler,
  run: runPooler,
  view: viewPooler,
  sdrs: { rowName: 'Input', at: sdrsOfInput },
  describeMetric: (key) => METRICS.get(key) ?? { label: key },
  headlineMetric: () => 'noiseRobustness',
};

export default pooler;
