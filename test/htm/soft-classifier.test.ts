import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError } from '../../src-main/common/errors';
import { Random } from '../../src-main/htm/random';
import { SoftClassifier } from '../../src-main/htm/soft-classifier/soft-classifier';

const pattern = (...inputs) => ({ indices: Uint32Array.from(inputs), count: inputs.length });

function softmax(scores) {
  const powers = scores.map((score) => Math.exp(score - Math.max(...scores)));
  return powers.map((power) => power / powers.reduce((sum, each) => sum + each));
}

/** One output, as the formulas have it. */
class PlainClassifier {
  constructor(rates, buckets) {
    this.inputs = Array.from(rates, (rate) => ({ rate, uses: 0, weights: Array(buckets).fill(0) }));
  }

  infer(active) {
    return softmax(
      this.inputs[0].weights.map((_, bucket) =>
        active.reduce((sum, input) => sum + this.inputs[input].weights[bucket], 0),
      ),
    );
  }

  learn(active, centre, deviation) {
    const guess = this.infer(active);
    const target = softmax(guess.map((_, bucket) => -0.5 * ((bucket - centre) / deviation) ** 2));
    for (const input of active.map((index) => this.inputs[index])) {
      const rate = input.rate * (1 + (4 * 20) / (20 + input.uses++));
      input.weights = input.weights.map((weight, bucket) => weight + rate * (target[bucket] - guess[bucket]));
    }
  }
}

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
      const fast = new SoftClassifier({ rates, outputs, buckets });
      const plain = Array.from({ length: outputs }, () => new PlainClassifier(rates, buckets));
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
  const options = { rates: new Float32Array(100).fill(1), outputs: 2, buckets: 1 };
  const classifier = new SoftClassifier(options);
  for (let bucket = 0; bucket < 40; bucket++) {
    classifier.growTo(bucket + 1);
    classifier.learn(1, pattern(bucket), bucket);
  }
  const restored = new SoftClassifier(options);
  restored.load(classifier.save());
  const guess = [...restored.infer(1, pattern(9))].slice(0, 40);
  expect(guess.indexOf(Math.max(...guess))).toBe(9);
  expect(guess).toEqual([...classifier.infer(1, pattern(9))].slice(0, 40));

  const state = classifier.save();
  for (const damage of [
    { buckets: 39 },
    { uses: new Uint8Array(3) },
    { weights: state.weights.with(0, NaN) },
  ]) {
    expect(() => new SoftClassifier(options).load({ ...state, ...damage })).toThrow(InputError);
  }
});
