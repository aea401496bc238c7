import { LIMITS } from '../limits';
import { isClock, isWrittenDate } from '../time/dates';
import type { BadCell } from '../time/time-survey';
import { NumberTally } from './number-tally';
import { DecimalVotes, isDigit, type MissingTest, parseBound, parseNumber } from './numbers';
import type { DecimalMark } from './read-options';

/** Why a column is no measurement, or with `doubtful` a poor guess at one. */
export type ColumnRole = 'constant' | 'id' | 'coordinate' | 'time' | 'row number' | 'mixed' | 'doubtful';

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
  role?: ColumnRole;
  /** Set for a column of ids that the file lacks: the columns that it joins, or none if it counts restarts of time. */
  madeOf?: string[];
}

/** Cells tried as dates, and distinct values remembered over all columns, to bound time and memory. */
const DATE_TRIALS = 20;
const MOST_REMEMBERED = 2_000_000;
const LONGEST_REMEMBERED = 100;
/** Whole numbers of more digits may lose some as a double. If they do, and repeat, they are ids and stay text. */
const LONGEST_WHOLE = 16;
const ZERO = 48;

/** A short copy of a cell. The cell itself is a slice, and would keep its whole chunk of the file alive. */
function detach(cell: string): string {
  const tail = cell.length > LONGEST_REMEMBERED ? `…${cell.slice(-LONGEST_REMEMBERED / 2)}` : '';
  return Buffer.from(tail ? cell.slice(0, LONGEST_REMEMBERED / 2) + tail : cell).toString();
}

/** Counts what a column holds, under both decimal marks, since only the whole file tells which is meant. */
export class ColumnSurvey {
  readonly votes = new DecimalVotes();
  readonly numbers = { point: new NumberTally(), comma: new NumberTally() };
  /** Cells such as "<1", which are numbers among numbers but categories among words. */
  readonly bounds: { count: number; first?: BadCell } = { count: 0 };
  /** Whole numbers with a leading zero. */
  padded = 0;
  private longWholes = 0;
  private readonly firstUnreadable: Partial<Record<DecimalMark, BadCell>> = {};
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
    const withPoint = parseNumber(cell);
    const hasMark = cell.includes('.') || cell.includes(',');
    const withComma = !hasMark ? withPoint : isPlainlyPointed(cell) ? NaN : parseNumber(cell, 'comma');
    const value = Number.isNaN(withPoint) ? withComma : withPoint;
    const isLong =
      cell.length > LONGEST_WHOLE && /^\d+$/.test(cell) && String(value) !== cell.replace(/^0+/, '');
    if (this.values.size < this.mostValues) {
      if (!Number.isNaN(value) && !isLong) this.values.add(value);
      else if (!this.values.has(cell)) this.values.add(detach(cell));
    }
    if (Number.isNaN(value) && !Number.isNaN(parseBound(cell.replace(',', '.')))) {
      this.bounds.count++;
      this.bounds.first ??= { line, text: detach(cell) };
      return;
    }
    this.present++;
    if (!Number.isNaN(withPoint)) this.numbers.point.add(withPoint);
    else this.firstUnreadable.point ??= { line, text: detach(cell) };
    if (!Number.isNaN(withComma)) this.numbers.comma.add(withComma);
    else this.firstUnreadable.comma ??= { line, text: detach(cell) };
    if (isLong) this.longWholes++;
    if (hasMark) this.votes.add(cell, withPoint, withComma);
    else if (cell.charCodeAt(0) === ZERO && isDigit(cell.charCodeAt(1))) this.padded++;
    if (Number.isNaN(value) && this.dateTrials++ < DATE_TRIALS)
      this.dates += Number(isWrittenDate(cell) || isClock(cell));
  }

  get holdsNumbers(): boolean {
    const most = Math.max(this.numbers.point.count, this.numbers.comma.count);
    const areIds = this.longWholes * 4 >= most && this.values.size * 2 <= most;
    return !this.isDeclaredText && most > 0 && most * 2 >= this.present && !areIds;
  }

  profile(decimal: DecimalMark): ColumnProfile {
    const { name, placeholders } = this;
    const firstUnreadable = this.firstUnreadable[decimal];
    const common = {
      name,
      missing: this.missing + placeholders.count,
      binary: false,
      distinct: this.values.size,
    };
    if (this.holdsNumbers) {
      const binary = this.numbers[decimal].isBinary && this.bounds.count === 0;
      return { ...common, type: 'number', binary, ...(firstUnreadable && { firstUnreadable }) };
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
      if (this.placeholders.spellings.size < this.mostValues) this.placeholders.spellings.add(cell);
    }
  }
}

/** A quick way to rule out the decimal comma: a point that groups thousands has three digits after it. */
function isPlainlyPointed(cell: string): boolean {
  return !cell.includes(',') && (cell.length - cell.indexOf('.') < 4 || !/\.\d{3}(?!\d)/.test(cell));
}
