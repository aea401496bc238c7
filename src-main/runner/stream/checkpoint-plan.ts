import { MAX_CHECKPOINTS } from '../../runs/checkpoints';

/** Model time between checkpoints, and so the most that a replay to any row of a short run takes. */
const CHECKPOINT_EVERY_MS = 400;
/** Saving a large model may take no more than this share of the run. */
const MAX_CHECKPOINT_SHARE = 0.15;
/** A short run keeps few checkpoints, which are most of its folder: one for so many rows, or so much model time. */
const [ROWS_PER_KEPT, MILLIS_PER_KEPT] = [5000, 800];
/** A long file has this many, evenly spaced and packed. The last comes early enough to serve the latest rows. */
const [EVEN_CHECKPOINTS, LATEST_ROWS] = [18, 2000];
const LEAST_STRIDE = 10_000;

/** Says when a stream's model is saved, and how many of its checkpoints stay. */
export class CheckpointPlan {
  /** The rows between the checkpoints of a long file, or 0 if they go by time alone. */
  private readonly stride: number;
  private nextMillis = 0;
  private nextRow = 0;

  /** `start` is where the run goes on from. `totalRows` is unknown for a live source. */
  constructor(
    start: { rows: number; modelMillis: number },
    private readonly everyMs = CHECKPOINT_EVERY_MS,
    totalRows = 0,
  ) {
    const stride = Math.floor((totalRows - LATEST_ROWS) / EVEN_CHECKPOINTS);
    this.stride = stride >= LEAST_STRIDE ? stride : 0;
    this.noteSaved(start.rows, start.modelMillis, 0);
  }

  get isLong(): boolean {
    return this.stride > 0;
  }

  isDue(rows: number, modelMillis: number): boolean {
    return rows >= this.nextRow && modelMillis >= this.nextMillis;
  }

  kept(rows: number, modelMillis: number): number {
    const earned = Math.max(Math.ceil(rows / ROWS_PER_KEPT), Math.floor(modelMillis / MILLIS_PER_KEPT));
    return Math.min(this.isLong ? EVEN_CHECKPOINTS : MAX_CHECKPOINTS, earned);
  }

  noteSaved(rows: number, modelMillis: number, savingMillis: number): void {
    const { stride } = this;
    this.nextMillis = modelMillis + Math.max(this.everyMs, savingMillis / MAX_CHECKPOINT_SHARE);
    if (this.isLong) this.nextRow = (Math.floor(rows / stride) + 1) * stride;
  }
}
