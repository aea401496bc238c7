import { StampReader } from './dates';
import type { MissingTest } from '../table/numbers';
import type { DateOrder, ReadOptions } from '../table/read-options';
import { type Steps, StepTally } from './time-steps';
import type { TimeColumn } from './time-column';

export interface BadCell {
  line: number;
  text: string;
}

export interface TimeProfile extends Steps {
  column: string;
  /** Whether any stamp has a zone. */
  zoned: boolean;
  earliest: number;
  latest: number;
}

export interface Ambiguity extends BadCell {
  orders: string[];
}

const fewerUnreadable = (a: StampTally, b: StampTally) => (b.unreadable < a.unreadable ? b : a);

/** An order is dropped only after this many bad stamps, so that a slip of the keyboard does not decide. */
const SLIPS = 20;

/** The stamps of a column under one order of day and month. */
class StampTally {
  unreadable = 0;
  firstUnreadable?: BadCell;
  zoned = 0;
  read = 0;
  last = NaN;
  private first = NaN;
  private earliest = Infinity;
  private latest = -Infinity;
  private readonly steps = new StepTally();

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
    else this.steps.add(this.last, instant, this.reader.zoneMinutes);
    this.last = instant;
    this.earliest = Math.min(this.earliest, instant);
    this.latest = Math.max(this.latest, instant);
  }

  /** Several series one below another each step back once, so a few steps the other way are allowed. */
  get rowOrder(): NonNullable<ReadOptions['rowOrder']> {
    const { falling, rising } = this.steps;
    return falling > 3 * rising && this.last < this.first ? 'newest-first' : 'oldest-first';
  }

  profile(column: string, rowOrder: ReadOptions['rowOrder']): TimeProfile {
    const [earliest, latest] = this.read > 0 ? [this.earliest, this.latest] : [0, 0];
    return {
      column,
      zoned: this.zoned > 0,
      earliest,
      latest,
      ...this.steps.summary(rowOrder === 'newest-first'),
    };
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
    const orders =
      order || (column.format !== 'text' && column.format !== 'period') ? [] : possibleOrders(stamps);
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
