import { leavesOf, valueAt } from '../../common/key-paths';
import { parseDocument } from 'yaml';
import type { SavedRun } from '../../runner/kind';
import { WRITTEN_FILE } from '../../runs/run-folder';
import { groupBy, valueText } from '../../views/samples';

/** A key with more values than this says nothing about the others by determining them. */
const MAX_LEVELS = 16;
const CHOOSES_OTHERS = /^(kind|data|field|preset|method|blend)$/;
const MAX_JOINED_KEYS = 3;
/** Runs that differ in one of these are scored on other values, so their scores say nothing about each other. */
const SETS_THE_TASK =
  /^(data|field|label|ids|splitBy|aggregate|counter|categorical|read\.filter|streams\.\d+\.field)(\.|$)/;

/** A config key, with its value in each run. */
export interface Difference {
  key: string;
  values: unknown[];
}

/** Data counts by its content: neither a copy elsewhere nor a new name is a difference, and an edit is. */
function dataLabels(runs: readonly SavedRun[]): (string | undefined)[] {
  // No two live runs, which have no hash, saw the same rows.
  const contents = runs.map(
    ({ record: { data, continuedOn = [] } }, at) =>
      data && [data, ...continuedOn].map(({ hash }) => hash || `#${at + 1}`),
  );
  const firsts = contents.map((own) => contents.findIndex((other) => String(other) === String(own)));
  const names = firsts.map((first) => runs[first].record.data?.name);
  return names.map((name, at) => {
    const isShared = names.some((other, run) => other === name && firsts[run] !== firsts[at]);
    return name && isShared ? `${name} (${contents[at]?.map((hash) => hash.slice(0, 6)).join(' + ')})` : name;
  });
}

const countLevels = (values: readonly unknown[]) => groupBy(values, (value) => value).length;

/** The keys whose values differ, other than the name and the seed. */
export function configDifferences(runs: readonly SavedRun[]): Difference[] {
  const labels = dataLabels(runs);
  const configs = runs.map(
    ({ config: { name, seed, ...config }, record: { data } }, at) =>
      new Map(leavesOf({ ...config, ...(data && { data: labels[at] }) })),
  );
  return [...new Set(configs.flatMap((config) => [...config.keys()]))]
    .map((key) => ({ key, values: configs.map((config) => config.get(key)) }))
    .filter(({ values }) => countLevels(values) > 1);
}

/** The first key by which the runs at these positions were given different tasks. */
export function taskDifference(
  differences: readonly Difference[],
  positions: readonly number[],
): string | undefined {
  return differences
    .filter(
      ({ key, values }) =>
        SETS_THE_TASK.test(key) && countLevels(positions.map((at) => values[at] || undefined)) > 1,
    )
    .map(({ key }) => key)
    .sort((a, b) => Number(b === 'data') - Number(a === 'data'))[0];
}

/** Those that the authors made, if every run tells what they wrote. The others are automatic choices that follow. */
export function writtenDifferences(
  runs: readonly SavedRun[],
  differences: readonly Difference[],
): readonly Difference[] {
  if (!runs.every(({ folder }) => folder.has(WRITTEN_FILE))) return differences;
  const written = runs.map(({ folder }): unknown => parseDocument(folder.readText(WRITTEN_FILE)).toJS());
  const own = differences.filter(
    ({ key }) => key === 'data' || countLevels(written.map((config) => valueAt(config, key.split('.')))) > 1,
  );
  return own.length > 0 ? own : differences;
}

const chooses = (leader: string, key: string) =>
  CHOOSES_OTHERS.test(leader) ||
  (leader.endsWith('.type') && key.startsWith(leader.slice(0, -'type'.length)));

/** Keys that only ever change together are one difference, since none of them can be credited alone. */
function joined(group: Difference[]): Difference {
  const [first] = group;
  if (group.length === 1) return first;
  const texts = first.values.map((_, run) => group.map(({ values }) => valueText(values[run])).join(' + '));
  return group.length <= MAX_JOINED_KEYS
    ? { key: group.map(({ key }) => key).join(' + '), values: texts }
    : { key: `${group.length} keys`, values: texts.map((text) => `as in #${texts.indexOf(text) + 1}`) };
}

/** What sets the runs apart, without the keys that only follow another, as a memory's parameters follow its type. */
export function leadingDifferences(
  runs: readonly SavedRun[],
  differences: readonly Difference[],
): Difference[] {
  const rank = (key: string) => (CHOOSES_OTHERS.test(key) ? 2 : Number(key.endsWith('.type')));
  const written = writtenDifferences(runs, differences);
  const candidates = written
    .map((difference) => ({ ...difference, levels: countLevels(difference.values) }))
    .sort((a, b) => rank(b.key) - rank(a.key) || b.levels - a.levels);
  const groups: (typeof candidates)[] = [];
  for (const candidate of candidates) {
    const determining = groups.filter(
      ([{ values, levels }]) =>
        levels <= MAX_LEVELS &&
        countLevels(values.map((value, at) => [value, candidate.values[at]])) === levels,
    );
    const mayFollow = written === differences;
    if (mayFollow && determining.flat().some(({ key }) => chooses(key, candidate.key))) continue;
    const twin = determining.find(([{ levels }]) => levels === candidate.levels);
    if (twin) twin.push(candidate);
    else groups.push([candidate]);
  }
  return groups.map(joined);
}
