import { formatCount } from '../../common/format';
import { assertInput } from '../../common/errors';
import { type MetricSpec, MetricsManager, type ModelResult } from '../../htm/metrics';
import { BASELINE_METRICS, type MetricName } from '../../htm/metrics/metric-spec';
import type { MetricsManagerState } from '../../htm/metrics/metrics-manager';
import type { ByHorizon, Value } from '../../htm/metrics/prediction';
import type { SDR } from '../../htm/sdr';
import type { MetricInfo } from '../../runner/kind';
import { type MetricConfig, specOf } from '../../runner/settings/metric';

const FIELD = 'actual';

const TITLES: Record<MetricName, string> = {
  aae: 'Mean absolute error',
  rmse: 'Root mean square error',
  nrmse: 'Normalised root mean square error',
  altMAPE: 'Total error, % of the total',
  MAPE: 'Mean absolute percentage error',
  acc: 'Accuracy',
  avg_err: 'Error rate',
  passThruPrediction: 'Mean forecast',
  custom_error_metric: 'Custom error',
  trivial: 'last value',
  moving_mean: 'moving mean',
  moving_mode: 'moving mode',
  two_gram: 'usual successor',
  multiStep: '',
  multiStepProbability: 'weighted by probability',
  negativeLogLikelihood: 'Negative log-likelihood',
  neg_auc: 'Negative area under the ROC curve',
  multi: 'Weighted sum',
};

/** How a chosen metric is named in charts and tables. */
export function describeChosenMetric(config: MetricConfig, horizons: readonly number[]): MetricInfo {
  const { metric, params } = specOf(config, horizons);
  const measure = params?.errorMetric ?? metric;
  const steps = [(metric === 'moving_mode' ? (config.steps ?? horizons[0]) : params?.steps) ?? []].flat();
  const details = [
    measure !== metric && TITLES[metric],
    steps.length === 1 ? formatCount(steps[0], 'step') : steps.length > 1 && `${steps.join(' and ')} steps`,
    metric !== 'multi' && config.window > 0 && `last ${formatCount(config.window, 'row')}`,
  ].filter(Boolean);
  const title = config.expression ?? TITLES[measure];
  const label = config.name ?? (details.length > 0 ? `${title} (${details.join(', ')})` : title);
  if (measure === 'passThruPrediction') return { label };
  return { label, better: measure === 'acc' ? 'higher' : 'lower' };
}

/** The metrics of a config, run on a forecaster's output. Making one refuses those that cannot work. */
export class ChosenMetrics {
  /** Whether any metric reads the distributions, which are costly to make. */
  readonly needsDistributions: boolean;
  private readonly manager: MetricsManager;
  private readonly result = {
    record: { [FIELD]: null as Value | null },
    inferences: {} as { multiStepBestPredictions?: ByHorizon; multiStepPredictions?: ByHorizon },
    encodings: {} as Record<string, SDR>,
  } satisfies ModelResult;

  constructor(configs: readonly MetricConfig[], horizons: readonly number[], state?: unknown) {
    const metricSpecs = configs.map((config, i): MetricSpec => {
      const spec = specOf(config, horizons);
      for (const part of partsOf(spec)) assertForecast(part, horizons, `metrics.${i}`);
      const inferenceElement = partsOf(spec).some(readsDistribution)
        ? 'multiStepPredictions'
        : 'multiStepBestPredictions';
      return { ...spec, inferenceElement, field: FIELD };
    });
    this.needsDistributions = metricSpecs.some((spec) => spec.inferenceElement === 'multiStepPredictions');
    this.manager =
      state === undefined
        ? new MetricsManager({ metricSpecs })
        : MetricsManager.restore(state as MetricsManagerState, metricSpecs);
  }

  /** In the config's order. Null until a metric has a value. */
  get values(): readonly (number | null)[] {
    return this.manager.values;
  }

  /**
   * Takes a row's value, and by horizon the forecasts made on seeing it; each is scored when its row comes. The
   * value's own encoding, if given, is the context of `two_gram`.
   */
  update(actual: Value | null, forecasts: ByHorizon, distributions?: ByHorizon, encoding?: SDR): void {
    const { result } = this;
    result.record[FIELD] = actual;
    result.inferences.multiStepBestPredictions = forecasts;
    result.inferences.multiStepPredictions = distributions;
    if (encoding) result.encodings[FIELD] = encoding;
    this.manager.update(result);
  }

  save(): MetricsManagerState {
    return this.manager.save();
  }
}

function partsOf(spec: MetricSpec): readonly MetricSpec[] {
  return spec.params?.metrics ?? [spec];
}

function readsDistribution({ metric, params }: MetricSpec): boolean {
  const probabilistic = ['negativeLogLikelihood', 'neg_auc', 'multiStepProbability'].includes(metric);
  return probabilistic || /\b(EXP|probability)\b/.test(params?.customExpr ?? '');
}

function assertForecast({ metric, params }: MetricSpec, horizons: readonly number[], place: string): void {
  if (BASELINE_METRICS.some((baseline) => baseline === metric)) return;
  for (const steps of [params?.steps ?? []].flat()) {
    assertInput(
      horizons.includes(steps),
      `${place}.steps is ${steps}, but the run forecasts only these steps: ${horizons.join(', ')}.`,
    );
  }
}
