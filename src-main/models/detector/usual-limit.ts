import { areFinite, assertState, loadState, isCount } from '../../common/saved-state';

/** At this many measures, the earlier ones count for half from then on. */
const MOST_COUNTED = 12_800;

/**
 * A high percentile of a measure's earlier values. A value counts only once it is old enough, or an anomaly that
 * builds up slowly would raise its own bar.
 */
export class UsualLimit {
  private readonly state;
  /** The highest values that count, descending. */
  private highest: number[] = [];

  /** One value in `tail` exceeds the limit. */
  constructor(
    private readonly tail: number,
    longestWait: number,
  ) {
    this.state = { added: 0, released: 0, count: 0, waiting: new Float64Array(longestWait + 1) };
  }

  /** How many values count. */
  get count(): number {
    return this.state.count;
  }

  /** NaN while none does. */
  get limit(): number {
    return this.highest[Math.floor(this.state.count / this.tail)] ?? NaN;
  }

  /** The value that was added this many before the latest. */
  ago(age: number): number {
    const { waiting, added } = this.state;
    return waiting[(added - 1 - age) % waiting.length];
  }

  /** Values count once `wait` others have followed them. One that is not finite never does. */
  add(value: number, wait: number): void {
    const { state } = this;
    const { waiting } = state;
    waiting[state.added++ % waiting.length] = value;
    while (state.released < state.added - wait) this.release(waiting[state.released++ % waiting.length]);
  }

  save() {
    return { ...this.state, waiting: this.state.waiting.slice(), highest: Float64Array.from(this.highest) };
  }

  load(saved: ReturnType<UsualLimit['save']>): void {
    const { state } = this;
    loadState(state, saved, 'detector');
    const waits = isCount(state.added - state.released, state.waiting.length);
    assertState(waits && isCount(state.released) && areFinite(saved.highest), 'detector');
    this.highest = [...saved.highest];
  }

  private release(value: number): void {
    if (!Number.isFinite(value)) return;
    const { highest, state } = this;
    let at = Math.min(highest.length, MOST_COUNTED / this.tail);
    for (; at > 0 && highest[at - 1] < value; at--) highest[at] = highest[at - 1];
    highest[at] = value;
    if (++state.count < MOST_COUNTED) return;
    state.count /= 2;
    this.highest = highest.filter((_, place) => place % 2 === 0);
  }
}
