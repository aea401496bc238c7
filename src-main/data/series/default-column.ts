import { InputError } from '../../common/errors';
import { listSome, quote } from '../../common/format';
import type { ColumnProfile, ColumnRole } from '../table/column-survey';
import type { TableProfile } from '../table/table-survey';
import { isSeriesName, namesThings } from './column-roles';

type IsFree = (column: ColumnProfile) => boolean;

const ROLE_WORDS: Record<ColumnRole, string> = {
  constant: 'never changes',
  id: 'is an id or a code',
  coordinate: 'is a coordinate',
  time: 'tells the time',
  'row number': 'counts the rows',
  mixed: 'mixes numbers and words (read.filter can leave rows out)',
  doubtful: 'looks like a code',
};
/** Names that their formats keep for the measurement. */
const SURE_NAME = /^(?:_value|obs_value)$/i;

/** Says why a column is not taken as a measurement. */
function describeColumn({ name, role, distinct }: ColumnProfile): string {
  return `${quote(name)} ${distinct === 0 ? 'is empty' : role ? ROLE_WORDS[role] : 'holds text'}`;
}

/** The columns that are neither time nor the ids of series. */
function openColumns({ columns, splitBy }: TableProfile, isFree: IsFree): ColumnProfile[] {
  const ids = [splitBy, ...(columns.find(({ name }) => name === splitBy)?.madeOf ?? [])];
  return columns.filter(
    (column) => column.type !== 'time' && !column.flag && !ids.includes(column.name) && isFree(column),
  );
}

/**
 * Every column that may be a measurement, and why each of the others is not. A column that never or seldom changes
 * is among them: it may be a sensor that has yet to jump, and only later rows could tell.
 */
export function possibleMeasurements(profile: TableProfile, isFree: IsFree) {
  const isPossible = ({ type, role, name }: ColumnProfile) =>
    type === 'number' && (!role || ((role === 'constant' || role === 'doubtful') && !namesThings(name)));
  const open = openColumns(profile, isFree);
  return {
    columns: open.filter(isPossible),
    leftOut: open.filter((column) => !isPossible(column)).map(describeColumn),
  };
}

/** The first column of measurements. A flag or a doubtful column is taken only if there is no other. */
export function defaultValueColumn(
  profile: TableProfile,
  isFree: IsFree = () => true,
): ColumnProfile | undefined {
  const open = openColumns(profile, isFree);
  const numeric = open.filter(({ type }) => type === 'number');
  const measured = numeric.filter(({ role }) => role === undefined);
  const found =
    measured.find(({ name }) => SURE_NAME.test(name)) ??
    measured.find(({ binary }) => !binary) ??
    numeric.find(({ role, binary }) => role === 'doubtful' && !binary) ??
    measured[0] ??
    numeric.find(({ role }) => role === 'doubtful');
  if (found) return found;
  // A table that offers nothing else leaves no doubt, as with a sensor that has not moved yet.
  const others = open.filter(({ type, role }) => type === 'number' || role !== 'constant');
  const [{ type, role } = { type: 'text', role: undefined }] = others;
  const isAlone =
    profile.columns.length === 1 || (others.length === 1 && (role === 'constant' || role === 'row number'));
  return isAlone && type === 'number' ? others[0] : undefined;
}

/** The column to model, and why: a measurement, or else text that repeats. Asks if none is a fair guess. */
export function chooseDefaultColumn(
  profile: TableProfile,
  isFree: IsFree,
  mostCategories: number,
): { column: ColumnProfile; reason: string } {
  const measured = defaultValueColumn(profile, isFree);
  if (measured)
    return { column: measured, reason: `${quote(measured.name)} is the first column of measurements.` };
  const open = openColumns(profile, isFree);
  // Text that never repeats has no pattern to learn, and "12 apples" is more likely an amount than a category.
  const isAmount = (column: ColumnProfile) =>
    column.distinct > 20 &&
    profile.preview.every((row) => /^\W?\d|^$/.test(row[profile.columns.indexOf(column)]));
  const categories = open.find(
    (column) =>
      column.type === 'text' &&
      (open.length === 1 ? column.role !== 'mixed' : !column.role && !isSeriesName(column.name)) &&
      column.distinct > 0 &&
      column.distinct <= Math.min(mostCategories, profile.rows / 4) &&
      !isAmount(column),
  );
  if (
    categories &&
    !open.some(({ type, role }) => role === 'mixed' || (type === 'number' && role === 'constant'))
  )
    return {
      column: categories,
      reason: `No column holds measurements, so ${quote(categories.name)} is taken as categories.`,
    };

  const found = open.length > 0 ? listSome(open.map(describeColumn), 8) : 'the table has only times and ids';
  const number = open.find(({ type }) => type === 'number');
  if (number) {
    throw new InputError(
      `No column is plainly a measurement: ${found}. Which one is meant? Name it, as in --field ${quote(number.name)}.`,
    );
  }
  const text = open.find(({ distinct }) => distinct > 0 && distinct <= mostCategories);
  const advice = text ? ` To take a column of text as categories, name it: --field ${quote(text.name)}.` : '';
  throw new InputError(`The data has no numeric column: ${found}.${advice}`);
}
