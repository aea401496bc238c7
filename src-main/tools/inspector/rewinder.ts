import { Recent } from '../../common/recent';
import type { StreamRow } from '../../models/stream';
import { assertCheckpoint } from '../../runner/stream/stream-model';
import type { Checkpoints } from '../../runs/checkpoints';

/** One goes ahead of the row on show, one captures it, and one comes up from a checkpoint far behind. */
const MOST_CURSORS = 3;
const MOST_SNAPSHOTS = 4;
/** Restoring a model takes about as long as this many steps. */
const RESTORE_ROWS = 300;

/** A model, and the row that it takes next. */
export interface Cursor<Model> {
  model: Model;
  row: number;
}

interface RewinderOptions<Model> {
  checkpoints: Checkpoints;
  create(): Model;
  restore(state: unknown): Model;
  rowAt(index: number): StreamRow;
}

/**
 * Brings a model that can only step forward to any row, from the nearest of: a model that it already has, a snapshot
 * in memory, a checkpoint of the run, and row 0. It holds up to three models and four saved states.
 */
export class Rewinder<Model extends { step(row: StreamRow): unknown; save(): unknown }> {
  /** Why checkpoints were refused. */
  readonly problems = new Set<string>();
  /** The row at which the latest deadline passed. */
  reached = 0;
  private readonly cursors = new Recent<Cursor<Model>, true>(MOST_CURSORS);
  private readonly snapshots = new Recent<number, unknown>(MOST_SNAPSHOTS);
  private readonly refused = new Set<number>();

  constructor(private readonly options: RewinderOptions<Model>) {}

  /** A cursor that is about to take the row. Nothing if the deadline passes first, but the work is kept. */
  seek(row: number, deadline: number): Cursor<Model> | undefined {
    const cursor = this.startFor(row);
    this.cursors.set(cursor, true);
    while (cursor.row < row) {
      this.step(cursor);
      if (cursor.row < row && this.isLate(cursor, deadline)) return undefined;
    }
    return cursor;
  }

  /** Takes the cursor's row, and gives its results. */
  step(cursor: Cursor<Model>): ReturnType<Model['step']> {
    try {
      return cursor.model.step(this.options.rowAt(cursor.row++)) as ReturnType<Model['step']>;
    } catch (error) {
      // It stopped halfway through the row.
      this.cursors.delete(cursor);
      throw error;
    }
  }

  isLate(cursor: Cursor<Model>, deadline: number): boolean {
    this.reached = cursor.row;
    return performance.now() > deadline;
  }

  /** Sees to it that there is a snapshot just before the row. Returns whether there was time. */
  keep(row: number, deadline: number): boolean {
    if (this.snapshots.get(row)) return true;
    const cursor = this.seek(row, deadline);
    if (cursor) this.snapshots.set(row, cursor.model.save());
    return cursor !== undefined;
  }

  private startFor(row: number): Cursor<Model> {
    const { checkpoints, create, restore } = this.options;
    const latest = (rows: number[]) => Math.max(-Infinity, ...rows.filter((each) => each <= row));
    const behind = this.cursors.keys().filter((cursor) => cursor.row <= row);
    const nearest = behind.sort((a, b) => b.row - a.row).at(0);
    if (nearest && row - nearest.row <= RESTORE_ROWS) return nearest;

    const snapshot = latest(this.snapshots.keys());
    const checkpoint = latest(checkpoints.positions().filter((position) => !this.refused.has(position)));
    if (nearest && Math.max(snapshot, checkpoint) - nearest.row <= RESTORE_ROWS) return nearest;
    if (checkpoint > snapshot) return this.load(checkpoint) ?? this.startFor(row);
    if (snapshot < 0) return { model: create(), row: 0 };
    // A model may adopt the arrays of the state that it is restored from.
    return { model: restore(structuredClone(this.snapshots.get(snapshot))), row: snapshot };
  }

  /** Gives nothing unless this very checkpoint is sound. */
  private load(wanted: number): Cursor<Model> | undefined {
    const cursor = this.options.checkpoints.latest(
      (state, row) => {
        assertCheckpoint(state, row);
        return row === wanted ? { model: this.options.restore(state.model), row } : undefined;
      },
      (problem) => this.problems.add(problem),
      wanted,
    );
    if (!cursor) this.refused.add(wanted);
    return cursor;
  }
}
