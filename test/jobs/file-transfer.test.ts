import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { hashFile } from '../../src-main/data/file-bytes';
import { connect } from '../../src-main/jobs/redis/connection';
import { receiveFile, sendFile } from '../../src-main/jobs/redis/file-transfer';
import { available } from '../support/prerequisites';
import { scratchFolder } from '../support/scratch';
import { redisProgram, startRedis } from './redis-server';

/** A file of three chunks, and a Redis that is emptied just before the chosen calls of one command. */
async function transfer(command = 'rpush', isLostAt = () => false) {
  const { redis } = await connect((await startRedis()).url);
  onTestFinished(() => redis.disconnect());
  const real = redis[command].bind(redis);
  let calls = 0;
  redis[command] = (...args) => (isLostAt(++calls) && redis.flushall(), real(...args));
  const [file, copy] = ['load.csv', 'copy.csv'].map((name) => path.join(scratchFolder(), name));
  writeFileSync(file, Buffer.alloc(2.5 * 2 ** 20, 'a line\n'));
  const hash = await hashFile(file);
  return {
    redis,
    file,
    send: () => sendFile(redis, 'key', hash, file),
    arrivesWhole: () =>
      receiveFile(redis, 'key', hash, copy).then(() => readFileSync(copy).equals(readFileSync(file))),
  };
}

describe.runIf(available('redis-server', redisProgram))('a file that goes through Redis', () => {
  it.each([
    ['rpush', 3],
    ['eval', 1],
  ])('arrives whole although Redis is emptied before %s number %i', async (command, lostAt) => {
    const { redis, send, arrivesWhole } = await transfer(command, (call) => call === lostAt);
    await send();
    expect(await arrivesWhole()).toBe(true);
    expect(await redis.keys('*')).toEqual(['key']);
    expect(await redis.ttl('key')).toBeGreaterThan(0);
  });

  it('is not published if Redis keeps losing it, or if it has changed', async () => {
    const losing = await transfer('rpush', (call) => call % 3 === 0);
    await expect(losing.send()).rejects.toThrow('Redis keeps losing load.csv');
    const changed = await transfer();
    writeFileSync(changed.file, 'other');
    await expect(changed.send()).rejects.toThrow('load.csv changed');
    for (const { redis } of [losing, changed]) expect(await redis.keys('*')).toEqual([]);
  });

  it('is sent again once a damaged copy has been noticed', async () => {
    const { redis, send, arrivesWhole } = await transfer();
    await redis.rpush('key', 'only the end');
    await expect(arrivesWhole()).rejects.toThrow('differs from its hash');
    await send();
    expect(await arrivesWhole()).toBe(true);
  });
});
