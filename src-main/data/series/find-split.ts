import { formatNumber, quote, quoteAll } from '../../common/format';
import { LIMITS } from '../limits';
import type { ColumnProfile } from '../table/column-survey';
import { findColumn, readRows, type RowBatch } from '../table/table-rows';
import type { TableProfile } from '../table/table-survey';
import { isTimeName } from '../time/time-column';
import { isSeriesName } from './column-roles';
import { KeySample } from './series-keys';

/** Stands between the columns in the name of a column that joins them. */
export const JOINER = ' + ';
/** The column that counts how often the time has started again. */
const PART = 'part';
const MOST_CANDIDATES = 40;

/** The column of that name. One that the file lacks is added: several joined, or the count of restarts. */
export function idColumn(profile: TableProfile, name: string): ColumnProfile {
  const isOwn = profile.columns.some((column) => column.name.toLowerCase() === name.toLowerCase());
  if (isOwn || (name !== PART && !name.includes(JOINER))) return findColumn(profile, name);
  const madeOf = name === PART ? [] : name.split(JOINER).map((part) => findColumn(profile, part).name);
  const made: ColumnProfile = {
    name: madeOf.join(JOINER) || PART,
    type: 'text',
    missing: 0,
    binary: false,
    distinct: 2,
    role: 'id',
    madeOf,
  };
  profile.columns.push(made);
  return made;
}

function candidatesIn({ columns, rows, reading }: TableProfile, counter?: ColumnProfile): ColumnProfile[] {
  const mayBeKey = ({ name, type, distinct, missing, role }: ColumnProfile) =>
    type !== 'time' &&
    role !== 'time' &&
    name !== counter?.name &&
    !(reading.unroll && name === 'value') &&
    distinct + Math.sign(missing) > 1 &&
    distinct <= rows / 2 &&
    (distinct <= LIMITS.categories || type === 'text' || role === 'id');
  const likelihood = ({ name, type, role }: ColumnProfile) =>
    Number(isSeriesName(name)) * 2 + Number(type === 'text' || role === 'id');
  const likeliest = columns
    .filter(mayBeKey)
    .sort((a, b) => likelihood(b) - likelihood(a))
    .slice(0, MOST_CANDIDATES);
  return columns.filter((column) => likeliest.includes(column));
}

/**
 * These columns in the file's order, as text so that no bad cell stops the search. In a table without time, the
 * counter or else the row's number stands in for it.
 */
async function* cellsOf(
  path: string,
  profile: TableProfile,
  wanted: ColumnProfile[],
  counter?: ColumnProfile,
): AsyncGenerator<RowBatch> {
  const columns = profile.columns.map((column): ColumnProfile =>
    column === counter ? column : { ...column, type: 'text', firstUnreadable: undefined },
  );
  const reading = { ...profile.reading, sort: false, rowOrder: 'oldest-first' } as const;
  const names = [...wanted, ...(counter ? [counter] : [])].map(({ name }) => name);
  let row = 0;
  for await (const batch of readRows(path, { ...profile, columns, reading }, names)) {
    if (!profile.time)
      batch.time = counter ? (batch.columns.pop() as Float64Array) : batch.time.map(() => row++);
    yield batch;
  }
}

/** Sets the profile's `splitBy` if the table holds several series. */
export async function findSplit(path: string, profile: TableProfile): Promise<void> {
  const { columns, rows, decisions, time } = profile;
  const countsAgain = ({ name, type, role, distinct, firstUnreadable }: ColumnProfile) =>
    type === 'number' &&
    !firstUnreadable &&
    distinct > 2 &&
    distinct < Math.min(rows * 0.9, LIMITS.categories) &&
    (role === 'row number' || (role !== undefined && isTimeName(name)));
  const counter = time ? undefined : columns.find(countsAgain);
  const isDoubtful = time ? time.repeated + time.backward > 0 : counter !== undefined;
  const candidates = candidatesIn(profile, counter).filter(({ name }) => isDoubtful || isSeriesName(name));
  if (candidates.length === 0 && !time?.backward) return;

  const sample = await KeySample.read(cellsOf(path, profile, candidates, counter), candidates, rows);
  const keys = sample.findKeys(!time && !counter).sort((a, b) => columns.indexOf(a) - columns.indexOf(b));
  const whole = sample.judge([]);
  // Without time, a lone column of words is the series itself.
  const hasMore = columns.some(
    (column) => column !== counter && column.type !== 'time' && !keys.includes(column),
  );
  if (keys.length > 0 && hasMore) {
    const names = keys.map(({ name }) => name);
    const list = quoteAll(names).replace(/, (?="[^"]*"$)/, ' and ');
    const clock = counter ? quote(counter.name) : 'The time';
    const cause =
      isDoubtful && whole.repeats + whole.restarts > 0
        ? `${clock} ${whole.repeats > 0 ? 'repeats' : 'starts again'} for each ${list}`
        : `${list} names the source of each row`;
    // Rows without an id belong to no series.
    const groups = sample.judge(keys).groups - Number(keys.length === 1 && keys[0].missing > 0);
    const count = formatNumber(Math.max(groups, ...keys.map(({ distinct }) => distinct)));
    profile.splitBy = idColumn(profile, names.join(JOINER)).name;
    decisions.splitBy = `${cause}, so the table is split into ${count} series.`;
    for (const column of sample.attributesOf(keys)) column.role ??= 'constant';
    return;
  }
  // The same stretch of time several times over, with nothing to name each.
  const parts = whole.restarts + 1;
  const goesRound =
    parts > 1 && whole.repeats >= sample.rows * 0.4 && sample.rows / parts >= Math.max(5, sample.stamps / 2);
  if (!time || !goesRound || columns.some(({ name }) => name.toLowerCase() === PART)) return;
  profile.splitBy = idColumn(profile, PART).name;
  decisions.splitBy = `The time starts again and no column says why, so the table is split into ${formatNumber(parts)} numbered parts.`;
}
