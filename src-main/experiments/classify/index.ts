import type { ExperimentKind, MetricInfo } from '../../runner/kind';
import { example } from './example';
import { labelData } from './label-data';
import { planClassify } from './plan';
import { holdsLabelledImages } from './read/images';
import type { ClassifyDetails } from './records';
import { runClassify } from './run';
import { type ClassifyConfig, classifySchema } from './schema';
import { viewClassify } from './view';

const METRICS = new Map<string, MetricInfo>([
  ['accuracy', { label: 'Accuracy', better: 'higher', isShare: true }],
  ['balancedAccuracy', { label: 'Balanced accuracy', better: 'higher', isShare: true }],
  ['commonestAccuracy', { label: 'Accuracy of the commonest class', isShare: true }],
  ['aloneAccuracy', { label: 'Accuracy of the classifier alone', isShare: true }],
  ['untrainedAccuracy', { label: 'Accuracy with an untrained pooler', isShare: true }],
  ['trainingRecords', { label: 'Training records' }],
  ['testRecords', { label: 'Held-out records' }],
]);

const classify: ExperimentKind<ClassifyConfig, ClassifyDetails> = {
  name: 'classify',
  title: 'Classify',
  summary: 'Learn the labels of a table, texts or images, and then label new ones.',
  order: 2.5,
  schema: classifySchema,
  example,
  claims: holdsLabelledImages,
  plan: planClassify,
  run: runClassify,
  view: viewClassify,
  labelData,
  describeMetric: (key) => METRICS.get(key) ?? { label: key },
  headlineMetric: () => 'accuracy',
};

export default classify;
