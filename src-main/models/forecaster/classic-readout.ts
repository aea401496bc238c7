import { assertState } from '../../common/saved-state';
import {
  SDRClassifier,
  type SDRClassifierOptions,
  type SDRClassifierState,
} from '../../htm/classifier/sdr-classifier';
import type { SDR } from '../../htm/sdr';
import type { Outcome, Readout } from './readout';

export const MAX_CLASSIC_BUCKETS = 1000;

/** NuPIC's method: the SDR classifier on the memory's cells, and the value of its likeliest bucket. */
export class ClassicReadout implements Readout {
  readonly answerCount = 1;
  probability = NaN;
  private classifier: SDRClassifier;
  /** The classifier's time grows with its highest bucket, so buckets are numbered as they first appear. */
  private buckets = new Map<number, number>();

  constructor(
    private readonly options: SDRClassifierOptions & { steps: readonly number[] },
    /** Gives the values of one bucket the same number. Absent for categories, which are their own buckets. */
    private readonly codeOf?: (value: number) => number,
  ) {
    this.classifier = new SDRClassifier(options);
  }

  step(row: number, value: number, cells: SDR): void {
    if (Number.isNaN(value)) return this.classifier.compute(row, cells);
    this.classifier.compute(row, cells, this.codeOf ? this.bucketOf(this.codeOf(value)) : value, value);
  }

  answer(horizon: number, into: Float64Array, at: number): void {
    const steps = this.options.steps[horizon];
    into[at] = this.valueOf(this.classifier.mostLikelyBucket(steps));
    this.probability = this.classifier.highestProbability(steps);
  }

  outcomes(horizon: number): Outcome[] {
    const probabilities = this.classifier.probabilities(this.options.steps[horizon]);
    return Array.from(probabilities, (probability, bucket) => ({ value: this.valueOf(bucket), probability }));
  }

  save() {
    return { classifier: this.classifier.save(), codes: Float64Array.from(this.buckets.keys()) };
  }

  load(saved: { classifier: SDRClassifierState; codes: Float64Array }): void {
    assertState(
      saved?.codes instanceof Float64Array && saved.codes.length <= MAX_CLASSIC_BUCKETS,
      'forecaster',
    );
    assertState(
      JSON.stringify(saved.classifier?.options) === JSON.stringify(this.classifier.options),
      'forecaster',
    );
    this.classifier = SDRClassifier.restore(saved.classifier);
    this.buckets = new Map(Array.from(saved.codes, (code, bucket) => [code, bucket]));
  }

  private valueOf(bucket: number): number {
    return this.codeOf ? this.classifier.actualValue(bucket) : bucket;
  }

  /** Once the buckets have run out, a new value joins the nearest one. */
  private bucketOf(code: number): number {
    const { buckets } = this;
    const known = buckets.get(code);
    if (known !== undefined) return known;
    if (buckets.size < MAX_CLASSIC_BUCKETS) return buckets.set(code, buckets.size).size - 1;
    const distances = Array.from(buckets.keys(), (other) => Math.abs(other - code));
    return distances.indexOf(Math.min(...distances));
  }
}
