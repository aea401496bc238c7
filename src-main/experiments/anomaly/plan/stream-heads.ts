import type { TableProfile } from '../../../data/table/table-profile';
import { quote, quoteAll } from '../../../common/format';
import { assertInput, InputError } from '../../../common/errors';
import { readAggregatedRows } from '../../../runner/stream/aggregate';
import { warmUpLength } from '../../../runner/stream/warm-up';
import { type AnomalyConfig, MAX_STREAMS } from '../schema';
import { idOf, watchedFields } from '../streams';

/** The start of a stream, without its missing values. */
export interface StreamHead {
  field: string;
  id?: string;
  /** All its values, or of an unsplit table enough of them to settle the warm-up. */
  length: number;
  values: (number | string)[];
  times: number[];
}

const LONGEST_WARM_UP = warmUpLength(Infinity);

/** The heads of all streams: id by id, and for each id field by field. Only a split table is read to its end. */
export async function readStreamHeads(config: AnomalyConfig, profile: TableProfile): Promise<StreamHead[]> {
  const { data, splitBy, aggregate } = config;
  const fields = watchedFields(config);
  const wanted = config.ids && new Set(config.ids.map(String));
  const headsById = new Map<string | undefined, StreamHead[]>();
  const open = (id: string | undefined) => {
    if ((headsById.size + 1) * fields.length > MAX_STREAMS) {
      throw new InputError(
        `Splitting by ${quote(splitBy ?? '')} gives over ${MAX_STREAMS} streams. List some under ids.`,
      );
    }
    const heads: StreamHead[] = fields.map((field) => ({ field, id, length: 0, values: [], times: [] }));
    headsById.set(id, heads);
    return heads;
  };

  const unsplit = splitBy === undefined ? open(undefined) : undefined;
  const columns = splitBy === undefined ? fields : [...fields, splitBy];
  for await (const batch of readAggregatedRows(data, profile, columns, aggregate, splitBy)) {
    for (let row = 0; row < batch.length; row++) {
      const id = unsplit ? undefined : idOf(batch.columns[fields.length][row]);
      if (!unsplit && (id === undefined || wanted?.has(id) === false)) continue;
      (headsById.get(id) ?? open(id)).forEach((head, at) =>
        add(head, batch.columns[at][row], batch.time[row]),
      );
    }
    if (unsplit?.every((head) => warmUpLength(head.length) === LONGEST_WARM_UP)) break;
  }

  const absent = [...(wanted ?? [])].filter((id) => !headsById.has(id));
  assertInput(absent.length === 0, `The column ${quote(splitBy ?? '')} never holds ${quoteAll(absent)}.`);
  const heads = [...headsById.values()].flat();
  const empty = fields.find((field) => !heads.some((head) => head.field === field && head.length > 0));
  assertInput(empty === undefined, `The column ${quote(empty ?? '')} has no values to watch.`);
  return heads;
}

function add(head: StreamHead, value: number | string | null, time: number): void {
  if (value === null || Number.isNaN(value) || head.length++ >= LONGEST_WARM_UP) return;
  head.values.push(value);
  head.times.push(time);
}
