import { InputError, withLocation } from '../../common/errors';
import { newFindings } from '../findings';
import { asSeries } from '../series/open-series';
import { parseFilter } from '../series/row-filter';
import { JOINER } from '../series/find-split';
import type { CellBatch } from '../table/cell-batch';
import type { ColumnProfile } from '../table/column-survey';
import type { ReadOptions } from '../table/read-options';
import { findColumn } from '../table/table-rows';
import { type RowBatch, RowTyper } from '../table/typed-rows';
import type { CellRow, Reject } from './message-cells';

/** What the cells of a live source hold. */
export interface CellTable {
  names: string[];
  /** With every choice made. */
  reading: ReadOptions;
  /** The columns that hold text. The others hold numbers. */
  texts: string[];
}

/** Gives the time and some columns of the rows at hand. */
type ReadColumns = (names: readonly string[]) => RowBatch;
type Convert = (read: ReadColumns, columns: ColumnProfile[]) => Promise<RowBatch> | RowBatch;

function describeColumns(names: string[], texts: string[]): ColumnProfile[] {
  const textNames = new Set(texts.map((name) => name.toLowerCase()));
  const plain = { missing: 0, binary: false, distinct: 1 };
  return names.map((name) => ({
    ...plain,
    name,
    type: textNames.has(name.toLowerCase()) ? 'text' : 'number',
  }));
}

async function convertAll(rows: CellRow[], { names, reading, texts }: CellTable, convert: Convert) {
  async function* batches(): AsyncGenerator<CellBatch> {
    yield { rows: rows.map(({ cells }) => cells), lines: rows.map(({ message }) => message.line) };
  }
  const { filter, ...unfiltered } = reading;
  const findings = newFindings({ ...unfiltered, unroll: false });
  const table = await asSeries('', { ...findings, names, head: [], batches: batches() }, findings.reading);
  const isKept =
    filter?.trim() && withLocation('read.filter', () => parseFilter(filter, table.names, reading));
  const kept: string[][] = [];
  for await (const batch of table.batches)
    for (const row of batch.rows) if (!isKept || isKept(row)) kept.push(row);

  const columns = describeColumns(table.names, texts);
  const find = (name?: string) => (name === undefined ? undefined : findColumn({ columns }, name));
  const hasTime = reading.dateFormat !== 'none';
  const [time, clock] = hasTime ? [find(reading.timeColumn), find(reading.timeOfDayColumn)] : [];
  if (time) time.type = 'time';
  for (const name of texts.filter((text) => text.includes(JOINER) && !table.names.includes(text))) {
    const madeOf = name.split(JOINER).map((part) => findColumn({ columns }, part).name);
    columns.push({ ...describeColumns([name], [name])[0], madeOf });
  }
  const typer = new RowTyper('', {
    columns,
    reading: { ...reading, timeColumn: time?.name, timeOfDayColumn: clock?.name },
  });
  const read: ReadColumns = (wanted) =>
    typer.type(
      { rows: kept, lines: [] },
      wanted.map((name) => findColumn({ columns }, name)),
    );
  return convert(read, columns);
}

/** Turns cells into numbers, text and time, as those of a file are. A row that cannot be read is left out. */
export async function typeRows(
  rows: CellRow[],
  table: CellTable,
  convert: Convert,
  reject: Reject,
): Promise<RowBatch[]> {
  if (rows.length === 0) return [];
  try {
    return [await convertAll(rows, table, convert)];
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    if (rows.length > 1) {
      const half = rows.length >> 1;
      const first = await typeRows(rows.slice(0, half), table, convert, reject);
      return [...first, ...(await typeRows(rows.slice(half), table, convert, reject))];
    }
    // Keep only the cause: the line number and the advice are meant for a file.
    reject(rows[0].message, error.message.replace(/^, line \w+: | Correct it, .*$/g, ''));
    return [];
  }
}
