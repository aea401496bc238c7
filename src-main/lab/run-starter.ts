import { hashFile } from '../data/file-bytes';
import { mapPaths } from '../runner/config/config-paths';
import { changedSettings } from '../runner/config/changed-settings';
import { configText, type LoadedConfig } from '../runner/config/load-config';
import { parseConfig } from '../runner/config/parse-config';
import { presetWarnings } from '../runner/config/preset-warnings';
import { createRun, readRunConfig, runName } from '../runner/create-run';
import type { RunStart } from '../runner/execute-run';
import { describeFailure } from '../runner/failure';
import type { Listener, Plan } from '../runner/kind';
import { kindNamed } from '../runner/registry';
import { InputStore } from '../runner/stream/input-store';
import { assertInput, InputError } from '../common/errors';
import { type LiveAddress, liveAddressOf, PIPE } from '../common/live-address';
import type { Job, JobOptions, Jobs } from '../jobs/jobs';
import { chosenRunFolder, newRunFolder } from '../runs/new-folder';
import { RESULTS_CHANGED, type RunFolder } from '../runs/run-folder';
import type { RunRecord } from '../runs/run-record';
import type { LabEvents } from './events';
import { alertNotifier } from './live-alerts';
import { isOwnSource, rememberOwnSource } from './own-sources';
import type { RunCatalogue } from './run-catalogue';
import type { Workspace } from './workspace';
import type { ExperimentKind } from '../runner/kind';

export interface StartedRun {
  id: string;
  job: Job;
}

/** It stopped early, its source may have more, or its results need writing again. */
export const canResume = ({ status, warnings, live }: RunRecord) =>
  status === 'finished'
    ? warnings.includes(RESULTS_CHANGED) || (live !== undefined && live.data !== PIPE)
    : status !== 'running';

/** What the command, or the window, gives a run that it follows. */
export interface Attendance {
  /** Without one, a live run's alerts become events of the lab. */
  listener?: Listener;
  password?: string;
  /** Set by the command, whose thread a live run then stays in. */
  readsStandardInput?: boolean;
  /** The caller only waits for this run, so a stream may use its thread. */
  mayBlock?: boolean;
}

/** Only a stream takes turns with the thread's other work, such as hearing Ctrl+C. */
const jobOptions = ({ stream }: ExperimentKind, { listener, mayBlock }: Attendance): JobOptions => ({
  listener,
  staysInMainThread: mayBlock && stream !== undefined,
});

interface ResumeOptions extends Attendance {
  data?: string;
  follow?: boolean;
  /** The user has agreed to the source that the run names. */
  isConfirmed?: boolean;
}

interface StartOptions extends Attendance {
  /** The run folder itself. */
  out?: string;
  /** The folder to make it in. By default the workspace's `runs`. */
  parent?: string;
}

const liveRuns = () => import('./live-runs');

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
    const address = kind.stream && liveAddressOf(config);
    const plan = address
      ? (await liveRuns()).planLive(config, address)
      : await kind.plan(config, { checkPath });
    const written = { text: configText(raw), changes: changedSettings({}, raw) };
    return {
      ...plan,
      written,
      warnings: [...new Set([...warnings, ...presetWarnings(raw), ...plan.warnings])],
    };
  }

  start(plan: Plan, { out, parent, ...attendance }: StartOptions = {}): StartedRun {
    const address = kindNamed(plan.config.kind).stream && liveAddressOf(plan.config);
    assertInput(
      address?.data !== PIPE || attendance.readsStandardInput === true,
      'Only the command reads a pipe, as in: htm-lab detect -',
    );
    const runs = parent ?? this.workspace.checkPath(this.workspace.folder('runs'));
    const folder = out ? chosenRunFolder(out) : newRunFolder(runs, runName(plan));
    createRun(folder, plan);
    if (address) return this.launchLive(this.catalogue.idOf(folder), folder, address, attendance);
    return this.launch(
      this.catalogue.idOf(folder),
      folder,
      { planned: { details: plan.details } },
      jobOptions(kindNamed(plan.config.kind), attendance),
    );
  }

  /** The live source that `resume` would read, if any, and whether it should ask the user first. */
  liveSource(
    id: string,
    { data, follow }: ResumeOptions = {},
  ): { address: LiveAddress; isForeign: boolean } | undefined {
    const folder = this.catalogue.folder(id);
    const record = folder.readRecord();
    const named =
      data ??
      record.live?.data ??
      (follow ? (readRunConfig(folder).config as Partial<LiveAddress>).data : undefined);
    const address = liveAddressOf({
      data: named,
      follow: follow ?? (data === undefined && record.live?.follow),
    });
    if (!address) return undefined;
    assertInput(
      kindNamed(record.kind).stream !== undefined,
      `A run of the kind ${record.kind} cannot read a live source.`,
    );
    if (address.follow) address.data = this.workspace.checkPath(address.data);
    const isNamed = data !== undefined || address.data === PIPE || (address.follow && !record.live);
    return { address, isForeign: !isNamed && !isOwnSource(this.workspace, folder, address) };
  }

  /** `data` is further rows or a live source, unless it is the run's own file, moved. */
  async resume(id: string, options: ResumeOptions = {}): Promise<StartedRun> {
    const { data } = options;
    const folder = this.catalogue.folder(id);
    const record = folder.readRecord();
    const { kind, config } = readRunConfig(folder);
    if (record.status === 'running') throw new InputError(`The run ${id} is still running.`);
    const source = this.liveSource(id, options);
    if (source && (data !== undefined || options.follow || canResume(record))) {
      const { address, isForeign } = source;
      assertInput(
        !isForeign || options.isConfirmed === true,
        `This run reads ${address.data}, and was not started here. Confirm that first.`,
      );
      (await liveRuns()).assertContinuable(config, address, data !== undefined || !record.live);
      mapPaths({ ...config, data: undefined }, this.workspace.checkPath);
      return this.launchLive(id, folder, address, options);
    }
    assertInput(
      !record.live || InputStore.exists(folder),
      'The run is still in its warm-up. Give it further rows with --follow, or through a pipe: --data -',
    );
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
    return this.launch(id, folder, start, jobOptions(kind, options));
  }

  private launchLive(
    id: string,
    folder: RunFolder,
    address: LiveAddress,
    attendance: Attendance,
  ): StartedRun {
    const { readsStandardInput, password, listener = alertNotifier(id, folder, this.events) } = attendance;
    const counts = { skipped: 0, late: 0, covered: 0, warmingUp: 0, silent: [] };
    const { live } = folder.readRecord();
    folder.updateRecord({ live: { ...counts, ...live, follow: undefined, ...address, state: 'connecting' } });
    rememberOwnSource(this.workspace, folder, address);
    const staysInMainThread = readsStandardInput !== undefined;
    return this.launch(
      id,
      folder,
      { live: { address, password, readsStandardInput } },
      { listener, staysInMainThread },
    );
  }

  private launch(id: string, folder: RunFolder, start: RunStart, options: JobOptions): StartedRun {
    const job = this.jobs.start(folder, {
      ...options,
      start,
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
