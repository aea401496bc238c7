import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { InputError } from '../../../src-main/common/errors';
import { AnnealEncoder } from '../../../src-main/htm/evidence/anneal-encoder';
import { GradientEncoder } from '../../../src-main/htm/evidence/gradient-encoder';
import { referenceGradient } from '../../../src-main/htm/evidence/reference';
import {
  evidenceAmong,
  extremesOf,
  syntheticEvidence,
  targetOverlaps,
} from '../../../src-main/htm/evidence/targets';
import { mean, pairErrors, sdrsOf, trainStages } from '../../support/evidence';

function stagesOf(sizes, onBits, seed = 0) {
  const all = syntheticEvidence(sizes.at(-1), seed);
  return sizes.map((size) => {
    const evidence = evidenceAmong(all, [...Array(size).keys()]);
    return targetOverlaps(evidence, extremesOf(evidence), [0, onBits]);
  });
}

const shapes = fc
  .record({
    sdrLength: fc.integer({ min: 1, max: 150 }),
    onBits: fc.integer({ min: 1, max: 20 }),
    seed: fc.nat(),
    sizes: fc.array(fc.integer({ min: 1, max: 40 }), { minLength: 1, maxLength: 3 }),
  })
  .map(({ sizes, ...options }) => ({
    options: { ...options, onBits: Math.min(options.onBits, options.sdrLength) },
    sizes: sizes.sort((a, b) => a - b),
  }));

describe.each([
  ['anneal', AnnealEncoder, { epochs: 6, minKept: 0.5 }],
  ['gradient', GradientEncoder, { learningRate: 0.05 }],
  ['gradient in batches', GradientEncoder, { learningRate: 0.05, batchSize: 7 }],
])('%s', (_, Encoder, settings) => {
  function trained(epochs = 2) {
    const encoder = new Encoder({ sdrLength: 100, onBits: 8, ...settings });
    trainStages(encoder, stagesOf([4, 9], 8), epochs);
    return encoder;
  }

  test('at any size, SDRs are whole, the error is true, and a restored encoder goes on bit for bit', () => {
    fc.assert(
      fc.property(shapes, ({ options, sizes }) => {
        const encoder = new Encoder({ ...options, ...settings });
        let twin = Encoder.restore(encoder.save());
        for (const targets of stagesOf(sizes, options.onBits, options.seed)) {
          for (const each of [encoder, twin]) each.startStage(targets);
          for (let epoch = 0; epoch < 4; epoch++) {
            twin = Encoder.restore(structuredClone(twin.save()));
            for (const each of [encoder, twin]) each.trainEpoch();
          }
          const sdrs = sdrsOf(encoder);
          const errors = pairErrors(sdrs, targets);
          expect(new Set(sdrs.map((sdr) => sdr.count))).toEqual(new Set([options.onBits]));
          expect(encoder.error()).toEqual({ mean: mean(errors) || 0, worst: Math.max(0, ...errors) });
        }
        expect(twin.save()).toEqual(encoder.save());
      }),
      { numRuns: 20 },
    );
  });

  test('refuses targets that are not a growing, symmetric square of whole numbers', () => {
    const start = (targets) => () => new Encoder(settings).startStage(targets);
    expect(start([1, 2, 3])).toThrow(/square/);
    expect(start([4, 1, 2, 4])).toThrow(/objects 1 and 0 is not the same both ways/);
    expect(start([4, 0.5, 0.5, 4])).toThrow(/whole number/);
    expect(() => trained().startStage([4, 1, 1, 4])).toThrow(/from 9 to 2000, not 2/);
    expect(() => new Encoder().trainEpoch()).toThrow(/Start a stage/);
    expect(() => new Encoder({ sdrLength: 10 })).toThrow(/onBits/);
  });

  test('refuses a state with any part missing, cut short or impossible', () => {
    const state = trained().save();
    const spoilt = Object.entries(state).flatMap(([key, value]) => [
      { ...state, [key]: undefined },
      { ...state, [key]: value.slice?.(1) ?? -1 },
    ]);
    spoilt.push({ ...state, activeBits: state.activeBits.with(0, state.activeBits[1]) });
    spoilt.push({ ...state, activeBits: state.activeBits.with(0, 100) });
    for (const each of [null, ...spoilt]) expect(() => Encoder.restore(each)).toThrow(InputError);
  });
});

describe('anneal', () => {
  test.each([0.5, 0.9, 1])('each old object keeps a share of %f, however its targets move', (minKept) => {
    const encoder = new AnnealEncoder({ onBits: 20, stability: 0, minKept });
    const stages = [Array(16).fill(0), Array(25).fill(20)];
    expect(trainStages(encoder, stages, 100)[1].leastKept).toBe(20 * minKept);
  });

  test('spreads its bits over the whole SDR', () => {
    const encoder = new AnnealEncoder();
    trainStages(encoder, stagesOf([10], 41), 100);
    const bits = sdrsOf(encoder).flatMap((sdr) => sdr.toArray());
    expect(Math.abs(mean(bits) - 1024)).toBeLessThan(200);
  });
});

describe('gradient', () => {
  test('an SDR is the largest entries of its vector', () => {
    fc.assert(
      fc.property(shapes, ({ options, sizes }) => {
        const { sdrLength, onBits } = options;
        const encoder = new GradientEncoder({ ...options, learningRate: 0.3, batchSize: 5 });
        trainStages(encoder, stagesOf(sizes, onBits), 3);
        const { vectors } = encoder.save();
        sdrsOf(encoder).forEach((sdr, object) => {
          const entry = (bit) => vectors[object * sdrLength + bit];
          const largest = [...Array(sdrLength).keys()].sort((a, b) => entry(b) - entry(a)).slice(0, onBits);
          expect(sdr.toArray()).toEqual(largest.sort((a, b) => a - b));
        });
      }),
      { numRuns: 15 },
    );
  });

  test('the gradient is right across tiles and blocks', () => {
    const [count, sdrLength, onBits] = [70, 75, 9];
    const [targets] = stagesOf([count], onBits);
    const encoder = new GradientEncoder({ sdrLength, onBits });
    encoder.startStage(targets);
    const [sdrs, { vectors }] = [sdrsOf(encoder), encoder.save()];
    const rows = sdrs.map((_, object) => [...vectors.subarray(object * sdrLength, (object + 1) * sdrLength)]);
    encoder.trainEpoch();
    const { means } = encoder.save();
    sdrs.forEach((_, i) => {
      const gradient = referenceGradient(i, rows, sdrs, targets);
      const misses = gradient.map((value, at) => Math.abs(10 * means[i * sdrLength + at] - value));
      expect(Math.max(...misses)).toBeLessThan(1e-6);
    });
  });

  test('small batches train every pair, not only those that began in one batch', () => {
    const errorWith = (batchSize) => {
      const encoder = new GradientEncoder({ sdrLength: 512, onBits: 20, learningRate: 0.003, batchSize });
      return trainStages(encoder, stagesOf([20], 20), 2000)[0].error;
    };
    expect(errorWith(4)).toBeLessThan(1.5 * errorWith(0));
  });
});

test('targets are clamped, and halves round to even', () => {
  const evidence = Float64Array.of(-5, 0.5, 1.5, 2.5, 2.6, 9);
  expect([...targetOverlaps(evidence, [0, 4], [0, 4])]).toEqual([0, 0, 2, 2, 3, 4]);
  expect([...targetOverlaps(evidence, [0, 4], [4, 0])]).toEqual([4, 4, 2, 2, 1, 0]);
});
