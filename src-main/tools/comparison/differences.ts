import { isRecord } from '../../common/key-paths';
import type { SavedRun } from '../../runner/kind';
import { groupBy } from '../../views/samples';

/** A key with more values than this says nothing about the others by determining them. */
const MAX_LEVELS = 16;
const CHOOSES_OTHERS = /^(kind|data|preset|method)$|\.type$/;

/** A config key, with its value in each run. */
export interface Difference {
  key: string;
  values: unknown[];
}

/** A list of plain values is one value. */
function leaves(value: unknown, key: string): [string, unknown][] {
  const hasParts = isRecord(value) || (Array.isArray(value) && value.some(isRecord));
  if (!hasParts) return [[key, value]];
  return Object.entries(value).flatMap(([part, inner]) => leaves(inner, key ? `${key}.${part}` : part));
}

/** Data counts by its content: neither a copy elsewhere nor a new name is a difference, and an edit is. */
function dataLabels(runs: readonly SavedRun[]): Map<string, string> {
  const sources = groupBy(
    runs.flatMap(({ record }) => record.data ?? []),
    ({ hash }) => hash,
  ).map(([first]) => first);
  const isShared = (name: string) => sources.filter((source) => source.name === name).length > 1;
  return new Map(
    sources.map(({ name, hash }) => [hash, isShared(name) ? `${name} (${hash.slice(0, 6)})` : name]),
  );
}

const countLevels = (values: readonly unknown[]) => groupBy(values, (value) => value).length;

/** The keys whose values differ, other than the name and the seed. */
export function configDifferences(runs: readonly SavedRun[]): Difference[] {
  const labels = dataLabels(runs);
  const configs = runs.map(
    ({ config: { name, seed, ...config }, record: { data } }) =>
      new Map(leaves({ ...config, ...(data && { data: labels.get(data.hash) }) }, '')),
  );
  return [...new Set(configs.flatMap((config) => [...config.keys()]))]
    .map((key) => ({ key, values: configs.map((config) => config.get(key)) }))
    .filter(({ values }) => countLevels(values) > 1);
}

/** Leaves out the keys that only follow another, as a memory's parameters follow its type. */
export function leadingDifferences(differences: readonly Difference[]): Difference[] {
  const candidates = differences
    .map((difference) => ({ ...difference, levels: countLevels(difference.values) }))
    .sort(
      (a, b) =>
        Number(CHOOSES_OTHERS.test(b.key)) - Number(CHOOSES_OTHERS.test(a.key)) || b.levels - a.levels,
    );
  const leading: typeof candidates = [];
  for (const candidate of candidates) {
    const follows = ({ values, levels }: (typeof leading)[number]) =>
      levels <= MAX_LEVELS &&
      countLevels(values.map((value, at) => [value, candidate.values[at]])) === levels;
    if (!leading.some(follows)) leading.push(candidate);
  }
  return leading;
}
