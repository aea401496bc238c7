import { spawn, spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { printNote } from './terminal';

const DOWNLOAD_LIMIT_MS = 10 * 60_000;
/** An app that fails sooner never opened, as when a system library is missing or the sandbox is refused. */
const START_MS = 10_000;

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

function downloadRuntime(appFolder: string, folder: string): string | undefined {
  if (process.stderr.isTTY) printNote("Downloading Electron's runtime, which happens only once…");
  spawnSync(process.execPath, [path.join(folder, 'install.js')], {
    stdio: 'ignore',
    timeout: DOWNLOAD_LIMIT_MS,
  });
  return installedRuntime(appFolder);
}

/** Runs the desktop app until it quits. If it cannot be opened, gives the reason. */
export async function runDesktop(appFolder: string, args: string[]): Promise<string | undefined> {
  if (!hasDisplay()) return 'There is no display';
  const folder = electronPackage(appFolder);
  if (!folder) return 'This install has no Electron';
  const executable = installedRuntime(appFolder) ?? downloadRuntime(appFolder, folder);
  if (!executable) return "Electron's runtime is not installed, and could not be obtained";

  // Terminals inside editors set this, and it would make Electron a plain Node.
  const { ELECTRON_RUN_AS_NODE: _, ...env } = process.env;
  const asRoot = process.getuid?.() === 0 ? ['--no-sandbox'] : [];
  const startedAt = Date.now();
  const child = spawn(executable, [appFolder, ...args, ...asRoot], { env, stdio: 'inherit' });
  const passOn = (signal: NodeJS.Signals) => child.kill(signal);
  process.on('SIGTERM', passOn);
  const ending = await new Promise<string | number | null>((resolve) => {
    child.on('error', (error) => resolve(error.message));
    child.on('exit', (code, signal) => resolve(code ?? signal));
  });
  process.off('SIGTERM', passOn);

  if (ending === 0 || child.killed) return undefined;
  if (Date.now() - startedAt < START_MS) return `Electron could not start (${ending})`;
  process.exitCode = 1;
  return undefined;
}
