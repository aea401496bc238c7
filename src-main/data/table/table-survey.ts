import { quote } from '../../common/format';
import type { Findings } from '../findings';
import { LIMITS } from '../limits';
import { roleOf } from '../series/column-roles';
import { settleMissing } from '../series/missing-codes';
import { chooseTimeColumn } from '../time/time-column';
import { type Ambiguity, type TimeProfile, TimeSurvey } from '../time/time-survey';
import { type ColumnProfile, ColumnSurvey } from './column-survey';
import { DecimalVotes, missingTest } from './numbers';
import type { TableBody } from './table-body';

/** Its `reading` has every detected choice filled in. Passing that back reads the file the same way. */
export interface TableProfile extends Findings {
  rows: number;
  columns: ColumnProfile[];
  time?: TimeProfile;
  /** The column that tells several series apart, if the table is split. */
  splitBy?: string;
  /** The first rows of data, as the file has them. */
  preview: string[][];
}

export interface TablePreview extends TableProfile {
  /** Whether the whole file was seen. If not, the counts and choices describe its head only. */
  complete: boolean;
  /** Set if the user must choose `dateOrder`: the question to show. `time` then assumes day-first. */
  dateOrderQuestion?: string;
}

export type IsEnough = (cells: number, isInDoubt: boolean) => boolean;

const PREVIEW_ROWS = 20;

/** Goes through a table from any source once, in bounded memory, to learn what its columns hold. Closes it. */
export async function surveyTable(table: TableBody, isEnough: IsEnough = () => false): Promise<TablePreview> {
  try {
    const { names, reading, warnings, decisions, nupic, head } = table;
    const isMissing = { text: missingTest('text', reading), values: missingTest('readings', reading) };
    const timeColumn = chooseTimeColumn(table);
    const time = timeColumn && new TimeSurvey(timeColumn, reading.dateOrder, isMissing.values, head);
    const surveys = names.map(
      (name, at) =>
        new ColumnSurvey(name, names.length, isMissing, /^(string|sdr|list)$/.test(nupic?.types[at] ?? '')),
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
    const decimal = (reading.decimal = (table.typed?.votes ?? votes).choose(reading, warnings));
    const columns = surveys.map((column) => column.profile(decimal));
    const preview = head.slice(0, PREVIEW_ROWS);
    const profile: TablePreview = { rows, reading, columns, warnings, decisions, preview, complete };
    if (time) addTime(profile, time, timeColumn.index);
    settleMissing(columns, surveys, profile);
    columns.forEach((column, at) => {
      const role = roleOf(column, surveys[at], profile);
      if (role) column.role = role;
      const flag = nupic?.flags[at]?.toUpperCase();
      if (flag === 'R' || flag === 'S') column.flag = flag;
    });
    return profile;
  } finally {
    await table.batches.return(undefined);
  }
}

function addTime(profile: TablePreview, survey: TimeSurvey, index: number): void {
  const { reading, warnings } = profile;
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
    // To say so is to ask for the file's order.
    reading.sort ??= false;
    if (!reading.sort)
      warnings.push(
        'The newest row comes first, but read.rowOrder says oldest-first, so time runs backwards.',
      );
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
  if (best.zoned > 0 && best.zoned < best.read)
    warnings.push('Only some stamps have a zone. The others are read as UTC.');
}

function askForOrder(column: string, { line, text, orders }: Ambiguity): string {
  return (
    `Day and month cannot be told apart in column ${quote(column)}, as in ${quote(text)} on line ${line}. ` +
    `Set read.dateOrder to ${orders.join(' or ')}.`
  );
}
