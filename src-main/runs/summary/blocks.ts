import { hash32 } from '../../htm/random';
import type { TableLine } from '../table-line';
import { doubled } from '../table-reader';

/** What a block remembers of its rows. */
export interface Measures {
  /** The columns that charts draw. A sample keeps the rows where they are lowest and highest, so no spike is lost. */
  peaks?: readonly string[];
  /** Values to average, such as an error. NaN leaves a row out. */
  means?: Record<string, (line: TableLine) => number>;
}

// A block is a stretch of `data`: these four numbers, four for each peak, then a sum and a count for each mean.
const PLACES = { start: 0, last: 1, row: 2, time: 3 };
const HEAD = 4;
const [LOW, LOW_AT, HIGH, HIGH_AT] = [0, 1, 2, 3];

const MOST_BLOCKS = 1 << 14;
const MOST_NUMBERS = 1 << 20;

/** A series in blocks of equally many rows. When there are too many, neighbours merge, so its memory is bounded. */
export class Blocks {
  /** Rows in a block. */
  size = 1;
  rows = 0;
  data: Float64Array;
  readonly stride: number;
  private readonly most: number;
  private readonly peaks: readonly string[];
  private readonly means: ((line: TableLine) => number)[];
  private readonly meansAt: number;

  constructor(readonly measures: Measures) {
    this.peaks = measures.peaks ?? [];
    this.means = Object.values(measures.means ?? {});
    this.meansAt = HEAD + 4 * Math.max(1, this.peaks.length);
    this.stride = this.meansAt + 2 * this.means.length;
    this.most = Math.max(1024, Math.min(MOST_BLOCKS, 2 * Math.floor(MOST_NUMBERS / this.stride / 2)));
    this.data = new Float64Array(64 * this.stride);
  }

  get length(): number {
    return Math.ceil(this.rows / this.size);
  }

  /** `start` and `last` are the offsets of a block's first and last line. `row` and `time` are those of its first. */
  get(block: number, what: keyof typeof PLACES): number {
    return this.data[block * this.stride + PLACES[what]];
  }

  /** `time` is the latest that the series has reached. */
  add(line: TableLine, time: number): void {
    if (this.rows >= this.most * this.size) this.halve();
    const { peaks, means, meansAt } = this;
    const { offset } = line;
    const at = Math.floor(this.rows / this.size) * this.stride;
    if (this.rows++ % this.size === 0) this.begin(at, line, time);
    const { data } = this;
    data[at + PLACES.last] = offset;
    for (let peak = 0, to = at + HEAD; to < at + meansAt; peak++, to += 4) {
      // With no column to draw, a sample takes rows at random, lest it line up with a cycle in the data.
      const value = peaks.length > 0 ? line.number(peaks[peak]) : hash32(this.rows);
      if (value < data[to + LOW]) {
        data[to + LOW] = value;
        data[to + LOW_AT] = offset;
      }
      if (value > data[to + HIGH]) {
        data[to + HIGH] = value;
        data[to + HIGH_AT] = offset;
      }
    }
    for (let mean = 0; mean < means.length; mean++) {
      const value = means[mean](line);
      if (Number.isNaN(value)) continue;
      data[at + meansAt + 2 * mean] += value;
      data[at + meansAt + 2 * mean + 1]++;
    }
  }

  /** The offsets of the lines where the peaks among `columns` are lowest and highest, in the blocks before `to`. */
  extremes(columns: readonly string[], from: number, to: number): number[] {
    const merged = this.data.slice(from * this.stride, (from + 1) * this.stride);
    for (let block = from + 1; block < to; block++) this.merge(merged, 0, block * this.stride);
    const asked = this.peaks.flatMap((name, peak) => (columns.includes(name) ? peak : []));
    return (asked.length > 0 ? asked : [0]).flatMap((peak) => [
      merged[HEAD + 4 * peak + LOW_AT],
      merged[HEAD + 4 * peak + HIGH_AT],
    ]);
  }

  /** One of the `means`, over the blocks before `to`. Summed afresh: a running sum never recovers from a huge value. */
  mean(name: string, from: number, to: number): number {
    const place = this.meansAt + 2 * Object.keys(this.measures.means ?? {}).indexOf(name);
    if (place < this.meansAt) throw new Error(`The summary has no mean "${name}".`);
    let [sum, count] = [0, 0];
    for (let at = Math.max(0, from) * this.stride + place; at < to * this.stride; at += this.stride) {
      sum += this.data[at];
      count += this.data[at + 1];
    }
    return sum / count;
  }

  /** The blocks as they stand, which further rows do not change. */
  copy(): Blocks {
    return Object.assign(new Blocks(this.measures), this, {
      data: this.data.slice(0, this.length * this.stride),
    });
  }

  /** As plain data, in blocks of at least `leastSize` rows. */
  save(leastSize: number): Pick<Blocks, 'size' | 'rows' | 'data'> {
    const copy = this.copy();
    while (copy.size < leastSize) copy.halve();
    return { size: copy.size, rows: copy.rows, data: copy.data.slice(0, copy.length * copy.stride) };
  }

  private begin(at: number, line: TableLine, time: number): void {
    if (at === this.data.length) this.data = doubled(this.data);
    const { data } = this;
    data.fill(0, at, at + this.stride);
    data[at + PLACES.start] = line.offset;
    data[at + PLACES.row] = line.number('row');
    data[at + PLACES.time] = time;
    for (let to = at + HEAD; to < at + this.meansAt; to += 4) {
      data[to + LOW] = Infinity;
      data[to + HIGH] = -Infinity;
      data[to + LOW_AT] = data[to + HIGH_AT] = line.offset;
    }
  }

  private halve(): void {
    const { data, stride, length } = this;
    for (let block = 0; block < length; block += 2) {
      const to = (block / 2) * stride;
      data.copyWithin(to, block * stride, (block + 1) * stride);
      if (block + 1 < length) this.merge(data, to, (block + 1) * stride);
    }
    this.size *= 2;
  }

  /** Adds the block at `from` to the earlier one that `target` holds at `to`. */
  private merge(target: Float64Array, to: number, from: number): void {
    const { data } = this;
    const take = (place: number) => {
      target[to + place] = data[from + place];
      target[to + place + 1] = data[from + place + 1];
    };
    target[to + PLACES.last] = data[from + PLACES.last];
    for (let peak = HEAD; peak < this.meansAt; peak += 4) {
      if (data[from + peak + LOW] < target[to + peak + LOW]) take(peak + LOW);
      if (data[from + peak + HIGH] > target[to + peak + HIGH]) take(peak + HIGH);
    }
    for (let place = this.meansAt; place < this.stride; place++) target[to + place] += data[from + place];
  }
}
