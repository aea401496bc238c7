import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { Queue } from 'bullmq';
import { version } from '../../../package.json';
import { mapPaths } from '../../runner/config/config-paths';
import { configText } from '../../runner/config/load-config';
import { parseConfig } from '../../runner/config/parse-config';
import { readRunConfig } from '../../runner/create-run';
import { endRun, RUNNING, RunStopped } from '../../runner/execute-run';
import { describeFailure } from '../../runner/failure';
import type { Workers } from '../../runner/kind';
import { assertInput, InputError } from '../../common/errors';
import { CONFIG_FILE, type RunFolder } from '../../runs/run-folder';
import { lockRun } from '../../runs/run-lock';
import { parseRunRecord, type RunRecord } from '../../runs/run-record';
import type { StopFlag } from '../stop-flag';
import { connect, type Connection } from './connection';
import { MAX_TRANSFER_BYTES, receiveFile, sendFile } from './file-transfer';
import {
  countThreads,
  dataKey,
  parseMessage,
  QUEUE_NAME,
  replySchema,
  resultKey,
  wantedKey,
  type TrialReply,
} from './protocol';
import { TrialInputs, type PackedTrial } from './trial-inputs';

/** How long to do without workers: at the start, and once there has been one, which may be restarting. */
const [FIRST_PATIENCE_MS, LATER_PATIENCE_MS] = [10_000, 60_000];
const COUNT_EVERY_MS = 500;
const [MIN_POLL_MS, MAX_POLL_MS] = [20, 500];
const WANTED_SECONDS = 30;
/** Enough for a worker that joins to find something to do. */
const MIN_QUEUED = 16;
/** For the jobs of a sweep that was killed, which nobody collects. */
const KEPT = { age: 3600 };

/** Ends the sweep, where any other problem ends one trial. */
class NoWorkerError extends InputError {}

/** Hands a sweep's trials to the workers of a Redis, and brings their results home into the trials' folders. */
export class RemoteWorkers implements Workers {
  readonly work: Workers['work'];
  private readonly queue: Queue;
  private readonly inputs = new TrialInputs();
  private sending: Promise<unknown> = Promise.resolve();
  private threads = 0;
  private countedAt = -Infinity;
  private givingUpAt = performance.now() + FIRST_PATIENCE_MS;

  static async open(url: string, local: Workers, stop: StopFlag): Promise<RemoteWorkers> {
    const workers = new RemoteWorkers(
      await connect(url, { maxRetriesPerRequest: 20, commandTimeout: 20_000 }),
      local,
      stop,
    );
    try {
      while (await workers.lacksWorkers()) await workers.pause(COUNT_EVERY_MS);
      return workers;
    } catch (error) {
      await workers.close();
      throw workers.asSweepFailure(error);
    }
  }

  private constructor(
    private readonly connection: Connection,
    local: Workers,
    private readonly stop: StopFlag,
  ) {
    this.work = local.work;
    // Ignored, since the failing commands report the same error.
    this.queue = new Queue(QUEUE_NAME, { connection: connection.redis }).on('error', () => undefined);
  }

  /** Twice the threads, so that none waits while results travel. */
  get size(): number {
    return Math.max(MIN_QUEUED, 2 * this.threads);
  }

  async runTrial(folder: RunFolder): Promise<RunRecord> {
    const unlock = lockRun(folder.path);
    try {
      const before = folder.updateRecord(RUNNING);
      return await this.delegate(folder, before).catch((error: unknown) => {
        const failure = describeFailure(error);
        const isOwn = failure.cause !== 'internal' && !(error instanceof NoWorkerError);
        const { record } = endRun(folder, before, isOwn ? failure : (this.stop.reason() ?? 'interrupted'));
        if (isOwn) return record;
        throw this.asSweepFailure(error);
      });
    } finally {
      unlock();
    }
  }

  async close(): Promise<void> {
    this.connection.redis.disconnect();
    await this.queue.close().catch(() => undefined);
  }

  private async delegate(folder: RunFolder, before: RunRecord): Promise<RunRecord> {
    const { redis } = this.connection;
    const trial = await this.inputs.pack(readRunConfig(folder));
    // A trial that is given up or lost is queued again under a new id, so only one answer ever counts.
    for (;;) {
      const jobId = randomUUID();
      try {
        await this.send(trial);
        await redis.set(wantedKey(jobId), 1, 'EX', WANTED_SECONDS);
        await this.queue.add('trial', trial.job, { jobId, removeOnComplete: KEPT, removeOnFail: KEPT });
        const reply = await this.replyTo(jobId);
        if (reply) return await this.bringHome(reply, jobId, trial, folder, before);
      } finally {
        if (redis.status === 'ready')
          await Promise.allSettled([redis.del(wantedKey(jobId)), this.queue.remove(jobId)]);
      }
    }
  }

  /** One trial at a time, or each of the first would send the same data. */
  private send({ files }: PackedTrial): Promise<unknown> {
    return (this.sending = this.sending.then(async () => {
      for (const file of files)
        await sendFile(this.connection.redis, dataKey(file.hash), file.hash, file.path);
    }));
  }

  /** Polls, which unlike events also notices a job that a restarted Redis has forgotten. */
  private async replyTo(jobId: string): Promise<TrialReply> {
    const began = performance.now();
    for (;;) {
      await this.pause(Math.min(MAX_POLL_MS, MIN_POLL_MS + (performance.now() - began) / 10));
      const [state] = await Promise.all([
        this.queue.getJobState(jobId),
        this.connection.redis.expire(wantedKey(jobId), WANTED_SECONDS),
      ]);
      if (state === 'completed' || state === 'failed' || state === 'unknown') {
        const job = await this.queue.getJob(jobId);
        if (job && state === 'failed')
          throw new InputError(`Its worker failed: ${String(job.failedReason).slice(0, 1000)}`);
        return parseMessage(replySchema, job?.returnvalue ?? null, "The worker's answer");
      }
      await this.lacksWorkers();
    }
  }

  /** The record is written last, so a trial that counts as finished has all its files. */
  private async bringHome(
    reply: NonNullable<TrialReply>,
    jobId: string,
    { job, paths }: PackedTrial,
    folder: RunFolder,
    { name, tags, kind, seed, createdAt }: RunRecord,
  ): Promise<RunRecord> {
    const { redis } = this.connection;
    const record = { ...parseRunRecord(reply.record, "The worker's record"), name, tags, createdAt };
    const isThisTrial = record.kind === kind && record.seed === seed && reply.config.kind === job.config.kind;
    assertInput(
      isThisTrial && ['finished', 'failed'].includes(record.status),
      "The worker's answer is not this trial's end.",
    );
    const config = mapPaths({ ...parseConfig(reply.config).config }, (sent) => {
      const file = paths.get(sent);
      assertInput(file !== undefined, "The worker's answer names a file that the trial was not given.");
      return file;
    });
    let room = MAX_TRANSFER_BYTES;
    for (const file of reply.files) {
      room -= await receiveFile(redis, resultKey(jobId, file.hash), file.hash, folder.file(file.name), room);
    }
    await Promise.all(reply.files.map(({ hash }) => redis.del(resultKey(jobId, hash))));
    folder.writeText(CONFIG_FILE, configText(config));
    folder.writeRecord(record);
    return record;
  }

  /** Throws if Redis or the workers have been away for too long. */
  private async lacksWorkers(): Promise<boolean> {
    if (performance.now() - this.countedAt >= COUNT_EVERY_MS) {
      this.countedAt = performance.now();
      this.threads = await countThreads(this.connection.redis);
    }
    if (this.threads > 0) this.givingUpAt = performance.now() + LATER_PATIENCE_MS;
    if (performance.now() <= this.givingUpAt) return this.threads === 0;
    throw new NoWorkerError(
      `No worker of HTM Lab ${version} is connected to Redis at ${this.connection.place}. Start one with "htm-lab worker --redis URL", then resume the sweep.`,
    );
  }

  private pause(millis: number): Promise<void> {
    return sleep(millis, undefined, { signal: this.stop.signal }).catch(() =>
      Promise.reject(new RunStopped()),
    );
  }

  /** A new error, since one of Redis's may carry the command that it answers. */
  private asSweepFailure(error: unknown): Error {
    if (this.stop.reason()) return new RunStopped();
    if (error instanceof InputError) return error;
    const { place, explain, redis } = this.connection;
    const cause = redis.status === 'ready' ? explain(error) : 'The connection was lost.';
    return new InputError(`Redis at ${place} failed. ${cause} Resume the sweep when it is back.`);
  }
}
