import type { MissingTest } from '../table/numbers';
import type { DateOrder, ReadOptions } from '../table/read-options';
import { StampReader } from './dates';
import type { TimeColumn } from './time-column';

export interface BadCell {
  line: number;
  text: string;
}

export interface TimeProfile {
  column: string;
  /** Whether any stamp has a zone. */
  zoned: boolean;
  /** How many stamps equal the one before, or are earlier than it, once the rows are oldest first. */
  repeated: number;
  backward: number;
  /** How many steps are over one and a half times `step`. */
  gaps: number;
  /** The median time from one stamp to the next in milliseconds; 0 if all are equal. */
  step: number;
  earliest: number;
  latest: number;
}

export interface Ambiguity extends BadCell {
  orders: string[];
}

const fewerUnreadable = (a: StampTally, b: StampTally) => (b.unreadable < a.unreadable ? b : a);

/** An order is dropped only after this many bad stamps, so that a slip of the keyboard does not decide. */
const SLIPS = 20;
const MOST_STEP_SIZES = 1000;
const GAP_STEPS = 1.5;

/** The stamps of a column under one order of day and month. */
class StampTally {
  unreadable = 0;
  firstUnreadable?: BadCell;
  zoned = 0;
  read = 0;
  last = NaN;
  private repeated = 0;
  private rising = 0;
  private falling = 0;
  private first = NaN;

  private earliest = Infinity;
  private latest = -Infinity;
  /** How often each step occurs; backward steps are negative. */
  private readonly steps = new Map<number, { times: number }>();

  constructor(readonly reader: StampReader) {}

  add(cell: string, clock: string, line: number): void {
    const instant = this.reader.read(cell, clock);
    if (Number.isNaN(instant)) {
      this.unreadable++;
      this.firstUnreadable ??= { line, text: `${cell} ${clock}`.trim() };
      return;
    }
    if (!Number.isNaN(this.reader.zoneMinutes)) this.zoned++;
    if (this.read++ === 0) this.first = instant;
    else this.addStep(instant - this.last);
    this.last = instant;
    this.earliest = Math.min(this.earliest, instant);
    this.latest = Math.max(this.latest, instant);
  }

  /** Several series one below another each step back once, so a few steps the other way are allowed. */
  get rowOrder(): NonNullable<ReadOptions['rowOrder']> {
    return this.falling > 3 * this.rising && this.last < this.first ? 'newest-first' : 'oldest-first';
  }

  profile(column: string, rowOrder: ReadOptions['rowOrder']): TimeProfile {
    const isReversed = rowOrder === 'newest-first';
    const [forward, backward] = isReversed ? [this.falling, this.rising] : [this.rising, this.falling];
    const steps = [...this.steps]
      .map(([size, { times }]) => ({ size: isReversed ? -size : size, times }))
      .filter(({ size }) => size > 0)
      .sort((a, b) => a.size - b.size);
    let seen = 0;
    const step = steps.find(({ times }) => (seen += times) * 2 >= forward)?.size ?? 0;
    const gaps = steps.reduce((sum, { size, times }) => sum + (size > step * GAP_STEPS ? times : 0), 0);
    const [earliest, latest] = this.read > 0 ? [this.earliest, this.latest] : [0, 0];
    return { column, zoned: this.zoned > 0, repeated: this.repeated, backward, gaps, step, earliest, latest };
  }

  private addStep(step: number): void {
    if (step === 0) {
      this.repeated++;
      return;
    }
    if (step > 0) this.rising++;
    else this.falling++;
    // Irregular steps are rounded, which bounds the memory.
    const isRounded = this.steps.size >= MOST_STEP_SIZES && !this.steps.has(step);
    const size = isRounded ? Number(step.toPrecision(2)) : step;
    const known = this.steps.get(size);
    if (known) known.times++;
    else this.steps.set(size, { times: 1 });
  }
}

/** The orders that the first stamps leave open; none if they need none. */
function possibleOrders(stamps: string[]): DateOrder[] {
  if (!stamps.some((stamp) => /^(?:[a-z]+\W+)?\d\d?[/.-] ?\d/i.test(stamp))) return [];
  const usual: DateOrder[] = ['day-first', 'month-first'];
  if (!stamps.every((stamp) => /^\d\d[/.-]\d\d[/.-]\d\d(?!\d)/.test(stamp))) return usual;
  // Nearly any 21/03/05 could be year-first, so that counts only if it brings the rows closer together.
  const span = (order: DateOrder) => {
    const reader = new StampReader('text', order);
    const instants = stamps.map((stamp) => reader.read(stamp));
    return instants.includes(NaN) ? Infinity : Math.max(...instants) - Math.min(...instants);
  };
  return span('year-first') < Math.min(...usual.map(span)) ? [...usual, 'year-first'] : usual;
}

/** Reads a time column in every possible order of day and month at once, until its stamps rule the others out. */
export class TimeSurvey {
  missing = 0;
  /** The first stamp that is a different date in each order. */
  private doubtful?: BadCell;
  private tallies: StampTally[];

  constructor(
    private readonly column: TimeColumn,
    order: DateOrder | undefined,
    private readonly isMissing: MissingTest,
    head: string[][],
  ) {
    const stamps = head.map((row) => row[column.index]).filter((cell) => !isMissing(cell));
    const orders = order || column.format !== 'text' ? [] : possibleOrders(stamps);
    this.tallies = (orders.length > 0 ? orders : [order]).map(
      (each) => new StampTally(new StampReader(column.format, each)),
    );
  }

  add(row: string[], line: number): void {
    const cell = row[this.column.index];
    const hasClock = this.column.clockIndex >= 0;
    const clock = hasClock ? row[this.column.clockIndex] : '';
    if (this.isMissing(cell) || (hasClock && this.isMissing(clock))) {
      this.missing++;
      return;
    }
    for (const tally of this.tallies) tally.add(cell, clock, line);
    if (this.tallies.length === 1) return;
    const { best } = this;
    for (const tally of this.tallies) {
      if (Math.abs(tally.last - best.last) > 0) this.doubtful ??= { line, text: cell };
      if (tally.unreadable > best.unreadable + SLIPS)
        this.tallies = this.tallies.filter((other) => other !== tally);
    }
  }

  get best(): StampTally {
    return this.tallies.reduce(fewerUnreadable);
  }

  /** A stamp that could be either date, and the orders left, if nothing in the column tells which is meant. */
  get ambiguity(): Ambiguity | undefined {
    const { best, doubtful } = this;
    const orders = this.tallies
      .filter((tally) => tally.unreadable === best.unreadable)
      .map(({ reader }) => String(reader.order));
    return doubtful && orders.length > 1 ? { ...doubtful, orders } : undefined;
  }
}
