import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { printNote } from './terminal';

const DOWNLOAD_LIMIT_MS = 10 * 60_000;
const DOWNLOAD_NOTE_MS = 30_000;
/** An app that fails sooner never opened, as when a system library is missing or the sandbox is refused. */
const START_MS = 10_000;
const KEPT_ERROR_CHARACTERS = 10_000;
/** Chromium's last words without a sandbox. The third comes from a setuid helper whose path has a space. */
const SANDBOX_REFUSED = /SUID sandbox helper|No usable sandbox|failed to execvp:\s+\//;

/** Why the desktop app cannot be opened, and what the user can do about it. */
export interface Obstacle {
  reason: string;
  advice?: string;
}

export function hasDisplay(): boolean {
  const { DISPLAY, WAYLAND_DISPLAY, SSH_CONNECTION } = process.env;
  if (process.platform === 'darwin' || process.platform === 'win32') return !SSH_CONNECTION;
  return Boolean(DISPLAY || WAYLAND_DISPLAY);
}

function electronPackage(appFolder: string): string | undefined {
  try {
    return path.dirname(createRequire(path.join(appFolder, 'package.json')).resolve('electron/package.json'));
  } catch {
    return undefined;
  }
}

/** Electron's executable, if it is here. Importing the package would tell too, but would start a download. */
export function installedRuntime(appFolder: string): string | undefined {
  const folder = electronPackage(appFolder);
  if (!folder || !existsSync(path.join(folder, 'path.txt'))) return undefined;
  const executable = path.join(folder, 'dist', readFileSync(path.join(folder, 'path.txt'), 'utf8').trim());
  return existsSync(executable) ? executable : undefined;
}

/** Waits for a process. Gives its exit code, signal or error, and the end of what it wrote to standard error. */
async function outcomeOf(child: ChildProcess) {
  let errors = '';
  child.stderr?.on('data', (text) => (errors = (errors + text).slice(-KEPT_ERROR_CHARACTERS)));
  const closed = once(child, 'close').catch(() => undefined);
  const passOn = (signal: NodeJS.Signals) => child.kill(signal);
  process.on('SIGTERM', passOn);
  const ending = await new Promise<string | number | null>((resolve) => {
    child.on('error', (error) => resolve(error.message));
    child.on('exit', (code, signal) => resolve(code ?? signal));
  });
  process.off('SIGTERM', passOn);
  // A program that it started may hold the pipe open for good.
  await Promise.race([closed, sleep(1000, undefined, { ref: false })]);
  child.stderr?.destroy();
  return { ending, errors };
}

/** Electron's installer ignores npm's proxy, and heeds the usual variables only when it is told to. */
function withProxy(env: NodeJS.ProcessEnv): NodeJS.ProcessEnv {
  const names = [
    'https_proxy',
    'HTTPS_PROXY',
    'npm_config_https_proxy',
    'http_proxy',
    'HTTP_PROXY',
    'npm_config_proxy',
  ];
  const proxy = names.map((name) => env[name]).find(Boolean);
  return proxy ? { ...env, HTTPS_PROXY: proxy, ELECTRON_GET_USE_PROXY: 'true' } : env;
}

/** Gives the executable. Nothing means that the user stopped it. */
async function downloadRuntime(appFolder: string, folder: string): Promise<string | Obstacle | undefined> {
  if (process.stderr.isTTY) printNote("Downloading Electron's runtime, which happens only once…");
  const startedAt = Date.now();
  const reminder = setInterval(
    () => printNote(`Still downloading Electron's runtime. "htm-lab serve" works without it.`),
    DOWNLOAD_NOTE_MS,
  );
  const installer = spawn(process.execPath, [path.join(folder, 'install.js')], {
    env: withProxy(process.env),
    stdio: ['ignore', 'ignore', 'pipe'],
    timeout: DOWNLOAD_LIMIT_MS,
  });
  const { ending, errors } = await outcomeOf(installer);
  clearInterval(reminder);
  const timedOut = Date.now() - startedAt >= DOWNLOAD_LIMIT_MS;
  if (installer.killed && !timedOut) return undefined;
  const cause = timedOut ? 'it took over ten minutes' : (/^\w*Error\b.*?: (.+)/m.exec(errors)?.[1] ?? ending);
  return (
    installedRuntime(appFolder) ?? {
      reason: `Electron's runtime is not installed, and could not be obtained (${cause})`,
      advice: 'It comes from github.com. HTTPS_PROXY names a proxy, and ELECTRON_MIRROR another source.',
    }
  );
}

function sandboxObstacle(executable: string): Obstacle {
  const reason = "This system refuses Chromium's sandbox";
  const helper = path.join(path.dirname(executable), 'chrome-sandbox');
  if (/\s/.test(helper)) {
    const advice =
      'Its helper fails in a path with a space. Move HTM Lab to one without, or install the deb package.';
    return { reason, advice };
  }
  const quoted = `'${helper.replaceAll("'", `'\\''`)}'`;
  const commands = `sudo chown root ${quoted} && sudo chmod 4755 ${quoted}`;
  return { reason, advice: `To allow it, install the deb package, or run this once:\n  ${commands}` };
}

/**
 * Runs the desktop app until it quits, and takes over its exit code. `ownCodes` are those that the app itself
 * gives, which never mean that it could not start.
 */
export async function runDesktop(
  appFolder: string,
  args: string[],
  ownCodes = [0],
): Promise<Obstacle | undefined> {
  if (!hasDisplay()) return { reason: 'There is no display' };
  const folder = electronPackage(appFolder);
  if (!folder) return { reason: 'This install has no Electron' };
  const executable = installedRuntime(appFolder) ?? (await downloadRuntime(appFolder, folder));
  if (typeof executable !== 'string') return executable;

  // Terminals inside editors set this, and it would make Electron a plain Node.
  const { ELECTRON_RUN_AS_NODE: _, ...env } = process.env;
  const isRoot = process.platform === 'linux' && process.getuid?.() === 0;
  if (isRoot) printNote('Chromium has no sandbox for root, so the window opens without one.');
  const startedAt = Date.now();
  const child = spawn(executable, [appFolder, ...args, ...(isRoot ? ['--no-sandbox'] : [])], {
    env,
    stdio: ['inherit', 'inherit', 'pipe'],
  });
  child.stderr.pipe(process.stderr, { end: false });
  const { ending, errors } = await outcomeOf(child);

  if (child.killed) return undefined;
  if (ending !== 0 && SANDBOX_REFUSED.test(errors)) return sandboxObstacle(executable);
  const isOwn = typeof ending === 'number' && ownCodes.includes(ending);
  if (!isOwn && Date.now() - startedAt < START_MS) return { reason: `Electron could not start (${ending})` };
  process.exitCode = isOwn ? ending : 1;
  return undefined;
}
