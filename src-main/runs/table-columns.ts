import { parseCsvLine } from '../data/text/csv-cell';

export interface Column {
  set(row: number, bytes: Buffer, start: number, end: number): void;
}

const [ZERO, MINUS, POINT] = Buffer.from('0-.');
const EXACT_DIGITS = 15;
const POWERS_OF_TEN = Array.from({ length: EXACT_DIGITS + 1 }, (_, power) => Number(`1e${power}`));

export class NumberColumn implements Column {
  values = new Float64Array(1024);

  set(row: number, bytes: Buffer, start: number, end: number): void {
    if (row === this.values.length) this.reserve(row + 1);
    this.values[row] = start === end ? NaN : this.parse(bytes, start, end);
  }

  /** Spare room takes no memory until it is written. */
  reserve(rows: number): void {
    if (rows <= this.values.length) return;
    const grown = new Float64Array(Math.ceil(rows * 1.5));
    grown.set(this.values);
    this.values = grown;
  }

  protected parse(bytes: Buffer, start: number, end: number): number {
    const negative = bytes[start] === MINUS;
    let whole = 0;
    let decimals = 0;
    let plain = end - start <= EXACT_DIGITS;
    for (let at = negative ? start + 1 : start; plain && at < end; at++) {
      const digit = bytes[at] - ZERO;
      if (digit >= 0 && digit <= 9) whole = whole * 10 + digit;
      else if (bytes[at] === POINT) decimals = end - at - 1;
      else plain = false;
    }
    if (!plain) return Number(bytes.toString('latin1', start, end));
    return (negative ? -whole : whole) / POWERS_OF_TEN[decimals];
  }
}

function digits(bytes: Buffer, start: number, count: number): number {
  let value = 0;
  for (let at = start; at < start + count; at++) value = value * 10 + bytes[at] - ZERO;
  return value;
}

/** Reads what `formatTime` writes, without its zone. */
export class TimeColumn extends NumberColumn {
  private day = NaN;
  private midnight = NaN;

  protected override parse(bytes: Buffer, start: number, end: number): number {
    if (end - start < 'YYYY-MM-DD hh:mm:ss'.length) return NaN;
    const day =
      digits(bytes, start, 4) * 1e4 + digits(bytes, start + 5, 2) * 100 + digits(bytes, start + 8, 2);
    if (day !== this.day) {
      this.day = day;
      this.midnight = Date.parse(bytes.toString('latin1', start, start + 10));
    }
    const minutes = digits(bytes, start + 11, 2) * 60 + digits(bytes, start + 14, 2);
    const millis = end - start >= 23 && bytes[start + 19] === POINT ? digits(bytes, start + 20, 3) : 0;
    return this.midnight + (minutes * 60 + digits(bytes, start + 17, 2)) * 1000 + millis;
  }
}

const MAX_SHARED_TEXTS = 65_536;

export class TextColumn implements Column {
  readonly values: string[] = [];
  /** Categories repeat, and then share one string. */
  private readonly known = new Map<string, string>();

  set(row: number, bytes: Buffer, start: number, end: number): void {
    const cell = start === end ? '' : bytes.toString('utf8', start, end);
    let text = this.known.get(cell);
    if (text === undefined) {
      text = parseCsvLine(cell)[0];
      if (this.known.size < MAX_SHARED_TEXTS) this.known.set(cell, text);
    }
    this.values[row] = text;
  }
}
