import { clamp } from '../../common/statistics';
import { MAX_CHECKPOINTS } from '../../runs/checkpoints';

/** Model time between checkpoints, and so the most that a replay to any row of a short run takes. */
const CHECKPOINT_EVERY_MS = 400;
/** Saving a large model may take no more than this share of the run. */
const MAX_CHECKPOINT_SHARE = 0.15;
/** A short run keeps few checkpoints, which are most of its folder: one for so many rows, or so much model time. */
const [ROWS_PER_KEPT, MILLIS_PER_KEPT] = [5000, 800];

const LONG_FILE_ROWS = 180_000;
/** A long file's checkpoints are packed and evenly spaced: as many as fit in these bytes, within these bounds. */
const LONG_FILE_BYTES = 96e6;
const [FEWEST_OF_LONG, MOST_OF_LONG] = [18, 48];
/** The last comes this early, so that it serves the latest rows too. */
const LATEST_ROWS = 2000;

/** Says when a stream's model is saved, and how many of its checkpoints stay. */
export class CheckpointPlan {
  readonly isLong: boolean;
  private nextMillis = 0;
  private nextRow = 0;
  private count = MOST_OF_LONG;

  /** `start` is where the run goes on from. `totalRows` is unknown for a live source. */
  constructor(
    start: { rows: number; modelMillis: number },
    private readonly everyMs = CHECKPOINT_EVERY_MS,
    private readonly totalRows = 0,
  ) {
    this.isLong = totalRows >= LONG_FILE_ROWS;
    this.noteSaved(start.rows, start.modelMillis, { millis: 0, bytes: 0 });
  }

  isDue(rows: number, modelMillis: number): boolean {
    return rows >= this.nextRow && modelMillis >= this.nextMillis;
  }

  kept(rows: number, modelMillis: number): number {
    const earned = Math.max(Math.ceil(rows / ROWS_PER_KEPT), Math.floor(modelMillis / MILLIS_PER_KEPT));
    return Math.min(this.isLong ? this.count : MAX_CHECKPOINTS, earned);
  }

  noteSaved(rows: number, modelMillis: number, cost: { millis: number; bytes: number }): void {
    this.nextMillis = modelMillis + Math.max(this.everyMs, cost.millis / MAX_CHECKPOINT_SHARE);
    if (!this.isLong) return;
    this.count = clamp(Math.floor(LONG_FILE_BYTES / cost.bytes), FEWEST_OF_LONG, MOST_OF_LONG);
    const last = this.totalRows - LATEST_ROWS;
    // A checkpoint comes a few rows late, which must not cost a whole one.
    const toCome = Math.max(1, Math.floor((this.count * (last - rows)) / last + 0.1));
    this.nextRow = rows < last ? rows + (last - rows) / toCome : Infinity;
  }
}
