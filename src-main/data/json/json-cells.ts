import { addRow, type CellBatch, checkRoom, emptyBatch, tooManyColumns } from '../table/cell-batch';

import { fileError, lineError } from '../file-bytes';
import { joinText } from '../text/file-text';
import { parseJson } from './json-text';
import { LIMITS } from '../limits';
import { textBlocks } from '../text/text-lines';
import { quote } from '../../common/format';

const RECORDS_PER_BATCH = 1000;
const NO_RECORD = /^\s*(?:$|#|\/\/|```)/;

type Records = [record: unknown, line: number][];

const isObject = (value: unknown): value is object => typeof value === 'object' && value !== null;

/** Whether a first line that ends a record is followed by the start of another. */
function isJsonLines(text: string): boolean {
  const [first, second = ''] = text.split('\n', 100).filter((line) => !NO_RECORD.test(line));
  return !/^\s*\[\s*[{[]/.test(first) && /[}\]],?$/.test(first?.trimEnd()) && /^\s*[{[]/.test(second);
}

async function* jsonLines(path: string, chunks: AsyncIterable<string> | string[]): AsyncGenerator<Records> {
  for await (const { text, firstLine } of textBlocks(path, chunks)) {
    const records: Records = [];
    text.split('\n').forEach((line, index) => {
      if (!NO_RECORD.test(line)) records.push([parseJson(line, path, firstLine + index), firstLine + index]);
    });
    yield records;
  }
}

/** The records of one JSON document: a list, or an object around one list. They are numbered in place of lines. */
async function* jsonList(path: string, chunks: AsyncIterable<string>): AsyncGenerator<Records> {
  const text = await joinText(path, chunks);
  // A first line may be longer than the head of the file.
  if (isJsonLines(text)) return yield* jsonLines(path, text.split(/(?<=\n)/));
  const value = parseJson(text, path) as object;
  const lists = Array.isArray(value) ? [value] : Object.values(value ?? {}).filter(Array.isArray);
  if (lists.length === 0) lists.push([value]);
  if (lists.length !== 1) throw fileError(path, 'is JSON, but not a table: it needs one list of records.');
  for (let start = 0; start < lists[0].length; start += RECORDS_PER_BATCH) {
    yield lists[0].slice(start, start + RECORDS_PER_BATCH).map((record, at) => [record, start + at + 1]);
  }
}

/** Nested keys are joined by dots; the items of a record that is a list are named by position. */
function fieldsOf(record: unknown, prefix = ''): [name: string, cell: string][] {
  if (!isObject(record)) return [[prefix || 'value', record === null ? '' : String(record).trim()]];
  if (prefix !== '' && Array.isArray(record)) return [[prefix, JSON.stringify(record)]];
  if (Array.isArray(record)) return record.flatMap((item, at) => fieldsOf(item, `column ${at + 1}`));
  return Object.entries(record).flatMap(([key, value]) =>
    fieldsOf(value, prefix ? `${prefix}.${key}` : key.trim()),
  );
}

/** JSON Lines or a JSON list as rows, below a row of the keys that the first records have, in any letter case. */
export async function* jsonCells(
  path: string,
  head: string,
  chunks: AsyncIterable<string>,
): AsyncGenerator<CellBatch> {
  const columns = new Map<string, number>();
  let isFirst = true;
  for await (const records of isJsonLines(head) ? jsonLines(path, chunks) : jsonList(path, chunks)) {
    if (records.length === 0) continue;
    const batch = emptyBatch();
    const names: string[] = [];
    if (isFirst) addRow(batch, names, 0);
    for (const [record, line] of records) {
      const row = new Array<string>(columns.size).fill('');
      for (const [name, cell] of fieldsOf(record)) {
        const key = name.toLowerCase();
        if (isFirst && !columns.has(key)) columns.set(key, names.push(name) - 1);
        if (columns.size > LIMITS.columns) throw tooManyColumns(path, line);
        const column = columns.get(key);
        if (column !== undefined) row[column] = cell;
        else if (cell !== '') {
          throw lineError(path, line, `the key ${quote(name)} is new. Add it to the first record, as null.`);
        }
      }
      checkRoom(path, line, batch, columns.size);
      batch.rows.push(row);
      batch.lines.push(line);
    }
    if (columns.size === 0) throw fileError(path, 'is JSON, but its records are empty.');
    for (const row of batch.rows) while (row.length < columns.size) row.push('');
    isFirst = false;
    yield batch;
  }
}
