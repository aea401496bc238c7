import { assertInput, assertInteger, assertNumber } from '../common/errors';
import { withDefaults } from '../common/options';
import { assertState, isCount, savedOptions } from '../common/saved-state';
import { SDR } from './sdr';

/** From the bits that two patterns share, and the active bits of the input and of the stored one. */
const DISTANCES = {
  norm: (shared: number, input: number, stored: number) => Math.sqrt(input + stored - 2 * shared),
  rawOverlap: (shared: number, input: number) => input - shared,
  pctOverlapOfInput: (shared: number, input: number) => 1 - shared / (input || 1),
  pctOverlapOfProto: (shared: number, _: number, stored: number) => 1 - shared / (stored || 1),
  pctOverlapOfLarger: (shared: number, input: number, stored: number) =>
    1 - shared / Math.max(1, input, stored),
};

export type DistanceMethod = keyof typeof DISTANCES;
export const DISTANCE_METHODS = Object.keys(DISTANCES) as DistanceMethod[];

export interface NearestNeighboursOptions {
  /** How many neighbours vote. Default 1. */
  k?: number;
  /**
   * `norm`, the default, is Euclidean, as a share of the largest distance. `rawOverlap` counts the input's bits that
   * are not shared. The others are one minus the overlap's share of the input's, the stored or the larger count.
   */
  distanceMethod?: DistanceMethod;
  /** A pattern that is nearer than this to a stored one is not stored. Default 0. */
  distThreshold?: number;
  /** Beyond this many, the oldest is dropped. Default -1: no limit. */
  maxStoredPatterns?: number;
  /** Only patterns at distance 0 vote. Default false. */
  exact?: boolean;
}

export interface Neighbour {
  /** How many patterns were stored before it. */
  index: number;
  category: number;
  distance: number;
  overlap: number;
}

interface Pattern {
  bits: Uint32Array;
  category: number;
  partitionId: number | null;
}

export interface NearestNeighboursState {
  options: Required<NearestNeighboursOptions>;
  size: number;
  dropped: number;
  patterns: Pattern[];
}

const DEFAULTS: Required<NearestNeighboursOptions> = {
  k: 1,
  distanceMethod: 'norm',
  distThreshold: 0,
  maxStoredPatterns: -1,
  exact: false,
};

/**
 * Stores SDRs with their categories, and lets the nearest vote on a new one, as NuPIC's `KNNClassifier` does. It
 * learns from one example, and can show which records an answer rests on. A query costs a step for each stored
 * pattern and for each bit shared with one, so bound a large store with `maxStoredPatterns`.
 *
 * @example
 * ```js
 * import { NearestNeighbours, SDR } from 'htm-lab';
 *
 * const neighbours = new NearestNeighbours();
 * neighbours.learn(new SDR(100, [1, 2, 3]), 0);
 * neighbours.learn(new SDR(100, [50, 51, 52]), 1);
 * console.log(neighbours.infer(new SDR(100, [3, 51, 52])).category); // 1
 * ```
 */
export class NearestNeighbours {
  readonly options: Readonly<Required<NearestNeighboursOptions>>;
  private readonly patterns: Pattern[] = [];
  /** For each bit, the indices of the patterns that have it, ascending. */
  private readonly holders = new Map<number, number[]>();
  private size = 0;
  private dropped = 0;

  constructor(options: NearestNeighboursOptions = {}) {
    this.options = withDefaults(DEFAULTS, options, { owner: 'NearestNeighbours' });
    const { k, distanceMethod, distThreshold, maxStoredPatterns } = this.options;
    assertInteger('k', k, 1);
    assertInput(
      DISTANCE_METHODS.includes(distanceMethod),
      `distanceMethod must be one of ${DISTANCE_METHODS.join(', ')}.`,
    );
    assertNumber('distThreshold', distThreshold, 0);
    if (maxStoredPatterns !== -1) assertInteger('maxStoredPatterns', maxStoredPatterns, 1);
  }

  /** How many patterns are stored. */
  get count(): number {
    return this.patterns.length;
  }

  /** Returns whether the pattern was stored. Patterns with the same `partitionId` never answer for each other. */
  learn(pattern: SDR, category: number, partitionId: number | null = null): boolean {
    assertInteger('A category', category, 0);
    this.assertSize(pattern);
    const { distThreshold } = this.options;
    if (distThreshold > 0 && this.nearest(pattern, 1)[0]?.distance < distThreshold) return false;
    this.store(pattern, category, partitionId);
    return true;
  }

  /** The category with the most votes, of which the lowest wins a tie, and its share. Null if nothing votes. */
  infer(pattern: SDR, partitionId: number | null = null): { category: number | null; share: number } {
    const { k, exact } = this.options;
    const voters = this.nearest(pattern, k, partitionId).filter(({ distance }) => !exact || distance === 0);
    const votes = new Map<number, number>();
    for (const { category } of voters) votes.set(category, (votes.get(category) ?? 0) + 1);
    const [winner] = [...votes].sort(([a, votesOfA], [b, votesOfB]) => votesOfB - votesOfA || a - b);
    return winner ? { category: winner[0], share: winner[1] / voters.length } : { category: null, share: 0 };
  }

  /** Nearest first, and the oldest first among equals. */
  nearest(pattern: SDR, count: number, partitionId: number | null = null): Neighbour[] {
    assertInteger('The number of neighbours', count, 1);
    this.assertSize(pattern);
    const { patterns, dropped } = this;
    const overlaps = new Uint32Array(patterns.length);
    for (let i = 0; i < pattern.count; i++) {
      const holders = this.holders.get(pattern.indices[i]) ?? [];
      for (let j = 0; j < holders.length; j++) overlaps[holders[j] - dropped]++;
    }
    const measure = DISTANCES[this.options.distanceMethod];
    const best: Neighbour[] = [];
    let largest = 0;
    for (let at = 0; at < patterns.length; at++) {
      const stored = patterns[at];
      if (partitionId !== null && stored.partitionId === partitionId) continue;
      const distance = measure(overlaps[at], pattern.count, stored.bits.length);
      if (distance > largest) largest = distance;
      if (best.length === count && distance >= best[count - 1].distance) continue;
      const place = best.findLastIndex((other) => other.distance <= distance) + 1;
      best.splice(place, 0, {
        index: dropped + at,
        category: stored.category,
        distance,
        overlap: overlaps[at],
      });
      if (best.length > count) best.pop();
    }
    if (this.options.distanceMethod === 'norm') for (const each of best) each.distance /= largest || 1;
    return best;
  }

  save(): NearestNeighboursState {
    const { options, size, dropped, patterns } = this;
    return structuredClone({ options, size, dropped, patterns });
  }

  static restore(state: NearestNeighboursState): NearestNeighbours {
    const restored = new NearestNeighbours(savedOptions(state, DEFAULTS, 'classifier'));
    assertState(isCount(state.size) && isCount(state.dropped) && Array.isArray(state.patterns), 'classifier');
    restored.dropped = state.dropped;
    for (const pattern of state.patterns) {
      assertState(pattern?.bits instanceof Uint32Array && isCount(pattern.category), 'classifier');
      restored.store(new SDR(state.size, pattern.bits), pattern.category, pattern.partitionId);
    }
    return restored;
  }

  private assertSize({ size }: SDR): void {
    assertInput(
      this.size === 0 || size === this.size,
      `The stored patterns have ${this.size} bits, not ${size}.`,
    );
  }

  private store(pattern: SDR, category: number, partitionId: number | null): void {
    const { patterns, holders } = this;
    const bits = pattern.indices.slice(0, pattern.count);
    this.size = pattern.size;
    for (const bit of bits) {
      if (!holders.has(bit)) holders.set(bit, []);
      holders.get(bit)?.push(this.dropped + patterns.length);
    }
    patterns.push({ bits, category, partitionId });
    if (patterns.length - 1 !== this.options.maxStoredPatterns) return;
    for (const bit of patterns.shift()?.bits ?? []) holders.get(bit)?.shift();
    this.dropped++;
  }
}
