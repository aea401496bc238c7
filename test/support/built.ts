import { spawn } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';
import { projectRoot } from './prerequisites';

export const entryFolder = path.join(projectRoot, 'out', 'main');
export const commandFile = path.join(projectRoot, 'build', 'htm-lab.js');

/** Starts the built command. `ended` gives its exit code and output. */
export function startCommand(args, { cwd, env, wrapper = [] } = {}) {
  const [program, ...rest] = [...wrapper, process.execPath, commandFile, ...args];
  const child = spawn(program, rest, { cwd, env: { ...process.env, HTM_LAB_WORKSPACE: cwd, ...env } });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr'])
    child[name].setEncoding('utf8').on('data', (text) => (output[name] += text));
  return { child, ended: once(child, 'close').then(([code]) => ({ code, ...output })) };
}

export const runCommand = (args, options) => startCommand(args, options).ended;

/** Starts browser mode, and gives its address with the token. */
export async function startServing(workspace, port = 0) {
  const { child, ended } = startCommand(['serve', '--port', String(port), '--workspace', workspace]);
  const died = ended.then(({ stderr }) => Promise.reject(new Error(`The server ended: ${stderr}`)));
  const [line] = await Promise.race([once(child.stdout, 'data'), died]);
  return {
    url: line.trim(),
    stop(signal = 'SIGTERM') {
      child.kill(signal);
      return ended;
    },
  };
}
