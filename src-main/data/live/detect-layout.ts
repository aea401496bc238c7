import { InputError } from '../../common/errors';
import { newFindings } from '../findings';
import { LIMITS } from '../limits';
import { emptyBatch, HEAD_ROWS } from '../table/cell-batch';
import type { ReadOptions } from '../table/read-options';
import { findLayout, uniqueNames } from '../table/table-header';
import { detectDelimiter } from '../text/detect-delimiter';
import { chooseTimeColumn, findStampColumn } from '../time/time-column';
import { type CellRow, cellsOf, type Layout, placeAmong, splitLine } from './message-cells';
import { isJsonObject, readRecord } from './records';
import type { Message } from './source';

/** In a line with semicolons. The points of a date such as 1.2.2024 are none. */
const DECIMAL_MARK = /\d,\d|(?:^|;)[^;.:]*\.\d[^;.]*(?:;|$)/;

/** What is known of a source's columns before its first message. */
export interface Expected {
  read: ReadOptions;
  /** The first takes a bare number. */
  fields: string[];
  topicColumn?: string;
}

/** Records have a column for each key, in any letter case. Payloads without a stamp get the time of their arrival. */
async function recordLayout(messages: Message[], { read, fields, topicColumn }: Expected): Promise<Layout> {
  const keys = new Map<string, string>();
  const add = (key: string) =>
    keys.has(key.toLowerCase()) || keys.size >= LIMITS.columns || keys.set(key.toLowerCase(), key);
  for (const { text } of messages) for (const [key] of readRecord(text, fields[0]) ?? []) add(key);
  if (topicColumn) add(topicColumn);
  const layout: Layout = { names: [...keys.values()], topicColumn };
  if (messages[0]?.topic === undefined || read.dateFormat === 'none') return layout;
  const { names } = layout;
  const head = (await cellsOf(messages.slice(0, HEAD_ROWS), layout, {}, () => undefined)).map(
    ({ cells }) => cells,
  );
  const hasStamps =
    placeAmong(names, read.timeColumn) >= 0 ||
    findStampColumn({ ...newFindings({}), names, head }) !== undefined;
  if (hasStamps) return layout;
  layout.names = uniqueNames([...names, read.timeColumn ?? 'timestamp']);
  return { ...layout, arrivalColumn: layout.names.at(-1) };
}

function holdsRecords(messages: Message[]): boolean {
  const records = messages.filter(({ text, topic }) => topic !== undefined || isJsonObject(text));
  return 2 * records.length > messages.length;
}

/**
 * The layout of a new run's source, from its first messages. `first` is the place of the first that holds a row, and
 * `marks` are the further rows of NuPIC's header.
 */
export async function detectLayout(
  messages: Message[],
  expected: Expected,
): Promise<{ layout: Layout; reading: ReadOptions; first: number; marks?: string[][] }> {
  const findings = newFindings(expected.read);
  const { reading } = findings;
  const skipped = reading.skipLines ?? 0;
  const start = messages.filter(({ line }) => line > skipped).slice(0, HEAD_ROWS);
  if (holdsRecords(start)) {
    const layout = await recordLayout(messages, expected);
    const timeColumn = layout.arrivalColumn ?? reading.timeColumn;
    return { layout, first: 0, reading: { ...reading, timeColumn, decimal: reading.decimal ?? 'point' } };
  }
  if (start.length === 0) return { layout: { names: [] }, first: messages.length, reading };
  const text = start.map((message) => `${message.text}\n`).join('');
  const delimiter = (reading.delimiter ??= await detectDelimiter('', { text, firstLine: 1 }, findings));
  const batch = emptyBatch();
  for (const message of start) {
    const cells = await splitLine(message.text, delimiter);
    if (cells?.length && batch.rows.push(cells)) batch.lines.push(message.line);
  }
  if (batch.rows.length === 0) return { layout: { names: [] }, first: messages.length, reading };
  const { names, firstRow, nupic } = findLayout(batch, findings);
  const first = messages.findIndex(({ line }) => line > (batch.lines[firstRow - 1] ?? skipped));
  const marks = nupic && [nupic.types, nupic.flags].filter((row) => row.length > 0);
  const takesEitherMark =
    delimiter === 'semicolon' && !reading.decimal && !messages.some(({ text }) => DECIMAL_MARK.test(text));
  return {
    layout: { names, delimiter, takesEitherMark },
    first: first < 0 ? messages.length : first,
    reading,
    marks,
  };
}

/** The layout of a further source, from as little as one message. Lines without a header are taken to be as the run's. */
export async function guessLayout(
  messages: Message[],
  expected: Expected,
  earlier?: Layout,
): Promise<Layout> {
  const { read, fields } = expected;
  if (holdsRecords(messages)) {
    const layout = await recordLayout(messages, expected);
    return {
      ...layout,
      names: [...layout.names, ...fields.filter((name) => placeAmong(layout.names, name) < 0)],
    };
  }
  if (earlier?.delimiter) return { ...earlier, isGuess: true };
  const delimiter = read.delimiter ?? 'comma';
  const unnamed = read.header === false && (await splitLine(messages[0].text, delimiter));
  const names = unnamed
    ? uniqueNames(unnamed.map(() => ''))
    : [read.timeColumn ?? [], read.timeOfDayColumn ?? [], fields].flat();
  return { names, delimiter, isGuess: true };
}

/** A run's way of reading, with the time found anew, for a further source that writes it in another way. */
export function withClockOf(rows: CellRow[], names: string[], read: ReadOptions): ReadOptions {
  const ifThere = (name?: string) => (placeAmong(names, name) < 0 ? undefined : name);
  const clock = { timeColumn: ifThere(read.timeColumn), timeOfDayColumn: ifThere(read.timeOfDayColumn) };
  const findings = newFindings({ ...read, ...clock, dateFormat: undefined, timeParts: false });
  try {
    return chooseTimeColumn({ ...findings, names, head: rows.map(({ cells }) => cells) })
      ? findings.reading
      : read;
  } catch (error) {
    if (error instanceof InputError) return read;
    throw error;
  }
}
