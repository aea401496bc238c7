import { expect, test } from 'vitest';
import { GradientEncoder } from '../../src-main/htm/evidence/gradient-encoder';
import { evidenceBetween, extremesOf, targetOverlaps } from '../../src-main/htm/evidence/targets';
import { readVectors } from '../support/vectors';

const vectors = readVectors('evidence-tiny-adam');
const { sdrLength, onBits, adam, targets, initialVectors, initialSdrs } = vectors;
const objects = [...targets.keys()];

function expectClose(actual, expected) {
  expect(actual.length).toBe(expected.length);
  expected.forEach((value, at) => expect(Math.abs(actual[at] - value)).toBeLessThan(1e-5));
}

/** The encoder needs only the loss's gradient, so the loss is worked out here, from its state. */
function lossOf(encoder) {
  const { vectors: flat } = encoder.save();
  const distances = evidenceBetween(
    objects.map((i) => [...flat.subarray(i * sdrLength, (i + 1) * sdrLength)]),
  );
  const errors = objects.flatMap((i) =>
    objects.map((j) => targets[i][j] - encoder.sdr(i).overlap(encoder.sdr(j))),
  );
  return errors.reduce((sum, error, cell) => sum - error * distances[cell], 0) / errors.length;
}

test('the points give the targets', () => {
  const evidence = evidenceBetween(vectors.points);
  expect(vectors.evidenceRange).toEqual([0, 0]);
  expect([...targetOverlaps(evidence, extremesOf(evidence), vectors.overlapRange)]).toEqual(targets.flat());
});

test('every step of Adam matches', () => {
  const fresh = new GradientEncoder({ sdrLength, onBits, learningRate: adam.lr });
  fresh.startStage(targets.flat());
  const encoder = GradientEncoder.restore({
    ...fresh.save(),
    vectors: Float32Array.from(initialVectors.flat()),
    activeBits: Uint16Array.from(initialSdrs.flat()),
  });
  for (const { step, loss, overlapError, sdrsAfter, gradient, vectorsAfter, ...unknown } of vectors.steps) {
    expect(unknown).toEqual({});
    expectClose([lossOf(encoder), encoder.error().mean / onBits], [loss, overlapError]);
    const before = encoder.save();
    encoder.trainEpoch();
    const after = encoder.save();
    expect(encoder.epoch).toBe(step);
    expect(objects.map((object) => encoder.sdr(object).toArray())).toEqual(sdrsAfter);
    const taken = after.means.map((mean, at) => (mean - adam.beta1 * before.means[at]) / (1 - adam.beta1));
    if (gradient) expectClose(taken, gradient.flat());
    if (vectorsAfter) expectClose(after.vectors, vectorsAfter.flat());
  }
});
