import { z } from 'zod';
import type { RowBatch } from '../../data/table/table-rows';
import { holdsRow, rowsWhere } from '../stream/further-rows';
import type { InputStore } from '../stream/input-store';
import { idOf } from '../stream/series';

/** A source that begins again may repeat rows. They are known as `resume --data` knows them, but one by one. */
export const overlapSchema = z.object({
  /** How many rows the run had, and how many of the source's have been just those. Null once one was not. */
  rows: z.int().min(0),
  matched: z.int().min(0).nullable(),
  /** For each id that has had no new row yet: the run's last row, and whether rows before it have come. */
  series: z.array(z.object({ id: z.string(), row: z.int().min(0), hasBegun: z.boolean() })),
});
export type Overlap = z.infer<typeof overlapSchema>;

/** `lastRows` has the number of each id's last row. */
export function beginOverlap(input: InputStore, lastRows: Map<string, { row: number }>): Overlap {
  const series = Array.from(lastRows, ([id, { row }]) => ({ id, row, hasBegun: false }));
  return { rows: input.rows, matched: 0, series };
}

/** The rows of a batch that the run has not covered. Moves the overlap on. */
export function newRows(batch: RowBatch, overlap: Overlap, input: InputStore, idAt: number): RowBatch[] {
  const rowAt = input.reader();
  const series = new Map(overlap.series.map((each) => [each.id, each]));
  const lastRows = new Map<string, ReturnType<typeof rowAt>>();
  const takenBack: RowBatch[] = [];

  const fresh = rowsWhere(batch, (at) => {
    const time = batch.time[at];
    if (overlap.matched !== null) {
      if (holdsRow(batch, at, rowAt(overlap.matched))) {
        if (++overlap.matched === overlap.rows) {
          overlap.matched = null;
          series.clear();
        }
        return false;
      }
      // Without stamps, the rows that matched did so by chance.
      const hasStamps = !Number.isNaN(time) || !Number.isNaN(rowAt(0).time);
      if (!hasStamps) takenBack.push(input.batchOf(new Uint32Array(overlap.matched).map((_, row) => row)));
      overlap.matched = null;
    }
    const id = (idAt < 0 ? '' : idOf(batch.columns[idAt][at])) ?? '';
    const own = series.get(id);
    if (!own) return true;
    const last = lastRows.get(id) ?? structuredClone(rowAt(own.row));
    lastRows.set(id, last);
    // A first row with the last stamp and other values is a further reading at that time.
    own.hasBegun = time < last.time || (time === last.time && (own.hasBegun || holdsRow(batch, at, last)));
    if (!own.hasBegun) series.delete(id);
    return !own.hasBegun;
  });
  overlap.series = [...series.values()];
  return [...takenBack, fresh];
}
