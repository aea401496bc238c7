import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError } from '../../../src-main/common/errors';
import { Random } from '../../../src-main/htm/random';
import { ReferenceSoftClassifier } from '../../../src-main/htm/soft-classifier/reference';
import { SoftClassifier } from '../../../src-main/htm/soft-classifier/soft-classifier';

const pattern = (...inputs) => ({ indices: Uint32Array.from(inputs), count: inputs.length });

test('the kernel follows the formulas, for any size', () => {
  const sizes = [
    fc.integer({ min: 5, max: 70 }),
    fc.integer({ min: 1, max: 3 }),
    fc.integer({ min: 1, max: 50 }),
    fc.nat(),
  ];
  fc.assert(
    fc.property(...sizes, (inputs, outputs, buckets, seed) => {
      const random = new Random(seed);
      const rates = Float32Array.from({ length: inputs }, () => random.next() / 10);
      const fast = new SoftClassifier({ inputSize: inputs, learningRate: rates, outputs, buckets });
      const plain = Array.from({ length: outputs }, () => new ReferenceSoftClassifier(rates, buckets));
      for (let step = 0; step < 30; step++) {
        const active = Array.from({ length: random.below(6) }, () => random.below(inputs));
        const [output, centre] = [random.below(outputs), random.next() * (buckets - 1)];
        fast.learn(output, pattern(...active), centre, 1.5);
        plain[output].learn(active, centre, 1.5);
        const guess = fast.infer(output, pattern(...active));
        expect(
          Math.max(...plain[output].infer(active).map((p, bucket) => Math.abs(p - guess[bucket]))),
        ).toBeLessThan(1e-5);
      }
    }),
    { numRuns: 25 },
  );
});

test('what was learned survives new buckets and a restore', () => {
  const options = { inputSize: 100, learningRate: 1, outputs: 2, buckets: 1 };
  const classifier = new SoftClassifier(options);
  for (let bucket = 0; bucket < 40; bucket++) {
    classifier.growTo(bucket + 1);
    classifier.learn(1, pattern(bucket), bucket);
  }
  const restored = SoftClassifier.restore(classifier.save());
  const guess = [...restored.infer(1, pattern(9))].slice(0, 40);
  expect(guess.indexOf(Math.max(...guess))).toBe(9);
  expect(guess).toEqual([...classifier.infer(1, pattern(9))].slice(0, 40));

  const state = classifier.save();
  for (const damage of [
    { buckets: 39 },
    { uses: new Uint8Array(3) },
    { weights: state.weights.with(0, NaN) },
  ]) {
    expect(() => SoftClassifier.restore({ ...state, ...damage })).toThrow(InputError);
  }
});
