import { existsSync, readdirSync, rmSync, statSync } from 'node:fs';
import type { RunFolder } from './run-folder';

export const MAX_CHECKPOINTS = 24;

/** Saved states of a run, each under a position such as the number of rows done. */
export class Checkpoints {
  private readonly place: string;

  /** `part` names a model that has checkpoints of its own. */
  constructor(
    private readonly folder: RunFolder,
    part?: string,
  ) {
    this.place = part ? `checkpoints/${part}` : 'checkpoints';
  }

  /** Ascending. */
  positions(): number[] {
    const folder = this.folder.file(this.place);
    if (!existsSync(folder)) return [];
    return readdirSync(folder)
      .filter((name) => /^\d+\.state$/.test(name))
      .map((name) => parseInt(name))
      .sort((a, b) => a - b);
  }

  /** Keeps at most `kept`, by dropping those whose loss leaves the smallest gap. Returns its size in bytes. */
  save(position: number, state: unknown, kept = MAX_CHECKPOINTS, shouldPack = false): number {
    this.folder.writeState(this.fileName(position), state, shouldPack);
    const { size } = statSync(this.folder.file(this.fileName(position)));
    const positions = this.positions();
    while (positions.length > kept) {
      const gaps = positions.slice(1).map((next, i) => next - (positions[i - 1] ?? 0));
      const [dropped] = positions.splice(gaps.indexOf(Math.min(...gaps)), 1);
      rmSync(this.folder.file(this.fileName(dropped)), { force: true });
    }
    return size;
  }

  dropAfter(position: number): void {
    for (const later of this.positions().filter((each) => each > position))
      rmSync(this.folder.file(this.fileName(later)), { force: true });
  }

  /**
   * What `restore` makes of the latest undamaged checkpoint at or before `limit`. One that is damaged, or for which
   * `restore` throws, is refused and reported, and the one before it is tried.
   */
  latest<Restored>(
    restore: (state: unknown, position: number) => Restored,
    report: (problem: string) => void,
    limit = Infinity,
  ): Restored | undefined {
    for (const position of this.positions().reverse()) {
      if (position > limit) continue;
      try {
        return restore(this.folder.readState(this.fileName(position)), position);
      } catch (error) {
        const cause = error instanceof Error ? error.message : String(error);
        report(`The checkpoint ${this.fileName(position)} was refused, and its work is done again: ${cause}`);
      }
    }
    return undefined;
  }

  private fileName(position: number): string {
    return `${this.place}/${position}.state`;
  }
}
