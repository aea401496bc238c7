import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import path from 'node:path';
import { onTestFinished } from 'vitest';
import { findProgram } from '../support/prerequisites';
import { scratchFolder } from '../support/scratch';

const PASSWORD = 'hunter2/sesame';
export const redisProgram = findProgram('redis-server');
export const opensslProgram = findProgram('openssl');

/** Resolves once the stream has said something that matches. */
export function untilSaid(stream, pattern) {
  let said = '';
  return new Promise((resolve, reject) => {
    stream.on('data', (text) => pattern.test((said += text)) && resolve(said));
    stream.on('end', () => reject(new Error(`It ended without saying ${pattern}: ${said}`)));
  });
}

export async function freePort() {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address();
  await once(probe.close(), 'close');
  return port;
}

/** A self-signed certificate for 127.0.0.1. */
export function makeCertificate() {
  const [key, cert] = ['key.pem', 'cert.pem'].map((name) => path.join(scratchFolder(), name));
  const request = 'req -x509 -nodes -newkey rsa:2048 -subj /CN=test -addext subjectAltName=IP:127.0.0.1';
  execFileSync(opensslProgram, [...request.split(' '), '-keyout', key, '-out', cert], { stdio: 'pipe' });
  return { key, cert };
}

/** A Redis of the test's own, on loopback, with a password. With a certificate it speaks only TLS. */
export async function startRedis({ port, certificate } = {}) {
  port ??= await freePort();
  const tls = certificate && {
    port: 0,
    'tls-port': port,
    'tls-cert-file': certificate.cert,
    'tls-key-file': certificate.key,
    'tls-auth-clients': 'no',
  };
  const flags = { bind: '127.0.0.1', port, save: '', requirepass: PASSWORD, dir: scratchFolder(), ...tls };
  const server = spawn(
    redisProgram,
    Object.entries(flags).flatMap(([name, value]) => [`--${name}`, String(value)]),
  );
  const exited = once(server, 'exit');
  const stop = () => (server.kill('SIGKILL'), exited);
  onTestFinished(stop);
  await untilSaid(server.stdout, /Ready to accept/);
  return {
    port,
    stop,
    url: `${tls ? 'rediss' : 'redis'}://:${encodeURIComponent(PASSWORD)}@127.0.0.1:${port}`,
  };
}
