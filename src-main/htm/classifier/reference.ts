// The SDR classifier written for reading, not for speed: one row of doubles per input and horizon.

import { exp } from '../../common/portable-math';
import { sumOf } from '../../common/statistics';
import type { SDR } from '../sdr';
import { resolveOptions, type SDRClassifierOptions } from './options';

export function softmax(activations: number[]): number[] {
  const highest = Math.max(...activations);
  const powers = activations.map((activation) => exp(activation - highest));
  const total = sumOf(powers);
  return powers.map((power) => power / total);
}

export class ReferenceClassifier {
  readonly options: Required<SDRClassifierOptions>;
  /** By step, input and bucket. */
  private readonly weights: number[][][] = [];
  /** The active inputs, by record number. */
  private readonly history = new Map<number, number[]>();
  /** By bucket. */
  private readonly values: (number | null)[] = [null];
  private inferredValues: number[] = [];
  /** By step and bucket. */
  private readonly inferred: number[][] = [];

  constructor(options: SDRClassifierOptions = {}) {
    this.options = resolveOptions(options);
  }

  compute(
    recordNum: number,
    pattern: SDR,
    bucket: number | null = null,
    value: number | null = null,
    learn = true,
  ): void {
    const { steps } = this.options;
    const inputs = pattern.toArray();
    if (!this.history.has(recordNum)) this.history.set(recordNum, inputs);
    for (const old of this.history.keys()) if (old < recordNum - Math.max(...steps)) this.history.delete(old);

    const unseen = steps[0] === 0 ? 0 : (value ?? 0);
    this.inferredValues = this.values.map((known) => known ?? unseen);
    for (const step of steps) this.inferred[step] = this.distribution(step, inputs);

    if (!learn || bucket === null || value === null) return;
    this.learnValue(bucket, value);
    for (const step of steps) {
      const earlier = this.history.get(recordNum - step);
      if (earlier) this.learnWeights(step, earlier, bucket);
    }
  }

  probabilities(step: number): number[] {
    return this.inferred[step];
  }

  actualValue(bucket: number): number {
    return this.inferredValues[bucket];
  }

  mostLikelyValue(step: number): number {
    const probabilities = this.probabilities(step);
    return this.actualValue(probabilities.indexOf(Math.max(...probabilities)));
  }

  private row(step: number, input: number): number[] {
    const row = ((this.weights[step] ??= [])[input] ??= []);
    while (row.length < this.values.length) row.push(0);
    return row;
  }

  private distribution(step: number, inputs: number[]): number[] {
    const activations = this.values.map(() => 0);
    for (const input of inputs)
      this.row(step, input).forEach((weight, bucket) => (activations[bucket] += weight));
    return softmax(activations);
  }

  private learnValue(bucket: number, value: number): void {
    while (this.values.length <= bucket) this.values.push(null);
    const known = this.values[bucket];
    const rate = this.options.actValueAlpha;
    this.values[bucket] = known === null ? value : (1 - rate) * known + rate * value;
  }

  private learnWeights(step: number, inputs: number[], trueBucket: number): void {
    const errors = this.distribution(step, inputs).map((p, bucket) => (bucket === trueBucket ? 1 : 0) - p);
    for (const input of inputs) {
      const row = this.row(step, input);
      errors.forEach((error, bucket) => (row[bucket] += this.options.alpha * error));
    }
  }
}
