import { existsSync, lstatSync, readdirSync, renameSync, rmSync } from 'node:fs';
import path from 'node:path';
import { InputError } from '../common/errors';
import { describeFailure } from '../runner/failure';
import type { SavedRun } from '../runner/kind';
import { openRun } from '../runner/saved-run';
import { makeFolder } from '../runs/make-folder';
import { RECORD_FILE, RunFolder } from '../runs/run-folder';
import { isLocked } from '../runs/run-lock';
import type { RunRecord } from '../runs/run-record';
import { TableCache } from '../runs/table-cache';
import type { Workspace } from './workspace';

const TRASH_FOLDER = '.trash';
const TRASH_KEPT_MS = 7 * 86_400_000;

type CatalogueEntry = { id: string } & ({ record: RunRecord } | { problem: string });

/**
 * Finds runs by id. An id is the name of a folder in the workspace's `runs`, or of one opened from elsewhere.
 * A run inside another has the path from there, as in `my-sweep/trials/3`.
 */
export class RunCatalogue {
  private readonly elsewhere = new Map<string, string>();
  private readonly tables = new TableCache();
  private remembered = new Map<string, { stamp: string; record: RunRecord }>();

  constructor(private readonly workspace: Workspace) {}

  folder(id: string): RunFolder {
    const [name, ...inner] = id.split('/');
    if (name === '' || name.startsWith('.') || name !== path.basename(name)) {
      throw new InputError(`There is no run "${id}".`);
    }
    const outer = new RunFolder(this.workspace.checkPath(this.pathOf(name)));
    return inner.length > 0 ? new RunFolder(outer.file(inner.join('/'))) : outer;
  }

  open(id: string): SavedRun {
    return openRun(this.folder(id), id, this.tables);
  }

  /** The id of a run folder anywhere. One from outside `runs` stays listed until the app closes. */
  idOf(folder: RunFolder): string {
    const stem = folder.name.replace(/^\.+/, '') || 'run';
    for (let copy = 1; ; copy++) {
      const id = copy > 1 ? `${stem}-${copy}` : stem;
      if (this.pathOf(id) === folder.path) return id;
      if (this.elsewhere.has(id) || existsSync(this.pathOf(id))) continue;
      this.elsewhere.set(id, folder.path);
      return id;
    }
  }

  /** Every run. One that cannot be read is listed with its problem, and hides no other. */
  list(): CatalogueEntry[] {
    const runs = this.workspace.folder('runs');
    const names = (existsSync(runs) ? readdirSync(runs, { withFileTypes: true }) : [])
      .filter((entry) => entry.isDirectory() && !entry.name.startsWith('.'))
      .map((entry) => entry.name);
    const earlier = this.remembered;
    this.remembered = new Map();
    return [...names, ...this.elsewhere.keys()].map((id) => {
      try {
        const folder = new RunFolder(this.pathOf(id));
        const stats = lstatSync(path.join(folder.path, RECORD_FILE), { throwIfNoEntry: false });
        const stamp = `${stats?.ino} ${stats?.mtimeMs} ${stats?.size}`;
        const known = earlier.get(folder.path);
        const record = known?.stamp === stamp ? known.record : folder.readRecord();
        // Without an end, the status also depends on the lock.
        if (record.endedAt) this.remembered.set(folder.path, { stamp, record });
        return { id, record };
      } catch (error) {
        return { id, problem: describeFailure(error).message };
      }
    });
  }

  /** Moves runs to the trash, and returns what `restore` takes. A run from elsewhere only leaves the list. */
  remove(ids: readonly string[]): string[] {
    for (const id of ids) {
      if (id.includes('/')) throw new InputError('A trial is deleted with its sweep.');
      if (isLocked(this.folder(id).path)) throw new InputError(`${id} is running. Cancel it first.`);
    }
    const trash = this.trash();
    makeFolder(trash);
    for (const old of readdirSync(trash).filter((name) => Date.now() - parseInt(name) > TRASH_KEPT_MS)) {
      rmSync(path.join(trash, old), { recursive: true, force: true });
    }
    return ids.flatMap((id) => {
      if (this.elsewhere.delete(id)) return [];
      const ticket = `${Date.now()}-${id}`;
      renameSync(this.pathOf(id), path.join(trash, ticket));
      return ticket;
    });
  }

  restore(tickets: readonly string[]): void {
    for (const ticket of tickets) {
      const id = /^\d+-([^/\\]+)$/.exec(ticket)?.[1];
      if (!id) throw new InputError('That run is not in the trash.');
      const home = this.folder(id).path;
      if (existsSync(home)) throw new InputError(`Another run is now called ${id}.`);
      renameSync(path.join(this.trash(), ticket), home);
    }
  }

  private trash(): string {
    return this.workspace.checkPath(path.join(this.workspace.folder('runs'), TRASH_FOLDER));
  }

  private pathOf(name: string): string {
    return this.elsewhere.get(name) ?? path.join(this.workspace.folder('runs'), name);
  }
}
