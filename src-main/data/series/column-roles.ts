import { FEWEST_WARM_UP_ROWS } from '../../models/warm-up';
import { parseNumber } from '../table/numbers';
import type { ColumnProfile, TableProfile } from '../table/table-profile';

// Guesses at what a table's columns are for.

const COUNTER =
  /^(?:#|idx|index|no\.?|nr\.?|row|step|t|time|timestamp|elapsed|unnamed: 0)(?: ?[([].*[)\]])?$/i;
const CALENDAR_PART = /^(?:year|quarter|month|week|day|weekday|hour|minute|second)$/i;
const ID = /^[iI][dD]$|[ _.-][iI][dD]$|[a-z]I[dD]$/;

function risesEvenly({ preview, reading }: TableProfile, position: number): boolean {
  const values = preview
    .slice(0, FEWEST_WARM_UP_ROWS)
    .map((row) => parseNumber(row[position], reading.decimal));
  const step = values[1] - values[0];
  const isOnLine = (value: number, row: number) =>
    Math.abs(value - values[0] - row * step) < Math.abs(step) / 1000;
  return values.length === FEWEST_WARM_UP_ROWS && values.every(isOnLine);
}

/** The first numeric column. One that counts, names or dates the rows, or is a flag, is taken only if there is no other. */
export function defaultValueColumn(
  profile: TableProfile,
  isFree: (column: ColumnProfile) => boolean = () => true,
): ColumnProfile | undefined {
  const numeric = profile.columns.filter(
    (column) => column.type === 'number' && !column.flag && isFree(column),
  );
  const measured = numeric.filter(
    ({ name }) => ![COUNTER, CALENDAR_PART, ID].some((role) => role.test(name)),
  );
  const graded = measured.filter(({ binary }) => !binary);
  const uneven = graded.find((column) => !risesEvenly(profile, profile.columns.indexOf(column)));
  return uneven ?? graded[0] ?? measured[0] ?? numeric[0];
}

/** Many repeated stamps, and a column with few values, are the marks of several streams in one table. */
export function likelyIdColumn(
  { time, rows, columns }: TableProfile,
  fields: readonly string[],
  mostIds = Infinity,
): ColumnProfile | undefined {
  if (!time || (time.repeated * 4 < rows && time.backward === 0)) return undefined;
  return columns.find(
    ({ name, type, distinct }) =>
      !fields.includes(name) &&
      (type === 'text' || /id$/i.test(name)) &&
      distinct > 1 &&
      distinct <= Math.min(mostIds, rows / 10),
  );
}
