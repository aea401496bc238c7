import { z } from 'zod';
import { InputError } from '../../common/errors';
import { formatCount, quote } from '../../common/format';
import { TypedCells } from '../table/numbers';
import { type Delimiter, type ReadOptions, readOptionsSchema } from '../table/read-options';
import { uniqueNames } from '../table/table-header';
import { isValue } from '../table/table-start';
import { splitBlock } from '../text/delimited-cells';
import { readRecord } from './records';
import type { Message } from './source';

const DELIMITERS: Delimiter[] = ['comma', 'semicolon', 'tab', 'pipe', 'aligned', 'space', 'none'];

/** How a source's messages become rows of cells. */
export const layoutSchema = z.object({
  names: z.array(z.string()),
  /** Absent for JSON. */
  delimiter: readOptionsSchema.shape.delimiter,
  /** No header has come yet, so `names` are just the columns that the run needs. */
  isGuess: z.boolean().optional(),
  /** The first rows had semicolons and only whole numbers, so a later 1,5 is taken as 1.5, as it is in a file. */
  takesEitherMark: z.boolean().optional(),
  /** The latest header, if it differs from `names`. */
  header: z.array(z.string()).optional(),
  /** The column that takes a payload's topic, and the one that takes the time of its arrival. */
  topicColumn: z.string().optional(),
  arrivalColumn: z.string().optional(),
});
export type Layout = z.infer<typeof layoutSchema>;

export interface CellRow {
  cells: string[];
  message: Message;
}

export type Reject = (message: Message, cause: string) => void;

export const placeAmong = (names: string[], name = '') =>
  names.findIndex((other) => other.toLowerCase() === name.toLowerCase());

/** The cells of a line. Undefined if a quoted cell is left open, or has text after its closing mark. */
export async function splitLine(text: string, delimiter: Delimiter): Promise<string[] | undefined> {
  try {
    const { batch, unfinished } = await splitBlock('', { text: `${text}\n`, firstLine: 1 }, delimiter);
    return unfinished ? undefined : (batch.rows[0] ?? []);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

interface CellOptions extends Pick<ReadOptions, 'decimal'> {
  /** The column that the model watches. A line that names it is a header, and a bare number is its value. */
  field?: string;
}

/** A header may come at any time, as after a rotation. It then tells where the columns are. */
async function takeHeader(text: string, layout: Layout, field = layout.names[0] ?? ''): Promise<boolean> {
  if (!text.toLowerCase().includes(field.toLowerCase())) return false;
  for (const delimiter of [layout.delimiter ?? [], DELIMITERS].flat()) {
    const cells = (await splitLine(text, delimiter)) ?? [];
    if (placeAmong(cells, field) < 0) continue;
    const header = uniqueNames(cells);
    const isSame = String(header) === String(layout.names);
    const known = header.filter((name) => placeAmong(layout.names, name) >= 0).length;
    if (!isSame && (cells.some(isValue) || known < (layout.isGuess ? 1 : 2))) return false;
    if (layout.isGuess) layout.names = header;
    Object.assign(layout, {
      delimiter,
      header: isSame || layout.isGuess ? undefined : header,
      isGuess: false,
    });
    return true;
  }
  return false;
}

/** A row for each message that holds one, with a cell for each of the layout's names. */
export async function cellsOf(
  messages: Message[],
  layout: Layout,
  { field, decimal }: CellOptions,
  reject: Reject,
): Promise<CellRow[]> {
  const rows: CellRow[] = [];
  const typed = new TypedCells(decimal);
  const placesOf = (names: string[]) => new Map(names.map((name, at) => [name.toLowerCase(), at]));
  let places = placesOf(layout.header ?? layout.names);
  // A line end inside a cell would part a line of the results.
  const cellOf = (value: unknown) =>
    (typeof value === 'object' && value ? JSON.stringify(value) : typed.cell(value)).replace(/[\r\n]/g, ' ');

  for (const message of messages) {
    const { text, topic, received } = message;
    if (topic === undefined && !/^[\d{]/.test(text)) {
      if (await takeHeader(text, layout, field)) {
        places = placesOf(layout.header ?? layout.names);
        continue;
      }
      if (/^(?:#+|\/\/)(?:\s|$)/.test(text)) continue;
    }
    const { names, delimiter, header = names } = layout;
    if (!delimiter) {
      const record = readRecord(text, field);
      if (!record) {
        reject(message, `${quote(text)} is neither a number nor a JSON object.`);
        continue;
      }
      const cells = names.map((name) =>
        name === layout.topicColumn ? cellOf(topic) : name === layout.arrivalColumn ? (received ?? '') : '',
      );
      for (const [key, value] of record) {
        const at = places.get(key.toLowerCase());
        if (at !== undefined && cells[at] === '') cells[at] = cellOf(value);
      }
      rows.push({ cells, message });
      continue;
    }
    let cells = await splitLine(text, delimiter);
    if (layout.takesEitherMark) cells = cells?.map((cell) => cell.replace(/^([-+]?\d+),(?=\d+$)/, '$1.'));
    if (!cells) reject(message, 'its quotation marks do not wrap whole cells.');
    else if (cells.length > header.length && cells.slice(header.length).some(Boolean))
      reject(
        message,
        `it has ${formatCount(cells.length, 'cell')}, but the table has ${formatCount(header.length, 'column')}.`,
      );
    else if (header === names && cells.length === names.length) rows.push({ cells, message });
    else if (cells.length > 0)
      rows.push({ cells: names.map((name) => cells[places.get(name.toLowerCase()) ?? -1] ?? ''), message });
  }
  return rows;
}
