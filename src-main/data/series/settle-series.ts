import { withLocation } from '../../common/errors';
import { formatCount, formatSpan } from '../../common/format';
import { findColumn, readRows } from '../table/table-rows';
import type { TableProfile } from '../table/table-survey';
import { pooledGaps, type SeriesClock, type Steps, StepTally } from '../time/time-steps';
import { findSplit, idColumn } from './find-split';
import { clocksById } from './reorder';

/** Decides how many series a table holds and whether it needs sorting, and notes that in its profile. */
export async function settleSeries(path: string, profile: TableProfile, splitBy?: string): Promise<void> {
  const { time, reading, columns, decisions } = profile;
  if (splitBy !== undefined) profile.splitBy = withLocation('splitBy', () => idColumn(profile, splitBy)).name;
  if (time && findColumn(profile, time.column).firstUnreadable) return;
  // NuPIC's flags mark sequences that are meant to follow each other, whatever their time.
  const hasSequences = columns.some(({ flag }) => flag);
  if (splitBy === undefined && (reading.split ?? !hasSequences)) await findSplit(path, profile);
  if (!time) return;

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

/** The steps of time within each series, in the order in which the rows are read. */
async function followTime(path: string, profile: TableProfile): Promise<Steps & { clockChanges: number }> {
  const tally = new StepTally();
  // Each series has gaps by its own step.
  const byClock = new Map<SeriesClock, StepTally>();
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
      if (instant >= before) {
        if (!byClock.has(clock)) byClock.set(clock, new StepTally());
        byClock.get(clock)?.add(before, instant, zoneMinutes[row]);
        tally.add(before, instant, zoneMinutes[row]);
      } else if (clock.place < place) backward++;
      else if (instant < before) clockChanges++;
    });
  }
  return { ...tally.summary(), ...pooledGaps([...byClock.values()]), backward, clockChanges };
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
