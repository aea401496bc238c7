import { log } from '../../common/portable-math';
import { DAY, MINUTE, WEEK } from '../../common/time';

/** A time of the week is closed if it has rows this much more rarely than the others, and chance would seldom do that. */
const RARELY = 0.1;
const BY_CHANCE = 0.002;

/**
 * Learns at which times of the week a series has rows, so that weekends and nights can be skipped. The week is cut
 * into slots of one step. Times are on the local clock.
 */
export class OpeningHours {
  readonly state;
  /** Goes up whenever the opening hours change. */
  version = 0;
  private readonly perDay: number;
  /** The open slots, and for each slot how many are open up to it. Empty while all are open. */
  private open: number[] = [];
  private ranks: number[] = [];
  private isStale = true;
  /** Unknown at first, since a saved state may be loaded. */
  private hasGaps?: boolean;

  /** `step` is the usual time between rows in milliseconds, or 0. */
  constructor(private readonly step: number) {
    this.perDay = step >= MINUTE && DAY % step === 0 ? DAY / step : 0;
    const bySlot = () => new Uint32Array(7 * this.perDay);
    this.state = { seen: bySlot(), passed: bySlot(), closed: new Uint8Array(7 * this.perDay), slot: NaN };
  }

  add(wallClock: number): void {
    const { state, perDay } = this;
    const slot = Math.floor(wallClock / this.step);
    if (perDay === 0 || Number.isNaN(slot) || slot === state.slot) return;
    const elapsed = slot > state.slot ? Math.min(slot - state.slot, state.seen.length) : 1;
    for (let back = 0; back < elapsed; back++) state.passed[this.inWeek(slot - back)]++;
    state.seen[this.inWeek(slot)]++;
    if (elapsed > 1) this.hasGaps = true;
    const isNewDay = Math.floor(slot / perDay) !== Math.floor(state.slot / perDay);
    // Without a gap no time is closed.
    if (isNewDay && (this.hasGaps ??= state.passed.some((passes, at) => passes > state.seen[at])))
      this.review();
    state.slot = slot;
  }

  get isEverClosed(): boolean {
    if (this.isStale) {
      const { closed } = this.state;
      [this.open, this.ranks, this.isStale] = [[], [], false];
      if (closed.includes(1))
        closed.forEach((isClosed, slot) =>
          this.ranks.push(isClosed ? this.open.length : this.open.push(slot)),
        );
    }
    return this.open.length > 0;
  }

  /** How many steps of the clock lie between this time and the open one that is `rows` later. */
  stepsTo(wallClock: number, rows: number): number {
    if (!this.isEverClosed || Number.isNaN(wallClock)) return rows;
    const slot = Math.floor(wallClock / this.step);
    const rank = this.rank(slot) + rows - 1;
    const week = Math.floor(rank / this.open.length);
    return week * this.ranks.length + this.open[rank - week * this.open.length] - slot;
  }

  /** How many rows a series without gaps has after one time, up to another. NaN without times. */
  rowsBetween(from: number, to: number): number {
    if (!this.isEverClosed) return this.step > 0 ? Math.round((to - from) / this.step) : NaN;
    return this.rank(Math.floor(to / this.step)) - this.rank(Math.floor(from / this.step));
  }

  /** How many rows there are in so many steps of the clock: a week has its open days, and a day its open hours. */
  rowsIn(steps: number): number {
    if (!this.isEverClosed || steps < this.perDay) return steps;
    const { open, perDay } = this;
    if (steps * this.step >= WEEK) return Math.round((steps * open.length) / (7 * perDay));
    const openDays = new Set(open.map((slot) => Math.floor(slot / perDay))).size;
    return Math.round((steps * open.length) / (openDays * perDay));
  }

  private inWeek(slot: number): number {
    const slots = 7 * this.perDay;
    return slot - slots * Math.floor(slot / slots);
  }

  private rank(slot: number): number {
    return Math.floor(slot / this.ranks.length) * this.open.length + this.ranks[this.inWeek(slot)];
  }

  private review(): void {
    const { perDay } = this;
    const { seen, passed, closed } = this.state;
    const [seenDaily, passedDaily] = [new Uint32Array(perDay), new Uint32Array(perDay)];
    let [rows, chances] = [0, 0];
    for (let slot = 0; slot < seen.length; slot++) {
      seenDaily[slot % perDay] += seen[slot];
      passedDaily[slot % perDay] += passed[slot];
      if (seen[slot] <= RARELY * passed[slot]) continue;
      rows += seen[slot];
      chances += passed[slot];
    }
    const fill = rows / chances;
    const fewestPasses = Math.max(2, log(BY_CHANCE) / log(1 - fill));
    for (let slot = 0; slot < seen.length; slot++) {
      // A time of day comes round more often than a time of the week, and so is known sooner.
      const [daily, dailyPasses] = [seenDaily[slot % perDay], passedDaily[slot % perDay]];
      const isClosed =
        (passed[slot] >= fewestPasses && seen[slot] <= RARELY * fill * passed[slot]) ||
        (dailyPasses > fewestPasses && daily === 0);
      if (closed[slot] === Number(isClosed)) continue;
      closed[slot] = Number(isClosed);
      this.isStale = true;
      this.version++;
    }
  }
}
