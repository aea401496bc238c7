import { deriveSeed, Random } from '../../../htm/random';
import type { SweepConfig } from '../schema';
import { countSettings, dimensionsOf, gridPoint, type Dimension, type Point } from './space';
import { tpeCandidates } from './tpe';

/** TPE begins with this many settings of the random search that has its seed. */
const RANDOM_START = 8;
const MAX_DRAWS = 100_000;

/**
 * Proposes settings, one after another and never the same twice. A proposal depends on the seed and on the losses
 * of a fixed number of earlier settings, so not on how many workers there are, or on which trial ends first.
 */
export class Search {
  private readonly dimensions: Dimension[];
  private readonly points: Point[] = [];
  private readonly tried = new Set<string>();

  constructor(private readonly config: Pick<SweepConfig, 'vary' | 'search' | 'seed' | 'parallel'>) {
    this.dimensions = dimensionsOf(config.vary);
  }

  /** How many settings, from the first, must have their loss before the next can be proposed. */
  get lossesNeeded(): number {
    const { search, parallel } = this.config;
    const proposed = this.points.length;
    return search === 'tpe' && proposed >= RANDOM_START ? Math.max(0, proposed + 1 - parallel) : 0;
  }

  /** The value of each varied key, or nothing when all settings have been tried. Lower losses are better. */
  propose(losses: readonly number[] = []): unknown[] | undefined {
    if (this.points.length >= countSettings(this.dimensions)) return undefined;
    for (const point of this.candidates(losses.slice(0, this.lossesNeeded))) {
      const values = point.map((place, at) => this.dimensions[at].valueAt(place));
      if (this.tried.has(JSON.stringify(values))) continue;
      this.tried.add(JSON.stringify(values));
      this.points.push(point);
      return values;
    }
    return undefined;
  }

  private *candidates(losses: readonly number[]): Generator<Point> {
    const { dimensions, points, config } = this;
    if (config.search === 'grid') return yield gridPoint(dimensions, points.length);
    const random = new Random(deriveSeed(config.seed, `setting ${points.length}`));
    if (losses.some(Number.isFinite)) {
      // Settings still under way count as bad ones, which keeps their successors away from them.
      const observations = points.map((point, at) => ({ point, loss: losses[at] ?? Infinity }));
      yield* tpeCandidates(dimensions, observations, random);
    }
    for (let draw = 0; draw < MAX_DRAWS; draw++) yield dimensions.map(({ snap }) => snap(random.next()));
  }
}
