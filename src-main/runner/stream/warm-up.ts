import type { RowBatch } from '../../data/table/table-rows';
import { isMissing } from '../../htm/encoders/encoder';
import { MOST_WARM_UP_ROWS, ROWS_FOR_FULL_WARM_UP, warmUpLength } from '../../models/warm-up';
import { assertFewStreams, assertIdsOccur, idOf } from './series';
import type { Value } from '../../models/stream';

/** The start of a series. */
export interface SeriesHead {
  /** All its rows, or of an unsplit table enough of them to settle the warm-up. */
  rows: number;
  /** How many of those have a value in the first column. */
  values: number;
  /** The rows of the warm-up. */
  times: number[];
  columns: Value[][];
}

/**
 * The warm-up of each series, by id. If the table is split, its last column holds the ids. If not, the id is
 * undefined, and no more is read than tells how long the warm-up is.
 */
export async function readWarmUps(
  batches: AsyncIterable<RowBatch>,
  config: { splitBy?: string; ids?: (string | number)[]; warmUp?: number },
): Promise<Map<string | undefined, SeriesHead>> {
  const { splitBy, ids, warmUp } = config;
  const wanted = ids && new Set(ids.map(String));
  const heads = new Map<string | undefined, SeriesHead>();
  for await (const { length, time, columns } of batches) {
    const idColumn = splitBy ? columns.pop() : undefined;
    for (let row = 0; row < length; row++) {
      const id = idColumn && idOf(idColumn[row]);
      if (idColumn && (id === undefined || wanted?.has(id) === false)) continue;
      const head = heads.get(id) ?? { rows: 0, values: 0, times: [], columns: columns.map(() => []) };
      if (head.rows === 0) assertFewStreams(heads.set(id, head).size, splitBy);
      if (!isMissing(columns[0][row])) head.values++;
      if (head.rows++ >= (warmUp ?? MOST_WARM_UP_ROWS)) continue;
      head.times.push(time[row]);
      columns.forEach((column, at) => head.columns[at].push(column[row]));
    }
    if ((heads.get(undefined)?.rows ?? 0) >= (warmUp ?? ROWS_FOR_FULL_WARM_UP)) break;
  }
  assertIdsOccur(config, heads);
  for (const { rows, times, columns } of heads.values())
    for (const list of [times, ...columns]) list.splice(warmUp ?? warmUpLength(rows));
  return heads;
}
