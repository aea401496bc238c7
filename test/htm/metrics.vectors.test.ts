import { describe, expect, test } from 'vitest';
import { InputError } from '../../src-main/common/errors';
import { Metric, MetricsManager, inferenceTypeOfLabel, metricLabel } from '../../src-main/htm/metrics';
import { SDR } from '../../src-main/htm/sdr';
import { readVectors } from '../support/vectors';

function expectValues(actual, expected) {
  expect(actual).toHaveLength(expected.length);
  expected.forEach((value, i) => {
    if (typeof value !== 'number') expect(actual[i], `record ${i}`).toBe(value && Number(value));
    else expect(Math.abs((actual[i] ?? NaN) - value), `record ${i}`).toBeLessThan(1e-9 * Math.max(1, value));
  });
}

/** Until every horizon of multiStep has been scored, NuPIC reports too little, and we report no value. */
function withoutWarmUp(spec, values, isScored) {
  if (spec.metric !== 'multiStep') return values;
  const firstScored = (horizon) => values.findIndex((_, record) => isScored(record, horizon));
  const start = Math.max(...[spec.params.steps].flat().map(firstScored));
  return values.map((value, record) => (record < start ? null : value));
}

/** Feeds one model unbroken, and another that is saved and restored before every record. */
function runTwice(unbroken, inputs, feed) {
  let restored = unbroken;
  return inputs.map((input) => {
    restored = unbroken.constructor.restore(structuredClone(restored.save()));
    const output = feed(unbroken, input);
    expect(feed(restored, input)).toEqual(output);
    return output;
  });
}

function checkMetric(spec, inputs, expected) {
  if (expected.constructorError) return expect(() => new Metric(spec)).toThrow(InputError);
  const metric = new Metric(spec);
  const values = runTwice(metric, inputs, (model, { groundTruth, prediction, encoding, ...context }) =>
    model.add(groundTruth, prediction, { ...context, encoding: encoding && SDR.fromDense(encoding) }),
  );
  const isScored = (i, horizon) => inputs[i].groundTruth !== null && inputs[i].prediction[horizon] !== null;
  expectValues(values, withoutWarmUp(spec, expected.values, isScored));
  if ('steps' in expected) expect(metric.steps).toBe(expected.steps);
}

const CHECKS = {
  metric: checkMetric,
  multi: (params, inputs, expected) => checkMetric({ metric: 'multi', params }, inputs, expected),
  label(_, inputs, expected) {
    const labels = inputs.map((spec) => metricLabel(spec, spec.inferenceType));
    expect({ labels, inferenceTypeFromLabel: labels.map(inferenceTypeOfLabel) }).toEqual(expected);
  },
  manager(params, inputs, expected) {
    const manager = new MetricsManager(params);
    expect(manager.labels).toEqual(expected.labels);
    const rows = runTwice(manager, inputs, (model, result) => [...model.update(result)]);
    params.metricSpecs.forEach((spec, i) => {
      const column = (table) => table.map((row) => row[i]);
      const isScored = (record, horizon) => record >= horizon && inputs[record].record[spec.field] !== null;
      expectValues(column(rows), withoutWarmUp(spec, column(expected.values), isScored));
    });
  },
};

describe("NuPIC's metrics", () => {
  test.each(readVectors('metrics').cases)('$name', ({ kind, params, inputs, expected }) => {
    CHECKS[kind](params, inputs, expected);
  });
});
