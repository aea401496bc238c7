import { assertInput, withLocation } from '../../../common/errors';
import { formatCount, quote, quoteAll } from '../../../common/format';
import type { TableProfile } from '../../../data/table/table-profile';
import { findColumn } from '../../../data/table/table-rows';
import { isMissing } from '../../../htm/encoders/encoder';
import { readAggregatedRows } from '../../../runner/stream/aggregate';
import { isSavedConfig } from '../../../runner/stream/saved-config';
import { type RowsAhead, withoutRowsAhead } from '../rows-ahead';
import type { ForecastConfig } from '../schema';

/** A larger table is not read again just to give advice. */
const MOST_CELLS_FOR_ADVICE = 500_000;

/** Which inputs have a known future: those that are named so, or else those that go on after the last value. */
export async function chooseKnownInputs(given: ForecastConfig & { field: string }, profile: TableProfile) {
  const { field, splitBy, categorical } = given;
  const named = given.known?.map((name) => withLocation('known', () => findColumn(profile, name).name));
  assertInput(!named?.includes(field), `known: ${quote(field)} is the column to forecast.`);
  assertInput(!named?.length || !categorical, 'known: Known inputs work only in a forecast of numbers.');
  const inputs = [...new Set([...given.inputs, ...(named ?? [])])];
  const isOpen = named === undefined && !categorical && !isSavedConfig(given);
  const others = profile.columns
    .filter(
      ({ name, type, distinct }) => type !== 'time' && distinct > 1 && name !== field && name !== splitBy,
    )
    .filter(({ role, firstUnreadable }) => !role && !firstUnreadable)
    .map(({ name }) => name);
  const isSmall = profile.rows * others.length <= MOST_CELLS_FOR_ADVICE;
  const candidates = !isOpen ? (named ?? []) : inputs.length > 0 ? inputs : isSmall ? others : [];

  const ahead: RowsAhead = new Map();
  if (candidates.length > 0 && findColumn(profile, field).missing > 0) {
    const names = [field, ...candidates, ...(splitBy ? [splitBy] : [])];
    const batches = readAggregatedRows(given.data, profile, names, given.aggregate, splitBy);
    for await (const batch of withoutRowsAhead(batches, names.indexOf(splitBy ?? ''), ahead)) void batch;
  }
  const goOn = candidates.filter((_, at) =>
    [...ahead.values()].some((rows) => rows.some(({ values }) => !isMissing(values[at + 1]))),
  );
  const rowsAhead = Math.max(0, ...Array.from(ahead.values(), (rows) => rows.length));
  const known = named ?? (inputs.length > 0 && goOn.length > 0 ? goOn : undefined);
  const after = `${formatCount(rowsAhead, 'row')} after the last value of ${quote(field)}`;
  return {
    settings: { inputs, known },
    rowsAhead: known?.length ? rowsAhead : 0,
    reasons: known && !named ? { known: `The file gives ${quoteAll(known)} for ${after}.` } : undefined,
    warnings:
      !known && goOn.length > 0 && rowsAhead > 1
        ? [
            `The file gives ${quoteAll(goOn)} for ${after}. To forecast those rows with that knowledge, list it under inputs.`,
          ]
        : [],
  };
}
