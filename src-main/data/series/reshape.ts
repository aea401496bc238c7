import { fileError, peek } from '../file-bytes';
import { type CellBatch, emptyBatch, HEAD_ROWS } from '../table/cell-batch';
import type { TableBody } from '../table/table-body';

const ROWS_PER_BATCH = 2000;

/** Gives any number of rows for one row. It must leave that row as it is. */
export type RowChange = (row: string[], give: (row: string[]) => void) => void;

/** The table with each row changed, as a stream. `whenEmpty` is the fault if no row is left. */
export async function reshape(
  source: string,
  table: TableBody,
  change: RowChange,
  { names = table.names, whenEmpty = 'has no values.' } = {},
): Promise<TableBody> {
  async function* batches(): AsyncGenerator<CellBatch> {
    let batch = emptyBatch();
    let line = 0;
    const give = (row: string[]) => {
      batch.rows.push(row);
      batch.lines.push(line);
    };
    for await (const { rows, lines } of table.batches) {
      for (let at = 0; at < rows.length; at++) {
        line = lines[at];
        change(rows[at], give);
        if (batch.rows.length < ROWS_PER_BATCH) continue;
        yield batch;
        batch = emptyBatch();
      }
    }
    if (batch.rows.length > 0) yield batch;
  }
  const { first, all } = await peek(batches());
  if (!first) throw fileError(source, whenEmpty);
  return { ...table, names, head: first.rows.slice(0, HEAD_ROWS), batches: all };
}
