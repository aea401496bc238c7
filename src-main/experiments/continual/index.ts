import type { ExperimentKind, MetricInfo } from '../../runner/kind';
import { example } from './example';
import { planContinual } from './plan';
import { PRESETS } from './presets';
import { replayContinual } from './replay';
import { runContinual } from './run';
import { type ContinualConfig, continualSchema } from './schema';
import { viewContinual } from './view';

const METRICS = new Map<string, MetricInfo>([
  ['accuracy', { label: 'Accuracy at the end', better: 'higher', isShare: true }],
  ['oneCellAccuracy', { label: 'Accuracy with one cell per column', isShare: true }],
  ['ngramAccuracy', { label: 'Accuracy of the n-gram', isShare: true }],
  ['learnedAt', { label: 'Learned at element', better: 'lower' }],
  ['accuracyBefore', { label: 'Accuracy before the change or death', better: 'higher', isShare: true }],
  ['dip', { label: 'Lowest accuracy afterwards', better: 'higher', isShare: true }],
  ['recoveredAt', { label: 'Recovered at element', better: 'lower' }],
  ['segments', { label: 'Segments', better: 'lower' }],
]);

const continual: ExperimentKind<ContinualConfig, undefined> = {
  name: 'continual',
  title: 'Continual learning',
  summary: 'Learn sequences from an unbroken, noisy stream, while it changes or cells die.',
  order: 3.5,
  schema: continualSchema,
  presets: PRESETS,
  example,
  plan: planContinual,
  run: runContinual,
  view: viewContinual,
  replay: replayContinual,
  describeMetric: (key) => METRICS.get(key) ?? { label: key },
  headlineMetric: () => 'accuracy',
};

export default continual;
