// One output of the soft classifier, written for reading, not for speed.

import { sumOf } from '../../common/statistics';
import { softmax } from '../classifier/reference';

export class ReferenceSoftClassifier {
  private readonly inputs: { rate: number; uses: number; weights: number[] }[];

  constructor(learningRates: ArrayLike<number>, buckets: number) {
    this.inputs = Array.from(learningRates, (rate) => ({ rate, uses: 0, weights: Array(buckets).fill(0) }));
  }

  infer(active: number[]): number[] {
    const activation = (bucket: number) => sumOf(active.map((input) => this.inputs[input].weights[bucket]));
    return softmax(this.inputs[0].weights.map((_, bucket) => activation(bucket)));
  }

  learn(active: number[], centre: number, deviation: number): void {
    const guess = this.infer(active);
    const target = softmax(guess.map((_, bucket) => -0.5 * ((bucket - centre) / deviation) ** 2));
    for (const input of active.map((index) => this.inputs[index])) {
      // A new input learns five times as fast, and half of that head start is gone after 20 uses.
      const rate = input.rate * (1 + (4 * 20) / (20 + Math.min(255, input.uses++)));
      input.weights = input.weights.map((weight, bucket) => weight + rate * (target[bucket] - guess[bucket]));
    }
  }
}
