import { mkdtempSync, readdirSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Worker } from 'bullmq';
import '../../experiments';
import { kindNamed } from '../../runner/registry';
import { hashFile } from '../../data/file-bytes';
import { mapPaths } from '../../runner/config/config-paths';
import { parseConfig } from '../../runner/config/parse-config';
import { createRun, readRunConfig } from '../../runner/create-run';
import { assertInput } from '../../common/errors';
import { RunFolder } from '../../runs/run-folder';
import type { RunRecord } from '../../runs/run-record';
import type { Jobs } from '../jobs';
import { StopFlag } from '../stop-flag';
import { connect, type Connection } from './connection';
import { DataCache } from './data-cache';
import { sendFile } from './file-transfer';
import {
  isResultFile,
  jobSchema,
  parseMessage,
  QUEUE_NAME,
  resultKey,
  wantedKey,
  workerLease,
  type SentFile,
  type TrialReply,
} from './protocol';

const HEARTBEAT_MS = 1_000;
/** Trials run in other threads, so this one renews its locks in time, and they can be short. */
const LOCK_MS = 8_000;
const STALLED_CHECK_MS = 2_000;
/** A trial that has taken down more workers than this fails. */
const MAX_STALLS = 3;
const CLOSE_MS = 10_000;

/** Takes trials from a Redis and runs them. It reads and writes only in a temporary folder of its own. */
export class TrialWorker {
  private readonly scratch = mkdtempSync(path.join(tmpdir(), 'htm-lab-worker-'));
  private readonly underWay = new Map<string, StopFlag>();
  private readonly data: DataCache;
  private readonly lease: ReturnType<typeof workerLease>;
  private readonly worker: Worker;
  private readonly heartbeat: NodeJS.Timeout;
  private lastProblem?: string;

  /** `say` takes a line for the person who started it. */
  static async open(url: string, jobs: Jobs, say: (line: string) => void): Promise<TrialWorker> {
    const worker = new TrialWorker(await connect(url, { maxRetriesPerRequest: null }), jobs, say);
    await worker.beat();
    say(`Waiting for trials from Redis at ${worker.connection.place}, ${jobs.threads} at a time.`);
    return worker;
  }

  private constructor(
    private readonly connection: Connection,
    private readonly jobs: Jobs,
    private readonly say: (line: string) => void,
  ) {
    const { redis, explain } = connection;
    this.data = new DataCache(redis, this.scratch, (name) => say(`Fetched ${name}.`));
    this.lease = workerLease(redis, jobs.threads);
    this.worker = new Worker(
      QUEUE_NAME,
      (job) =>
        this.perform(String(job.id), job.data).catch((error: unknown) => {
          say(`A trial could not run. ${explain(error)}`);
          throw new Error(explain(error));
        }),
      {
        connection: redis,
        concurrency: jobs.threads,
        lockDuration: LOCK_MS,
        stalledInterval: STALLED_CHECK_MS,
        maxStalledCount: MAX_STALLS,
      },
    ).on('error', (error) => this.complain(error));
    this.heartbeat = setInterval(() => redis.status === 'ready' && this.beat(), HEARTBEAT_MS);
  }

  /** Trials under way are given back, for other workers to take. */
  async close(): Promise<void> {
    const { redis } = this.connection;
    clearInterval(this.heartbeat);
    const closed = Promise.allSettled([this.worker.close(redis.status !== 'ready'), this.lease.end()]);
    for (const stop of this.underWay.values()) stop.raise('interrupted');
    if (redis.status === 'ready') await Promise.race([closed, sleep(CLOSE_MS, undefined, { ref: false })]);
    redis.disconnect();
    await this.jobs.close();
    rmSync(this.scratch, { recursive: true, force: true });
  }

  private async beat(): Promise<void> {
    try {
      await this.lease.renew();
      for (const [jobId, stop] of this.underWay) if (!(await this.isWanted(jobId))) stop.raise('cancelled');
      this.lastProblem = undefined;
    } catch (error) {
      this.complain(error);
    }
  }

  private complain(error: unknown): void {
    const problem = `Redis at ${this.connection.place}: ${this.connection.explain(error)}`;
    if (problem !== this.lastProblem) this.say((this.lastProblem = problem));
  }

  private async isWanted(jobId: string): Promise<boolean> {
    return (await this.connection.redis.exists(wantedKey(jobId))) > 0;
  }

  private async perform(jobId: string, message: unknown): Promise<TrialReply> {
    const stop = new StopFlag();
    const folder = new RunFolder(mkdtempSync(path.join(this.scratch, 'trial-')));
    this.underWay.set(jobId, stop);
    try {
      if (!(await this.isWanted(jobId))) return null;
      const inputs = await this.prepare(message, folder);
      const { record } = await this.jobs.startTrial(folder, stop).ended;
      this.say(`${record.name} (seed ${record.seed}): ${record.status}.`);
      return stop.reason() ? null : await this.reply(jobId, folder, record, inputs);
    } finally {
      this.underWay.delete(jobId);
      rmSync(folder.path, { recursive: true, force: true });
    }
  }

  /** Makes the run of a job, and returns the folder of its inputs. */
  private async prepare(message: unknown, folder: RunFolder): Promise<string> {
    const { config: raw, files } = parseMessage(jobSchema, message, 'The job');
    assertInput(!kindNamed(raw.kind).runsTrials, 'A job cannot be a sweep.');
    const { config } = parseConfig(raw);
    mapPaths({ ...config }, (name) => {
      const isSent = files.some((file) => `${file.name}/`.startsWith(`${name}/`));
      assertInput(isSent, 'The job names a file that it does not bring.');
      return name;
    });
    const inputs = await this.data.folderOf(files);
    const local = parseConfig(mapPaths({ ...config }, (name) => path.join(inputs, name)));
    const { name, seed } = createRun(folder, local);
    this.say(`${name} (seed ${seed}): started.`);
    return inputs;
  }

  private async reply(
    jobId: string,
    folder: RunFolder,
    record: RunRecord,
    inputs: string,
  ): Promise<TrialReply> {
    assertInput(record.status !== 'interrupted', record.error ?? 'The trial was interrupted.');
    const slashed = (name: string) => name.split(path.sep).join('/');
    const files: SentFile[] = [];
    for (const name of readdirSync(folder.path, { recursive: true, encoding: 'utf8' }).map(slashed)) {
      if (!isResultFile(name) || !statSync(folder.file(name)).isFile()) continue;
      const hash = await hashFile(folder.file(name));
      await sendFile(this.connection.redis, resultKey(jobId, hash), hash, folder.file(name));
      files.push({ name, hash });
    }
    const config = mapPaths({ ...readRunConfig(folder).config }, (file) =>
      slashed(path.relative(inputs, file)),
    );
    return { record: JSON.stringify(record), config, files };
  }
}
