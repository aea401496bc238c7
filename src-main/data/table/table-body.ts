import { fileError, peek } from '../file-bytes';
import type { Findings } from '../findings';
import { isWrittenDate } from '../time/dates';
import { type CellBatch, HEAD_ROWS } from './cell-batch';
import { type CellStream, openCells } from './cells';
import type { ReadOptions } from './read-options';
import { RowFitter } from './row-fitter';
import { TableBlocks } from './table-blocks';
import { findLayout, type Layout, uniqueNames } from './table-header';
import { isComment, isValue } from './table-start';

/** A table below its header. Every row has one cell for each name. */
export interface TableBody
  extends Findings, Pick<Layout, 'names' | 'nupic'>, Pick<CellStream, 'typed' | 'isUnrolled'> {
  /** The first rows, which `batches` also starts with. */
  head: string[][];
  /** Read it to its end or call `return`: that closes the file. */
  batches: AsyncGenerator<CellBatch>;
}

export async function openTable(path: string, options: ReadOptions): Promise<TableBody> {
  const cells = await openCells(path, options);
  if (cells.hasNames) return tableOf(path, cells);
  const blocks = new TableBlocks(path, cells);
  const { all: batches } = await peek(blocks.rowsOf(cells.batches));
  if (!blocks.betterTable) return tableOf(path, { ...cells, batches });
  const table = await openTable(path, { ...options, table: blocks.betterTable });
  table.warnings.push(...cells.warnings.slice(-1));
  return table;
}

/** Finds the header among rows of cells from any source. `source` is what errors call it. */
async function tableOf(source: string, { batches, hasNames, ...findings }: CellStream): Promise<TableBody> {
  let layout: Layout | undefined;
  async function* body(): AsyncGenerator<CellBatch> {
    let fitter: RowFitter | undefined;
    for await (let batch of batches) {
      if (batch.rows.length === 0) continue;
      if (!fitter) {
        layout = hasNames
          ? { names: uniqueNames(batch.rows[0]), header: [], top: 0, firstRow: 1 }
          : findLayout(batch, findings);
        fitter = fitterFor(source, findings.reading, layout, batch);
        batch = { rows: batch.rows.slice(layout.firstRow), lines: batch.lines.slice(layout.firstRow) };
      }
      batch = fitter.fit(batch);
      if (batch.rows.length > 0) yield batch;
    }
    findings.warnings.push(...(fitter?.warnings() ?? []));
  }
  const { first, all } = await peek(body());
  if (!layout) throw fileError(source, 'is empty.');
  if (!first) throw fileError(source, 'has a header but no rows of data.');
  const { names, nupic } = layout;
  return { ...findings, names, nupic, head: first.rows.slice(0, HEAD_ROWS), batches: all };
}

function fitterFor(
  path: string,
  reading: ReadOptions,
  layout: Layout,
  { rows, lines }: CellBatch,
): RowFitter {
  const { names, header, top, unitsRow, firstRow } = layout;
  const sample = rows.slice(firstRow, firstRow + 9);
  const startsWithValues = sample.filter((row) => isValue(row[0])).length * 2 >= sample.length;
  const dateColumn = names.findIndex((_, at) => sample.every((row) => isWrittenDate(row[at] ?? '')));
  const fitter = new RowFitter(path, reading, {
    width: names.length,
    header,
    startsWithValues,
    dateColumn,
  });
  for (let at = 0; at < top; at++) {
    if (!isComment(rows[at])) fitter.note('Lines above the table were skipped', lines[at]);
  }
  if (unitsRow) fitter.note('A line of units or dashes below the header was skipped', lines[unitsRow]);
  return fitter;
}
