import { quote } from '../../common/format';
import { isMqtt, type LiveAddress } from '../../common/live-address';
import { LIMITS } from '../../data/limits';
import { type CellTable, typeRows } from '../../data/live/cell-rows';
import { guessLayout, withClockOf } from '../../data/live/detect-layout';
import { type CellRow, cellsOf, placeAmong, type Reject } from '../../data/live/message-cells';
import { parseMqttAddress } from '../../data/live/mqtt-address';
import type { Delivery } from '../../data/live/source';
import type { RowBatch } from '../../data/table/table-rows';
import { sumOf } from '../../common/statistics';
import { rowsWhere } from '../stream/further-rows';
import type { StreamConfig } from '../stream/gather-input';
import type { InputStore } from '../stream/input-store';
import { watchedNames } from '../stream/new-series';
import { idOf } from '../stream/series';
import type { StreamExperiment } from '../stream/stream-model';
import type { Feed } from './feed';
import { beginOverlap, newRows } from './overlap';

export const hasWildcard = ({ data }: LiveAddress) => isMqtt(data) && parseMqttAddress(data).hasWildcard;

/** The rows that a model reads, from rows of cells. */
export async function modelRows<Config extends StreamConfig>(
  experiment: StreamExperiment<Config>,
  config: Config,
  rows: CellRow[],
  table: CellTable,
  reject: Reject,
): Promise<RowBatch[]> {
  const watched = watchedNames(config);
  const places = watched.map((name) => placeAmong(table.names, name));
  // Under a wildcard there may be topics about something else.
  const hasValue = ({ cells, message }: CellRow) => {
    if (message.topic === undefined || places.some((at) => cells[at] !== '')) return true;
    reject(message, `it has no value for ${quote(watched[0])}.`);
    return false;
  };
  const fields = experiment.fields(config);
  const convert: Parameters<typeof typeRows>[2] = async (read, columns) => {
    async function* batches(names: string[]) {
      yield read(names);
    }
    for await (const batch of experiment.rowsFrom?.(config, batches, { columns }) ?? []) return batch;
    return read(fields);
  };
  return typeRows(rows.filter(hasValue), table, convert, reject);
}

/** Takes a source's messages into the run's own copy of its rows. */
export class Intake<Config extends StreamConfig> {
  /** By id: the last row, and the latest stamp. */
  private readonly latest = new Map<string, { row: number; time: number }>();
  private readonly idAt: number;
  /** The layout is not yet this source's. That of records is guessed again until a row has been read. */
  private needsLayout: boolean;
  private readonly categories: (Set<string> | undefined)[];

  /** `texts` are the fields that hold text. */
  constructor(
    private readonly experiment: StreamExperiment<Config>,
    private readonly config: Config,
    private readonly input: InputStore,
    private readonly feed: Feed,
    private readonly texts = input.fields.filter((_, at) => input.dictionaries[at]),
  ) {
    const { fields, dictionaries } = input;
    this.idAt = fields.indexOf(config.splitBy ?? '');
    this.needsLayout = feed.isNew || !feed.cursor.layout?.delimiter;
    this.categories = fields.map((name, at) =>
      texts.includes(name) ? new Set(dictionaries[at]) : undefined,
    );
    const rowAt = input.reader();
    for (let row = 0; row < input.rows; row++) {
      const { time, values } = rowAt(row);
      this.isLate(idOf(values[this.idAt]) ?? '', row, time);
    }
    if (feed.isNew && input.rows > 0) feed.cursor.overlap = beginOverlap(input, this.latest);
  }

  /** Returns whether the source had anything. */
  async take(): Promise<boolean> {
    const delivery = await this.feed.take();
    if (delivery) await this.store(delivery);
    return delivery !== undefined;
  }

  async store({ messages, startsOver, acknowledge }: Omit<Delivery, 'faults'>): Promise<void> {
    const { input, feed, idAt } = this;
    const { cursor } = feed;
    if (startsOver && input.rows > 0) cursor.overlap = beginOverlap(input, this.latest);
    const batches: RowBatch[] = [];
    let row = input.rows;
    for (const batch of messages.length > 0 ? await this.read(messages) : []) {
      const fresh = cursor.overlap ? newRows(batch, cursor.overlap, input, idAt) : [batch];
      cursor.covered += batch.length - sumOf(fresh.map(({ length }) => length));
      if (cursor.overlap?.matched === null && cursor.overlap.series.length === 0) cursor.overlap = undefined;
      for (const each of fresh) {
        const kept = rowsWhere(each, (at) => {
          const id = (idAt < 0 ? '' : idOf(each.columns[idAt][at])) ?? '';
          if (!this.hasRoomFor(each, at, id)) return false;
          if (this.isLate(id, row++, each.time[at])) cursor.late++;
          return true;
        });
        batches.push(kept);
      }
    }
    await input.append(batches, () => undefined, undefined, cursor);
    acknowledge?.();
  }

  private async read(messages: Delivery['messages']): Promise<RowBatch[]> {
    const { experiment, config, feed, texts } = this;
    const { cursor } = feed;
    const faults: [line: number, text: string][] = [];
    const reject: Reject = ({ line, topic }, cause) =>
      void faults.push([
        line,
        `${topic === undefined ? `Line ${line}` : `A payload of ${quote(topic)}`}: ${cause}`,
      ]);
    const { fields } = this.input;
    if (!cursor.layout || (!cursor.reading && this.needsLayout)) {
      const topicColumn = isMqtt(cursor.data) ? config.splitBy : undefined;
      cursor.layout = await guessLayout(messages, { read: config.read, fields, topicColumn }, cursor.layout);
      this.needsLayout = cursor.layout.delimiter === undefined;
    }
    const { layout } = cursor;
    const { decimal } = cursor.reading ?? config.read;
    const rows = await cellsOf(messages, layout, { field: fields[0], decimal }, reject);
    const convert = (reading: StreamConfig['read'], onReject: Reject) =>
      modelRows(experiment, config, rows, { names: layout.names, reading, texts }, onReject);
    if (!cursor.reading) {
      // A further source may write its time in another way than the run's first.
      const read = layout.delimiter === 'comma' ? { ...config.read, decimal: 'point' as const } : config.read;
      for (const reading of read.dateFormat === 'none'
        ? [read]
        : [read, withClockOf(rows, layout.names, read)])
        if (!cursor.reading && (await convert(reading, () => undefined)).length > 0) cursor.reading = reading;
    }
    const batches = await convert(cursor.reading ?? config.read, reject);
    for (const [, fault] of faults.sort(([a], [b]) => a - b)) feed.skip(fault);
    return batches;
  }

  private hasRoomFor({ columns }: RowBatch, at: number, id: string): boolean {
    const { categories, latest } = this;
    let full = latest.size >= LIMITS.categories && !latest.has(id) ? this.idAt : -1;
    for (let field = 0; field < categories.length; field++) {
      const [known, text] = [categories[field], columns[field][at]];
      if (!known || typeof text !== 'string' || known.has(text)) continue;
      if (known.size < LIMITS.categories) known.add(text);
      else full = field;
    }
    if (full >= 0)
      this.feed.skip(
        `The column ${quote(this.input.fields[full])} has over ${LIMITS.categories} different values.`,
      );
    return full < 0;
  }

  /** Notes the row as its series' last. */
  private isLate(id: string, row: number, time: number): boolean {
    const own = this.latest.get(id);
    if (!own) this.latest.set(id, { row, time });
    else if (time < own.time) return true;
    else if (!Number.isNaN(time)) [own.row, own.time] = [row, time];
    return false;
  }
}
