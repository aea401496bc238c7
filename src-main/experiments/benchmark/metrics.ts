import type { Metrics } from '../../runs/run-record';
import { LABEL_METRICS, SCORE_METRICS } from '../anomaly/labels/label-metrics';
import {
  bestThresholds,
  PROFILE_NAMES,
  type ProfileName,
  type ScoredSeries,
} from '../anomaly/labels/nab-score';
import type { MetricInfo } from '../../runner/kind';
import { ROW_METRICS } from './row-results';

/** `score` becomes `bestScore` and `bestThreshold`, and likewise for the other profiles. */
export function hindsightKeys(profile: ProfileName) {
  const key = SCORE_METRICS[profile];
  return { score: key.replace('score', 'bestScore'), threshold: key.replace('score', 'bestThreshold') };
}

export function hindsightMetrics(corpus: readonly ScoredSeries[]): Metrics {
  const best = bestThresholds(corpus);
  return Object.fromEntries(
    PROFILE_NAMES.flatMap((profile) => [
      [hindsightKeys(profile).score, best[profile].score],
      [hindsightKeys(profile).threshold, best[profile].threshold],
    ]),
  );
}

export function describeMetric(key: string): MetricInfo {
  for (const profile of PROFILE_NAMES) {
    const { label } = LABEL_METRICS[SCORE_METRICS[profile]];
    const keys = hindsightKeys(profile);
    if (key === keys.score) return { label: `${label}, threshold chosen from labels`, better: 'higher' };
    if (key === keys.threshold) return { label: `Best threshold for the ${label}` };
  }
  return LABEL_METRICS[key] ?? ROW_METRICS[key] ?? { label: key === 'isNab' ? 'The corpus is NAB 1.1' : key };
}
