import { availableParallelism } from 'node:os';
import path from 'node:path';
import { InputError } from '../common/errors';
import { Jobs } from '../jobs/jobs';
import { LabEvents } from './events';
import { RunCatalogue } from './run-catalogue';
import { RunStarter } from './run-starter';
import { fileStorage, SettingsStore, type SettingsStorage } from './settings';
import { defaultWorkspace, PRIVATE_FOLDER, Workspace } from './workspace';

/** What only the desktop can do. A dialog that the user dismisses gives nothing. */
export interface DesktopHost {
  pickPath(what: 'file' | 'folder'): Promise<string | undefined>;
  pickSavePath(suggestedPath: string): Promise<string | undefined>;
  showInFolder(path: string): void;
}

export interface LabOptions {
  /** The folder of the built entry files, where the workers' are. */
  entryFolder: string;
  /** Wins over the setting. */
  workspace?: string;
  workers?: number;
  /** Browser mode. */
  confined?: boolean;
  desktop?: DesktopHost & { storage: SettingsStorage };
}

/** Wires the services together. The desktop, the server and the command each make one, and close it at the end. */
export class Lab {
  readonly events = new LabEvents();
  readonly settings: SettingsStore;
  readonly workspace: Workspace;
  readonly catalogue: RunCatalogue;
  readonly jobs: Jobs;
  readonly starter: RunStarter;
  private readonly closers: (() => Promise<void>)[] = [];

  constructor(readonly options: LabOptions) {
    const { desktop, workspace, workers, entryFolder, confined = false } = options;
    const locate = () => workspace ?? (desktop && this.settings.get('workspace')) ?? defaultWorkspace();
    this.workspace = new Workspace(locate, confined);
    this.settings = new SettingsStore(
      desktop?.storage ?? fileStorage(path.join(this.workspace.folder(PRIVATE_FOLDER), 'settings.json')),
    );
    this.catalogue = new RunCatalogue(this.workspace);
    const workerCount = () => workers ?? this.settings.get('workers') ?? availableParallelism();
    this.jobs = new Jobs(path.join(entryFolder, 'worker.js'), workerCount);
    this.starter = new RunStarter(this.workspace, this.catalogue, this.jobs, this.events, () =>
      this.settings.get('redisUrl'),
    );
  }

  get desktop(): DesktopHost {
    if (!this.options.desktop) throw new InputError('Only the desktop app can do that.');
    return this.options.desktop;
  }

  onClose(closer: () => Promise<void>): void {
    this.closers.push(closer);
  }

  /** Runs under way end as interrupted, and can be resumed. */
  async close(): Promise<void> {
    await this.jobs.close();
    await Promise.all(this.closers.map((close) => close()));
  }
}
