import type { TouchedObject } from '../../models/object-learner/recogniser';
import type { ExperimentKind, MetricInfo } from '../../runner/kind';
import { example } from './example';
import { planObjects } from './plan';
import { holdsObjects } from './read-objects';
import { EARLY_TOUCHES, runObjects } from './run';
import { type ObjectsConfig, objectsSchema } from './schema';
import { viewObjects } from './view';

const METRICS = new Map<string, MetricInfo>([
  ['touches', { label: 'Touches to recognise', better: 'lower' }],
  ['accuracy', { label: 'Objects named rightly', better: 'higher', isShare: true }],
  ['idealTouches', { label: 'Touches of the ideal observer' }],
  ['idealAccuracy', { label: 'Named by the ideal observer', isShare: true }],
  ['bagTouches', { label: 'Touches of the bag of features' }],
  ['bagAccuracy', { label: 'Named by the bag of features', isShare: true }],
  ...EARLY_TOUCHES.map((most): [string, MetricInfo] => [
    `recognisedBy${most}`,
    { label: `Recognised by touch ${most}`, better: 'higher', isShare: true },
  ]),
  ['objects', { label: 'Objects' }],
]);

const objects: ExperimentKind<ObjectsConfig, TouchedObject[]> = {
  name: 'objects',
  title: 'Objects',
  summary: 'Learn objects by touch, and recognise them with voting columns or with grid cells.',
  order: 5.5,
  schema: objectsSchema,
  example,
  claims: holdsObjects,
  plan: planObjects,
  run: runObjects,
  view: viewObjects,
  describeMetric: (key) => METRICS.get(key) ?? { label: key },
  headlineMetric: () => 'touches',
};

export default objects;
