import { log } from '../../common/portable-math';
import { areFinite, assertState, loadState } from '../../common/saved-state';
import type { VectorStore } from '../../htm/nearest/vector-store';
import { UsualLimit } from './usual-limit';

const MOST_VECTORS = 1024;
/** A new vector replaces the least recently matched of this many, which are taken in turn. */
const EVICTION_CHOICES = 64;
const MEAN_READS = 1000;
/** In deviations of the warm-up. A signal that repeats exactly has no usual distance of its own. */
const LEAST_LIMIT = 0.03;
/** The usual limit is the 95th percentile. A higher one would be set by earlier anomalies. */
const TAIL = 20;

/** The stretches seen so far, of one length and in one view, and how far the latest is from all of them. */
export class ShapeChannel {
  /** `surprise` is log(1 + r²), where r is the latest distance over the usual limit. It is 0 until that is known. */
  readonly state = { surprise: 0, nearestEnd: NaN, reads: 0, meanDistance: 0, evictions: 0 };
  readonly distances: UsualLimit;
  /** By slot: the row at which its stretch ended, and the read that last matched it. */
  private ends: number[] = [];
  private matched: number[] = [];

  constructor(
    private readonly store: VectorStore,
    longestWait: number,
  ) {
    this.distances = new UsualLimit(TAIL, longestWait);
  }

  /** The distance joins the usual ones after `wait` reads, if it `counts`. A surprise needs `enough` of those. */
  read(vector: Float32Array, counts: boolean, wait: number, enough: number): void {
    const { state, store, distances } = this;
    state.reads++;
    if (store.count === 0) return distances.add(NaN, wait);
    const slot = store.nearest(vector);
    this.matched[slot] = state.reads;
    state.nearestEnd = this.ends[slot];
    state.meanDistance += (store.distance - state.meanDistance) / Math.min(state.reads, MEAN_READS);
    distances.add(counts ? store.distance : NaN, wait);
    const ratio = store.distance / (distances.limit + LEAST_LIMIT);
    if (distances.count >= enough) state.surprise = log(1 + ratio * ratio);
  }

  /** Whether to keep the stretch of this many reads ago. A full store takes only those that were new. */
  wants(age: number): boolean {
    return this.store.count < MOST_VECTORS || this.distances.ago(age) >= this.state.meanDistance;
  }

  keep(vector: Float32Array, end: number): void {
    const { matched, state } = this;
    let slot = this.store.count;
    if (slot === MOST_VECTORS) {
      const first = (slot = (state.evictions++ * EVICTION_CHOICES) % MOST_VECTORS);
      for (let at = first + 1; at < first + EVICTION_CHOICES; at++)
        if (matched[at] < matched[slot]) slot = at;
    }
    this.store.put(slot, vector);
    this.ends[slot] = end;
    matched[slot] = state.reads;
  }

  save() {
    return {
      ...this.state,
      store: this.store.save(),
      distances: this.distances.save(),
      ends: Float64Array.from(this.ends),
      matched: Float64Array.from(this.matched),
    };
  }

  load(saved: ReturnType<ShapeChannel['save']>): void {
    loadState(this.state, saved, 'detector');
    this.store.load(saved.store);
    this.distances.load(saved.distances);
    const { count } = this.store;
    const fits = (list: unknown) => areFinite(list) && list.length === count;
    assertState(count <= MOST_VECTORS && fits(saved.ends) && fits(saved.matched), 'detector');
    [this.ends, this.matched] = [[...saved.ends], [...saved.matched]];
  }
}
