import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError } from '../../../src-main/common/errors';
import { Metric, MetricsManager } from '../../../src-main/htm/metrics';

function valueAfter(metric, params, pairs) {
  const running = new Metric({ metric, params });
  for (const [truth, prediction] of pairs) running.add(truth, prediction);
  return running.value;
}

test('a huge error leaves no trace once it is out of the window', () => {
  const pairs = [
    [1e300, 0],
    [Infinity, 0],
    [1, 0],
    [1, 0],
    [1, 0],
  ];
  for (const metric of ['aae', 'rmse']) expect(valueAfter(metric, { window: 3 }, pairs)).toBe(1);
});

test('percentage errors stay positive on negative truths, with or without a window', () => {
  for (const metric of ['MAPE', 'altMAPE']) {
    for (const window of [1, undefined])
      expect(
        valueAfter(metric, { window }, [
          [-10, -9],
          [-20, -22],
        ]),
      ).toBe(10);
  }
});

test('NaN is missing, and text where a number is needed is refused', () => {
  expect(
    valueAfter('aae', {}, [
      [1, 3],
      [NaN, 1],
      [1, NaN],
    ]),
  ).toBe(2);
  expect(() => valueAfter('aae', {}, [['a', 'b']])).toThrow(/needs numbers.*"a"/);
});

test('the area under the curve is the share of rightly ranked pairs in the window, ties counting half', () => {
  const cases = fc.array(fc.tuple(fc.nat(1), fc.constantFrom(0, 0.5, 0.75, 1)), {
    minLength: 1,
    maxLength: 30,
  });
  fc.assert(
    fc.property(cases, fc.integer({ min: 1, max: 12 }), (all, window) => {
      const scoresOf = (wanted) =>
        all.slice(-window).flatMap(([truth, score]) => (truth === wanted ? score : []));
      const pairs = scoresOf(1).flatMap((high) => scoresOf(0).map((low) => (1 + Math.sign(high - low)) / 2));
      const area = pairs.length > 0 ? pairs.reduce((sum, right) => sum + right) / pairs.length : 0.5;
      const inputs = all.map(([truth, score]) => [truth, { distribution: [[1, score]] }]);
      expect(valueAfter('neg_auc', { window }, inputs)).toBeCloseTo(-area, 12);
    }),
  );
});

test('a custom function skips errors that are not finite, and is given again to restore', () => {
  const customFunction = ({ groundTruth, prediction }) => prediction / groundTruth;
  const spec = { metric: 'custom_error_metric', params: { customFunction, errorWindow: 5 } };
  const metric = new Metric(spec);
  metric.add(1, 2);
  metric.add(0, 2);
  const state = structuredClone(metric.save());
  expect(() => Metric.restore(state)).toThrow(/customFunction/);
  expect(Metric.restore(state, spec).add(1, 4)).toBe(3);
});

test('the manager scores bucket likelihoods on their own record, even when the caller reuses them', () => {
  const metricSpecs = [
    { metric: 'negativeLogLikelihood', inferenceElement: 'multiStepBucketLikelihoods', field: 'x' },
  ];
  const manager = new MetricsManager({ metricSpecs });
  const entry = [0, 0.75];
  for (let bucketIndex = 0; bucketIndex < 5; bucketIndex++) {
    entry[0] = bucketIndex + 2;
    const inferences = { multiStepBucketLikelihoods: { 2: { distribution: [entry] } } };
    manager.update({ record: { x: 1 }, bucketIndex, inferences });
  }
  expect(manager.details(manager.labels[0])).toEqual({
    value: expect.closeTo(-Math.log(0.75), 12),
    steps: 3,
  });
});

test('the manager names the spec that it refuses', () => {
  const metricSpecs = [
    { metric: 'aae', field: 'a' },
    { metric: 'aae', field: 'b' },
  ];
  expect(() => new MetricsManager({ metricSpecs, fields: ['a'] })).toThrow(
    'Metric 2: "b" is not among the fields.',
  );
});

test.each(['nrmse', 'trivial', 'moving_mode', 'two_gram', 'neg_auc', 'multiStep'])(
  'a damaged state of %s is refused',
  (metric) => {
    const state = new Metric({ metric, params: { errorMetric: 'aae' } }).save();
    for (const damage of [null, 'damaged', {}, [[]]]) {
      const damaged = state.parts.map((_, i) => ({ ...state, parts: state.parts.with(i, damage) }));
      for (const each of [damage, ...damaged]) {
        expect(() => Metric.restore(each)).toThrow(InputError);
        expect(() => MetricsManager.restore(each)).toThrow(InputError);
      }
    }
  },
);
