import { areFinite, assertState } from '../../common/saved-state';
import { positionOf } from '../../common/statistics';

const FIRST_LENGTH = 256;

/** The latest finite numbers of a stream, kept in order of size too. Adding one moves part of that order along. */
export class RecentValues {
  count = 0;
  /** In order of arrival; `next` is the oldest once it is full. */
  private ring: Float64Array;
  private next = 0;
  /** Infinity fills the unused end, so that the whole array can be searched. */
  private sorted: Float64Array;

  constructor(private readonly capacity: number) {
    this.ring = this.sorted = new Float64Array(0);
    this.reserve(1);
  }

  /** The least value, once `skipped` lesser ones are passed over. */
  lowest(skipped = 0): number {
    return this.sorted[skipped];
  }

  highest(skipped = 0): number {
    return this.sorted[this.count - 1 - skipped];
  }

  /** How far the nearest value lies, once `skipped` nearer ones are passed over. */
  distanceTo(value: number, skipped: number): number {
    const { sorted, count } = this;
    let above = positionOf(sorted, value);
    let below = above - 1;
    let distance = 0;
    for (let taken = 0; taken <= skipped; taken++) {
      const down = below >= 0 ? value - sorted[below] : Infinity;
      const up = above < count ? sorted[above] - value : Infinity;
      if (down < up) below--;
      else above++;
      distance = Math.min(down, up);
    }
    return distance;
  }

  /** Returns the value that had to leave, or NaN while there is room. */
  add(value: number): number {
    this.reserve(this.count + 1);
    const { ring, sorted } = this;
    const isFull = this.count === this.capacity;
    const leaving = isFull ? ring[this.next] : NaN;
    const gap = isFull ? positionOf(sorted, leaving) : this.count++;
    let place = positionOf(sorted, value);
    if (place > gap) sorted.copyWithin(gap, gap + 1, place--);
    else sorted.copyWithin(place + 1, place, gap);
    sorted[place] = value;
    ring[this.next] = value;
    this.next = (this.next + 1) % this.capacity;
    return leaving;
  }

  /** Oldest first. */
  save(): Float64Array {
    const values = new Float64Array(this.count);
    values.set(this.ring.subarray(this.next, this.count));
    values.set(this.ring.subarray(0, this.next), this.count - this.next);
    return values;
  }

  load(values: unknown): void {
    assertState(areFinite(values) && values.length <= this.capacity, 'detector');
    this.reserve(values.length);
    this.count = values.length;
    this.next = this.count % this.capacity;
    this.ring.set(values);
    this.sorted.fill(Infinity).set(values.slice().sort());
  }

  /** The arrays grow as they fill, since many streams stay short. */
  private reserve(count: number): void {
    const { ring, sorted, capacity } = this;
    if (Math.min(count, capacity) <= ring.length) return;
    const length = Math.min(capacity, Math.max(FIRST_LENGTH, 2 * count));
    (this.ring = new Float64Array(length)).set(ring);
    (this.sorted = new Float64Array(length).fill(Infinity)).set(sorted);
  }
}
