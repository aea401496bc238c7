import { areFinite, assertState, loadState } from '../../common/saved-state';
import { positionOf } from '../../common/statistics';
import { DAY, MINUTE, WEEK } from '../../common/time';
import { Cycle, CYCLES, FEWEST_USUAL } from './season-cycle';
import type { ValueStatistics } from './value-statistics';

/** Of rows that are closer than this, only one is kept. */
const FINEST = 4 * MINUTE;
const MOST_KEPT = Math.ceil((CYCLES * WEEK + DAY) / FINEST);
const YEAR = 365.25 * DAY;
/**
 * Periods, and how much further each looks back. A year of the calendar keeps the date. One of whole weeks keeps the
 * weekday, and the date then lies between it and the week before.
 */
const PERIODS = [[DAY], [WEEK], [YEAR], [52 * WEEK], [52 * WEEK, WEEK]];
const FEWEST_ROWS_PER_CYCLE = 4;
const MEAN_ROWS = 2000;
/** An alert needs this many times the 99th percentile of the distances, with this share of the spread added to it. */
const [MARGIN, SPREAD_SHARE] = [1.5, 0.2];
/** A cycle is a guide when its mean error is below this share of the spread. */
const GUIDE_SHARE = 0.4;
/** A year may explain a value if its mean error is at most this many times that of the best cycle. */
const NEARLY_AS_GOOD = 2;
/** A peak has returned if it is within this share of its height. */
const PEAK_SHARE = 0.25;
/** A trend counts when it accounts for this many mean errors. */
const TREND_ERRORS = 2;
const WEEKDAYS = ['Sunday', 'Monday', 'Tuesday', 'Wednesday', 'Thursday', 'Friday', 'Saturday'];

/** Says what value the calendar suggests, from the day, week or year that has been the best guide. */
export class Season {
  /** Whether a cycle foretells the values much better than their mean does. */
  isGuide = false;
  /** Of the latest value: 1 is just enough for an alert. */
  strength = 0;
  private best?: Cycle;
  /** Of the best cycle and the years that are nearly as good, the one that comes nearest to the latest value. */
  private nearest?: Cycle;
  private readonly cycles = PERIODS.map(([period, shift]) => new Cycle(period, shift));
  private times: number[] = [];
  private values: number[] = [];
  private readonly earlier = new Float64Array(CYCLES);

  get expected(): number {
    return this.nearest?.expected ?? NaN;
  }

  /** `time` is on the local clock, `step` is the typical time between rows, and `spread` that of the values. */
  step(value: number, time: number, step: number, spread: number): void {
    this.best = this.nearest = undefined;
    this.isGuide = false;
    this.strength = 0;
    if (Number.isNaN(time)) return;
    let best: Cycle | undefined;
    for (const cycle of this.cycles) {
      const rowsPerCycle = cycle.period / step;
      if (!(step > 0 && rowsPerCycle >= FEWEST_ROWS_PER_CYCLE && time - this.times[0] > cycle.period / 2))
        continue;
      for (let ago = 0; ago < CYCLES; ago++)
        this.earlier[ago] = this.valueAt(
          time - (ago + 1) * cycle.period - cycle.shift,
          Math.max(step, 2 * FINEST) / 2,
        );
      cycle.step(value, this.earlier, Math.min(rowsPerCycle, MEAN_ROWS));
      const isReady = cycle.distance >= 0 && cycle.distances.count >= FEWEST_USUAL;
      if (isReady && !(best && best.state.error <= cycle.state.error)) best = cycle;
    }
    this.keep(value, time);
    if (!best) return;
    let nearest = best;
    for (const cycle of this.cycles) {
      const isGood = cycle.period > WEEK && cycle.state.error <= NEARLY_AS_GOOD * best.state.error;
      if (isGood && cycle.distance < nearest.distance) nearest = cycle;
    }
    [this.best, this.nearest] = [best, nearest];
    this.isGuide = best.state.error < GUIDE_SHARE * spread;
    if (this.isGuide)
      this.strength = Math.sqrt(nearest.distance / (MARGIN * (best.distances.limit + SPREAD_SHARE * spread)));
  }

  /** Whether the latest value was a yearly peak that returned, or a usual one that growth has carried further. */
  foresaw({ level, trend }: ValueStatistics, lowest: number, highest: number): boolean {
    const { best, nearest } = this;
    if (!best || !nearest) return false;
    const { distance, expected, period } = nearest;
    const usual = MARGIN * best.distances.limit;
    if (period > WEEK) return distance <= Math.max(usual, PEAK_SHARE * Math.abs(expected - level));
    const isGrowing = this.isGuide && Math.sign(expected - level) * trend > TREND_ERRORS * best.state.error;
    return distance <= usual && (isGrowing || expected >= highest || expected <= lowest);
  }

  /** In words, for the latest value. */
  describe(): string {
    const { best, times } = this;
    const date = new Date(times[times.length - 1]);
    if (best?.period === DAY) return 'unusual for this time of day';
    if (best?.period !== WEEK) return 'unusual for this time of year';
    const isDaily = times[times.length - 1] - times[times.length - 2] > DAY / 2;
    return `unusual for ${isDaily ? '' : 'this time on '}a ${WEEKDAYS[date.getUTCDay()]}`;
  }

  save() {
    return {
      times: Float64Array.from(this.times),
      values: Float64Array.from(this.values),
      cycles: this.cycles.map(({ state, distances }) => ({
        ...structuredClone(state),
        distances: distances.save(),
      })),
    };
  }

  load(saved: ReturnType<Season['save']>): void {
    const { times, values } = saved ?? {};
    assertState(areFinite(times) && areFinite(values) && times.length === values.length, 'detector');
    [this.times, this.values] = [[...times], [...values]];
    this.cycles.forEach(({ state, distances }, at) => {
      loadState(state, saved.cycles?.[at], 'detector');
      distances.load(saved.cycles[at].distances);
    });
  }

  private valueAt(time: number, tolerance: number): number {
    const { times } = this;
    const next = positionOf(times, time);
    const at = next === times.length || time - times[next - 1] < times[next] - time ? next - 1 : next;
    return Math.abs(times[at] - time) <= tolerance ? this.values[at] : NaN;
  }

  private keep(value: number, time: number): void {
    const { times, values } = this;
    if (time - times[times.length - 1] < FINEST) return;
    values.push(value);
    if (times.push(time) < 1.25 * MOST_KEPT) return;
    [this.times, this.values] = [times.slice(-MOST_KEPT), values.slice(-MOST_KEPT)];
  }
}
