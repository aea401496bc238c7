import { assertState } from '../../common/saved-state';
import { type Missing, isMissing } from '../encoders/encoder';
import { assertInput } from '../../common/errors';
import { BASELINE_SCORERS } from './baseline-scorers';
import { ERROR_SCORERS } from './error-scorers';
import { type MetricName, type MetricParams, type MetricSpec, knownSpec, plainSpec } from './metric-spec';
import { MovingSum } from './moving-sum';
import { multiStep, multiStepProbability } from './multi-step-scorers';
import type { MetricContext, Prediction, Value } from './prediction';
import { negativeAreaUnderCurve, negativeLogLikelihood } from './probability-scorers';
import { type Scorer, Tally, type TallyState } from './scorer';

export interface MetricState extends TallyState {
  spec: MetricSpec;
}

const SCORERS: Record<MetricName, (params: MetricParams) => Scorer> = {
  ...ERROR_SCORERS,
  ...BASELINE_SCORERS,
  negativeLogLikelihood,
  neg_auc: negativeAreaUnderCurve,
  multiStep,
  multiStepProbability,
  multi: weightedSum,
};
const NO_CONTEXT = {};

/**
 * One of NuPIC's running metrics, over a window or over all records. Most cost O(1) a record. It takes each truth
 * with the prediction that was made for it; `MetricsManager` does that pairing.
 *
 * @example
 * ```js
 * import { Metric } from 'htm-lab';
 *
 * const error = new Metric({ metric: 'aae', params: { window: 2 } });
 * for (const [truth, prediction] of [[10, 0], [10, 9], [10, 13]]) error.add(truth, prediction);
 * console.log(error.value); // 2
 * ```
 */
export class Metric {
  private readonly tally: Tally;

  constructor(spec: MetricSpec);
  /** @internal */
  // eslint-disable-next-line @typescript-eslint/unified-signatures
  constructor(spec: MetricSpec, restoring: boolean);
  constructor(
    readonly spec: MetricSpec,
    restoring = false,
  ) {
    this.tally = tallyFor(knownSpec(spec, restoring));
  }

  /** Null until a record has counted. */
  get value(): number | null {
    return this.tally.value;
  }

  /** How many records have counted. */
  get steps(): number {
    return this.tally.steps;
  }

  /** Returns the new value. A missing truth or prediction leaves it as it is. */
  add(
    groundTruth: Value | Missing,
    prediction?: Prediction,
    context: MetricContext = NO_CONTEXT,
  ): number | null {
    return this.tally.add(isMissing(groundTruth) ? null : groundTruth, prediction, context);
  }

  save(): MetricState {
    return { spec: plainSpec(this.spec), ...this.tally.save() };
  }

  /** Give the spec again if it holds a custom function. */
  static restore(state: MetricState, spec = state?.spec): Metric {
    assertState(spec !== undefined, 'metric');
    const metric = new Metric(spec, true);
    metric.tally.load(state);
    return metric;
  }
}

export function tallyFor(spec: MetricSpec): Tally {
  assertInput(
    Object.hasOwn(SCORERS, spec?.metric),
    `"${spec?.metric}" is not a metric. Choose from ${Object.keys(SCORERS).join(', ')}.`,
  );
  const params = spec.params ?? {};
  return new Tally(SCORERS[spec.metric](params), params.maxRecords);
}

/** It has no value until every part has one. */
function weightedSum({ metrics, weights, window = 1 }: MetricParams): Scorer {
  assertInput(Array.isArray(metrics) && metrics.length > 0, 'multi needs a list of metrics.');
  assertInput(
    Array.isArray(weights) && weights.length === metrics.length && weights.every(Number.isFinite),
    `multi needs a weight for each of its ${metrics.length} metrics.`,
  );
  const tallies = metrics.map(tallyFor);
  const sums = new MovingSum(window);
  return {
    parts: [sums, ...tallies],
    add(truth, prediction, context) {
      let sum = 0;
      for (let i = 0; i < tallies.length; i++)
        sum += weights[i] * (tallies[i].add(truth, prediction, context) ?? NaN);
      return truth === null || Number.isNaN(sum) ? undefined : sums.add(sum);
    },
  };
}
