// The SDR classifier written for reading, not for speed: one row of doubles per input and horizon.

import { exp } from '../../../src-main/common/portable-math';

export class PlainClassifier {
  constructor({ steps = [1], alpha = 0.001, actValueAlpha = 0.3 } = {}) {
    this.options = { steps, alpha, actValueAlpha };
    this.weights = new Map(steps.map((step) => [step, new Map()]));
    this.history = new Map();
    this.values = [null];
  }

  compute(recordNum, pattern, bucket = null, value = null, learn = true, infer = true) {
    const { steps } = this.options;
    const inputs = pattern.toArray();
    if (!this.history.has(recordNum)) this.history.set(recordNum, inputs);
    for (const old of this.history.keys()) if (old < recordNum - Math.max(...steps)) this.history.delete(old);

    if (infer) {
      const unseen = steps[0] === 0 ? 0 : (value ?? 0);
      this.inferredValues = this.values.map((known) => known ?? unseen);
      this.inferred = new Map(steps.map((step) => [step, this.distribution(step, inputs)]));
    }
    if (!learn || bucket === null) return;
    this.learnValue(bucket, value);
    for (const step of steps) {
      if (this.history.has(recordNum - step))
        this.learnWeights(step, this.history.get(recordNum - step), bucket);
    }
  }

  probabilities(step) {
    return this.inferred.get(step);
  }

  actualValue(bucket) {
    return this.inferredValues[bucket];
  }

  mostLikelyValue(step) {
    const probabilities = this.probabilities(step);
    return this.actualValue(probabilities.indexOf(Math.max(...probabilities)));
  }

  row(step, input) {
    const rows = this.weights.get(step);
    if (!rows.has(input)) rows.set(input, []);
    const row = rows.get(input);
    while (row.length < this.values.length) row.push(0);
    return row;
  }

  distribution(step, inputs) {
    const activations = this.values.map(() => 0);
    for (const input of inputs)
      this.row(step, input).forEach((weight, bucket) => (activations[bucket] += weight));
    const highest = Math.max(...activations);
    const powers = activations.map((activation) => exp(activation - highest));
    const total = powers.reduce((sum, power) => sum + power);
    return powers.map((power) => power / total);
  }

  learnValue(bucket, value) {
    while (this.values.length <= bucket) this.values.push(null);
    const known = this.values[bucket];
    const rate = this.options.actValueAlpha;
    this.values[bucket] = typeof known === 'number' ? (1 - rate) * known + rate * value : value;
  }

  learnWeights(step, inputs, trueBucket) {
    const errors = this.distribution(step, inputs).map((p, bucket) => (bucket === trueBucket ? 1 : 0) - p);
    for (const input of inputs) {
      const row = this.row(step, input);
      errors.forEach((error, bucket) => (row[bucket] += this.options.alpha * error));
    }
  }
}
