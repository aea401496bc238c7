import { asinh, sinh } from '../../common/portable-math';

export const BUCKETS = 32;
const MIDDLE = (BUCKETS - 1) / 2;

/** Lays the buckets over the numbers from -reach to reach. Beyond `bend` they grow wider and wider. */
export class BucketScale {
  private readonly bucketsPerUnit: number;

  constructor(
    private readonly bend: number,
    reach: number,
  ) {
    this.bucketsPerUnit = MIDDLE / asinh(reach / bend);
  }

  /** Where `amount / unit` lies among the buckets. A unit of 0 sends all but 0 to an end. */
  position(amount: number, unit: number): number {
    return amount === 0 ? MIDDLE : MIDDLE + this.bucketsPerUnit * asinh(amount / unit / this.bend);
  }

  numberAt(position: number): number {
    return this.bend * sinh((position - MIDDLE) / this.bucketsPerUnit);
  }

  /** The number below which this share of the probability lies, with each bucket's spread evenly over it. */
  quantile(probabilities: Float32Array, share: number): number {
    let bucket = 0;
    // The plus makes V8 keep a plain double, where it would box one on each turn of the loop.
    let rest = +share;
    while (bucket < BUCKETS - 1 && rest > probabilities[bucket]) rest -= probabilities[bucket++];
    return this.numberAt(bucket - 0.5 + Math.min(1, rest / probabilities[bucket]));
  }
}
