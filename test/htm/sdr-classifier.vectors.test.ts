import { describe, expect, test } from 'vitest';
import { SDRClassifier } from '../../src-main/htm/classifier/sdr-classifier';
import { InputError } from '../../src-main/common/errors';
import { SDR } from '../../src-main/htm/sdr';
import { readVectors } from '../support/vectors';

const { cases, tolerance } = readVectors('sdr-classifier');
const SINGLE_PRECISION = 1e-4;

function expectNear(actual, expected, allowed, where) {
  expect(actual, where).toHaveLength(expected.length);
  expected.forEach((value, i) => {
    if (typeof value === 'number') expect(Math.abs(actual[i] - value), where).toBeLessThanOrEqual(allowed);
    else expect(actual[i], where).toBe(value);
  });
}

function checkRecord(classifier, { recordNum, pattern, bucketIdx, actValue, learn, infer }, output, where) {
  const sdr = new SDR(1 + Math.max(...pattern), pattern);
  const compute = () => classifier.compute(recordNum, sdr, bucketIdx, actValue, learn, infer);
  if (output?.error) return expect(compute, where).toThrow(InputError);
  compute();
  const { steps } = classifier.options;
  if (output === null) return expect(() => classifier.probabilities(steps[0]), where).toThrow(InputError);
  for (const step of steps) {
    expectNear(classifier.probabilities(step), output.probabilities[step], SINGLE_PRECISION, where);
  }
  const values = Array.from(classifier.probabilities(steps[0]), (_, bucket) =>
    classifier.actualValue(bucket),
  );
  expectNear(values, output.actualValues, tolerance.actualValues, where);
}

describe.each([1, 2])("NuPIC's SDR classifier, with %i cells per column", (cellsPerColumn) => {
  test.each(cases)('$name', ({ params, inputs, expected }) => {
    const create = () => new SDRClassifier({ ...params, cellsPerColumn });
    if (expected.constructorError) {
      expect(create).toThrow(InputError);
      return;
    }
    const classifier = create();
    expect(inputs).toHaveLength(expected.outputs.length);
    inputs.forEach((record, i) => checkRecord(classifier, record, expected.outputs[i], `record ${i}`));
  });
});
