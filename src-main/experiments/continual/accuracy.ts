import { meanOf, toDecimals } from '../../common/statistics';
import type { Metrics } from '../../runs/run-record';
import type { ContinualConfig } from './schema';

/** The papers' own smoothing: Cui and others' for endings, Hawkins and Ahmad's for columns. */
export const ENDINGS_WINDOW = 100;
const COLUMNS_WINDOW = 60;
const COLUMNS_RATE = 0.01;

/** Returns a function that takes each element's score, and returns the accuracy so far. */
export function runningAccuracy(method: ContinualConfig['score']): (score: number | null) => number {
  const window = new Array<number>(method === 'endings' ? ENDINGS_WINDOW : COLUMNS_WINDOW).fill(0);
  let [count, level, accuracy] = [0, 0, 0];
  return (score) => {
    if (score === null) return accuracy;
    level = method === 'endings' ? score : level + COLUMNS_RATE * (score - level);
    window[count++ % window.length] = level;
    return (accuracy = toDecimals(meanOf(window.slice(0, count)), 4));
  };
}

/** The first element at which the stream changes, or cells die. */
function upsetAt({ changeAt, death, elements }: ContinualConfig): number | undefined {
  const first = Math.min(changeAt || Infinity, death.share > 0 ? (death.at ?? 0) : Infinity);
  return first < elements ? first : undefined;
}

/** Sums up the memory's accuracy over the elements so far. */
export function milestones(curve: readonly number[], config: ContinualConfig): Metrics {
  const upset = upsetAt(config);
  const reachesGoal = (from: number, to = curve.length) => {
    const row = curve.findIndex((accuracy, at) => at >= from && at < to && accuracy >= (config.goal ?? 1));
    return row < 0 ? null : row;
  };
  const learnedAt = reachesGoal(0, upset);
  if (upset === undefined || upset >= curve.length)
    return { learnedAt, accuracyBefore: null, dip: null, recoveredAt: null };
  let lowest = upset;
  for (let row = upset; row < curve.length; row++) if (curve[row] < curve[lowest]) lowest = row;
  return {
    learnedAt,
    accuracyBefore: curve[upset - 1] ?? null,
    dip: curve[lowest],
    recoveredAt: reachesGoal(lowest),
  };
}
