import { isClock, isWrittenDate } from '../time/dates';
import { LIMITS } from '../limits';
import { DecimalVotes, type MissingTest, parseNumber } from './numbers';
import type { DecimalMark } from './read-options';
import type { BadCell } from '../time/time-survey';

export interface ColumnProfile {
  name: string;
  type: 'number' | 'time' | 'text';
  missing: number;
  /** Whether it holds only 0 and 1. */
  binary: boolean;
  /** How many different values it holds, counted up to one more than the limit on categories. */
  distinct: number;
  firstUnreadable?: BadCell;
  /** NuPIC's mark for a column of resets, or of sequences' names. */
  flag?: 'R' | 'S';
}

/** Cells tried as dates, and distinct values remembered over all columns, to bound time and memory. */
const DATE_TRIALS = 20;
const MOST_REMEMBERED = 2_000_000;
const LONGEST_REMEMBERED = 100;

class NumberTally {
  count = 0;
  isBinary = true;
  firstUnreadable?: BadCell;

  add(value: number, text: string, line: number): void {
    if (Number.isNaN(value)) {
      this.firstUnreadable ??= { line, text: detach(text) };
      return;
    }
    this.count++;
    if (value !== 0 && value !== 1) this.isBinary = false;
  }
}

/** A short copy of a cell. The cell itself is a slice, and would keep its whole chunk of the file alive. */
function detach(cell: string): string {
  const tail = cell.length > LONGEST_REMEMBERED ? `…${cell.slice(-LONGEST_REMEMBERED / 2)}` : '';
  return Buffer.from(tail ? cell.slice(0, LONGEST_REMEMBERED / 2) + tail : cell).toString();
}

/** Counts what a column holds, under both decimal marks, since only the whole file tells which is meant. */
export class ColumnSurvey {
  readonly votes = new DecimalVotes();
  private readonly numbers = { point: new NumberTally(), comma: new NumberTally() };
  private readonly values = new Set<string | number>();
  private readonly mostValues: number;
  private present = 0;
  private missing = 0;
  /** Cells such as "none", which are missing among numbers but categories among words. */
  private readonly placeholders = { count: 0, spellings: new Set<string>() };
  private dateTrials = 0;
  private dates = 0;

  constructor(
    private readonly name: string,
    columnCount: number,
    private readonly isMissing: Record<'text' | 'values', MissingTest>,
    private readonly isDeclaredText: boolean,
  ) {
    this.mostValues = Math.min(LIMITS.categories + 1, Math.ceil(MOST_REMEMBERED / columnCount));
  }

  add(cell: string, line: number): void {
    if (this.isMissing.values(cell)) return this.addMissing(cell);
    this.present++;
    const withPoint = parseNumber(cell);
    const hasMark = cell.includes('.') || cell.includes(',');
    const withComma = !hasMark ? withPoint : isPlainlyPointed(cell) ? NaN : parseNumber(cell, 'comma');
    this.numbers.point.add(withPoint, cell, line);
    this.numbers.comma.add(withComma, cell, line);
    if (hasMark) this.votes.add(cell, withPoint, withComma);
    const value = Number.isNaN(withPoint) ? withComma : withPoint;
    if (this.values.size < this.mostValues) {
      if (!Number.isNaN(value)) this.values.add(value);
      else if (!this.values.has(cell)) this.values.add(detach(cell));
    }
    if (Number.isNaN(value) && this.dateTrials++ < DATE_TRIALS)
      this.dates += Number(isWrittenDate(cell) || isClock(cell));
  }

  get holdsNumbers(): boolean {
    const most = Math.max(this.numbers.point.count, this.numbers.comma.count);
    return !this.isDeclaredText && most > 0 && most * 2 >= this.present;
  }

  profile(decimal: DecimalMark): ColumnProfile {
    const { name, placeholders } = this;
    const { isBinary, firstUnreadable } = this.numbers[decimal];
    const common = {
      name,
      missing: this.missing + placeholders.count,
      binary: false,
      distinct: this.values.size,
    };
    if (this.holdsNumbers) {
      return { ...common, type: 'number', binary: isBinary, ...(firstUnreadable && { firstUnreadable }) };
    }
    const type = this.dates * 2 > Math.min(this.dateTrials, DATE_TRIALS) ? 'time' : 'text';
    const distinct = Math.min(this.mostValues, this.values.size + placeholders.spellings.size);
    return { ...common, type, missing: this.missing, distinct };
  }

  private addMissing(cell: string): void {
    if (this.isMissing.text(cell)) {
      this.missing++;
    } else {
      this.placeholders.count++;
      this.placeholders.spellings.add(cell);
    }
  }
}

/** A quick way to rule out the decimal comma: a point that groups thousands has three digits after it. */
function isPlainlyPointed(cell: string): boolean {
  return !cell.includes(',') && !/\.\d{3}(?!\d)/.test(cell);
}
