import { assertInput, InputError } from '../../common/errors';
import type { LiveAddress } from '../../common/live-address';
import { type CellTable, typeRows } from '../../data/live/cell-rows';
import { detectLayout } from '../../data/live/detect-layout';
import { type CellRow, cellsOf, type Layout, type Reject } from '../../data/live/message-cells';
import type { Message } from '../../data/live/source';
import { AmbiguousDatesError, type TableProfile } from '../../data/table/table-profile';
import type { RowBatch } from '../../data/table/table-rows';
import type { RunFolder } from '../../runs/run-folder';
import type { ExperimentKind, Plan } from '../kind';
import type { StreamConfig } from '../stream/gather-input';
import { LIVE_WARM_UP, WarmUpRows, watchedNames } from '../stream/new-series';
import { profileSeries } from '../stream/profile-data';
import { idOf, MAX_STREAMS } from '../stream/series';
import type { StreamExperiment } from '../stream/stream-model';
import { TABLE_FILE } from './head';
import { hasWildcard, modelRows } from './intake';

/** How long a head may grow while its dates are in doubt or it has no row, and while its time stands still. */
const [MOST_DOUBTFUL_MESSAGES, MOST_SIMULTANEOUS_ROWS] = [100_000, 5000];
/** Several series are told from one by stamps that repeat, which takes this many different ones. */
const FEWEST_STAMPS = 3;
const TOPIC_COLUMN = 'topic';

export interface HeadPlan {
  plan: Plan<StreamConfig>;
  layout: Layout;
  texts: string[];
  /** The place of the first message that holds a row. */
  first: number;
}

export interface LiveKind {
  kind: ExperimentKind;
  experiment: StreamExperiment<StreamConfig>;
}

const tableOf = (names: string[], { reading, columns }: TableProfile): CellTable => ({
  names,
  reading,
  texts: columns.filter(({ type }) => type === 'text').map(({ name }) => name),
});

/** The rows that `convert` does not reject, and what it makes of them. */
async function sift(rows: CellRow[], convert: (reject: Reject) => Promise<RowBatch[]>) {
  const rejected = new Set<Message>();
  const batches = await convert((message) => void rejected.add(message));
  return { batches, kept: rows.filter(({ message }) => !rejected.has(message)) };
}

/**
 * Plans a live run from its first messages, by writing them as a table for the kind's plan. It tries at lengths that
 * follow from the messages alone, so that the plan does not depend on when they came.
 */
export class HeadPlanner {
  /** How many messages the next try needs. */
  needed: number;
  /** Why it needs more than a warm-up. */
  doubt?: string;
  readonly warmUp: number;
  private readonly given: StreamConfig;

  constructor(
    private readonly live: LiveKind,
    config: StreamConfig,
    private readonly address: LiveAddress,
    private readonly folder: RunFolder,
  ) {
    this.needed = this.warmUp = config.warmUp ?? LIVE_WARM_UP;
    this.given = {
      ...config,
      // Streams that are listed have warm-ups of their own.
      warmUp: config.streams ? config.warmUp : this.warmUp,
      splitBy: config.splitBy ?? (hasWildcard(address) ? TOPIC_COLUMN : undefined),
    };
  }

  /** Nothing, while more messages are needed. With `isLast`, none will come. */
  async plan(messages: Message[], isLast: boolean): Promise<HeadPlan | undefined> {
    while (this.needed <= messages.length || isLast) {
      const isAll = isLast && this.needed >= messages.length;
      const head = messages.slice(0, this.needed);
      const outcome = await this.attempt(head, isAll).catch((error: unknown) => {
        if (!(error instanceof InputError)) throw error;
        const message = error.message.replaceAll(TABLE_FILE, 'The source');
        const mayPass = error instanceof AmbiguousDatesError || /no row/.test(message);
        if (isAll || !mayPass || head.length >= MOST_DOUBTFUL_MESSAGES) throw new InputError(message);
        this.doubt = message;
        return Math.ceil(head.length / 4);
      });
      if (typeof outcome !== 'number') return outcome;
      this.needed += outcome;
    }
    return undefined;
  }

  /** Gives how many more messages are needed, if any are. */
  private async attempt(messages: Message[], isAll: boolean): Promise<HeadPlan | number> {
    const { given, live } = this;
    const fields = watchedNames(given);
    const topicColumn = hasWildcard(this.address) ? given.splitBy : undefined;
    const {
      layout,
      reading,
      first,
      marks = [],
    } = await detectLayout(messages, { read: given.read, fields, topicColumn });
    const { names } = layout;
    const options = { field: fields[0], decimal: reading.decimal };
    let rows = await cellsOf(messages.slice(first), structuredClone(layout), options, () => undefined);
    const { delimiter, header, headerRows, skipLines, rowNames, encoding } = reading;
    const config: StreamConfig = {
      ...given,
      data: this.folder.file(TABLE_FILE),
      read: {
        ...reading,
        ...{ delimiter: delimiter === 'semicolon' ? delimiter : 'comma', encoding: 'utf-8', skipLines: 0 },
        ...{ header: true, headerRows: 1, rowNames: undefined },
        ...{ unroll: false, sort: false, rowOrder: 'oldest-first' },
      },
    };

    // Payloads that arrive together are no sign of several series.
    if (layout.arrivalColumn && !given.splitBy) config.read.split ??= false;

    for (;;) {
      assertInput(rows.length > 0, 'The source has no rows.');
      if (rows.length < this.warmUp && !isAll) return this.warmUp - rows.length;
      const profile = await this.profile(config, [names, ...marks], rows);
      const table = tableOf(names, profile);
      const { splitBy, time } = profile;
      const isStill =
        time && !splitBy && !layout.arrivalColumn && profile.rows - time.repeated < FEWEST_STAMPS;
      if (isStill && !isAll && rows.length < MOST_SIMULTANEOUS_ROWS) return rows.length;

      let { ids } = given;
      if (splitBy && !isAll) {
        const batches = await typeRows(
          rows,
          table,
          (read) => read([splitBy]),
          () => undefined,
        );
        const series = this.seriesIn(batches, 0, []);
        const more = this.shortfall(series, messages.length);
        if (more > 0) return more;
        const begun = [...series].filter(([, { lacking }]) => 2 * lacking <= this.warmUp);
        ids = begun.map(([id]) => id).slice(0, MAX_STREAMS / Math.max(1, fields.length));
      }
      const planning: StreamConfig = { ...config, ids };
      const plan = (await live.kind.plan(planning, { checkPath: () => undefined })) as Plan<StreamConfig>;
      const planned = plan.config;
      const { batches, kept } = await sift(rows, (reject) =>
        modelRows(live.experiment, planned, rows, table, reject),
      );
      if (kept.length < rows.length) {
        rows = kept;
        continue;
      }
      const stored = live.experiment.fields(planned);
      const watched = watchedNames(planned).map((name) => stored.indexOf(name));
      const series = this.seriesIn(batches, stored.indexOf(splitBy ?? ''), watched);
      const more = isAll ? 0 : this.shortfall(series, messages.length);
      if (more > 0) return more;
      // The other series are settled once they have had their own warm-up.
      const isReady = ({ id }: { id?: unknown }) =>
        isAll || !splitBy || series.get(String(id))?.lacking === 0;
      plan.config = {
        ...planned,
        ...{ data: given.data, ids: given.ids, streams: planned.streams?.filter(isReady) },
        read: { ...planned.read, delimiter, header, headerRows, skipLines, rowNames, encoding },
      };
      // Gaps and repeats would be counted for these first rows only.
      plan.warnings = plan.warnings.filter((text) => !text.startsWith('The time '));
      return { plan, layout, first, texts: table.texts };
    }
  }

  /** Writes the rows as a table that the plan can read: without those whose time is bad, and with no bad number. */
  private async profile(config: StreamConfig, header: string[][], rows: CellRow[]): Promise<TableProfile> {
    const [names] = header;
    const separator = config.read.delimiter === 'semicolon' ? ';' : ',';
    const quoted = (cell: string) => (/[",;]|^$/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell);
    const write = async (some: CellRow[]) => {
      const lines = [...header, ...some.map(({ cells }) => cells)].map((cells) =>
        cells.map(quoted).join(separator),
      );
      this.folder.writeText(TABLE_FILE, `${lines.join('\n')}\n`);
      return (await profileSeries(config)).profile;
    };
    let profile = await write(rows);
    // Time that starts again is late rows, and no further series.
    if (profile.columns.some(({ madeOf }) => madeOf?.length === 0)) {
      config.read.split = false;
      profile = await write(rows);
    }
    const spoilt = profile.columns.filter(({ firstUnreadable }) => firstUnreadable);
    if (spoilt.length === 0) return profile;
    const table = tableOf(names, profile);
    const readable = async (some: CellRow[], columns: string[]) =>
      (await sift(some, (reject) => typeRows(some, table, (read) => read(columns), reject))).kept;
    let mended = await readable(rows, []);
    for (const { name } of spoilt.filter(({ type }) => type === 'number')) {
      const sound = new Set(await readable(mended, [name]));
      const blanked = (row: CellRow) => ({ ...row, cells: row.cells.with(names.indexOf(name), '') });
      mended = mended.map((row) => (sound.has(row) ? row : blanked(row)));
    }
    return write(mended);
  }

  private seriesIn(batches: RowBatch[], idAt: number, watched: number[]): Map<string, WarmUpRows> {
    const series = new Map<string, WarmUpRows>();
    const wanted = this.given.ids?.map(String);
    for (const { length, columns } of batches) {
      for (let row = 0; row < length; row++) {
        const id = idAt < 0 ? '' : idOf(columns[idAt][row]);
        if (id === undefined || (idAt >= 0 && wanted?.includes(id) === false)) continue;
        const own = series.get(id) ?? new WarmUpRows(watched, this.warmUp);
        series.set(id, own);
        own.add(
          row,
          columns.map((column) => column[row]),
        );
      }
    }
    return series;
  }

  /** Until the first series has its warm-up. Among several, that takes about as many messages a row as so far. */
  private shortfall(series: Map<string, WarmUpRows>, messages: number): number {
    const lacking = [...series.values()].reduce((least, own) => Math.min(least, own.lacking), this.warmUp);
    const perRow = messages / Math.max(1, this.warmUp - lacking);
    if (lacking === 0 || series.size === 1) return lacking;
    return Math.max(lacking, Math.min(4 * messages, Math.floor((lacking - 1) * perRow * 0.9)));
  }
}
