import type { ExperimentKind, MetricInfo } from '../../runner/kind';
import { example } from './example';
import { mapSweepPaths } from './paths';
import { planSweep } from './plan';
import { runSweep } from './run';
import { sweepSchema, type PlannedSweep, type SweepConfig } from './schema';
import { sweepView } from './view';

const METRICS = new Map<string, MetricInfo>([
  ['best', { label: 'Score of the best setting' }],
  ['bestLater', { label: 'Best setting on held-out rows' }],
  ['bestTrial', { label: 'First trial of the best setting' }],
  ['finishedTrials', { label: 'Trials finished' }],
  ['failedTrials', { label: 'Trials failed', better: 'lower' }],
]);

const sweep: ExperimentKind<SweepConfig, PlannedSweep> = {
  name: 'sweep',
  title: 'Sweep',
  summary: 'Run an experiment with many settings and seeds, and find the best.',
  manual: 'sweeps',
  order: 7,
  schema: sweepSchema,
  example,
  mapNestedPaths: mapSweepPaths,
  plan: planSweep,
  run: (_, context) => runSweep(context),
  coordinates: true,
  runsTrials: true,
  view: sweepView,
  describeMetric: (key) => METRICS.get(key) ?? { label: key },
  headlineMetric: (metrics) => (typeof metrics.bestLater === 'number' ? 'bestLater' : 'best'),
};

export default sweep;
