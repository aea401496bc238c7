import type { TableProfile } from '../../data/table/table-profile';
import type { ExperimentKind, MetricInfo } from '../../runner/kind';
import { traceSummary } from '../../runner/stream/model-trace';
import { runStream } from '../../runner/stream/run-stream';
import { type StretchTask, modelStretch } from '../../runner/stream/stretch';
import { example } from './example';
import { heldOut } from './held-out';
import { labelsFromMarks } from './labels/from-marks';
import { LABEL_METRICS } from './labels/label-metrics';
import { liveExample } from './live-example';
import { planAnomaly } from './plan';
import { PRESETS } from './presets';
import { adjustThreshold, saveReview } from './review';
import { anomalyExperiment } from './run';
import { type AnomalyConfig, anomalySchema, withFirstDefaults } from './schema';
import { anomalyView } from './view';
import { contrastAlerts } from './view/contrast';
import { NO_RESETS } from '../../runner/stream/resets';
import { resultsSummary } from './view/totals';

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
  withFirstDefaults: (config) => ({ ...NO_RESETS, ...withFirstDefaults(config) }),
  liveExample,
  plan: planAnomaly,
  run: async (config, context) => void (await runStream(anomalyExperiment, config, context)),
  handsOutWork: ({ splitBy }) => Boolean(splitBy),
  work: (task, throwIfStopped) =>
    modelStretch(anomalyExperiment, task as StretchTask<AnomalyConfig>, throwIfStopped),
  continues: true,
  stream: anomalyExperiment,
  heldOut,
  view: anomalyView,
  summaries: (config) => [resultsSummary(config), traceSummary(config)],
  contrast: contrastAlerts,
  review: saveReview,
  adjustment: adjustThreshold,
  replay: async (run) => (await import('./replay')).replayAnomaly(run),
  exports: { labels: { title: 'Marks as labels (JSON)', create: labelsFromMarks } },
  describeMetric: (key) => METRICS[key] ?? { label: key },
  headlineMetric: (metrics) => (typeof metrics.score === 'number' ? 'score' : 'alerts'),
};

export default anomaly;
