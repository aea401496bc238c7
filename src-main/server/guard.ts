import { createHash, randomBytes, timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { z } from 'zod';
import type { SettingsStorage } from '../lab/settings';

const LOOPBACK_HOST = /^(127\.0\.0\.1|localhost|\[::1\])(:\d+)?$/i;
const SESSION_SECONDS = 7 * 86_400;
const MAX_SESSIONS = 50;

const digest = (secret: string) => createHash('sha256').update(secret).digest('hex');
const newSecret = () => randomBytes(24).toString('hex');

/**
 * Decides who may use browser mode. The token in the printed URL is new at each start, and buys a session cookie.
 * The sessions' digests are stored, so that an open page finds its way back after a restart.
 */
export class Guard {
  readonly token = newSecret();

  constructor(private readonly storage: SettingsStorage) {}

  /** Any port passes, because an SSH tunnel changes it. Another name means DNS rebinding. */
  isSameSite({ headers: { host = '', origin } }: IncomingMessage): boolean {
    return LOOPBACK_HOST.test(host) && (origin === undefined || origin === `http://${host}`);
  }

  hasToken(url: URL): boolean {
    const given = url.searchParams.get('token') ?? '';
    return timingSafeEqual(Buffer.from(digest(given)), Buffer.from(digest(this.token)));
  }

  hasSession(request: IncomingMessage): boolean {
    const secret = new RegExp(`(?:^|; )${cookieName(request)}=(\\w+)`).exec(
      request.headers.cookie ?? '',
    )?.[1];
    return secret !== undefined && this.sessions().some(([known]) => known === digest(secret));
  }

  /** Returns the `Set-Cookie` header. */
  startSession(request: IncomingMessage): string {
    const secret = newSecret();
    const session = [digest(secret), Date.now() + SESSION_SECONDS * 1000];
    this.storage.write(Object.fromEntries([...this.sessions(), session].slice(-MAX_SESSIONS)));
    return `${cookieName(request)}=${secret}; Max-Age=${SESSION_SECONDS}; Path=/; HttpOnly; SameSite=Strict`;
  }

  private sessions(): [digest: string, expiry: number][] {
    const stored = z.record(z.string(), z.number()).safeParse(this.storage.read()).data ?? {};
    return Object.entries(stored).filter(([, expiry]) => expiry > Date.now());
  }
}

/** Browsers share cookies among a host's ports, so each server needs a name of its own. */
function cookieName(request: IncomingMessage): string {
  return `htm-lab-${request.socket.localPort}`;
}
