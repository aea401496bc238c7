import { quote } from '../../common/format';
import { isRecord } from '../../common/key-paths';
import { indexOfName } from '../../common/nearest-name';
import { fileError, lineError } from '../file-bytes';
import { choiceAmong, type Findings } from '../findings';
import { LIMITS } from '../limits';
import { type CellBatch, checkRoom, emptyBatch, tooManyColumns } from '../table/cell-batch';
import type { TypedCells } from '../table/numbers';
import { joinText } from '../text/file-text';
import { textBlocks } from '../text/text-lines';
import { findJsonTables, type JsonTable, likelyTables, type Owner } from './json-tables';
import { parseJson } from './json-text';

const RECORDS_PER_BATCH = 1000;
/** A line with a list of so many stamps is a series, and not a record. */
const SERIES_ROWS = 5;
const MOST_LABELS = 100;
/** Tells a series' label from a record's key of the same name. */
const LABEL_MARK = '\n';
const NO_RECORD = /^\s*(?:$|#|\/\/|```)/;

type Records = [record: unknown, line: number, labels?: Field[]][];
type Field = [name: string, value: unknown];

const isObject = (value: unknown): value is object => typeof value === 'object' && value !== null;

/** Whether a first line that ends a record is followed by the start of another. */
function isJsonLines(text: string): boolean {
  const [first, second = ''] = text.split('\n', 100).filter((line) => !NO_RECORD.test(line));
  return !/^\s*\[\s*[{[]/.test(first) && /[}\]],?$/.test(first?.trimEnd()) && /^\s*[{[]/.test(second);
}

/** A record on each line, or a whole series on each line. */
async function* jsonLines(path: string, chunks: AsyncIterable<string> | string[]): AsyncGenerator<Records> {
  const tablesIn = (record: unknown) => (isRecord(record) ? findJsonTables(record, { record }) : []);
  let seriesPath: string | false | undefined;
  for await (const { text, firstLine } of textBlocks(path, chunks)) {
    const records: Records = [];
    for (const [index, written] of text.split('\n').entries()) {
      if (NO_RECORD.test(written)) continue;
      const line = firstLine + index;
      const record = parseJson(written, path, line);
      seriesPath ??=
        tablesIn(record).find(({ hasTime, rows }) => hasTime && rows >= SERIES_ROWS)?.path ?? false;
      if (!seriesPath) records.push([record, line]);
      else
        for (const [row, , labels] of recordsOf(tablesIn(record).find((table) => table.path === seriesPath)))
          records.push([row, line, labels]);
    }
    yield records;
  }
}

/** A table's records, numbered in place of lines. */
function* recordsOf(table?: JsonTable): Generator<Records[number]> {
  let line = 0;
  for (const { length, record, owner } of table?.pieces ?? []) {
    const labels = labelsOf(owner);
    for (let at = 0; at < length; at++) yield [record(at), ++line, labels];
  }
}

function labelsOf(owner?: Owner): Field[] {
  if (!owner) return [];
  const own = fieldsOf(owner.record).filter(([, value]) => !isObject(value));
  return [...own.slice(0, MOST_LABELS), ...labelsOf(owner.outer)];
}

function chooseTable(path: string, root: unknown, { reading, warnings, decisions }: Findings): JsonTable {
  const cube = isRecord(root) && ((root.dimension && root.value) || (root.dataSets && root.structure));
  if (cube)
    throw fileError(path, 'is a statistical cube (JSON-stat or SDMX), not a table. Download it as CSV.');
  const tables = findJsonTables(root);
  const pathsOf = (some: JsonTable[]) => some.map((table) => table.path);
  if (reading.table !== undefined)
    return tables[indexOfName(String(reading.table), pathsOf(tables), 'table')];
  const likely = likelyTables(tables);
  const [table] = likely;
  if (!table) return { path: '.', pieces: [{ length: 1, record: () => root }], rows: 1, hasTime: false };
  if (likely.length > 1) warnings.push(choiceAmong('The table', table.path, pathsOf(likely), 'table'));
  else if (table.path !== '.') decisions['read.table'] = `The rows are those under ${quote(table.path)}.`;
  if (likely.length > 1 || table.path !== '.') reading.table = table.path;
  return table;
}

/** Nested keys are joined by dots; the items of a record that is a list are named by position. */
export function fieldsOf(record: unknown, prefix = ''): Field[] {
  if (!isObject(record) || (prefix !== '' && Array.isArray(record))) return [[prefix || 'value', record]];
  if (Array.isArray(record)) return record.flatMap((item, at) => fieldsOf(item, `column ${at + 1}`));
  return Object.entries(record).flatMap(([key, value]) =>
    fieldsOf(value, prefix ? `${prefix}.${key}` : key.trim()),
  );
}

/** Turns records into rows. Keys match in any letter case. */
class RecordRows {
  private readonly names: string[] = [];
  private readonly columns = new Map<string, number>();
  private hasBegun = false;

  constructor(
    private readonly path: string,
    private readonly typed: TypedCells,
  ) {}

  /** Gives a column to each key of these records, and then to each of their labels. */
  learn(records: Iterable<Records[number]>): void {
    const labelLists = new Set<Field[]>();
    const learn = (fields: Field[], line: number, mark = '') => {
      for (const [name] of fields) {
        const key = mark + name.toLowerCase();
        if (!this.columns.has(key)) this.columns.set(key, this.names.push(name) - 1);
        if (this.names.length > LIMITS.columns) throw tooManyColumns(this.path, line);
      }
    };
    for (const [record, line, labels] of records) {
      learn(fieldsOf(record), line);
      if (labels) labelLists.add(labels);
    }
    for (const labels of labelLists) learn(labels, 1, LABEL_MARK);
    if (this.names.length === 0) throw fileError(this.path, 'is JSON, but its records are empty.');
  }

  /** The first batch starts with the names. */
  batchOf(records: Records): CellBatch {
    if (this.names.length === 0) this.learn(records);
    const batch = this.hasBegun ? emptyBatch() : { rows: [this.names], lines: [0] };
    this.hasBegun = true;
    for (const [record, line, labels = []] of records) {
      checkRoom(this.path, line, batch, this.names.length);
      const row = new Array<string>(this.names.length).fill('');
      for (const field of fieldsOf(record)) this.put(row, field, line);
      for (const field of labels.toReversed()) this.put(row, field, line, LABEL_MARK);
      batch.rows.push(row);
      batch.lines.push(line);
    }
    return batch;
  }

  private put(row: string[], [name, value]: Field, line: number, mark = ''): void {
    const cell = isObject(value) ? JSON.stringify(value) : this.typed.cell(value);
    const column = this.columns.get(mark + name.toLowerCase());
    if (column !== undefined) row[column] = cell;
    else if (cell !== '')
      throw lineError(this.path, line, `the key ${quote(name)} is new. Add it to the first record, as null.`);
  }
}

/** JSON Lines, or a table in a JSON document, as rows below a row of names. */
export async function* jsonCells(
  path: string,
  head: string,
  chunks: AsyncIterable<string>,
  findings: Findings,
  typed: TypedCells,
): AsyncGenerator<CellBatch> {
  const rows = new RecordRows(path, typed);
  const text = isJsonLines(head) ? undefined : await joinText(path, chunks);
  // A first line may be longer than the head of the file.
  if (text === undefined || isJsonLines(text)) {
    for await (const records of jsonLines(path, text?.split(/(?<=\n)/) ?? chunks))
      if (records.length > 0) yield rows.batchOf(records);
    return;
  }
  const table = chooseTable(path, parseJson(text.replace(/^```.*$/gm, ''), path), findings);
  rows.learn(recordsOf(table));
  const records: Records = [];
  for (const record of recordsOf(table))
    if (records.push(record) === RECORDS_PER_BATCH) yield rows.batchOf(records.splice(0));
  yield rows.batchOf(records);
}
