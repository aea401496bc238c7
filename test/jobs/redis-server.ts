import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { onTestFinished } from 'vitest';
import { findProgram } from '../support/prerequisites';
import { scratchFolder } from '../support/scratch';

export const PASSWORD = 'hunter2/sesame';
export const redisProgram = findProgram('redis-server');

/** Resolves once the stream has said something that matches. */
export function untilSaid(stream, pattern) {
  let said = '';
  return new Promise((resolve, reject) => {
    stream.on('data', (text) => pattern.test((said += text)) && resolve(said));
    stream.on('end', () => reject(new Error(`It ended without saying ${pattern}: ${said}`)));
  });
}

/** A Redis of the test's own, on loopback, with a password. */
export async function startRedis() {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address();
  await once(probe.close(), 'close');
  const flags = { bind: '127.0.0.1', port, save: '', requirepass: PASSWORD, dir: scratchFolder() };
  const server = spawn(
    redisProgram,
    Object.entries(flags).flatMap(([name, value]) => [`--${name}`, String(value)]),
  );
  const exited = once(server, 'exit');
  const stop = () => (server.kill('SIGKILL'), exited);
  onTestFinished(stop);
  await untilSaid(server.stdout, /Ready to accept/);
  return { port, stop, url: `redis://:${encodeURIComponent(PASSWORD)}@127.0.0.1:${port}` };
}
