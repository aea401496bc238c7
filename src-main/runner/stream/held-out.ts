import type { RunFolder } from '../../runs/run-folder';

/** A metric on the two parts of a stream. Null where a part gives it no value. */
interface SplitScore {
  /** On the earlier rows. */
  score: number | null;
  later: number | null;
  /** What the run's baselines reached on the later rows. */
  baseline?: number | null;
}

/** Scores a finished run on its earlier and its later rows, from `results.csv` alone. */
export interface HeldOutScorer<Config> {
  /** The metrics that it can score for this planned config. The main one is first. */
  metrics(config: Config): string[];
  /** `holdOut` is the share of the rows that count as later. */
  score(folder: RunFolder, metric: string, holdOut: number): Promise<SplitScore>;
}

export const firstLaterRow = (rows: number, holdOut: number) => rows - Math.round(rows * holdOut);
