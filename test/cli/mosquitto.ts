import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, writeFileSync } from 'node:fs';
import { userInfo } from 'node:os';
import path from 'node:path';
import { connectAsync } from 'mqtt';
import { onTestFinished } from 'vitest';
import { freePort, untilSaid } from '../jobs/redis-server';
import { findProgram } from '../support/prerequisites';
import { scratchFolder } from '../support/scratch';

export const PASSWORD = 'hunter2/sesame';
export const mosquittoProgram = findProgram('mosquitto') ?? ['/usr/sbin/mosquitto'].find(existsSync);

/** A broker of the test's own, on loopback, for the user "me". With a certificate it has a second port for TLS. */
export async function startBroker(certificate?) {
  const folder = scratchFolder();
  const [port, tlsPort] = [await freePort(), await freePort()];
  execFileSync('mosquitto_passwd', ['-c', '-b', 'passwords', 'me', PASSWORD], { cwd: folder });
  const tls = certificate
    ? [`listener ${tlsPort} 127.0.0.1`, `certfile ${certificate.cert}`, `keyfile ${certificate.key}`]
    : [];
  const settings = [
    `user ${userInfo().username}`,
    'password_file passwords',
    `listener ${port} 127.0.0.1`,
    ...tls,
  ];
  writeFileSync(path.join(folder, 'mosquitto.conf'), `${settings.join('\n')}\n`);
  let server;
  let connections = 0;

  async function start() {
    server = spawn(mosquittoProgram, ['-c', 'mosquitto.conf'], { cwd: folder });
    server.stderr.on('data', (text) => (connections += String(text).split('New connection').length - 1));
    await untilSaid(server.stderr, /running/);
  }
  async function stop() {
    if (server.exitCode === null && server.kill('SIGTERM')) await once(server, 'close');
  }

  await start();
  onTestFinished(stop);
  return {
    port,
    tlsPort,
    connections: () => connections,
    restart: () => stop().then(start),
    /** `messages` are pairs of topic and payload. */
    async publish(messages, options = { qos: 1 }) {
      const client = await connectAsync({ host: '127.0.0.1', port, username: 'me', password: PASSWORD });
      await Promise.all(messages.map(([topic, payload]) => client.publishAsync(topic, payload, options)));
      await client.endAsync();
    },
  };
}
