import { z } from 'zod';
import { positionOf } from '../../common/statistics';
import { HOUR } from '../../common/time';
import { TableFile, type Visit } from '../table-file';
import type { TableLine } from '../table-line';
import { type RunTable, TableBuilder, type TableColumns } from '../table-reader';
import { Blocks } from './blocks';

/** A stretch with fewer blocks than this, or fewer rows than that, is read again in finer blocks. */
const FEWEST_BLOCKS = 300;
const FEWEST_ROWS = 8192;
/** A sample keeps the lowest and highest rows of about this many parts. */
const SAMPLE_PARTS = 500;
/** A zoomed stretch begins this share earlier, for the means that look back. */
export const LOOK_BACK = 1 / 20;
export const LEAST_LOOK_BACK_ROWS = 10;

export type Range = [number, number];

/** Where some rows of a stream lie on the x axis. */
export interface StreamAxis {
  type: 'time' | 'row';
  /** Ascending. */
  x: Float64Array;
  /** Their numbers, unless they are all the rows from 0 on. */
  rows?: ArrayLike<number>;
  /** The ends of the whole stream, if `x` does not reach them. */
  extent?: Range;
}

/** Some rows of a series, in order. */
export interface Sample extends RunTable {
  axis: StreamAxis & { rows: Float64Array };
}

const count = z.int().min(0);
const time = z.union([z.number(), z.nan()]);

/** How far a series reaches: in rows, in the file's bytes and in time. */
export const spanSchema = z.object({
  length: count,
  /** The offsets of its first and last line. */
  start: count,
  last: count,
  firstRow: time,
  lastRow: time,
  firstTime: time,
  /** A stamp that steps back stays where the latest one was. */
  latestTime: time,
  advances: count,
  /** Rows whose stamp lies before the latest, and those of them that no change of the clocks explains. */
  behind: count,
  farBehind: count,
});

export type Span = z.infer<typeof spanSchema>;

export function emptySpan(): Span {
  const [firstTime, latestTime] = [NaN, NaN];
  const steps = { advances: 0, behind: 0, farBehind: 0 };
  return { length: 0, start: 0, last: 0, firstRow: 0, lastRow: 0, firstTime, latestTime, ...steps };
}

export function extendSpan(span: Span, offset: number, row: number, stamp: number): void {
  if (span.length++ === 0) [span.start, span.firstRow] = [offset, row];
  span.last = offset;
  span.lastRow = row;
  if (Number.isNaN(span.firstTime)) span.firstTime = span.latestTime = stamp;
  if (stamp < span.latestTime) span.behind++;
  if (stamp < span.latestTime - HOUR) span.farBehind++;
  if (!(stamp > span.latestTime)) return;
  span.latestTime = stamp;
  span.advances++;
}

/** An axis of time would hide rows, or put them at wrong dates. One stray stamp does not count. */
export const stepsBack = ({ behind, farBehind, length }: Span) =>
  farBehind > 1 || behind > Math.max(1, length / 100);

/** Time, unless the stamps are missing, mostly repeat or step back. */
export const axisTypeOf = (span: Span): StreamAxis['type'] =>
  span.advances > 0 && span.advances * 4 >= span.length && !stepsBack(span) ? 'time' : 'row';

export const extentOf = (span: Span): Range =>
  axisTypeOf(span) === 'time' ? [span.firstTime, span.latestTime] : [span.firstRow, span.lastRow];

/** The later of a time and a line's stamp. Either may be missing. */
export function laterTime(time: number, line: TableLine): number {
  const stamp = line.time('timestamp');
  return stamp > time || Number.isNaN(time) ? stamp : time;
}

/** The rows of one id, or all the rows, or a stretch of those. Rows are read from the file when they are asked for. */
export class Series {
  private madeAxis?: Sample['axis'] & { extent: Range };

  constructor(
    private readonly file: string,
    private readonly blocks: Blocks,
    /** Of the whole series, also in a stretch of it. */
    readonly span: Span,
    private readonly id?: string,
    /** The blocks that it takes, the end excluded. */
    private readonly first = 0,
    private readonly end = blocks.length,
  ) {}

  get length(): number {
    return Math.min(this.blocks.rows, this.end * this.blocks.size) - this.first * this.blocks.size;
  }

  /** How many rows each place of `axis` stands for. */
  get rowsPerBlock(): number {
    return this.blocks.size;
  }

  /** Where each block begins. */
  get axis(): Sample['axis'] & { extent: Range } {
    if (this.madeAxis) return this.madeAxis;
    const column = (what: 'row' | 'time') =>
      new Float64Array(this.end - this.first).map((_, at) => this.blocks.get(this.first + at, what));
    const [type, rows] = [axisTypeOf(this.span), column('row')];
    const x = type === 'row' ? rows : column('time').map((each) => this.known(each));
    return (this.madeAxis = { type, x, rows, extent: extentOf(this.span) });
  }

  /** The stretch that a chart shows of this range of its x axis, and a little more, in enough detail to draw. */
  zoom(range?: Range): Series {
    const { file, blocks, span, id } = this;
    const { x } = this.axis;
    const inView = range ? Math.max(0, positionOf(x, range[0]) - 1) : 0;
    const end = range ? Math.min(x.length, positionOf(x, range[1]) + 1) : x.length;
    const lookBack = Math.ceil(Math.max((end - inView) * LOOK_BACK, LEAST_LOOK_BACK_ROWS / blocks.size));
    const [from, to] = [this.first + Math.max(0, inView - lookBack), this.first + end];
    const isCoarse = to - from < FEWEST_BLOCKS || (to - from) * blocks.size < FEWEST_ROWS;
    if (blocks.size === 1 || !isCoarse || to <= from) return new Series(file, blocks, span, id, from, to);
    const finer = new Blocks(blocks.measures);
    let time = blocks.get(from, 'time');
    this.scan(from, to, (line) => finer.add(line, (time = laterTime(time, line))));
    return new Series(file, finer, span, id);
  }

  /** Every row of a short series. Of a long one, a few thousand: its ends, and the peaks of the columns asked for. */
  sample(columns: TableColumns): Sample {
    const { blocks, first, end } = this;
    if (blocks.size === 1 || end <= first) return this.read(columns);
    const step = Math.max(1, Math.floor((end - first) / SAMPLE_PARTS));
    const offsets = new Set([blocks.get(first, 'start'), blocks.get(end - 1, 'last')]);
    for (let from = first; from < end; from += step) {
      for (const offset of blocks.extremes(columns.numbers ?? [], from, Math.min(end, from + step)))
        offsets.add(offset);
    }
    return this.collect(columns, (visit) =>
      TableFile.use(this.file, (table) => {
        table.pick(Float64Array.from(offsets).sort(), visit);
        return table.header;
      }),
    );
  }

  /** Every row from one position in the series up to another. */
  read(columns: TableColumns, from = 0, to = this.length): Sample {
    const { size } = this.blocks;
    const [first, end] = [Math.floor(Math.max(0, from) / size), Math.ceil(Math.min(to, this.length) / size)];
    let position = first * size;
    return this.collect(columns, (visit) =>
      this.scan(this.first + first, this.first + end, (line) => {
        if (position >= from && position < to) visit(line);
        position++;
      }),
    );
  }

  /** How many of its rows have a lower number than this. It reads one block. */
  rowsBefore(row: number): number {
    const { size } = this.blocks;
    const start = Math.max(0, positionOf(this.axis.rows, row + 1) - 1) * size;
    return start + positionOf(this.read({}, start, start + size).axis.rows, row);
  }

  /** The rows before and after the one with this number, and its place `at` among them. */
  around(columns: TableColumns, row: number, before: number, after: number): { sample: Sample; at: number } {
    const position = this.rowsBefore(row);
    return {
      sample: this.read(columns, position - before, position + after + 1),
      at: Math.min(position, before),
    };
  }

  /** One of the summary's `means`, over the places of `axis` from `from` up to `to`. */
  mean(name: string, from: number, to: number): number {
    return this.blocks.mean(name, this.first + from, this.first + to);
  }

  /** Rows before the first stamp stand at that stamp. */
  private known(time: number): number {
    return Number.isNaN(time) ? this.span.firstTime : time;
  }

  /** Returns the file's header. */
  private scan(from: number, to: number, visit: Visit): readonly string[] {
    const { blocks, id } = this;
    return TableFile.use(this.file, (table) => {
      const scanBlocks = (first: number, last: number) =>
        table.scan(blocks.get(first, 'start'), blocks.get(last, 'last') + 1, visit, id);
      // The rows of one id among many lie far apart.
      if (id !== undefined) for (let block = from; block < to; block++) scanBlocks(block, block);
      else if (from < to) scanBlocks(from, to - 1);
      return table.header;
    });
  }

  private collect(columns: TableColumns, read: (visit: Visit) => readonly string[]): Sample {
    const { numbers = [], times = [] } = columns;
    const builder = new TableBuilder({
      ...columns,
      numbers: [...numbers, 'row'],
      times: [...times, 'timestamp'],
    });
    const table = builder.table(read(builder.add));
    const [type, rows] = [axisTypeOf(this.span), table.numbers('row')];
    if (type === 'row') return { ...table, axis: { type, x: rows, rows } };
    const starts = this.axis;
    let latest = -Infinity;
    const x = table.numbers('timestamp').map((stamp, at) => {
      const reached = starts.x[positionOf(starts.rows, rows[at] + 1) - 1];
      return (latest = Math.max(latest, reached, this.known(stamp)));
    });
    return { ...table, axis: { type, x, rows } };
  }
}
