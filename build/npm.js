import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

export const projectRoot = fileURLToPath(new URL('..', import.meta.url));

/** Runs the npm that started this script, without a shell, so that any path is safe on any system. */
export function tryNpm(args, options) {
  const cli = process.env.npm_execpath;
  if (!cli) throw new Error('Start this script through npm.');
  return spawnSync(process.execPath, [cli, ...args], {
    cwd: projectRoot,
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'inherit'],
    ...options,
  });
}

/** Gives what npm printed, or ends the process if it failed. */
export function npm(args, options) {
  const { status, stdout } = tryNpm(args, options);
  if (status === 0) return stdout;
  console.error(`error: "npm ${args.join(' ')}" failed.`);
  process.exit(1);
}
