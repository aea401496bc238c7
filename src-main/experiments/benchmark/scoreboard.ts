import { hashOf } from '../../data/file-bytes';
import type { ScoredSeries } from '../anomaly/labels/nab-score';

/**
 * Published scores on NAB 1.1, in the order of its profiles. Each is at the threshold that suits the labels best.
 * All are from NAB's own results, except htm.core's, which is from the htm-community fork of NAB.
 */
export const SCOREBOARD = [
  { name: 'ARTime', scores: [74.85, 65.15, 80.36] },
  { name: 'Numenta HTM', scores: [70.1, 63.12, 74.32] },
  { name: 'CAD OSE', scores: [69.9, 66.98, 73.18] },
  { name: 'NumentaTM HTM', scores: [64.55, 56.67, 69.19] },
  { name: 'htm.core', scores: [63.08, 58.79, 66.19] },
];

const TSB_FILES = 'The series of TSB-AD-U that the manual measures';

/** The files, the detector, the measure and its figure, from the results that each benchmark publishes. */
export const PUBLISHED_BY_ROW = [
  [TSB_FILES, 'TSPulse, fine-tuned', 'VUS-PR', '0.60'],
  [TSB_FILES, 'TSPulse, zero-shot', 'VUS-PR', '0.53'],
  [TSB_FILES, 'KShapeAD', 'VUS-PR', '0.49'],
  ['All 34 of SKAB', 'Its best, with 14% false alarms', 'F1 by row', '0.78'],
];

const NAB_FINGERPRINT = '43f4c6f874b0678cbab76ad67b25e0f216eb452d5bbb5071ecd600f0c5ec7676';

/** A fingerprint of a file's content, whatever its name, line ends or spelling of numbers. */
export function fingerprint(times: Float64Array, values: Float64Array, { windows }: ScoredSeries): string {
  return hashOf([times, values, JSON.stringify(windows.map(({ first, last }) => [first, last]))]);
}

export function isNab(fingerprints: readonly string[]): boolean {
  return hashOf(fingerprints.toSorted()) === NAB_FINGERPRINT;
}
