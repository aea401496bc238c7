import { assertInteger } from '../../common/errors';
import { assertState, isCount } from '../../common/saved-state';

export interface MovingSumState {
  added: number;
  /** The ring as it lies in memory. Without a window, only the total. */
  values: Float64Array;
}

export const MAX_WINDOW = 1_000_000;

/**
 * The sum of the latest numbers, or of all. It never subtracts, so it does not drift, and a huge value leaves no
 * trace once it is out of the window. Each lap of the ring costs one more pass over it.
 */
export class MovingSum {
  private added = 0;
  private readonly ring: Float64Array;
  /** For each slot, the sum of the previous lap from there on. */
  private readonly tails: Float64Array;
  /** The sum of this lap. */
  private head = 0;

  constructor(private readonly window = Infinity) {
    if (window !== Infinity) assertInteger('The window', window, 1, MAX_WINDOW);
    this.ring = new Float64Array(window === Infinity ? 0 : window);
    this.tails = new Float64Array(this.ring.length);
  }

  get count(): number {
    return Math.min(this.added, this.window);
  }

  get sum(): number {
    return this.added < this.window ? this.head : this.head + this.tails[this.added % this.window];
  }

  /** Returns the new mean. */
  add(value: number): number {
    this.head += value;
    if (this.ring.length > 0) {
      const slot = this.added % this.window;
      this.ring[slot] = value;
      if (slot === this.window - 1) this.sumAround(0);
    }
    this.added++;
    return this.sum / this.count;
  }

  save(): MovingSumState {
    const values = this.ring.length > 0 ? this.ring.slice(0, this.count) : Float64Array.of(this.head);
    return { added: this.added, values };
  }

  load(state: MovingSumState): void {
    const length = this.ring.length > 0 ? Math.min(state?.added, this.window) : 1;
    assertState(
      state?.values instanceof Float64Array && state.values.length === length && isCount(state.added),
      'moving average',
    );
    this.added = state.added;
    if (this.ring.length === 0) this.head = state.values[0];
    else {
      this.ring.set(state.values);
      this.sumAround(this.added % this.window);
    }
  }

  private sumAround(nextSlot: number): void {
    const { ring, tails } = this;
    for (let slot = ring.length - 1, sum = 0; slot >= nextSlot; slot--) tails[slot] = sum += ring[slot];
    this.head = 0;
    for (let slot = 0; slot < nextSlot; slot++) this.head += ring[slot];
  }
}
