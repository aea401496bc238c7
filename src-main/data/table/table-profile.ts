import { basename } from 'node:path';
import { InputError } from '../../common/errors';
import { formatCount, formatNumber, quote } from '../../common/format';
import { openSeries } from '../series/open-series';
import { settleSeries } from '../series/settle-series';
import type { ColumnProfile } from './column-survey';
import type { ReadOptions } from './read-options';
import { type IsEnough, surveyTable, type TablePreview, type TableProfile } from './table-survey';

export type { ColumnProfile, TablePreview, TableProfile };

/** Day and month cannot be told apart anywhere in the time column. */
export class AmbiguousDatesError extends InputError {}

/** A preview reads this many cells, and more only while day and month are in doubt. */
const PREVIEW_CELLS = 50_000;
const PREVIEW_CELLS_IN_DOUBT = 1_000_000;

/**
 * Learns, in bounded memory, how a table is written, what its columns hold and how many series it has. One series
 * in order is read once. `splitBy` names the column of ids, or several joined by " + ".
 */
export async function profileTable(
  path: string,
  options: ReadOptions = {},
  { signal, splitBy }: { signal?: AbortSignal; splitBy?: string } = {},
): Promise<TableProfile> {
  const { complete, dateOrderQuestion, ...profile } = await survey(path, options, () => {
    signal?.throwIfAborted();
    return false;
  });
  if (dateOrderQuestion) throw new AmbiguousDatesError(`${basename(path)}: ${dateOrderQuestion}`);
  await settleSeries(path, profile, splitBy);
  return profile;
}

/** The columns from the head of the file, with the doubt about dates as a question. */
export function previewTable(path: string, options: ReadOptions = {}): Promise<TablePreview> {
  return survey(
    path,
    options,
    (cells, isInDoubt) => cells >= (isInDoubt ? PREVIEW_CELLS_IN_DOUBT : PREVIEW_CELLS),
  );
}

async function survey(path: string, options: ReadOptions, isEnough: IsEnough): Promise<TablePreview> {
  const { filter, ...unfiltered } = options;
  const table = await openSeries(path, unfiltered);
  const whole = await surveyTable(table, isEnough);
  // Stored numbers were written with a point, before the text had chosen the comma.
  if (table.typed && whole.reading.decimal === 'comma' && !options.decimal)
    return survey(path, { ...options, decimal: 'comma' }, isEnough);
  if (filter === undefined || whole.dateOrderQuestion) return whole;

  // A filter compares numbers and dates, so it needs to know how they are written.
  const kept = await surveyTable(await openSeries(path, { ...whole.reading, filter }), isEnough);
  const count = `${formatNumber(kept.rows)} of ${formatCount(whole.rows, 'row')}`;
  return {
    ...kept,
    warnings: [...new Set([...whole.warnings, ...kept.warnings])],
    decisions: { ...whole.decisions, 'read.filter': `The filter ${quote(filter)} keeps ${count}.` },
  };
}
