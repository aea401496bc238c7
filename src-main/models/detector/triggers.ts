import { assertState, loadState, isCount } from '../../common/saved-state';
import { MovingSum } from '../../htm/metrics/moving-sum';
import { RecentValues } from './recent-values';

// Each trigger measures a row's strength: 0 is ordinary, and 1 is just enough for an alert. Roots bring the margins,
// which have no upper bound, to a like scale, so that a strength of 3 is about as rare for each.

export const PATTERN_ROWS = 50;
const PATTERN_DEVIATIONS = 3;
/** A stream that is predicted perfectly must still surprise the memory on about one whole row. */
const LEAST_DEVIATION = 0.005;
/** Surprise counts as usual from this share of the warm-up on. Before, the memory knows too little. */
const SETTLED_SHARE = 0.75;

const EXTREME_MARGIN = 0.005;
/** Among few values, chance alone sets records by about the mean gap between them. */
const EXTREME_GAPS = 2;

/** A value stays rare until more than this many others have been near it. */
const RARE_NEIGHBOURS = 3;
const RARE_MARGIN = 0.2;
const FEWEST_VALUES = 16;

const VOLATILITY_ROWS = 30;
const VOLATILITY_MARGIN = 0.5;
/** Of the highest volatility. A very regular signal has no range of its own to measure by. */
const LEAST_VOLATILITY_RANGE = 0.1;
/** Of the lowest volatility, so that a wild stretch in the past does not hide a stuck sensor. */
const FLAT_MARGIN = 0.8;

/** Any excess over a range of nothing is infinitely many margins. */
const margins = (excess: number, margin: number) => (excess > 0 ? excess / margin : 0);

/** How far a value leaves the range of the recent ones. Negative below it. */
export function extremeStrength(values: RecentValues, value: number): number {
  if (values.count === 0) return 0;
  const excess = Math.max(0, value - values.highest()) - Math.max(0, values.lowest() - value);
  const share = Math.max(EXTREME_MARGIN, EXTREME_GAPS / values.count);
  const margin = share * (values.highest() - values.lowest());
  return Math.sign(excess) * Math.sqrt(Math.sqrt(margins(Math.abs(excess), margin)));
}

/**
 * How far a value lies from all but a few recent ones. So one great spike does not hide the lesser ones after it.
 * Among fewer than `enoughValues` much is rare by chance, and the distance counts for less.
 */
export function rareStrength(values: RecentValues, value: number, enoughValues: number): number {
  if (values.count <= FEWEST_VALUES) return 0;
  const skipped = Math.min(RARE_NEIGHBOURS, values.count >> 3);
  const margin = RARE_MARGIN * (values.highest(skipped) - values.lowest(skipped));
  const trust = Math.min(1, values.count / enoughValues);
  return Math.sqrt(trust * margins(values.distanceTo(value, skipped), margin));
}

/** How far the memory's recent surprise lies above its usual level. */
export class PatternTrigger {
  private readonly recent = new MovingSum(PATTERN_ROWS);
  private readonly usual = { rows: 0, samples: 0, mean: 0, variance: 0 };

  constructor(
    private readonly warmUp: number,
    private readonly history: number,
  ) {}

  strength(rawScore: number): number {
    const { usual } = this;
    const offset = this.recent.add(rawScore) - usual.mean;
    if (++usual.rows < Math.max(PATTERN_ROWS, this.warmUp * SETTLED_SHARE)) return 0;
    const deviation = Math.max(LEAST_DEVIATION, Math.sqrt(usual.variance));
    const weight = 1 / Math.min(++usual.samples, this.history);
    usual.mean += weight * offset;
    usual.variance = (1 - weight) * (usual.variance + weight * offset * offset);
    return usual.samples > 2 ? margins(offset, PATTERN_DEVIATIONS * deviation) : 0;
  }

  save() {
    return { recent: this.recent.save(), usual: { ...this.usual } };
  }

  load(saved: ReturnType<PatternTrigger['save']>): void {
    const { usual } = this;
    loadState(usual, saved?.usual, 'detector');
    assertState(
      isCount(usual.rows) && isCount(usual.samples) && Number.isFinite(usual.mean) && usual.variance >= 0,
      'detector',
    );
    this.recent.load(saved.recent);
  }
}

/** How far the mean step from row to row leaves its earlier range. Negative below it. */
export class VolatilityTrigger {
  private previous: number | null = null;
  private readonly steps = new MovingSum(VOLATILITY_ROWS);
  /** Means that share rows with the present one wait here, or a slow change would always be within range. */
  private readonly waiting = new RecentValues(VOLATILITY_ROWS);
  private readonly earlier: RecentValues;

  constructor(history: number) {
    this.earlier = new RecentValues(history);
  }

  strength(value: number): number {
    const { earlier } = this;
    const mean = this.steps.add(Math.abs(value - (this.previous ?? value)));
    this.previous = value;
    if (this.steps.count < VOLATILITY_ROWS) return 0;
    const released = this.waiting.add(mean);
    if (!Number.isNaN(released)) earlier.add(released);
    if (earlier.count < VOLATILITY_ROWS) return 0;
    const lowest = earlier.lowest();
    const highest = earlier.highest();
    if (mean < lowest) return -Math.sqrt(margins(lowest - mean, FLAT_MARGIN * lowest));
    const range = Math.max(highest - lowest, LEAST_VOLATILITY_RANGE * highest);
    return Math.sqrt(margins(mean - highest, VOLATILITY_MARGIN * range));
  }

  save() {
    const { previous, steps, waiting, earlier } = this;
    return { previous, steps: steps.save(), waiting: waiting.save(), earlier: earlier.save() };
  }

  load(saved: ReturnType<VolatilityTrigger['save']>): void {
    assertState(saved?.previous === null || Number.isFinite(saved?.previous), 'detector');
    this.previous = saved.previous;
    this.steps.load(saved.steps);
    this.waiting.load(saved.waiting);
    this.earlier.load(saved.earlier);
  }
}
