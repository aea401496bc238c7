import type { RunSummary } from '../lab/types';

/** The run list's columns, each with what it sorts by. */
export const SORT_KEYS = {
  Name: (run) => run.name,
  Kind: (run) => run.kind,
  Status: (run) => run.status,
  Data: (run) => run.dataName,
  Result: (run) => run.headline?.value,
  Started: (run) => (run.createdAt ? Date.parse(run.createdAt) : undefined),
  Time: (run) => run.seconds,
} satisfies Record<string, (run: RunSummary) => string | number | undefined>;

export interface RunOrder {
  by: keyof typeof SORT_KEYS;
  descending: boolean;
}

const collator = new Intl.Collator(undefined, { numeric: true });

/** Runs without a value come last either way. */
export function sortedRuns(runs: RunSummary[], { by, descending }: RunOrder): RunSummary[] {
  return runs.toSorted((first, second) => {
    const [a, b] = [SORT_KEYS[by](first), SORT_KEYS[by](second)];
    if (a === undefined || b === undefined) return Number(a === undefined) - Number(b === undefined);
    const ascending = typeof a === 'number' ? a - Number(b) : collator.compare(a, String(b));
    return descending ? -ascending : ascending;
  });
}
