import { createHash, randomUUID } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { open, rm } from 'node:fs/promises';
import path from 'node:path';
import type { Redis } from 'ioredis';
import { assertInput, InputError } from '../../common/errors';
import { formatBytes } from '../../common/format';
import { makeFolder } from '../../runs/make-folder';

// A file is a Redis list of chunks, so that neither side holds it whole. It expires when nobody uses it.

const CHUNK_BYTES = 2 ** 20;
const KEPT_SECONDS = 6 * 3600;
const UPLOAD_TRIES = 3;
export const MAX_TRANSFER_BYTES = 2 * 2 ** 30;

export const tooLarge = (name: string) =>
  new InputError(`${name} is over ${formatBytes(MAX_TRANSFER_BYTES)}, the most that goes through Redis.`);

/** One step for Redis, so that nothing can be lost between the count and the renaming. */
const PUBLISH_IF_WHOLE = `
  if redis.call('LLEN', KEYS[1]) ~= tonumber(ARGV[1]) then return 0 end
  redis.call('RENAME', KEYS[1], KEYS[2])
  return 1`;

/** False if Redis lost a part meanwhile, by a restart or an eviction. The key then stays unset. */
async function upload(redis: Redis, key: string, hash: string, file: string): Promise<boolean> {
  const draft = `htm-lab:draft:${randomUUID()}`;
  const digest = createHash('sha256');
  let chunks = 0;
  async function append(chunk: Buffer): Promise<boolean> {
    digest.update(chunk);
    const [length] = await Promise.all([redis.rpush(draft, chunk), redis.expire(draft, KEPT_SECONDS)]);
    return length === ++chunks;
  }
  try {
    // Redis has no empty lists.
    if (!(await append(Buffer.alloc(0)))) return false;
    for await (const chunk of createReadStream(file, { highWaterMark: CHUNK_BYTES })) {
      if (!(await append(chunk))) return false;
    }
    assertInput(digest.digest('hex') === hash, `${path.basename(file)} changed while the sweep was running.`);
    return (await redis.eval(PUBLISH_IF_WHOLE, 2, draft, key, chunks)) === 1;
  } finally {
    if (redis.status === 'ready') await redis.del(draft);
  }
}

/** Sends nothing if Redis has the file already. The key never holds anything but the whole content of that hash. */
export async function sendFile(redis: Redis, key: string, hash: string, file: string): Promise<void> {
  for (let tries = 0; tries < UPLOAD_TRIES; tries++) {
    if ((await redis.expire(key, KEPT_SECONDS)) || (await upload(redis, key, hash, file))) return;
  }
  throw new InputError(
    `Redis keeps losing ${path.basename(file)} while it is sent. Raise its maxmemory, or see why it restarts.`,
  );
}

/** Returns the file's size. Throws, and leaves no file, unless the content has the hash. */
export async function receiveFile(
  redis: Redis,
  key: string,
  hash: string,
  file: string,
  maxBytes = MAX_TRANSFER_BYTES,
): Promise<number> {
  makeFolder(path.dirname(file));
  const handle = await open(file, 'w');
  const digest = createHash('sha256');
  let bytes = 0;
  try {
    for (let at = 0, chunk; (chunk = await redis.lindexBuffer(key, at)); at++) {
      if ((bytes += chunk.length) > maxBytes) throw tooLarge("A trial's data");
      digest.update(chunk);
      await handle.writeFile(chunk);
    }
    if (digest.digest('hex') !== hash) {
      // Delete the bad copy, or later senders would trust it and keep it alive.
      if (bytes > 0) await redis.del(key);
      throw new InputError('A file in Redis is missing, or differs from its hash.');
    }
  } catch (error) {
    await handle.close();
    await rm(file, { force: true });
    throw error;
  }
  await handle.close();
  return bytes;
}
