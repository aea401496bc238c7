import { describe, expect, test } from 'vitest';
import { Anomaly, rawAnomalyScore } from '../../src-main/htm/anomaly/anomaly';
import { AnomalyLikelihood, tailProbability } from '../../src-main/htm/anomaly/anomaly-likelihood';
import { InputError } from '../../src-main/common/errors';
import { SDR } from '../../src-main/htm/sdr';
import { readVectors } from '../support/vectors';

const { cases, tolerance } = readVectors('anomaly');
const columns = (input) => [new SDR(4096, input.activeColumns), new SDR(4096, input.predictedColumns)];
const numbersOf = (list) =>
  list.flatMap((item) => (item.record ? [item.record, item.mean, item.stdev] : item));

const RUNNERS = {
  raw: (_, inputs) => ({ scores: inputs.map((input) => rawAnomalyScore(...columns(input))) }),
  logLikelihood: (_, inputs) => ({ logLikelihoods: inputs.map(AnomalyLikelihood.logLikelihood) }),
  tailProbability: ({ mean, stdev }, inputs) => ({
    probabilities: inputs.map((x) => tailProbability(x, mean, stdev)),
  }),
  anomaly(params, inputs) {
    const anomaly = new Anomaly(params);
    return { scores: inputs.map((input) => anomaly.compute(...columns(input), input.value)) };
  },
  likelihood(params, { values, rawScores }) {
    const model = new AnomalyLikelihood(params);
    const estimates = [];
    const likelihoods = rawScores.map((score, record) => {
      const before = model.distribution;
      const likelihood = model.compute(score, values[record]);
      if (model.distribution !== before) estimates.push({ record, ...model.distribution });
      return likelihood;
    });
    return { likelihoods, estimates, logLikelihoods: likelihoods.map(AnomalyLikelihood.logLikelihood) };
  },
};

/** NuPIC's wrapper uses one minus the likelihood. Ours uses the likelihood, so that anomalies raise it. */
function turnedRightWayUp({ params, inputs, expected }) {
  const whole = (input) => (params.mode === 'weighted' ? rawAnomalyScore(...columns(input)) : 1);
  return { scores: expected.scores.map((score, i) => whole(inputs[i]) - score) };
}

describe("NuPIC's anomaly scores", () => {
  test.each(cases)('$name', (vector) => {
    const run = () => RUNNERS[vector.kind](vector.params, vector.inputs);
    if (vector.expected.constructorError) return expect(run).toThrow(InputError);

    const actual = run();
    for (const [key, list] of Object.entries(vector.quirk ? turnedRightWayUp(vector) : vector.expected)) {
      const [ours, theirs] = [numbersOf(actual[key]), numbersOf(list)];
      expect(ours, key).toHaveLength(theirs.length);
      const firstWrong = theirs.findIndex((value, i) => !(Math.abs(ours[i] - value) <= tolerance[key]));
      expect(firstWrong, `${key}: ${ours[firstWrong]} for ${theirs[firstWrong]}`).toBe(-1);
    }
  });
});
