import { hashFile } from '../data/file-bytes';
import { mapPaths } from '../runner/config/config-paths';
import type { LoadedConfig } from '../runner/config/load-config';
import { parseConfig } from '../runner/config/parse-config';
import { presetWarnings } from '../runner/config/preset-warnings';
import { createRun, readRunConfig, runName } from '../runner/create-run';
import type { RunStart } from '../runner/execute-run';
import { describeFailure } from '../runner/failure';
import type { Plan } from '../runner/kind';
import { kindNamed } from '../runner/registry';
import { InputError } from '../common/errors';
import type { Job, Jobs } from '../jobs/jobs';
import { chosenRunFolder, newRunFolder } from '../runs/new-folder';
import { RESULTS_CHANGED, type RunFolder } from '../runs/run-folder';
import type { RunRecord } from '../runs/run-record';
import type { LabEvents } from './events';
import type { RunCatalogue } from './run-catalogue';
import type { Workspace } from './workspace';

export interface StartedRun {
  id: string;
  job: Job;
}

/** It stopped early, or its results need writing again. */
export const canResume = ({ status, warnings }: RunRecord) =>
  status === 'finished' ? warnings.includes(RESULTS_CHANGED) : status !== 'running';

/** A stream of more rows is unlikely to end within the time that it may hold the main thread. */
const MOST_MAIN_THREAD_ROWS = 6000;

interface StartOptions {
  /** The run folder itself. */
  out?: string;
  /** The folder to make it in. By default the workspace's `runs`. */
  parent?: string;
  /** The caller only waits for this run, so a short one may hold its thread. */
  mayBlock?: boolean;
}

/** Plans, starts and resumes runs. */
export class RunStarter {
  constructor(
    private readonly workspace: Workspace,
    private readonly catalogue: RunCatalogue,
    private readonly jobs: Jobs,
    private readonly events: LabEvents,
    /** Where the trials of sweeps go, if not to this machine. The command sets its own. */
    public redisUrl: () => string | undefined,
  ) {}

  /** Throws for a config or data that cannot run. Nothing is written. */
  async plan({ raw, origin, warnings }: LoadedConfig): Promise<Plan> {
    const { checkPath } = this.workspace;
    const { kind, config } = parseConfig(mapPaths(raw, checkPath), origin);
    const plan = await kind.plan(config, { checkPath });
    return { ...plan, warnings: [...new Set([...warnings, ...presetWarnings(raw), ...plan.warnings])] };
  }

  start(plan: Plan, { out, parent, mayBlock }: StartOptions = {}): StartedRun {
    const runs = parent ?? this.workspace.checkPath(this.workspace.folder('runs'));
    const folder = out ? chosenRunFolder(out) : newRunFolder(runs, runName(plan));
    createRun(folder, plan);
    // Only a stream goes on from the very row where it stopped.
    const isShort =
      kindNamed(plan.config.kind).continues && (plan.data?.rows ?? Infinity) <= MOST_MAIN_THREAD_ROWS;
    return this.launch(
      this.catalogue.idOf(folder),
      folder,
      { planned: { details: plan.details } },
      mayBlock && isShort,
    );
  }

  /** `data` is further rows, unless it is the run's own file, moved. */
  async resume(id: string, data?: string): Promise<StartedRun> {
    const folder = this.catalogue.folder(id);
    const record = folder.readRecord();
    const { kind, config } = readRunConfig(folder);
    if (record.status === 'running') throw new InputError(`The run ${id} is still running.`);
    const start: RunStart = {};
    if (data !== undefined) {
      const file = this.workspace.checkPath(data);
      const hash = await hashFile(file);
      if (hash === record.data?.hash) start.movedData = file;
      else if (!kind.continues)
        throw new InputError(`A run of the kind ${kind.name} cannot take further data.`);
      else if (!record.continuedOn?.some((source) => source.hash === hash)) start.furtherData = file;
    }
    if (!canResume(record) && !start.furtherData) {
      const advice = kind.continues ? ' To continue it, give it a file of further rows.' : '';
      throw new InputError(`The run ${id} has finished${data ? ', and has seen that file' : ''}.${advice}`);
    }
    const placed = { ...config, ...(start.movedData && { data: start.movedData }) };
    // A stream has its own copy of the rows, and so goes on even if its data file is out of reach.
    mapPaths(kind.continues ? { ...placed, data: undefined } : placed, this.workspace.checkPath);
    try {
      mapPaths(placed, this.workspace.checkPath);
    } catch (error) {
      start.dataRefusal = describeFailure(error).message;
    }
    // Its config may name files that name further files. Planning checks that all lie in the workspace.
    if (kind.coordinates && this.workspace.confined) await kind.plan(placed, this.workspace);
    return this.launch(id, folder, start);
  }

  private launch(id: string, folder: RunFolder, start: RunStart, beginsInMainThread = false): StartedRun {
    const job = this.jobs.start(folder, {
      start,
      beginsInMainThread,
      redisUrl: this.redisUrl(),
      onChange: ({ progress }) => this.events.emit({ type: 'run-progress', id, progress }),
    });
    void job.ended.then(({ record, failure }) =>
      this.events.emit({ type: 'run-ended', id, record, problem: failure?.message }),
    );
    this.events.emit({ type: 'runs-changed' });
    return { id, job };
  }
}
