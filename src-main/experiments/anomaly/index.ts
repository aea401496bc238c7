import type { TableProfile } from '../../data/table/table-profile';
import type { ExperimentKind, MetricInfo } from '../../runner/kind';
import { traceSummary } from '../../runner/stream/model-trace';
import { runStream } from '../../runner/stream/run-stream';
import { example } from './example';
import { anomalyExperiment } from './run';
import { LABEL_METRICS } from './labels/label-metrics';
import { planAnomaly } from './plan';
import { PRESETS } from './presets';
import { replayAnomaly } from './replay';
import { type AnomalyConfig, anomalySchema } from './schema';
import { anomalyView } from './view';
import { resultsSummary } from './view/results';

const METRICS: Record<string, MetricInfo> = {
  ...LABEL_METRICS,
  alerts: { label: 'Alerts' },
  meanRawScore: { label: 'Mean raw score', better: 'lower' },
  missingValues: { label: 'Missing values' },
};

const anomaly: ExperimentKind<AnomalyConfig, TableProfile> = {
  name: 'anomaly',
  title: 'Anomalies',
  summary: 'Watch a series as it comes, and raise an alert when it behaves unlike itself.',
  order: 2,
  schema: anomalySchema,
  presets: PRESETS,
  example,
  plan: planAnomaly,
  run: (config, context) => runStream(anomalyExperiment, config, context),
  continues: true,
  view: anomalyView,
  summaries: (config) => [resultsSummary(config), traceSummary(config)],
  replay: replayAnomaly,
  describeMetric: (key) => METRICS[key] ?? { label: key },
  headlineMetric: (metrics) => (typeof metrics.score === 'number' ? 'score' : 'alerts'),
};

export default anomaly;
