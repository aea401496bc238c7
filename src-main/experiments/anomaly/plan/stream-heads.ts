import { assertInput } from '../../../common/errors';
import { quote } from '../../../common/format';
import { warmUpLength, MOST_WARM_UP_ROWS } from '../../../models/warm-up';
import { idOf, assertFewStreams, assertIdsOccur } from '../../../runner/stream/series';
import type { ReadRows } from '../../../runner/stream/stream-model';
import type { AnomalyConfig } from '../schema';
import { watchedFields } from '../streams';

/** The start of a stream, without its missing values. */
export interface StreamHead {
  field: string;
  id?: string;
  /** All its values, or of an unsplit table enough of them to settle the warm-up. */
  length: number;
  values: (number | string)[];
  times: number[];
}

/** The heads of all streams: id by id, and for each id field by field. Only a split table is read to its end. */
export async function readStreamHeads(config: AnomalyConfig, read: ReadRows): Promise<StreamHead[]> {
  const { splitBy } = config;
  const fields = watchedFields(config);
  const wanted = config.ids && new Set(config.ids.map(String));
  const headsById = new Map<string | undefined, StreamHead[]>();
  const open = (id: string | undefined) => {
    assertFewStreams((headsById.size + 1) * fields.length, splitBy);
    const heads: StreamHead[] = fields.map((field) => ({ field, id, length: 0, values: [], times: [] }));
    headsById.set(id, heads);
    return heads;
  };

  const unsplit = splitBy === undefined ? open(undefined) : undefined;
  const columns = splitBy === undefined ? fields : [...fields, splitBy];
  for await (const batch of read(columns)) {
    for (let row = 0; row < batch.length; row++) {
      const id = unsplit ? undefined : idOf(batch.columns[fields.length][row]);
      if (!unsplit && (id === undefined || wanted?.has(id) === false)) continue;
      (headsById.get(id) ?? open(id)).forEach((head, at) =>
        add(head, batch.columns[at][row], batch.time[row]),
      );
    }
    if (unsplit?.every((head) => warmUpLength(head.length) === MOST_WARM_UP_ROWS)) break;
  }

  assertIdsOccur(config, headsById);
  const heads = [...headsById.values()].flat();
  const empty = fields.find((field) => !heads.some((head) => head.field === field && head.length > 0));
  assertInput(empty === undefined, `The column ${quote(empty ?? '')} has no values to watch.`);
  return heads;
}

function add(head: StreamHead, value: number | string | null, time: number): void {
  if (value === null || Number.isNaN(value) || head.length++ >= MOST_WARM_UP_ROWS) return;
  head.values.push(value);
  head.times.push(time);
}
