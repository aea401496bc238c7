// Browser mode with hot reload. Vite serves the window, and passes its requests on to `htm-lab serve`, which is
// rebuilt and restarted after each change to src-main. Arguments go to that command.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';
import { resolveConfig } from 'electron-vite';
import { build, createServer, mergeConfig } from 'vite';
import { projectRoot } from './npm.js';

const { config } = await resolveConfig({ root: projectRoot }, 'build', 'development');
let lab;
let window;
/** It stays the same over restarts, and so does the page's session. */
let labPort = '0';

async function stopLab() {
  if (lab?.exitCode === null && lab.kill()) await once(lab, 'exit');
}

/** Gives the lab's address, or nothing if it failed to start. */
async function restartLab() {
  await stopLab();
  const workspace = path.join(projectRoot, 'out', 'dev-workspace');
  const args = ['serve', '--workspace', workspace, ...process.argv.slice(2), '--port', labPort];
  lab = spawn(process.execPath, ['--enable-source-maps', 'build/htm-lab.js', ...args], {
    cwd: projectRoot,
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const [line] = await Promise.race([once(lab.stdout, 'data'), once(lab, 'exit')]);
  return URL.parse(String(line).trim());
}

async function serveWindow({ origin: target, search }) {
  // The lab turns its token into a cookie. The page that it would send with that is the built one.
  const toOwnPage = (proxy) =>
    proxy.on('proxyRes', (response) => {
      if (response.statusCode >= 400) return;
      response.statusCode = 302;
      response.headers.location = '/';
    });
  const proxy = {
    '^/\\?token=': { target, configure: toOwnPage },
    '^/(socket|upload|export)(\\?|$)': { target, ws: true },
  };
  const server = await createServer(mergeConfig(config.renderer, { server: { host: '127.0.0.1', proxy } }));
  await server.listen();
  console.log(`${server.resolvedUrls.local[0]}${search}`);
  return server;
}

const watcher = await build(
  mergeConfig(config.main, { logLevel: 'warn', build: { watch: {}, sourcemap: true } }),
);
let restarting = Promise.resolve();
watcher.on('event', ({ code }) => {
  if (code !== 'BUNDLE_END') return;
  restarting = restarting.then(async () => {
    const address = await restartLab();
    if (!address) return;
    labPort = address.port;
    window ??= await serveWindow(address);
  });
});

for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => stopLab().then(() => process.exit()));
