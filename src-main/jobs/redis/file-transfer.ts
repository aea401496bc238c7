import { createHash, randomUUID } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { open, rm } from 'node:fs/promises';
import path from 'node:path';
import type { Redis } from 'ioredis';
import { InputError } from '../../common/errors';
import { formatBytes } from '../../common/format';
import { makeFolder } from '../../runs/make-folder';

// A file is a Redis list of chunks, so that neither side holds it whole. It expires when nobody uses it.

const CHUNK_BYTES = 2 ** 20;
const KEPT_SECONDS = 6 * 3600;
export const MAX_TRANSFER_BYTES = 2 * 2 ** 30;

export const tooLarge = (name: string) =>
  new InputError(`${name} is over ${formatBytes(MAX_TRANSFER_BYTES)}, the most that goes through Redis.`);

/** Sends nothing if Redis has the file already. */
export async function sendFile(redis: Redis, key: string, file: string): Promise<void> {
  if (await redis.expire(key, KEPT_SECONDS)) return;
  const draft = `htm-lab:draft:${randomUUID()}`;
  const append = (chunk: Buffer) =>
    Promise.all([redis.rpush(draft, chunk), redis.expire(draft, KEPT_SECONDS)]);
  // Redis has no empty lists.
  await append(Buffer.alloc(0));
  for await (const chunk of createReadStream(file, { highWaterMark: CHUNK_BYTES })) await append(chunk);
  await redis.rename(draft, key);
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
    if (digest.digest('hex') !== hash)
      throw new InputError('A file in Redis is missing, or differs from its hash.');
  } catch (error) {
    await handle.close();
    await rm(file, { force: true });
    throw error;
  }
  await handle.close();
  return bytes;
}
