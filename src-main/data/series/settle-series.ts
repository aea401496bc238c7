import { withLocation } from '../../common/errors';
import { formatCount, formatNumber, formatSpan, quoteAll } from '../../common/format';
import { LIMITS } from '../limits';
import type { ColumnProfile } from '../table/column-survey';
import { findColumn, readRows } from '../table/table-rows';
import type { TableProfile } from '../table/table-survey';
import { type Steps, StepTally } from '../time/time-steps';
import { isSeriesName } from './column-roles';
import { clocksById } from './reorder';
import { KeySample } from './series-keys';

/** Stands between the columns in the name of a column that joins them. */
export const JOINER = ' + ';
/** The column that counts how often the time has started again. */
const PART = 'part';
const MOST_CANDIDATES = 40;

/** Decides how many series a table holds and whether it needs sorting, and notes that in its profile. */
export async function settleSeries(path: string, profile: TableProfile, splitBy?: string): Promise<void> {
  const { time, reading, columns, decisions } = profile;
  if (splitBy !== undefined) profile.splitBy = withLocation('splitBy', () => idColumn(profile, splitBy)).name;
  if (!time || findColumn(profile, time.column).firstUnreadable) return;
  const isClean = time.repeated + time.backward === 0;
  const mayHideSeries = !isClean || columns.some(({ name, distinct }) => isSeriesName(name) && distinct > 1);
  // NuPIC's flags mark sequences that are meant to follow each other, whatever their time.
  const hasSequences = columns.some(({ flag }) => flag);
  if (splitBy === undefined && (reading.split ?? !hasSequences) && mayHideSeries)
    await findSeries(path, profile);

  let clockChanges = 0;
  if (profile.splitBy !== undefined || time.backward > 0) {
    let steps = await followTime(path, { ...profile, reading: { ...reading, sort: false } });
    ({ clockChanges } = steps);
    if (steps.backward > 0 && reading.sort === undefined && !hasSequences) {
      reading.sort = true;
      decisions['read.sort'] =
        `The time steps back in ${formatCount(steps.backward, 'row')}, so the rows are sorted by time.`;
    }
    if (steps.backward > 0 && reading.sort) steps = await followTime(path, profile);
    const { backward, repeated, step, gaps, longestGaps } = steps;
    Object.assign(time, { backward, repeated, step, gaps, longestGaps });
  }
  profile.warnings.push(...timeWarnings(time, clockChanges, findColumn(profile, time.column).missing));
}

/** The column of that name. One that the file lacks is added: several joined, or the count of restarts. */
function idColumn(profile: TableProfile, name: string): ColumnProfile {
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

async function findSeries(path: string, profile: TableProfile): Promise<void> {
  const { columns, rows, decisions, reading } = profile;
  const mayBeKey = ({ name, type, distinct, missing, role }: ColumnProfile) =>
    type !== 'time' &&
    role !== 'time' &&
    !(reading.unroll && name === 'value') &&
    distinct + Math.sign(missing) > 1 &&
    distinct <= rows / 2 &&
    (distinct <= LIMITS.categories || type === 'text' || role === 'id');
  const likelihood = ({ name, type, role }: ColumnProfile) =>
    Number(isSeriesName(name)) * 2 + Number(type === 'text' || role === 'id');
  const candidates = columns
    .filter(mayBeKey)
    .sort((a, b) => likelihood(b) - likelihood(a))
    .slice(0, MOST_CANDIDATES);
  if (candidates.length === 0 && profile.time?.backward === 0) return;
  // As text and in the file's order, so that no bad cell in them stops the search.
  const asText = columns.map((column): ColumnProfile => ({
    ...column,
    type: 'text',
    firstUnreadable: undefined,
  }));
  const plain: TableProfile = {
    ...profile,
    columns: asText,
    reading: { ...reading, sort: false, rowOrder: 'oldest-first' },
  };
  const sample = await KeySample.read(
    readRows(
      path,
      plain,
      candidates.map(({ name }) => name),
    ),
    candidates,
    rows,
  );
  const keys = sample.findKeys().sort((a, b) => columns.indexOf(a) - columns.indexOf(b));
  const whole = sample.judge([]);
  if (keys.length > 0) {
    const names = keys.map(({ name }) => name);
    const cause = whole.repeats > 0 ? 'repeats' : whole.restarts > 0 ? 'starts again' : 'runs on';
    const count = formatNumber(Math.max(sample.judge(keys).groups, ...keys.map(({ distinct }) => distinct)));
    profile.splitBy = idColumn(profile, names.join(JOINER)).name;
    decisions.splitBy = `The time ${cause} for each ${quoteAll(names).replace(/, (?="[^"]*"$)/, ' and ')}, so the table is split into ${count} series.`;
    for (const column of sample.attributesOf(keys)) column.role ??= 'constant';
    return;
  }
  // The same stretch of time several times over, with nothing to name each.
  const parts = whole.restarts + 1;
  const goesRound =
    parts > 1 && whole.repeats >= sample.rows * 0.4 && sample.rows / parts >= Math.max(5, sample.stamps / 2);
  if (!goesRound || columns.some(({ name }) => name.toLowerCase() === PART)) return;
  profile.splitBy = idColumn(profile, PART).name;
  decisions.splitBy = `The time starts again and no column says why, so the table is split into ${formatNumber(parts)} numbered parts.`;
}

/** The steps of time within each series, in the order in which the rows are read. */
async function followTime(path: string, profile: TableProfile): Promise<Steps & { clockChanges: number }> {
  const tally = new StepTally();
  const clockOf = clocksById();
  let [backward, clockChanges] = [0, 0];
  for await (const { time, zoneMinutes, columns } of readRows(
    path,
    profile,
    profile.splitBy ? [profile.splitBy] : [],
  )) {
    time.forEach((instant, row) => {
      const clock = clockOf(columns[0]?.[row]);
      const { time: before, place } = clock;
      clock.advance(instant, zoneMinutes[row]);
      if (instant >= before) tally.add(before, instant, zoneMinutes[row]);
      else if (clock.place < place) backward++;
      else if (instant < before) clockChanges++;
    });
  }
  return { ...tally.summary(), backward, clockChanges };
}

function timeWarnings(
  { repeated, backward, gaps, longestGaps }: Steps,
  clockChanges: number,
  missing: number,
) {
  const longest = longestGaps.map(
    ({ after, length }) => `${formatSpan(length)} after ${after.replace(' 00:00:00', '')}`,
  );
  const list = `${gaps > longest.length ? ', of which the longest are' : ':'} ${[...new Set(longest)].join(', ')}`;
  const notes: [number, string][] = [
    [repeated, `The time repeats in ${formatCount(repeated, 'row')}. All are kept.`],
    [backward, `The time steps back in ${formatCount(backward, 'row')}. The order is kept.`],
    [
      clockChanges,
      `An hour repeats ${clockChanges > 1 ? `${clockChanges} times` : 'once'}, as when clocks go back. Its rows stay in place.`,
    ],
    [gaps, `The time has ${formatCount(gaps, 'gap')}${list}. Nothing is filled in.`],
    [missing, `The time is missing in ${formatCount(missing, 'row')}.`],
  ];
  return notes.filter(([count]) => count > 0).map(([, text]) => text);
}
