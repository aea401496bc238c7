import { parseCsvLine } from '../data/text/csv-cell';

const [LINE_FEED, RETURN, QUOTE, COMMA, ZERO, MINUS, POINT] = Buffer.from('\n\r",0-.');
const EXACT_DIGITS = 15;
const POWERS_OF_TEN = Array.from({ length: EXACT_DIGITS + 1 }, (_, power) => Number(`1e${power}`));
const MAX_SHARED_TEXTS = 4096;

function digits(bytes: Buffer, start: number, count: number): number {
  let value = 0;
  for (let at = start; at < start + count; at++) value = value * 10 + bytes[at] - ZERO;
  return value;
}

/** The line that a scan stands on. Its cells are parsed when asked for; a column that the file lacks is empty. */
export class TableLine {
  /** Where it begins in the file. */
  offset = 0;
  cellCount = 0;
  private bytes: Buffer = Buffer.alloc(0);
  /** Where each cell begins, and where one more would. */
  private readonly starts: Int32Array;
  private readonly places: Map<string, number>;
  /** Categories repeat, and then share one string. */
  private readonly texts = new Map<string, string>();
  private day = NaN;
  private midnight = NaN;

  constructor(header: readonly string[]) {
    this.starts = new Int32Array(header.length + 1);
    this.places = new Map(header.map((name, place) => [name, place]));
  }

  /** Moves to the line at `start` of bytes that were read from `base` on. Returns its end, or -1 if it is cut off. */
  split(bytes: Buffer, start: number, base: number): number {
    const { starts } = this;
    let cells = 0;
    let quoted = false;
    starts[0] = start;
    for (let at = start; at < bytes.length; at++) {
      const byte = bytes[at];
      if (byte > COMMA) continue;
      if (byte === QUOTE) quoted = !quoted;
      if (quoted || (byte !== COMMA && byte !== LINE_FEED)) continue;
      if (++cells < starts.length)
        starts[cells] = byte === LINE_FEED && bytes[at - 1] === RETURN ? at : at + 1;
      if (byte === COMMA) continue;
      this.bytes = bytes;
      this.offset = base + start;
      this.cellCount = cells;
      return at + 1;
    }
    return -1;
  }

  cells(): string[] {
    return parseCsvLine(this.bytes.toString('utf8', this.starts[0], this.starts[this.cellCount] - 1));
  }

  /** NaN for an empty cell. */
  number(column: string): number {
    const place = this.places.get(column);
    if (place === undefined) return NaN;
    const { bytes, starts } = this;
    const start = starts[place];
    const end = starts[place + 1] - 1;
    if (start === end) return NaN;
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

  /** What `formatTime` wrote, as wall-clock milliseconds: without its zone. */
  time(column: string): number {
    const place = this.places.get(column);
    if (place === undefined) return NaN;
    const { bytes, starts } = this;
    const start = starts[place];
    const length = starts[place + 1] - 1 - start;
    if (length < 'YYYY-MM-DD hh:mm:ss'.length) return NaN;
    const day =
      digits(bytes, start, 4) * 1e4 + digits(bytes, start + 5, 2) * 100 + digits(bytes, start + 8, 2);
    if (day !== this.day) {
      this.day = day;
      this.midnight = Date.parse(bytes.toString('latin1', start, start + 10));
    }
    const minutes = digits(bytes, start + 11, 2) * 60 + digits(bytes, start + 14, 2);
    const millis = length >= 23 && bytes[start + 19] === POINT ? digits(bytes, start + 20, 3) : 0;
    return this.midnight + (minutes * 60 + digits(bytes, start + 17, 2)) * 1000 + millis;
  }

  text(column: string): string {
    const place = this.places.get(column);
    if (place === undefined) return '';
    const start = this.starts[place];
    const end = this.starts[place + 1] - 1;
    if (start === end) return '';
    const cell = this.bytes.toString('utf8', start, end);
    let text = this.texts.get(cell);
    if (text === undefined) {
      text = parseCsvLine(cell)[0];
      if (this.texts.size < MAX_SHARED_TEXTS) this.texts.set(cell, text);
    }
    return text;
  }
}
