import { setTimeout as sleep } from 'node:timers/promises';
import { Redis, type RedisOptions } from 'ioredis';
import { InputError } from '../../htm/errors';

const CONNECT_MS = 6_000;
const RETRY_MS = 500;

export interface Connection {
  redis: Redis;
  /** Host and port, for messages. */
  place: string;
  /** What went wrong, without the password. */
  explain(error: unknown): string;
}

/** Never quotes the URL: one that is malformed may have its password anywhere. */
function parseUrl(text: string) {
  try {
    const url = new URL(text);
    const plain = /^rediss?:$/.test(url.protocol) && /^\/?\d*$/.test(url.pathname) && !/[?#]/.test(text);
    if (plain && url.hostname) {
      return {
        host: url.hostname.replace(/^\[|\]$/g, ''),
        port: Number(url.port || 6379),
        db: Number(url.pathname.slice(1)),
        username: decodeURIComponent(url.username) || undefined,
        password: decodeURIComponent(url.password) || undefined,
        tls: url.protocol === 'rediss:' ? {} : undefined,
      };
    }
  } catch {
    // The same advice serves.
  }
  throw new InputError(
    'The Redis URL must look like redis://host:6379 or rediss://user:password@host:6379/0. Percent-encode any / ? # or % in the password.',
  );
}

/** Throws unless Redis answers at once. A connection that breaks later is made again. */
export async function connect(
  url: string,
  options: Pick<RedisOptions, 'maxRetriesPerRequest' | 'commandTimeout'> = {},
): Promise<Connection> {
  const address = parseUrl(url);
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
