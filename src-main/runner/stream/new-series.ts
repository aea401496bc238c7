import { InputError } from '../../common/errors';
import { listSome, quote } from '../../common/format';
import { isMissing } from '../../htm/encoders/encoder';
import type { Value } from '../../models/stream';
import { MOST_WARM_UP_ROWS } from '../../models/warm-up';
import type { RunContext } from '../kind';
import type { StreamConfig } from './gather-input';
import type { InputStore } from './input-store';
import { idOf, MAX_STREAMS } from './series';
import type { SeriesColumns, StreamExperiment } from './stream-model';

/** A column that seldom has a value holds a warm-up back for no more than this many times its length. */
const PATIENCE = 20;

/** Of a stream of unknown length: that of a long file. */
export const LIVE_WARM_UP = MOST_WARM_UP_ROWS;

export const watchedNames = ({ field }: Pick<StreamConfig, 'field'>) => [field ?? []].flat();

/** The first rows of a series that has no model yet. */
export class WarmUpRows {
  readonly rows: number[] = [];
  private readonly values: number[];

  /** `watched` are the places of the values that count. */
  constructor(
    private readonly watched: number[],
    private readonly length: number,
  ) {
    this.values = watched.map(() => 0);
  }

  /** How many more rows it needs, at the least. */
  get lacking(): number {
    const { rows, values, length } = this;
    return rows.length >= PATIENCE * length ? 0 : Math.max(0, length - Math.min(rows.length, ...values));
  }

  add(row: number, values: Value[]): void {
    this.rows.push(row);
    this.watched.forEach((place, at) => isMissing(values[place]) || this.values[at]++);
  }
}

/** Gathers the rows of the ids that a split run has no model for, as far as the limit on streams allows. */
export class NewSeries<Config extends StreamConfig> {
  readonly waiting = new Map<string, WarmUpRows>();
  private readonly known: Set<string>;
  private readonly wanted?: Set<string>;
  private readonly watched: number[];
  private readonly most: number;

  constructor(
    private readonly experiment: StreamExperiment<Config>,
    config: Config,
    private readonly input: InputStore,
    private readonly context: RunContext,
    private readonly warmUp: number,
  ) {
    const { streams = [], ids } = config;
    this.known = new Set(streams.map(({ id }) => String(id)));
    this.wanted = ids && new Set(ids.map(String));
    this.watched = watchedNames(config).map((name) => input.fields.indexOf(name));
    this.most = Math.floor((MAX_STREAMS * this.known.size) / streams.length);
  }

  /** Gives the id's rows so far, if it waits for a model. */
  add(id: string | undefined, row: number, values: Value[]): WarmUpRows | undefined {
    const { known, waiting } = this;
    if (id === undefined || known.has(id) || this.wanted?.has(id) === false) return undefined;
    if (!waiting.has(id)) {
      if (known.size + waiting.size >= this.most) return undefined;
      waiting.set(id, new WarmUpRows(this.watched, this.warmUp));
    }
    waiting.get(id)?.add(row, values);
    return waiting.get(id);
  }

  /** The entries of `streams` for a waiting id. It waits no longer, also if it can have no model. */
  async settle(id: string, config: Config): Promise<{ id?: string }[]> {
    const { input } = this;
    const rows = Uint32Array.from(this.waiting.get(id)?.rows ?? []);
    this.waiting.delete(id);
    this.known.add(id);
    async function* read(names: string[]) {
      yield input.batchOf(rows, names);
    }
    try {
      return await this.experiment.settle({ ...config, ids: [id] }, read, columnsOf(input, config));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.context.log(`The series ${quote(id)} gets no model. ${error.message}`);
      return [];
    }
  }
}

function columnsOf({ fields, dictionaries }: InputStore, { read }: StreamConfig): SeriesColumns {
  const plain = { missing: 0, binary: false, distinct: 1 };
  return {
    columns: fields.map((name, at) => ({ ...plain, name, type: dictionaries[at] ? 'text' : 'number' })),
    time: read.dateFormat === 'none' || !read.timeColumn ? undefined : { column: read.timeColumn },
  };
}

/** The config with a series for each id that further rows have brought. It is saved. */
export async function withFurtherSeries<Config extends StreamConfig>(
  experiment: StreamExperiment<Config>,
  config: Config,
  input: InputStore,
  context: RunContext,
): Promise<Config> {
  if (!config.splitBy || input.continuedOn.length === 0) return config;
  const fresh = new NewSeries(experiment, config, input, context, Infinity);
  const [rowAt, idAt] = [input.reader(), input.fields.indexOf(config.splitBy)];
  for (let row = 0; row < input.rows; row++) {
    const { values } = rowAt(row);
    fresh.add(idOf(values[idAt]), row, values);
  }
  const added = [];
  let firstRow = Infinity;
  for (const [id, { rows }] of [...fresh.waiting]) {
    const streams = await fresh.settle(id, config);
    if (streams.length > 0) firstRow = Math.min(firstRow, rows[0]);
    added.push(...streams);
  }
  if (added.length === 0) return config;
  const extended = { ...config, streams: [...(config.streams ?? []), ...added] };
  // The results after it have passed those rows over.
  context.checkpoints.dropAfter(firstRow);
  context.saveConfig(extended);
  context.log(`New series: ${listSome([...new Set(added.map(({ id = '' }) => quote(id)))], 20)}.`);
  return extended;
}
