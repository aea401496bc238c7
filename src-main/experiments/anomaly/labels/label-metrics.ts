import { formatCount, formatNumber } from '../../../common/format';
import type { Metrics } from '../../../runs/run-record';
import type { MetricInfo } from '../../../runner/kind';
import { nabScore, type ProfileName, PROFILE_NAMES, type Tally } from './nab-score';

export const SCORE_METRICS: Record<ProfileName, string> = {
  standard: 'score',
  lowFalseAlarms: 'scoreLowFalseAlarms',
  lowMisses: 'scoreLowMisses',
};

export const LABEL_METRICS: Record<string, MetricInfo> = {
  score: { label: 'NAB score', better: 'higher' },
  scoreLowFalseAlarms: { label: 'NAB score, few false alarms', better: 'higher' },
  scoreLowMisses: { label: 'NAB score, few misses', better: 'higher' },
  hits: { label: 'Hits', better: 'higher' },
  misses: { label: 'Misses', better: 'lower' },
  falseAlarms: { label: 'False alarms', better: 'lower' },
};

export function labelMetrics(tally: Tally): Metrics {
  const { windows, hits, falseAlarms } = tally;
  const scores = PROFILE_NAMES.map((profile) => [SCORE_METRICS[profile], nabScore(tally, profile)]);
  return { ...Object.fromEntries(scores), hits, misses: windows - hits, falseAlarms };
}

export const formatScore = (score: number | null | undefined) => score?.toFixed(1) ?? '–';

export function describeCatch({ windows, hits, falseAlarms }: Omit<Tally, 'reward' | 'penalty'>): string {
  const anomalies = formatCount(windows, 'labelled anomaly', 'labelled anomalies');
  return `caught ${formatNumber(hits)} of ${anomalies}, with ${formatCount(falseAlarms, 'false alarm')}`;
}
