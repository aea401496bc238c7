import { z } from 'zod';
import { InputError } from '../../common/errors';
import { Recent } from '../../common/recent';
import type { RunFolder } from '../run-folder';
import { type Bookmark, TableFile } from '../table-file';
import type { TableLine } from '../table-line';
import { type RunTable, TableBuilder, type TableColumns } from '../table-reader';
import { Blocks, type Measures } from './blocks';
import { emptySpan, extendSpan, laterTime, Series, type Span, spanSchema } from './series';
import {
  emptyThumbnail,
  extendThumbnail,
  type Thumbnail,
  thumbnailNumbers,
  thumbnailSchema,
} from './thumbnail';

/** A shorter file is read in a moment, and has no summary on disk. */
const SAVED_FROM_BYTES = 1 << 23;
const SAVED_BLOCK_ROWS = 1024;
const CACHED_IDS = 4;

/** What a view needs to know of a stream's table, beyond the rows that it shows. */
export interface SummaryPlan<Totals = unknown> extends Measures {
  /** A CSV file of the run, with the columns `row` and, if it has a clock, `timestamp`. */
  file: string;
  /** The series that the column `id` tells apart. The rows of any other id are passed over. */
  ids?: readonly string[];
  /** The columns of which each series keeps a thumbnail, for an overview of them all. */
  thumbnails?: readonly string[];
  totals?: {
    /** Whatever `add` depends on, with a version to raise when it changes. A summary with another key is made again. */
    key: unknown;
    /** Plain data that does not grow with the rows. */
    schema: z.ZodType<Totals>;
    start(): Totals;
    /** `series` is the place of the row's id among `ids`, or 0. Its `span` includes the row. */
    add(totals: Totals, line: TableLine, series: number, span: Span): void;
  };
}

/** A stream's table as far as it is written, in memory that does not grow with its rows. */
export interface Summary<Totals = unknown> {
  /** All the rows. In a split table it has neither peaks nor means. */
  all: Series;
  totals: Totals;
  /** Of each of the plan's `ids`, or else of the one series. */
  spans: readonly Span[];
  /** In the order of `spans`. */
  thumbnails: readonly Thumbnail[];
  /** The rows of one id, or all the rows of a table that is not split. */
  series(id?: string): Promise<Series>;
  /** The lines at offsets that the totals took from `line.offset`. */
  linesAt(offsets: readonly number[], columns: TableColumns): RunTable;
}

const count = z.int().min(0);
const savedSchema = z.object({
  key: z.string(),
  bookmark: z.object({ offset: count, fingerprint: z.instanceof(Uint8Array) }),
  blocks: z.object({ size: z.int().min(1), rows: count.min(1), data: z.instanceof(Float64Array) }),
  whole: spanSchema,
  spans: z.array(spanSchema),
  thumbnails: z.array(thumbnailSchema),
  totals: z.unknown(),
});

interface State<Totals> {
  bookmark: Bookmark;
  blocks: Blocks;
  whole: Span;
  spans: Span[];
  thumbnails: Thumbnail[];
  totals: Totals;
  /** The blocks of the ids last looked at, which are never saved. */
  byId: Recent<string, { blocks: Blocks; offset: number; time: number }>;
}

export function summaryKey({ file, ids, peaks, means = {}, thumbnails, totals }: SummaryPlan): string {
  return JSON.stringify([file, ids, peaks, Object.keys(means), thumbnails, totals?.key]);
}

/**
 * Follows a stream's table as it grows. It starts from the summary that the run saved beside the table, if that
 * still fits, and reads the rest. So the saved summary only saves time.
 */
export class TableSummary<Totals> {
  private state?: State<Totals>;
  private savedBytes = 0;
  private queue: Promise<unknown> = Promise.resolve();
  private readonly places: Map<string, number>;
  private readonly savedName: string;

  constructor(
    private readonly folder: RunFolder,
    private readonly plan: SummaryPlan<Totals>,
  ) {
    this.places = new Map(plan.ids?.map((id, place) => [id, place]));
    this.savedName = plan.file.replace(/\.csv$/, '-summary.state');
  }

  read(): Promise<Summary<Totals>> {
    return this.inTurn(async (table, state) => {
      const end = await table.scanRest(state.bookmark.offset, (line) => this.add(state, line));
      state.bookmark = table.bookmarkAt(end);
      const all = new Series(this.path, state.blocks.copy(), { ...state.whole });
      return {
        all,
        totals: structuredClone(state.totals),
        spans: structuredClone(this.plan.ids ? state.spans : [state.whole]),
        thumbnails: state.thumbnails.map((each) => ({ ...each })),
        series: async (id = '') => (this.plan.ids ? this.seriesOf(id) : all),
        linesAt: (offsets, columns) =>
          TableFile.use(this.path, (file) => {
            const builder = new TableBuilder(columns);
            file.pick(offsets, builder.add);
            return builder.table(file.header);
          }),
      };
    });
  }

  /** For the run that writes the table. Unless it `isLast`, this does nothing until the table has grown by a good deal. */
  save(isLast: boolean): void {
    const size = this.folder.bytesOf(this.plan.file);
    if (size < SAVED_FROM_BYTES || (!isLast && Math.abs(size - this.savedBytes) < SAVED_FROM_BYTES / 2))
      return;
    this.savedBytes = size;
    TableFile.use(this.path, (table) => {
      const state = this.stateFor(table);
      const end = table.scan(state.bookmark.offset, table.size, (line) => this.add(state, line));
      state.bookmark = table.bookmarkAt(end);
      const { byId, blocks, ...plain } = state;
      const key = summaryKey(this.plan);
      this.folder.writeState(this.savedName, { key, ...plain, blocks: blocks.save(SAVED_BLOCK_ROWS) });
    });
  }

  private get path(): string {
    return this.folder.file(this.plan.file);
  }

  private inTurn<Result>(work: (table: TableFile, state: State<Totals>) => Promise<Result>): Promise<Result> {
    const result = this.queue.then(() =>
      TableFile.use(this.path, (table) => work(table, this.stateFor(table))),
    );
    this.queue = result.catch(() => (this.state = undefined));
    return result;
  }

  private seriesOf(id: string): Promise<Series> {
    return this.inTurn(async (table, { spans, byId }) => {
      const span = spans[this.places.get(id) ?? -1] ?? emptySpan();
      if (span.length === 0) return new Series(this.path, new Blocks(this.plan), { ...span }, id);
      const own =
        byId.get(id) ?? byId.set(id, { blocks: new Blocks(this.plan), offset: span.start, time: NaN });
      const visit = (line: TableLine) => own.blocks.add(line, (own.time = laterTime(own.time, line)));
      own.offset = await table.scanRest(own.offset, visit, id, span.last + 1);
      return new Series(this.path, own.blocks.copy(), { ...span }, id);
    });
  }

  private add(state: State<Totals>, line: TableLine): void {
    const { ids, thumbnails, totals } = this.plan;
    const row = line.number('row');
    const stamp = line.time('timestamp');
    extendSpan(state.whole, line.offset, row, stamp);
    state.blocks.add(line, state.whole.latestTime);
    const place = ids ? this.places.get(line.text('id')) : 0;
    if (place === undefined) return;
    const span = ids ? state.spans[place] : state.whole;
    if (ids) extendSpan(span, line.offset, row, stamp);
    if (thumbnails) extendThumbnail(state.thumbnails[place], thumbnails, line, span.length - 1);
    totals?.add(state.totals, line, place, span);
  }

  private stateFor(table: TableFile): State<Totals> {
    if (this.state && table.continues(this.state.bookmark)) return this.state;
    const { ids, thumbnails = [], totals } = this.plan;
    const fresh: State<Totals> = {
      bookmark: table.bookmarkAt(table.start),
      blocks: new Blocks(ids ? {} : this.plan),
      whole: emptySpan(),
      spans: (ids ?? []).map(emptySpan),
      thumbnails: (ids ?? ['']).map(() => emptyThumbnail(thumbnails)),
      totals: totals?.start() as Totals,
      byId: new Recent(CACHED_IDS),
    };
    return (this.state = this.restored(table, fresh) ?? fresh);
  }

  private restored(table: TableFile, fresh: State<Totals>): State<Totals> | undefined {
    let saved;
    try {
      saved = this.folder.readValidState(this.savedName, savedSchema);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
    if (saved?.key !== summaryKey(this.plan) || !table.continues(saved.bookmark)) return undefined;
    const { bookmark, whole, spans, thumbnails } = saved;
    const totals = this.plan.totals?.schema.safeParse(saved.totals);
    const blocks = Object.assign(new Blocks(fresh.blocks.measures), saved.blocks);
    const fits =
      blocks.data.length === blocks.length * blocks.stride &&
      spans.length === fresh.spans.length &&
      thumbnails.length === fresh.thumbnails.length &&
      thumbnails.every(({ data }) => data.length === thumbnailNumbers(this.plan.thumbnails ?? []));
    if (!fits || totals?.success === false) return undefined;
    return { ...fresh, bookmark, blocks, whole, spans, thumbnails, totals: totals?.data as Totals };
  }
}
