import { isMissing } from '../encoders/encoder';
import { assertInput } from '../../common/errors';
import { compileExpression } from './expression';
import { ERROR_METRICS, type ErrorMetricName, type MetricParams } from './metric-spec';
import { MovingSum } from './moving-sum';
import { type Value, atHorizon, isDistribution, mostLikely, toNumber } from './prediction';
import { type Part, type Scorer, figuresPart, horizonOf } from './scorer';

type PairScore = (truth: Value, predicted: Value) => number | null;

const distance = (truth: Value, predicted: Value) => Math.abs(toNumber(truth) - toNumber(predicted));

export const ERROR_SCORERS: Record<ErrorMetricName, (params: MetricParams) => Scorer> = {
  aae: (params) => meanOf(params, distance),
  acc: (params) => meanOf(params, (truth, predicted) => Number(truth === predicted)),
  avg_err: (params) => meanOf(params, (truth, predicted) => Number(truth !== predicted)),
  MAPE: (params) =>
    meanOf(params, (truth, predicted) =>
      truth === 0 ? null : (100 * distance(truth, predicted)) / Math.abs(toNumber(truth)),
    ),
  passThruPrediction: (params) =>
    meanOf({ ...params, window: params.window ?? 1 }, (_, predicted) => toNumber(predicted)),

  rmse: (params) => rootMeanSquare(params),

  /** As in NuPIC, the deviation is that of all truths so far, whatever the window. */
  nrmse(params) {
    const truths = { count: 0, mean: 0, squares: 0 };
    return rootMeanSquare(params, [figuresPart(truths)], (error, truth) => {
      const step = toNumber(truth) - truths.mean;
      truths.mean += step / ++truths.count;
      truths.squares += step * (toNumber(truth) - truths.mean);
      return truths.squares > 0 ? error / Math.sqrt(truths.squares / truths.count) : Infinity;
    });
  },

  altMAPE(params) {
    const errors = new MovingSum(params.window);
    const truths = new MovingSum(params.window);
    return onPairs(params, [errors, truths], (truth, predicted) => {
      errors.add(distance(truth, predicted));
      truths.add(Math.abs(toNumber(truth)));
      return truths.sum > 0 ? (100 * errors.sum) / truths.sum : 0;
    });
  },

  /** A record whose error is not finite, as after a division by zero, is left out. */
  custom_error_metric(params) {
    const { customExpr, customFunction } = params;
    const measure = customExpr === undefined ? customFunction : compileExpression(customExpr);
    assertInput(
      typeof measure === 'function' && !(customExpr && customFunction),
      'A custom metric needs either customExpr or customFunction.',
    );
    const horizon = horizonOf(params, 1);
    const errors = new MovingSum(params.errorWindow ?? params.window ?? 1);
    return {
      parts: [errors],
      add(groundTruth, given) {
        const forecast = atHorizon(given, horizon);
        const prediction = mostLikely(forecast);
        if (groundTruth === null || isMissing(prediction)) return undefined;
        const distribution = isDistribution(forecast) ? forecast.distribution : [[prediction, 1] as const];
        const error = measure({ groundTruth, prediction, distribution });
        return Number.isFinite(error) ? errors.add(error) : undefined;
      },
    };
  },
};

/** The scorer that the `errorMetric` of another metric names. */
export function innerScorer({ errorMetric, steps, ...params }: MetricParams): Scorer {
  assertInput(
    errorMetric !== undefined && ERROR_METRICS.includes(errorMetric),
    `errorMetric must be one of ${ERROR_METRICS.join(', ')}.`,
  );
  return ERROR_SCORERS[errorMetric](params);
}

/** Scores only records that have both a truth and a prediction. */
function onPairs(params: MetricParams, parts: Part[], score: PairScore): Scorer {
  const horizon = horizonOf(params, 1);
  return {
    parts,
    add(truth, prediction) {
      const predicted = mostLikely(atHorizon(prediction, horizon));
      return truth === null || predicted === null ? undefined : score(truth, predicted);
    },
  };
}

function meanOf(params: MetricParams, measure: PairScore): Scorer {
  const errors = new MovingSum(params.window);
  return onPairs(params, [errors], (truth, predicted) => {
    const error = measure(truth, predicted);
    return error === null ? null : errors.add(error);
  });
}

function rootMeanSquare(
  params: MetricParams,
  parts: Part[] = [],
  scale = (error: number, _truth: Value) => error,
): Scorer {
  const squares = new MovingSum(params.window);
  return onPairs(params, [squares, ...parts], (truth, predicted) => {
    const error = distance(truth, predicted);
    return scale(Math.sqrt(squares.add(error * error)), truth);
  });
}
