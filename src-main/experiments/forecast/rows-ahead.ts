import type { RowBatch } from '../../data/table/table-rows';
import { isMissing } from '../../htm/encoders/encoder';
import type { RowAhead } from '../../models/forecaster/future';
import { idOf } from '../../runner/stream/series';

/** The rows after each series' last value, which hold the future of its known inputs. An unsplit table's id is ''. */
export type RowsAhead = Map<string, (RowAhead & { zoneMinutes: number })[]>;

/**
 * Leaves out the rows after each series' last value, which are in `ahead` at the end. The first column is the one to
 * forecast. `idAt` is the column of ids, or -1.
 */
export async function* withoutRowsAhead(
  batches: AsyncIterable<RowBatch>,
  idAt: number,
  ahead: RowsAhead,
): AsyncGenerator<RowBatch> {
  ahead.clear();
  for await (const { length, time, zoneMinutes, columns } of batches) {
    const kept = [];
    for (let at = 0; at < length; at++) {
      const values = columns.map((column) => column[at]);
      const id = idOf(values[idAt] ?? null) ?? '';
      const rows = ahead.get(id) ?? [];
      rows.push({ time: time[at], zoneMinutes: zoneMinutes[at], values });
      ahead.set(id, rows);
      if (isMissing(values[0])) continue;
      for (const row of rows) kept.push(row);
      ahead.delete(id);
    }
    yield batchOf(kept, columns);
  }
}

function batchOf(rows: (RowAhead & { zoneMinutes: number })[], like: RowBatch['columns']): RowBatch {
  const cells = (at: number) => rows.map(({ values }) => values[at]);
  return {
    length: rows.length,
    time: Float64Array.from(rows, (row) => row.time),
    zoneMinutes: Float64Array.from(rows, (row) => row.zoneMinutes),
    columns: like.map((column, at) =>
      Array.isArray(column) ? (cells(at) as (string | null)[]) : Float64Array.from(cells(at) as number[]),
    ),
  };
}
