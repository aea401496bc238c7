import { basename } from 'node:path';
import { InputError } from '../../common/errors';
import { formatCount, quote } from '../../common/format';
import { LIMITS } from '../limits';
import { chooseTimeColumn } from '../time/time-column';
import { type Ambiguity, type TimeProfile, TimeSurvey } from '../time/time-survey';
import { type ColumnProfile, ColumnSurvey } from './column-survey';
import { DecimalVotes, missingTest } from './numbers';
import type { ReadOptions } from './read-options';
import { openTable, type TableBody } from './table-body';

export type { ColumnProfile, TimeProfile };

export interface TableProfile {
  rows: number;
  /** The options with every detected choice filled in. Passing them back reads the file the same way. */
  reading: ReadOptions;
  columns: ColumnProfile[];
  time?: TimeProfile;
  warnings: string[];
  /** The first rows of data, as the file has them. */
  preview: string[][];
}

export interface TablePreview extends TableProfile {
  /** Whether the whole file was seen. If not, the counts and choices describe its head only. */
  complete: boolean;
  /** Set if the user must choose `dateOrder`: the question to show. `time` then assumes day-first. */
  dateOrderQuestion?: string;
}

/** Day and month cannot be told apart anywhere in the time column. */
export class AmbiguousDatesError extends InputError {}

const PREVIEW_ROWS = 20;
/** A preview reads this many cells, and more only while day and month are in doubt. */
const PREVIEW_CELLS = 50_000;
const PREVIEW_CELLS_IN_DOUBT = 1_000_000;

/** Reads a table once, in bounded memory, to learn how it is written and what its columns hold. */
export async function profileTable(
  path: string,
  options: ReadOptions = {},
  { signal }: { signal?: AbortSignal } = {},
): Promise<TableProfile> {
  const { complete, dateOrderQuestion, ...profile } = await survey(path, options, () => {
    signal?.throwIfAborted();
    return false;
  });
  if (dateOrderQuestion) throw new AmbiguousDatesError(`${basename(path)}: ${dateOrderQuestion}`);
  return profile;
}

/** As `profileTable`, but from the head of the file, and with the doubt about dates as a question. */
export function previewTable(path: string, options: ReadOptions = {}): Promise<TablePreview> {
  return survey(
    path,
    options,
    (cells, isInDoubt) => cells >= (isInDoubt ? PREVIEW_CELLS_IN_DOUBT : PREVIEW_CELLS),
  );
}

async function survey(
  path: string,
  options: ReadOptions,
  isEnough: (cells: number, isInDoubt: boolean) => boolean,
): Promise<TablePreview> {
  const table = await openTable(path, options);
  try {
    const { names, reading, warnings, nupic, head } = table;
    const isMissing = { text: missingTest('text', reading), values: missingTest('values', reading) };
    const timeColumn = chooseTimeColumn(table);
    const time = timeColumn && new TimeSurvey(timeColumn, reading.dateOrder, isMissing.values, head);
    const surveys = names.map(
      (name, at) => new ColumnSurvey(name, names.length, isMissing, nupic?.types[at] === 'string'),
    );
    let rows = 0;
    let complete = true;
    for await (const batch of table.batches) {
      complete = !isEnough(rows * names.length, time?.ambiguity !== undefined);
      if (!complete) break;
      rows += batch.rows.length;
      if (time) batch.rows.forEach((row, at) => time.add(row, batch.lines[at]));
      surveys.forEach((column, index) => {
        if (index !== timeColumn?.index)
          batch.rows.forEach((row, at) => column.add(row[index], batch.lines[at]));
      });
    }

    const votes = new DecimalVotes();
    for (const column of surveys) if (column.holdsNumbers) votes.merge(column.votes);
    const decimal = (reading.decimal = votes.choose(reading, warnings));
    const columns = surveys.map((column) => column.profile(decimal));
    nupic?.flags.forEach((text, at) => {
      const flag = text.toUpperCase();
      if (columns[at] && (flag === 'R' || flag === 'S')) columns[at].flag = flag;
    });
    const preview = head.slice(0, PREVIEW_ROWS);
    const profile: TablePreview = { rows, reading, columns, warnings, preview, complete };
    if (time) addTime(profile, table, time, timeColumn.index);
    return profile;
  } finally {
    await table.batches.return(undefined);
  }
}

function addTime(
  profile: TablePreview,
  { reading, warnings }: TableBody,
  survey: TimeSurvey,
  index: number,
): void {
  const { best, ambiguity, missing } = survey;
  const { name } = profile.columns[index];
  const { firstUnreadable } = best;
  // Dates with dots are day-first wherever they are in use.
  if (ambiguity && !ambiguity.orders.includes('year-first') && /^\d+\./.test(ambiguity.text)) {
    warnings.push(`${quote(ambiguity.text)} was read day first. If the month is first, set read.dateOrder.`);
  } else if (ambiguity) {
    profile.dateOrderQuestion = askForOrder(name, ambiguity);
  }
  if (best.reader.usedOrder && !profile.dateOrderQuestion) reading.dateOrder = best.reader.order;

  if (!reading.rowOrder && best.rowOrder === 'newest-first') {
    warnings.push('The newest row comes first, so the file is read from its end.');
  }
  if (reading.rowOrder === 'oldest-first' && best.rowOrder === 'newest-first') {
    warnings.push('The newest row comes first, but read.rowOrder says oldest-first, so time runs backwards.');
  }
  reading.rowOrder ??= best.rowOrder;
  const time = (profile.time = best.profile(name, reading.rowOrder));
  const distinct = Math.min(best.read - time.repeated, LIMITS.categories + 1);
  profile.columns[index] = {
    name,
    type: 'time',
    missing,
    binary: false,
    distinct,
    ...(firstUnreadable && { firstUnreadable }),
  };
  if (profile.dateOrderQuestion) return;

  if (time.repeated > 0)
    warnings.push(`The time repeats in ${formatCount(time.repeated, 'row')}. All are kept.`);
  if (time.backward > 0)
    warnings.push(`The time steps back in ${formatCount(time.backward, 'row')}. The order is kept.`);
  if (time.gaps > 0) warnings.push(`The time has ${formatCount(time.gaps, 'gap')}. Nothing is filled in.`);
  if (missing > 0) warnings.push(`The time is missing in ${formatCount(missing, 'row')}.`);
  if (best.zoned > 0 && best.zoned < best.read)
    warnings.push('Only some stamps have a zone. The others are read as UTC.');
}

function askForOrder(column: string, { line, text, orders }: Ambiguity): string {
  return (
    `Day and month cannot be told apart in column ${quote(column)}, as in ${quote(text)} on line ${line}. ` +
    `Set read.dateOrder to ${orders.join(' or ')}.`
  );
}
