import { setTimeout as sleep } from 'node:timers/promises';
import { Redis, type RedisOptions } from 'ioredis';
import { InputError } from '../../common/errors';
import { parseRedisUrl } from './address';

const CONNECT_MS = 6_000;
const RETRY_MS = 500;

export interface Connection {
  redis: Redis;
  /** Host and port, for messages. */
  place: string;
  /** What went wrong, without the password. */
  explain(error: unknown): string;
}

/** Throws unless Redis answers at once. A connection that breaks later is made again. */
export async function connect(
  url: string,
  options: Pick<RedisOptions, 'maxRetriesPerRequest' | 'commandTimeout'> = {},
): Promise<Connection> {
  const address = parseRedisUrl(url);
  const place = `${address.host}:${address.port}`;
  const explain = (error: unknown) => {
    const message =
      error instanceof Error ? error.message || String(Reflect.get(error, 'code')) : String(error);
    if (/WRONGPASS|NOAUTH/.test(message)) return 'The user name or password is wrong or missing.';
    // Redis quotes the arguments of a command that it does not know.
    const [unquoted] = message.split(', with args');
    return address.password ? unquoted.replaceAll(address.password, '…') : unquoted;
  };
  const redis = new Redis({ ...address, ...options, lazyConnect: true, retryStrategy: () => RETRY_MS });
  const failed = new Promise((_, reject) => redis.on('error', reject));
  const silent = sleep(CONNECT_MS, undefined, { ref: false }).then(() =>
    Promise.reject(new Error('It does not answer.')),
  );
  try {
    await Promise.race([failed, silent, redis.connect().then(() => redis.ping())]);
  } catch (error) {
    redis.disconnect();
    throw new InputError(`Cannot reach Redis at ${place}. ${explain(error)}`);
  }
  return { redis, place, explain };
}
