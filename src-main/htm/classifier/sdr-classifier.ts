import { InputError, assertInteger } from '../../common/errors';
import { assertState, isCount, savedOptions } from '../../common/saved-state';
import { SDR } from '../sdr';
import { CLASSIFIER_DEFAULTS, MAX_INPUTS, resolveOptions, type SDRClassifierOptions } from './options';
import { Terms, burstSize } from './terms';
import { MAX_TRUE_BUCKETS, Weights, type WeightsState } from './weights';

export type { SDRClassifierOptions };

type Label = number | string;

export interface SDRClassifierState<Value extends Label = number> {
  options: Required<SDRClassifierOptions>;
  /** Per bucket; null if it was never seen. */
  values: (Value | null)[];
  /** The patterns that may still be paired with a later record, oldest first. */
  history: { recordNum: number; pattern: Uint32Array }[];
  inputCount: number;
  /** What the bursts have shown, where the options do not say. */
  cellsPerColumn?: number;
  weights: WeightsState;
}

class PastPattern extends Terms {
  recordNum = -1;
}

const MAX_BUCKET = 2 ** 20 - 1;

const isLabel = (value: unknown) => typeof value === 'string' || Number.isFinite(value);

/**
 * Learns which bucket follows an SDR some records later: one softmax layer per horizon, trained online, as NuPIC's
 * (Cui, Ahmad and Hawkins, 2016, "Continuous Online Sequence Learning with an Unsupervised Neural Network Model").
 * Time and memory grow with the highest bucket, so number buckets densely from 0. It does not know that
 * neighbouring buckets are alike, so it needs many records when there are many buckets. `reference.ts` is the same
 * algorithm in plain code.
 *
 * @example
 * ```js
 * import { SDR, SDRClassifier } from 'htm-lab';
 *
 * const days = ['Mon', 'Tue', 'Wed'];
 * const classifier = new SDRClassifier({ steps: [1], alpha: 0.1 });
 * for (let record = 0; record < 31; record++) {
 *   const day = record % 3;
 *   classifier.compute(record, new SDR(6, [2 * day, 2 * day + 1]), day, days[day]);
 * }
 * console.log(classifier.mostLikelyValue(1)); // Tue
 * ```
 */
export class SDRClassifier<Value extends Label = number> {
  readonly options: Readonly<Required<SDRClassifierOptions>>;

  private weights: Weights;
  private inputCount = 1;
  private values: (Value | null)[] = [null];
  /** A ring: each pattern lies at its record number modulo `historyLength`. */
  private readonly history: (PastPattern | undefined)[] = [];
  private readonly historyLength: number;
  private readonly repeated = new Terms();
  private lastRecordNum = -1;

  /** A record is inferred from before it is learned, so the bucket values that its learning replaced are kept. */
  private inferredBuckets = 0;
  private currentValue: Value | null = null;
  private readonly replaced: { bucket: number; value: Value | null }[] = [];
  private replacedCount = 0;

  constructor(options: SDRClassifierOptions = {}) {
    this.options = resolveOptions(options);
    const { steps, cellsPerColumn } = this.options;
    this.weights = new Weights(steps.length, cellsPerColumn || 1, this.inputCount);
    this.historyLength = 1 + steps.reduce((a, b) => Math.max(a, b));
  }

  /**
   * Takes one record: first infers from its pattern, then learns that its bucket followed the earlier patterns.
   * Records are paired by the difference of their `recordNum`, so skip numbers at a gap. A null bucket teaches
   * nothing. A record with several true buckets gives a list of them, and a list of their values.
   */
  compute(
    recordNum: number,
    pattern: SDR,
    bucket: number | readonly number[] | null = null,
    value: Value | readonly Value[] | null = null,
    learn = true,
    infer = true,
  ): void {
    if (!Number.isSafeInteger(recordNum) || recordNum < 0 || recordNum < this.lastRecordNum)
      this.refuse(recordNum);
    const highest =
      typeof bucket === 'number' ? checkedBucket(bucket, valueAt(value, 0)) : highestBucket(bucket, value);
    if (pattern.size > this.inputCount) this.admitInputs(pattern.size);
    if (this.options.cellsPerColumn === 0 && this.weights.cellsPerColumn === 1) this.findColumns(pattern);
    if (learn) this.weights.reserve(highest + 1);

    const terms = this.remember(recordNum, pattern);
    this.replacedCount = 0;
    this.inferredBuckets = infer ? this.values.length : 0;
    if (infer) this.weights.infer(terms, this.inferredBuckets);
    this.currentValue = valueAt(value, 0);

    if (!learn || bucket === null) return;
    if (typeof bucket === 'number') this.learnValue(bucket, valueAt(value, 0));
    else for (let i = 0; i < bucket.length; i++) this.learnValue(bucket[i], valueAt(value, i));
    if (this.replacedCount > 0) this.learnWeights(recordNum);
  }

  /** One probability per bucket, from the last `compute`. The array is reused: copy it to keep it. */
  probabilities(step: number): Float32Array {
    return this.weights.distribution(this.horizonOf(step), this.inferredBuckets);
  }

  /** The lowest bucket wins a tie. */
  mostLikelyBucket(step: number): number {
    return this.weights.mostLikelyBucket(this.horizonOf(step));
  }

  /** @internal Of the most likely bucket, without a copy of them all. */
  highestProbability(step: number): number {
    const horizon = this.horizonOf(step);
    return this.weights.probability(horizon, this.weights.mostLikelyBucket(horizon));
  }

  mostLikelyValue(step: number): Value | 0 {
    return this.inferredValue(this.mostLikelyBucket(step));
  }

  /**
   * What a bucket of `probabilities` stands for. One that was never seen stands for the last record's own value, or
   * for 0 if that had none or the first horizon is 0.
   */
  actualValue(bucket: number): Value | 0 {
    if (this.inferredBuckets === 0) throw nothingInferred();
    assertInteger('A bucket', bucket, 0, this.inferredBuckets - 1);
    return this.inferredValue(bucket);
  }

  /** The last inference is not saved: a restored classifier has one after its next `compute`. */
  save(): SDRClassifierState<Value> {
    const history = Object.values(this.history)
      .filter((entry) => entry !== undefined)
      .filter((entry) => entry.recordNum > this.lastRecordNum - this.historyLength)
      .sort((a, b) => a.recordNum - b.recordNum)
      .map((entry) => ({ recordNum: entry.recordNum, pattern: entry.toInputs(this.weights.cellsPerColumn) }));
    return {
      options: resolveOptions(this.options),
      values: [...this.values],
      history,
      inputCount: this.inputCount,
      cellsPerColumn: this.weights.cellsPerColumn,
      weights: this.weights.save(this.values.length),
    };
  }

  static restore<Value extends Label = number>(state: SDRClassifierState<Value>): SDRClassifier<Value> {
    const classifier = new SDRClassifier<Value>(savedOptions(state, CLASSIFIER_DEFAULTS, 'classifier'));
    const { values, history, inputCount } = state;
    const cellsPerColumn = classifier.options.cellsPerColumn || state.cellsPerColumn;
    assertState(
      Array.isArray(history) &&
        Array.isArray(values) &&
        isCount(values.length - 1, MAX_BUCKET + 1) &&
        values.every((value) => value === null || isLabel(value)) &&
        isCount(inputCount, MAX_INPUTS + 1) &&
        isCount(cellsPerColumn, MAX_INPUTS + 1) &&
        inputCount * cellsPerColumn > 0,
      'classifier',
    );
    classifier.values = [...values];
    classifier.inputCount = inputCount;
    classifier.weights = new Weights(classifier.options.steps.length, cellsPerColumn, inputCount);
    classifier.weights.load(state.weights, values.length);
    for (const entry of history) {
      const inOrder = isCount(entry?.recordNum) && entry.recordNum > classifier.lastRecordNum;
      assertState(inOrder && entry.pattern instanceof Uint32Array, 'classifier', 'its history is impossible');
      classifier.remember(entry.recordNum, new SDR(inputCount, entry.pattern));
    }
    return classifier;
  }

  private refuse(recordNum: number): never {
    assertInteger('recordNum', recordNum, 0, Number.MAX_SAFE_INTEGER);
    throw new InputError(`recordNum must not decrease, but ${recordNum} follows ${this.lastRecordNum}.`);
  }

  private admitInputs(count: number): void {
    const { weights, values } = this;
    if (count > weights.inputCapacity) {
      const capacity = Math.max(count, Math.min(MAX_INPUTS, 2 * weights.inputCapacity));
      this.weights = weights.enlarged(capacity, values.length);
    }
    this.inputCount = count;
  }

  /** Once a pattern shows how many cells a column has, the weights are regrouped so that a burst costs few rows. */
  private findColumns(pattern: SDR): void {
    const cellsPerColumn = burstSize(pattern);
    if (cellsPerColumn === 1) return;
    this.weights = this.weights.inColumnsOf(cellsPerColumn, this.values.length);
    for (const entry of Object.values(this.history))
      entry?.set(new SDR(this.inputCount, entry.toInputs(1)), cellsPerColumn);
  }

  /** A repeated record number keeps its first pattern. */
  private remember(recordNum: number, pattern: SDR): Terms {
    if (recordNum === this.lastRecordNum) {
      this.repeated.set(pattern, this.weights.cellsPerColumn);
      return this.repeated;
    }
    const entry = (this.history[recordNum % this.historyLength] ??= new PastPattern());
    entry.set(pattern, this.weights.cellsPerColumn);
    entry.recordNum = this.lastRecordNum = recordNum;
    return entry;
  }

  private inferredValue(bucket: number): Value | 0 {
    let value = this.values[bucket];
    for (let i = this.replacedCount - 1; i >= 0; i--) {
      if (this.replaced[i].bucket === bucket) value = this.replaced[i].value;
    }
    return value ?? this.unseenValue();
  }

  private unseenValue(): Value | 0 {
    return this.options.steps[0] !== 0 && isLabel(this.currentValue) ? (this.currentValue ?? 0) : 0;
  }

  private learnValue(bucket: number, value: Value | null): void {
    while (this.values.length <= bucket) this.values.push(null);
    this.weights.setTruth(this.replacedCount, bucket);
    const known = this.values[bucket];
    const replaced = (this.replaced[this.replacedCount++] ??= { bucket, value: known });
    replaced.bucket = bucket;
    replaced.value = known;
    const rate = this.options.actValueAlpha;
    const blends = typeof known === 'number' && typeof value === 'number';
    this.values[bucket] = blends ? (((1 - rate) * known + rate * value) as Value) : value;
  }

  private learnWeights(recordNum: number): void {
    const { steps, alpha } = this.options;
    for (let horizon = 0; horizon < steps.length; horizon++) {
      const earlier = recordNum - steps[horizon];
      const entry = earlier < 0 ? undefined : this.history[earlier % this.historyLength];
      if (entry?.recordNum === earlier)
        this.weights.learn(horizon, entry, this.values.length, this.replacedCount, alpha);
    }
  }

  private horizonOf(step: number): number {
    if (this.inferredBuckets === 0) throw nothingInferred();
    const horizon = this.options.steps.indexOf(step);
    if (horizon < 0)
      throw new InputError(`${step} is not one of the steps ${this.options.steps.join(', ')}.`);
    return horizon;
  }
}

const nothingInferred = () =>
  new InputError('There is nothing to read until compute has run with inference on.');

function checkedBucket(bucket: number, value: Label | null): number {
  if (Number.isInteger(bucket) && bucket >= 0 && bucket <= MAX_BUCKET && isLabel(value)) return bucket;
  assertInteger('A bucket', bucket, 0, MAX_BUCKET);
  throw new InputError(`Bucket ${bucket} needs a number or text as its value, not ${value}.`);
}

/** Checks them all. It is -1 if there are none. */
function highestBucket(buckets: readonly number[] | null, values: Label | readonly Label[] | null): number {
  if (buckets === null) return -1;
  assertInteger("The count of a record's buckets", buckets.length, 0, MAX_TRUE_BUCKETS);
  let highest = -1;
  for (let i = 0; i < buckets.length; i++)
    highest = Math.max(highest, checkedBucket(buckets[i], valueAt(values, i)));
  return highest;
}

function valueAt<Value extends Label>(value: Value | readonly Value[] | null, index: number): Value | null {
  return typeof value === 'object' && value !== null ? (value[index] ?? null) : value;
}
