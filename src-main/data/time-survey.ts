import { StampReader } from './dates';
import type { MissingTest } from './numbers';
import type { DateOrder, ReadOptions } from './read-options';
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

const MOST_STEP_SIZES = 1000;
const GAP_STEPS = 1.5;

/** The stamps of a column under one order of day and month. */
export class StampTally {
  unreadable = 0;
  firstUnreadable?: BadCell;
  zoned = 0;
  read = 0;
  private repeated = 0;
  private rising = 0;
  private falling = 0;
  private first = NaN;
  private last = NaN;
  private earliest = Infinity;
  private latest = -Infinity;
  /** How often each step occurs; backward steps are negative. */
  private readonly steps = new Map<number, { times: number }>();

  constructor(readonly reader: StampReader) {}

  add(cell: string, clock: string, line: number): number {
    const instant = this.reader.read(cell, clock);
    if (Number.isNaN(instant)) {
      this.unreadable++;
      this.firstUnreadable ??= { line, text: `${cell} ${clock}`.trim() };
      return instant;
    }
    if (!Number.isNaN(this.reader.zoneMinutes)) this.zoned++;
    if (this.read++ === 0) this.first = instant;
    else this.addStep(instant - this.last);
    this.last = instant;
    this.earliest = Math.min(this.earliest, instant);
    this.latest = Math.max(this.latest, instant);
    return instant;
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

/** Reads a time column day-first and month-first at once, until its stamps rule one of them out. */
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
    const needsOrder =
      column.format === 'text' &&
      head.some((row) => /^(?:\p{L}+\W+)?\d\d?[/.-] ?\d/u.test(row[column.index]));
    const orders: (DateOrder | undefined)[] = order || !needsOrder ? [order] : ['day-first', 'month-first'];
    this.tallies = orders.map((each) => new StampTally(new StampReader(column.format, each)));
  }

  add(row: string[], line: number): void {
    const cell = row[this.column.index];
    const hasClock = this.column.clockIndex >= 0;
    const clock = hasClock ? row[this.column.clockIndex] : '';
    if (this.isMissing(cell) || (hasClock && this.isMissing(clock))) {
      this.missing++;
      return;
    }
    const { tallies } = this;
    const instant = tallies[0].add(cell, clock, line);
    if (tallies.length === 1) return;
    const other = tallies[1].add(cell, clock, line);
    if (Math.abs(instant - other) > 0) this.doubtful ??= { line, text: cell };
    // One slip of the keyboard should not decide, and be blamed on the rows after it.
    if (Math.abs(tallies[0].unreadable - tallies[1].unreadable) > 20) this.tallies = [this.best];
  }

  get best(): StampTally {
    return this.tallies.reduce((best, next) => (next.unreadable < best.unreadable ? next : best));
  }

  /** A stamp that could be either date, if nothing in the column tells which. */
  get ambiguity(): BadCell | undefined {
    return this.tallies[0].unreadable === this.tallies[1]?.unreadable ? this.doubtful : undefined;
  }
}
