import { exp, log } from '../../../common/portable-math';
import type { Random } from '../../../htm/random';
import type { Dimension, Point } from './space';

const GOOD_SHARE = 0.15;
const MAX_GOOD = 25;
/** Only the latest count, so that a proposal costs the same however long the search. */
const MAX_OTHERS = 200;
const CANDIDATES = 24;
const MIN_WIDTH = 0.03;
const ROOT_TWO_PI = Math.sqrt(2 * Math.PI);

export interface ObservedStep {
  point: Point;
  /** Lower is better. Infinite for a setting that failed, or whose result may not be used yet. */
  loss: number;
}

/** A smooth density around some points: one kernel on each, and a flat one so that no place is ruled out. */
class ParzenEstimator {
  private readonly width: number;
  /** The chance that a kernel gives a category at random, not its own. */
  private readonly stray: number;

  constructor(
    private readonly dimensions: Dimension[],
    private readonly points: Point[],
    observations: number,
  ) {
    // Kernels narrow as the evidence grows, at the pace of Scott's rule.
    this.width = Math.max(MIN_WIDTH, 0.25 * exp(-log(observations) / (dimensions.length + 4)));
    this.stray = 2 * this.width;
  }

  draw(random: Random): Point {
    const centre: Point | undefined = this.points[random.below(this.points.length + 1)];
    return this.dimensions.map(({ ordered, snap }, at) => {
      if (!centre || (!ordered && random.next() < this.stray)) return snap(random.next());
      if (!ordered) return centre[at];
      // Mirrored at both ends.
      const place = Math.abs(centre[at] + this.width * random.normal()) % 2;
      return snap(place > 1 ? 2 - place : place);
    });
  }

  density(point: Point): number {
    let sum = 1;
    for (const centre of this.points) {
      sum += point.reduce((product, place, at) => product * this.kernel(at, centre[at], place), 1);
    }
    return sum / (this.points.length + 1);
  }

  private kernel(dimension: number, centre: number, place: number): number {
    const { ordered, size } = this.dimensions[dimension];
    if (!ordered) return this.stray + (place === centre ? (1 - this.stray) * size : 0);
    const bell = (distance: number) => exp(-(distance * distance) / (2 * this.width * this.width));
    return (
      (bell(place - centre) + bell(place + centre) + bell(2 - place - centre)) / (this.width * ROOT_TWO_PI)
    );
  }
}

/**
 * The tree-structured Parzen estimator (Bergstra and others, "Algorithms for hyper-parameter optimization", 2011),
 * with kernels over all keys at once. It draws candidates near the best settings, and ranks them by how much
 * likelier they are among those than among the rest. It can settle on a local optimum, and takes noise for signal.
 */
export function tpeCandidates(
  dimensions: Dimension[],
  observations: ObservedStep[],
  random: Random,
): Point[] {
  const ranked = observations.filter(({ loss }) => loss < Infinity).sort((a, b) => a.loss - b.loss);
  const best = ranked.slice(0, Math.min(MAX_GOOD, Math.ceil(GOOD_SHARE * ranked.length)));
  const rest = observations.filter((observation) => !best.includes(observation)).slice(-MAX_OTHERS);
  const [good, others] = [best, rest].map(
    (group) =>
      new ParzenEstimator(
        dimensions,
        group.map(({ point }) => point),
        observations.length,
      ),
  );
  return Array.from({ length: CANDIDATES }, () => good.draw(random))
    .map((point) => ({ point, promise: good.density(point) / others.density(point) }))
    .sort((a, b) => b.promise - a.promise)
    .map(({ point }) => point);
}
