import { exp } from '../../../common/portable-math';
import { positionOf } from '../../../common/statistics';

// The scoring rules of the Numenta Anomaly Benchmark (Lavin and Ahmad, "Evaluating real-time anomaly detection
// algorithms", 2015).

/** A hit is worth up to 1 in every profile. These are the costs of the two kinds of mistake. */
export const PROFILES = {
  standard: { title: 'Standard', falseAlarm: 0.11, miss: 1 },
  lowFalseAlarms: { title: 'Few false alarms', falseAlarm: 0.22, miss: 1 },
  lowMisses: { title: 'Few misses', falseAlarm: 0.11, miss: 2 },
} as const;

export type ProfileName = keyof typeof PROFILES;
export const PROFILE_NAMES = Object.keys(PROFILES) as ProfileName[];

/** The rows of one labelled anomaly, both ends included. */
export interface LabelWindow {
  first: number;
  last: number;
}

export interface Labels {
  /** Ascending and apart. */
  windows: readonly LabelWindow[];
  /** How many rows at the start are not scored. */
  probation: number;
}

/** The hits, misses and false alarms, before a profile weights them. Tallies of several series add up. */
export interface Tally {
  windows: number;
  hits: number;
  falseAlarms: number;
  /** Of the hits: near 1 each at the start of a window, near 0 at its end. */
  reward: number;
  /** Of the false alarms: 1 each, but less just after a window. */
  penalty: number;
}

const NO_WINDOW = -1;
const FAR_AFTER_WINDOW = 3;

/** Falls from 1 to -1 around the end of a window. `x` is in window widths after that end. */
const curve = (x: number) => (x > FAR_AFTER_WINDOW ? -1 : 2 / (1 + exp(5 * x)) - 1);

/** Gives the window that an alert on a row falls in, and the reward or penalty that it earns. */
function judgeBy({ windows }: Labels): (row: number) => { window: number; worth: number } {
  const ends = windows.map((window) => window.last);
  return (row) => {
    const next = positionOf(ends, row);
    if (next < windows.length && windows[next].first <= row) {
      const { first, last } = windows[next];
      return { window: next, worth: curve(-(last - row + 1) / (last - first + 1)) / curve(-1) };
    }
    if (next === 0) return { window: NO_WINDOW, worth: 1 };
    const { first, last } = windows[next - 1];
    return { window: NO_WINDOW, worth: -curve((row - last) / Math.max(1, last - first)) };
  };
}

/** `alerts` are rows, ascending. Only the first alert in a window counts. */
export function tallyAlerts(alerts: Iterable<number>, labels: Labels): Tally {
  const windows = labels.windows.filter((window) => window.last >= labels.probation).length;
  const tally = { ...sumTallies([]), windows };
  const judge = judgeBy(labels);
  let latestHit = NO_WINDOW;
  for (const row of alerts) {
    if (row < labels.probation) continue;
    const { window, worth } = judge(row);
    if (window === NO_WINDOW) {
      tally.falseAlarms++;
      tally.penalty += worth;
    } else if (window !== latestHit) {
      latestHit = window;
      tally.hits++;
      tally.reward += worth;
    }
  }
  return tally;
}

export function sumTallies(tallies: readonly Tally[]): Tally {
  const sum = (key: keyof Tally) => tallies.reduce((total, tally) => total + tally[key], 0);
  return {
    windows: sum('windows'),
    hits: sum('hits'),
    falseAlarms: sum('falseAlarms'),
    reward: sum('reward'),
    penalty: sum('penalty'),
  };
}

/** 0 for a detector that stays silent, 100 for a perfect one. There is none without a window. */
export function nabScore({ windows, hits, reward, penalty }: Tally, profile: ProfileName): number | null {
  const { falseAlarm, miss } = PROFILES[profile];
  return windows === 0
    ? null
    : (100 * (reward + hits * miss - penalty * falseAlarm)) / (windows * (1 + miss));
}

export function rowsReaching(scores: ArrayLike<number>, threshold: number): number[] {
  const rows = [];
  for (let row = 0; row < scores.length; row++) if (scores[row] >= threshold) rows.push(row);
  return rows;
}

export interface ScoredSeries extends Labels {
  scores: ArrayLike<number>;
}

/** Above every score, so that nothing is an alert. */
const SILENT_THRESHOLD = 1.1;

/** For each profile, the one threshold that serves all the series best. Only hindsight can choose it. */
export function bestThresholds(
  corpus: readonly ScoredSeries[],
): Record<ProfileName, { threshold: number; score: number | null }> {
  const candidates: { score: number; window: LabelWindow | undefined; worth: number }[] = [];
  for (const series of corpus) {
    const judge = judgeBy(series);
    for (let row = series.probation; row < series.scores.length; row++) {
      if (!(series.scores[row] > 0)) continue;
      const { window, worth } = judge(row);
      candidates.push({ score: series.scores[row], window: series.windows[window], worth });
    }
  }
  candidates.sort((a, b) => b.score - a.score);

  const tally = sumTallies(corpus.map((series) => tallyAlerts([], series)));
  const silent = { threshold: SILENT_THRESHOLD, score: nabScore(tally, 'standard') };
  const best = { standard: silent, lowFalseAlarms: silent, lowMisses: silent };
  const rewards = new Map<LabelWindow, number>();
  candidates.forEach(({ score: threshold, window, worth }, at) => {
    if (window) {
      const earlier = rewards.get(window) ?? 0;
      rewards.set(window, Math.max(earlier, worth));
      tally.reward += Math.max(0, worth - earlier);
      tally.hits = rewards.size;
    } else tally.penalty += worth;
    if (candidates[at + 1]?.score === threshold) return;
    for (const profile of PROFILE_NAMES) {
      const score = nabScore(tally, profile);
      if ((score ?? 0) > (best[profile].score ?? 0)) best[profile] = { threshold, score };
    }
  });
  return best;
}
