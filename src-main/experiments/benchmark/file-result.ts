import { z } from 'zod';
import { InputError } from '../../common/errors';
import type { RunFolder } from '../../runs/run-folder';
import type { ScoredSeries } from '../anomaly/labels/nab-score';
import { windowsOfRows } from '../anomaly/labels/windows';
import { rowResultsSchema } from './row-results';

const numbers = z.custom<Float64Array>((value) => value instanceof Float64Array);

/** A detector's results on one file, with the file's own rows, so that the run needs the corpus no more. */
const fileResultSchema = z
  .object({
    times: numbers,
    zoneMinutes: numbers,
    values: numbers,
    rawScores: numbers,
    scores: numbers,
    /** The number of the labelled window that each row is in, or 0. */
    windows: numbers,
    modelMillis: z.number().min(0),
    /** These three are only for a table with a label column. */
    novelty: numbers.optional(),
    episodes: numbers.optional(),
    rowResults: rowResultsSchema.optional(),
  })
  .refine(({ modelMillis, rowResults, ...columns }) =>
    Object.values(columns).every(({ length }) => length === columns.times.length),
  );

export type FileResult = z.infer<typeof fileResultSchema>;

/** By its place in `results.csv`, since a name never becomes a path. */
export const resultFile = (position: number) => `files/${position}.state`;

export function readFileResult(folder: RunFolder, position: number): FileResult {
  const result = fileResultSchema.safeParse(folder.readState(resultFile(position))).data;
  if (!result) throw new InputError(`${resultFile(position)} is damaged.`);
  return result;
}

const PROBATION_SHARE = 0.15;
const LONGEST_PROBATION = 750;

export function scoredSeries({ scores, windows }: FileResult): ScoredSeries {
  const probation = Math.min(Math.floor(PROBATION_SHARE * scores.length), LONGEST_PROBATION);
  return { scores, windows: windowsOfRows(windows), probation };
}
