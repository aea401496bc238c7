import { positionOf } from '../../common/statistics';
import type { LabelWindow } from '../anomaly/labels/nab-score';

// Measures of a score that is given for every row. Each takes the labelled stretches, of which there must be one.

const THRESHOLDS = 250;
const TOP_ONE_ROWS = 100;
const BUFFER = { rows: 20_000, firstLag: 3, lastLag: 400, shortest: 6, longest: 303, otherwise: 125 };

const rowsOf = (windows: readonly LabelWindow[]) =>
  windows.reduce((sum, { first, last }) => sum + last - first + 1, 0);

function flagsOf(windows: readonly LabelWindow[], rows: number): Uint8Array {
  const flags = new Uint8Array(rows);
  for (const { first, last } of windows) flags.fill(1, first, last + 1);
  return flags;
}

/** Whether the highest score from `from` on lies within 100 rows, or the anomaly's length, of an anomaly. */
export function isTopOneHit(
  scores: ArrayLike<number>,
  windows: readonly LabelWindow[],
  from: number,
): boolean {
  let top = from;
  for (let row = from; row < scores.length; row++) if (scores[row] > scores[top]) top = row;
  return windows.some(({ first, last }) => {
    const reach = Math.max(TOP_ONE_ROWS, last - first + 1);
    return top >= first - reach && top <= last + reach;
  });
}

/** The area under the curve of precision and recall, as average precision. */
export function aucPr(scores: Float64Array, windows: readonly LabelWindow[]): number {
  const flags = flagsOf(windows, scores.length);
  const all = scores.toSorted();
  const labelled = scores.filter((_, row) => flags[row]).sort();
  const reaching = (sorted: Float64Array, score: number) => sorted.length - positionOf(sorted, score);
  const precisions = labelled.map((score) => reaching(labelled, score) / reaching(all, score));
  return precisions.reduce((sum, precision) => sum + precision) / labelled.length;
}

/** The widest buffer that TSB-AD allows around a label: the lag of the highest peak of the autocorrelation. */
export function bufferWidth(values: Float64Array): number {
  const head = values.slice(0, BUFFER.rows);
  const present = head.filter(Number.isFinite);
  const mean = present.reduce((sum, value) => sum + value, 0) / present.length;
  const centred = head.map((value) => value - mean || 0);
  const byLag = Array.from({ length: Math.min(head.length, BUFFER.lastLag + 1) }, (_, lag) => {
    let sum = 0;
    for (let row = lag; row < centred.length; row++) sum += centred[row] * centred[row - lag];
    return sum;
  });
  let best = 0;
  for (let lag = BUFFER.firstLag + 1; lag < byLag.length - 1; lag++) {
    const isPeak = byLag[lag] > byLag[lag - 1] && byLag[lag] > byLag[lag + 1];
    if (isPeak && (best === 0 || byLag[lag] >= byLag[best])) best = lag;
  }
  return best >= BUFFER.shortest && best <= BUFFER.longest ? best : BUFFER.otherwise;
}

/**
 * The volume under the surface of precision and recall (Paparrizos and others, 2022): average precision, averaged over
 * buffers of every width up to `widest`, in which a row near a label is partly right.
 */
export function vusPr(scores: Float64Array, windows: readonly LabelWindow[], widest: number): number {
  const rows = scores.length;
  const sorted = scores.toSorted();
  // Negated, so that they ascend. A row is flagged from its level on.
  const thresholds = Float64Array.from(
    { length: THRESHOLDS },
    (_, level) => -sorted[rows - 1 - Math.floor((level * (rows - 1)) / (THRESHOLDS - 1))],
  );
  const levels = Uint8Array.from(scores, (score) => positionOf(thresholds, -score));
  const flags = flagsOf(windows, rows);
  const labelled = rowsOf(windows);
  const [flagged, inside] = [new Float64Array(THRESHOLDS), new Float64Array(THRESHOLDS)];
  levels.forEach((level, row) => {
    flagged[level]++;
    inside[level] += flags[row];
  });

  let volume = 0;
  for (let width = 0; width <= widest; width++) {
    const { near, found, stretches } = tallyBuffers(levels, flags, windows, width);
    let [flaggedSum, insideSum, nearSum, foundSum, recalled] = [0, 0, 0, 0, 0];
    for (let level = 0; level < THRESHOLDS; level++) {
      flaggedSum += flagged[level];
      insideSum += inside[level];
      nearSum += near[level];
      foundSum += found[level];
      const right = insideSum + nearSum;
      const recall = (Math.min(1, right / (labelled + nearSum / 2)) * foundSum) / stretches;
      volume += ((recall - recalled) * right) / flaggedSum;
      recalled = recall;
    }
  }
  return volume / (widest + 1);
}

/** By level: the worth of the rows in the buffers, and how many widened stretches are first found. */
function tallyBuffers(levels: Uint8Array, flags: Uint8Array, windows: readonly LabelWindow[], width: number) {
  const reach = width >> 1;
  const worths = new Map<number, number>();
  const stretches: LabelWindow[] = [];
  for (const { first, last } of windows) {
    for (let away = 1; away <= reach; away++) {
      for (const row of [first - away, last + away])
        if (flags[row] === 0) worths.set(row, (worths.get(row) ?? 0) + Math.sqrt(1 - away / width));
    }
    const previous = stretches.at(-1);
    if (previous && previous.last >= first - reach) previous.last = last + reach;
    else stretches.push({ first: Math.max(0, first - reach), last: last + reach });
  }
  const [near, found] = [new Float64Array(THRESHOLDS), new Float64Array(THRESHOLDS)];
  for (const [row, worth] of worths) near[levels[row]] += Math.min(1, worth);
  for (const { first, last } of stretches)
    found[levels.subarray(first, last + 1).reduce((least, level) => Math.min(least, level))]++;
  return { near, found, stretches: stretches.length };
}

/** Rows counted by whether they were flagged and whether they are labelled. Those of several series add up. */
export interface RowTally {
  caught: number;
  missed: number;
  falselyFlagged: number;
  quiet: number;
}

export function tallyRows(
  isFlagged: (row: number) => boolean,
  windows: readonly LabelWindow[],
  from: number,
  rows: number,
): RowTally {
  const flags = flagsOf(windows, rows);
  const tally = { caught: 0, missed: 0, falselyFlagged: 0, quiet: 0 };
  for (let row = from; row < rows; row++) {
    if (flags[row]) tally[isFlagged(row) ? 'caught' : 'missed']++;
    else tally[isFlagged(row) ? 'falselyFlagged' : 'quiet']++;
  }
  return tally;
}
