import { randomUUID } from 'node:crypto';
import type { Redis } from 'ioredis';
import { z } from 'zod';
import { version } from '../../../package.json';
import { InputError } from '../../common/errors';
import { isPlainPath } from '../../data/file-bytes';
import { CONFIG_FILE, RECORD_FILE } from '../../runs/run-folder';

// What a sweep and its workers say to each other. Neither side trusts what it reads from Redis.

/** Another version may give other results, so each has its own queue. */
export const QUEUE_NAME = `htm-lab-${version}`;
const WORKERS_KEY = `htm-lab:${version}:workers`;
const WORKER_LEASE_SECONDS = 8;
const MAX_FILES = 20_000;
const MAX_THREADS = 1024;

/** Exists while a sweep waits for the job. When it is gone, the sweep was stopped or killed. */
export const wantedKey = (jobId: string) => `htm-lab:wanted:${jobId}`;
export const dataKey = (hash: string) => `htm-lab:data:${hash}`;
export const resultKey = (jobId: string, hash: string) => `htm-lab:result:${jobId}:${hash}`;

const hash = z.string().regex(/^[0-9a-f]{64}$/);
const config = z.record(z.string(), z.unknown());
const filesOf = (name: z.ZodString) => z.array(z.strictObject({ name: name.max(1000), hash })).max(MAX_FILES);

/** In place of each path, the config has the name of one of the files, or of a folder of them. */
export const jobSchema = z.strictObject({ config, files: filesOf(z.string().refine(isPlainPath)) });
export type TrialJob = z.infer<typeof jobSchema>;
export type SentFile = TrialJob['files'][number];

/** The record and the config travel as data, to be checked. The lock and the checkpoints stay behind. */
export function isResultFile(name: string): boolean {
  const [first] = name.toLowerCase().split('/');
  const isPlain = name.split('/').every((part) => /^\w([\w.-]*\w)?$/.test(part));
  return isPlain && ![RECORD_FILE, CONFIG_FILE, 'run.lock', 'checkpoints'].includes(first);
}

/** Null when the worker gave the trial up, so that another may take it. */
export const replySchema = z
  .strictObject({ record: z.string(), config, files: filesOf(z.string().refine(isResultFile)) })
  .nullable();
export type TrialReply = z.infer<typeof replySchema>;

export function parseMessage<Message>(schema: z.ZodType<Message>, message: unknown, what: string): Message {
  const parsed = schema.safeParse(message);
  if (parsed.success) return parsed.data;
  throw new InputError(`${what} was refused: it is not valid at "${parsed.error.issues[0].path.join('.')}".`);
}

/** By Redis's clock, since those of the machines may differ. */
const now = async (redis: Redis) => Number((await redis.time())[0]);

/** A worker's entry in the list of those alive. It lapses unless it is renewed every few seconds. */
export function workerLease(redis: Redis, threads: number) {
  const entry = `${threads} ${randomUUID()}`;
  return {
    renew: async () => redis.zadd(WORKERS_KEY, (await now(redis)) + WORKER_LEASE_SECONDS, entry),
    end: () => redis.zrem(WORKERS_KEY, entry),
  };
}

/** Of all the workers that are alive. */
export async function countThreads(redis: Redis): Promise<number> {
  await redis.zremrangebyscore(WORKERS_KEY, 0, await now(redis));
  const entries = await redis.zrangebyscore(WORKERS_KEY, 0, '+inf');
  return Math.min(
    MAX_THREADS,
    entries.reduce((sum, entry) => sum + Math.max(1, parseInt(entry) || 1), 0),
  );
}
