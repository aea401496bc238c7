import { withLocation } from '../../common/errors';
import { quote } from '../../common/format';
import type { ReadOptions } from '../table/read-options';
import { openTable, type TableBody } from '../table/table-body';
import { reshape } from './reshape';
import { parseFilter } from './row-filter';
import { joinTimeParts } from './time-parts';
import { stripUnits } from './units';
import { unroll } from './unroll';

/** A file's table, with one reading in each row. */
export async function openSeries(path: string, options: ReadOptions): Promise<TableBody> {
  return asSeries(path, await openTable(path, options), options);
}

/** The same for a table from any source. `source` is what errors call it. */
export async function asSeries(source: string, body: TableBody, options: ReadOptions): Promise<TableBody> {
  const { reading } = body;
  // A saved config lists every choice, so an absent key there means off, and not to be detected.
  const isOpen = options.dateFormat === undefined || options.decimal === undefined;
  const seeksTime = isOpen && options.dateFormat !== 'none';
  let table = body;
  try {
    if (!body.isUnrolled && (reading.unroll ?? seeksTime)) table = await unroll(source, table);
    if (reading.timeParts ?? seeksTime) table = await joinTimeParts(source, table);
    if (reading.units ?? isOpen) table = await stripUnits(source, table);
    const { filter } = reading;
    if (!filter?.trim()) return table;
    const isKept = withLocation('read.filter', () => parseFilter(filter, table.names, reading));
    const whenEmpty = `has no row that matches read.filter, ${quote(filter)}.`;
    return await reshape(source, table, (row, give) => isKept(row) && give(row), { whenEmpty });
  } catch (error) {
    await table.batches.return(undefined);
    throw error;
  }
}
