import { ignoreInputError } from '../../common/errors';
import type { MainScore, SavedRun } from '../../runner/kind';
import { kindNamed } from '../../runner/registry';

export interface Metric extends Omit<MainScore, 'value'> {
  /** Of each run. */
  values: (number | null)[];
  /** It scores one of a run's results, so the verdict must not pass over it. */
  isMain: boolean;
}

/** A run whose results cannot be read has only the metrics of its record. */
const mainScoresOf = async (run: SavedRun) =>
  (await kindNamed(run.record.kind).mainScores?.(run).catch(ignoreInputError)) ?? [];

/** Every metric that any of the runs has, the main ones first. */
export async function metricsOf(runs: readonly SavedRun[]): Promise<Metric[]> {
  const mains: Map<string, MainScore>[] = [];
  for (const run of runs) mains.push(new Map((await mainScoresOf(run)).map((score) => [score.key, score])));
  const kinds = new Map<string, string>();
  runs.forEach(({ record }, at) => [...mains[at].keys()].forEach((key) => kinds.set(key, record.kind)));
  for (const { record } of runs)
    for (const [key, value] of Object.entries(record.metrics))
      if (value !== null && !kinds.has(key)) kinds.set(key, record.kind);

  return Array.from(kinds, ([key, kind]) => {
    const scores = mains.flatMap((own) => own.get(key) ?? []);
    const info = kindNamed(kind).describeMetric(key);
    // A main score is named in its data's units, which only holds if those of all runs agree.
    const labels = new Set(scores.map(({ label }) => label));
    return {
      ...info,
      key,
      label: labels.size === 1 ? scores[0].label : info.label,
      values: runs.map(({ record }, at) => mains[at].get(key)?.value ?? record.metrics[key] ?? null),
      isMain: scores.length > 0,
      curve: scores[0]?.curve,
      leastGap: scores[0]?.leastGap,
    };
  });
}
