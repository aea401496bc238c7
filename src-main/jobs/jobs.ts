import { readRunConfig } from '../runner/create-run';
import {
  endRun,
  executeRun,
  RUNNING,
  RunStopped,
  type RunEnding,
  type RunStart,
  type StopReason,
} from '../runner/execute-run';
import { describeFailure } from '../runner/failure';
import type { Listener, Workers } from '../runner/kind';
import { kindNamed } from '../runner/registry';
import { singleThreadHost } from '../runner/single-thread-host';
import type { RunFolder } from '../runs/run-folder';
import { lockRun } from '../runs/run-lock';
import type { Progress, RunRecord } from '../runs/run-record';
import { StopFlag } from './stop-flag';
import { WorkerPool } from './worker-pool';

/** A trial's checkpoints serve only to resume it, so a short trial needs none. */
const TRIAL_CHECKPOINT_EVERY_MS = 10_000;

/** A run that this process is working on. */
export interface Job {
  readonly folder: RunFolder;
  readonly isLive: boolean;
  /** It has not had its turn yet. */
  waiting: boolean;
  progress?: Progress;
  /** Never rejects: a failure is in the ending. */
  readonly ended: Promise<RunEnding>;
  stop(reason: StopReason): void;
}

export interface JobOptions {
  start?: RunStart;
  onChange?(job: Job): void;
  /** A sweep's trials go to the workers of this Redis. Other runs stay here. */
  redisUrl?: string;
  /** For a command's one stream, which spares it a worker's start, and has its standard input. It takes turns with other work. */
  staysInMainThread?: boolean;
  listener?: Listener;
}

/** Further rows that were refused, or never read, leave the run as it was. */
function undoIfUnused(folder: RunFolder, before: RunRecord, ending: RunEnding): RunEnding {
  const isUnused = ending.record.continuedOn?.length === before.continuedOn?.length;
  if (!isUnused || (ending.failure && ending.failure.cause !== 'input')) return ending;
  const { status, error, endedAt, progress } = before;
  try {
    return { ...ending, record: folder.updateRecord({ status, error, endedAt, progress }) };
  } catch {
    return ending;
  }
}

/** Decides where runs execute, and keeps track of those under way. */
export class Jobs {
  private readonly underWay = new Map<string, Job>();
  private pool?: WorkerPool;

  constructor(
    private readonly workerFile: string,
    private readonly workerCount: () => number,
  ) {}

  get active(): Job[] {
    return [...this.underWay.values()];
  }

  get threads(): number {
    return this.workerCount();
  }

  find(folder: RunFolder): Job | undefined {
    return this.underWay.get(folder.path);
  }

  /** Starts or resumes the run in a folder. Throws at once if another process has it. */
  start(folder: RunFolder, options: JobOptions = {}, stop = new StopFlag()): Job {
    const before = folder.readRecord();
    const kind = kindNamed(before.kind);
    const pool = this.currentPool();
    const hasRoom = pool.hasRoom;
    const unlock = lockRun(folder.path);
    const report = (progress: Progress | null) => {
      job.waiting = false;
      job.progress = progress ?? undefined;
      options.onChange?.(job);
    };
    const execute = async (): Promise<RunEnding> => {
      const start = options.start ?? {};
      folder.updateRecord(RUNNING);
      const { listener } = options;
      const task = { kind: kind.name, folder: folder.path, start, emits: listener?.wants };
      if (start.live && options.staysInMainThread)
        return executeRun(folder, start, { ...singleThreadHost(kind.name, stop.reason, report), listener });
      if (start.live) {
        // It may never end, so it takes none of the threads that other runs wait for.
        const own = new WorkerPool(this.workerFile, 1);
        return (await own.run(task, stop, report, listener).finally(() => own.close())) as RunEnding;
      }
      const staysHere =
        options.staysInMainThread || kind.coordinates || kind.handsOutWork?.(readRunConfig(folder).config);
      if (!staysHere) return (await pool.run(task, stop, report, listener)) as RunEnding;
      const local = this.localWorkers(kind.name, pool, stop);
      const coordinate = (workers: Workers) =>
        executeRun(folder, start, { workers, stopReason: stop.reason, onProgress: report, listener });
      if (!options.redisUrl || !kind.runsTrials) return coordinate(local);
      // BullMQ is large, and loads only when it is used.
      const { RemoteWorkers } = await import('./redis/remote-workers');
      const remote = await RemoteWorkers.open(options.redisUrl, local, stop);
      return coordinate(remote).finally(() => remote.close());
    };
    const ended = execute()
      .catch((error: unknown) => {
        const stopped = error instanceof RunStopped ? (stop.reason() ?? 'interrupted') : undefined;
        return endRun(folder, before, stopped ?? describeFailure(error));
      })
      .then((ending) => (options.start?.furtherData ? undoIfUnused(folder, before, ending) : ending))
      .finally(() => {
        unlock();
        this.underWay.delete(folder.path);
      });
    const job: Job = {
      folder,
      isLive: options.start?.live !== undefined,
      waiting: !kind.coordinates && !options.start?.live && !hasRoom,
      ended,
      stop: (reason) => stop.raise(reason),
    };
    this.underWay.set(folder.path, job);
    return job;
  }

  /** A run that is one of many, and stops with the rest. */
  startTrial(folder: RunFolder, stop: StopFlag): Job {
    return this.start(folder, { start: { checkpointEveryMs: TRIAL_CHECKPOINT_EVERY_MS } }, stop);
  }

  /** Interrupts every run, so that each can be resumed, and ends the threads. */
  async close(): Promise<void> {
    for (const job of this.active) job.stop('interrupted');
    await Promise.all(this.active.map((job) => job.ended));
    await this.pool?.close();
  }

  private localWorkers(kind: string, pool: WorkerPool, stop: StopFlag): Workers {
    return {
      size: pool.size,
      work: (input) => pool.run({ kind, input }, stop),
      runTrial: async (folder) => (await this.startTrial(folder, stop).ended).record,
    };
  }

  /** A new worker count takes effect once nothing is running. */
  private currentPool(): WorkerPool {
    if (!this.pool || (this.underWay.size === 0 && this.pool.size !== this.workerCount())) {
      void this.pool?.close();
      this.pool = new WorkerPool(this.workerFile, this.workerCount());
    }
    return this.pool;
  }
}
