import { dataDecisions } from '../common/decisions';
import { InputError } from '../common/errors';
import { gistOf } from '../common/format';
import { toDecimals } from '../common/statistics';
import { Checkpoints } from '../runs/checkpoints';
import { CONFIG_FILE, type RunFolder } from '../runs/run-folder';
import type { Metrics, Progress, RunRecord } from '../runs/run-record';
import { TableSummary } from '../runs/summary/table-summary';
import { TableWriter } from '../runs/table-writer';
import { configText } from './config/load-config';
import type { ParsedConfig } from './config/parse-config';
import { logPlan, readRunConfig } from './create-run';
import { describeFailure, type Failure } from './failure';
import type { BaseConfig, Listener, Plan, RunContext, Workers } from './kind';
import type { LiveStart } from './live/feed';
import { FORMAT_VERSION } from '../runs/run-record';

const PROGRESS_EVERY_MS = 150;
const RECORD_EVERY_MS = 500;

export type StopReason = 'cancelled' | 'interrupted';

/** What only this start of a run knows. Plain data. */
export interface RunStart {
  /** Of the plan that was just made. */
  planned?: { details: unknown };
  /** Where the run's data file is now. */
  movedData?: string;
  /** Why the data file may not be read, should the run's own copy not do. */
  dataRefusal?: string;
  furtherData?: string;
  checkpointEveryMs?: number;
  live?: LiveStart;
}

export interface RunHost {
  listener?: Listener;
  workers: Workers;
  stopReason(): StopReason | undefined;
  onProgress(progress: Progress): void;
}

export interface RunEnding {
  record: RunRecord;
  failure?: Failure;
}

export class RunStopped extends Error {}

export const RUNNING = { status: 'running', error: undefined, endedAt: undefined } as const;

/** One go at a run: what its kind sees as the context, and what it has told so far. */
class Attempt implements RunContext {
  readonly checkpoints: Checkpoints;
  readonly workers: Workers;
  readonly furtherData?: string;
  readonly checkpointEveryMs?: number;
  readonly listener?: Listener;
  private readonly tables: TableWriter[] = [];
  private summaries?: TableSummary<unknown>[];
  private readonly startedAt = performance.now();
  private readonly earlierSeconds: number;
  private readonly earlierWarnings: string[];
  private reportedAt = -Infinity;
  private recordedAt = -Infinity;
  private latestMetrics?: () => Metrics;
  private opened?: ParsedConfig;
  private planned?: { details: unknown };

  constructor(
    readonly folder: RunFolder,
    private state: RunRecord,
    private readonly start: RunStart,
    private readonly host: RunHost,
  ) {
    this.checkpoints = new Checkpoints(folder);
    this.workers = host.workers;
    this.listener = host.listener;
    this.furtherData = start.furtherData;
    this.checkpointEveryMs = start.checkpointEveryMs;
    this.earlierSeconds = state.timing.seconds;
    this.earlierWarnings = state.progress ? state.warnings : [];
  }

  async run(): Promise<void> {
    this.throwIfStopped();
    const { kind, config } = readRunConfig(this.folder);
    const { movedData, planned } = this.start;
    this.opened = { kind, config: movedData ? Object.assign(config, { data: movedData }) : config };
    this.planned = planned;
    if (this.start.live) {
      const { runLive } = await import('./live/run-live');
      return runLive(this.opened, this.start.live, this);
    }
    const neverPlanned = !planned && !this.state.data && !this.state.progress;
    if (neverPlanned || movedData) await this.details();
    await kind.run(this.opened.config, this);
  }

  async details(): Promise<unknown> {
    if (this.planned || !this.opened) return this.planned?.details;
    if (this.start.dataRefusal) throw new InputError(this.start.dataRefusal);
    const plan = await this.opened.kind.plan(this.opened.config, { checkPath: () => undefined });
    if (this.state.data && plan.data?.hash !== this.state.data.hash) {
      throw new InputError(
        `${this.state.data.name} has changed since the run began, so the run cannot go on.`,
      );
    }
    if (!this.state.data) logPlan(this.folder, plan);
    this.adopt(plan);
    return plan.details;
  }

  /** Takes on a plan that was made after the run was. */
  adopt(plan: Plan): void {
    this.state.decisions ??= dataDecisions(plan.reasons);
    this.saveConfig(plan.config);
    this.state.data ??= plan.data;
    this.state.warnings = [...new Set([...this.state.warnings, ...plan.warnings])];
    this.planned = plan;
  }

  saveConfig(config: BaseConfig): void {
    this.folder.writeText(CONFIG_FILE, configText(config));
    if (this.opened) this.opened.config = config;
    this.summaries = undefined;
  }

  table(name: string, columns: readonly string[], keptBytes = 0): TableWriter {
    const table = new TableWriter(this.folder.file(name), columns, keptBytes);
    this.tables.push(table);
    return table;
  }

  stopRequested(): boolean {
    return this.host.stopReason() !== undefined;
  }

  throwIfStopped(): void {
    if (this.stopRequested()) throw new RunStopped();
  }

  progress(progress: Progress, metrics?: () => Metrics): void {
    const changedStage = progress.unit !== this.state.progress?.unit;
    this.state.progress = progress;
    this.latestMetrics = metrics ?? this.latestMetrics;
    const now = performance.now();
    if (!changedStage && now - this.reportedAt < PROGRESS_EVERY_MS) return;
    this.reportedAt = now;
    this.flush();
    if (now - this.recordedAt >= RECORD_EVERY_MS) {
      this.recordedAt = now;
      this.save();
    }
    this.host.onProgress(progress);
  }

  record({ modelMicrosPerRow, ...changes }: Parameters<RunContext['record']>[0]): void {
    this.state = { ...this.state, ...changes };
    if (changes.metrics) this.latestMetrics = undefined;
    if (modelMicrosPerRow !== undefined) this.state.timing = { ...this.state.timing, modelMicrosPerRow };
    if (changes.continuedOn || changes.live) this.save();
  }

  warn(text: string): void {
    if (this.state.warnings.includes(text)) return;
    // Such as "clipped 2 values", which outdates the "clipped 1 value" of an earlier go.
    const isOutdated = (old: string) => this.earlierWarnings.includes(old) && gistOf(old) === gistOf(text);
    this.state.warnings = [...this.state.warnings.filter((old) => !isOutdated(old)), text];
    this.log(`Warning: ${text}`);
  }

  log(text: string): void {
    this.folder.log(text);
  }

  flush(isLast = false): void {
    for (const table of this.tables) table.flush();
    if (!this.opened || this.tables.length === 0) return;
    const { kind, config } = this.opened;
    this.summaries ??= kind.summaries?.(config).map((plan) => new TableSummary(this.folder, plan));
    for (const summary of this.summaries ?? []) summary.save(isLast);
  }

  /** The name and tags are the user's, who may change them during the run. */
  save(ending?: Partial<RunRecord>): RunRecord {
    const { name, tags, ...ours } = this.state;
    const seconds = this.earlierSeconds + (performance.now() - this.startedAt) / 1000;
    return this.folder.updateRecord({
      ...ours,
      metrics: this.latestMetrics?.() ?? ours.metrics,
      timing: { ...ours.timing, seconds: toDecimals(seconds, 3) },
      ...ending,
    });
  }
}

/** Records how a run ended. On a full disk that may fail too, and the run then shows as interrupted. */
export function endRun(
  folder: RunFolder,
  before: RunRecord,
  outcome: Failure | StopReason | 'finished',
  save = (ending: Partial<RunRecord>) => folder.updateRecord(ending),
): RunEnding {
  const failure = typeof outcome === 'string' ? undefined : outcome;
  const status = typeof outcome === 'string' ? outcome : outcome.cause === 'disk' ? 'interrupted' : 'failed';
  const ending = { status, error: failure?.message, endedAt: new Date().toISOString() } as const;
  try {
    const record = save(status === 'finished' ? { ...ending, resultBytes: folder.resultBytes() } : ending);
    folder.log(`The run ended as ${status}. ${failure?.stack ?? failure?.message ?? ''}`.trimEnd());
    return { record, failure };
  } catch (error) {
    return {
      record: { ...before, ...ending, status: 'interrupted' },
      failure: failure ?? describeFailure(error),
    };
  }
}

/** Takes a run to its end, in this thread. The caller holds the run's lock. A failure is returned, not thrown. */
export async function executeRun(folder: RunFolder, start: RunStart, host: RunHost): Promise<RunEnding> {
  const record = folder.updateRecord({ ...RUNNING, formatVersion: FORMAT_VERSION });
  const attempt = new Attempt(folder, record, start, host);
  let outcome: Parameters<typeof endRun>[2] = 'finished';
  try {
    await attempt.run().finally(() => attempt.flush(true));
  } catch (error) {
    outcome = error instanceof RunStopped ? (host.stopReason() ?? 'interrupted') : describeFailure(error);
  }
  return endRun(folder, record, outcome, (ending) => attempt.save(ending));
}
