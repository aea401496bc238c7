import { InputError } from '../../common/errors';

/** Never quotes the URL: one that is malformed may have its password anywhere. */
export function parseRedisUrl(text: string) {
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
    // A malformed URL gets the same error as any other bad one.
  }
  throw new InputError(
    'The Redis URL must look like redis://host:6379 or rediss://user:password@host:6379/0. Percent-encode any / ? # or % in the password.',
  );
}
