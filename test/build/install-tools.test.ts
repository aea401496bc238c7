import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { available, projectRoot } from '../support/prerequisites';
import { scratchFolder } from '../support/scratch';

const cli = process.env.npm_execpath;
const hasNpm = available('npm (start the tests through it)', cli);

const npm = (cwd, args, env = {}) =>
  new Promise((resolve) => {
    const options = { cwd, env: { ...process.env, npm_config_cache: path.join(cwd, 'cache'), ...env } };
    execFile(process.execPath, [cli, ...args], options, (error, _, stderr) =>
      resolve({ code: error?.code ?? 0, stderr }),
    );
  });

function project(manifest) {
  const folder = scratchFolder();
  writeFileSync(path.join(folder, 'package.json'), JSON.stringify(manifest));
  return folder;
}

/** Serves one package on loopback, and hangs up in the middle of its first few downloads. */
async function startRegistry(drops) {
  const manifest = { name: 'tool', version: '1.0.0' };
  const source = project(manifest);
  await npm(source, ['pack']);
  const archive = readFileSync(path.join(source, 'tool-1.0.0.tgz'));
  const server = createServer((request, response) => {
    if (!request.url.endsWith('.tgz')) {
      const dist = { tarball: `http://${request.headers.host}/tool/-/tool-1.0.0.tgz` };
      response.end(JSON.stringify({ name: 'tool', versions: { '1.0.0': { ...manifest, dist } } }));
      return;
    }
    response.writeHead(200, { 'content-length': archive.length });
    if (drops-- > 0) response.write(archive.subarray(0, 20), () => setTimeout(() => response.destroy(), 100));
    else response.end(archive);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close());
  return `http://127.0.0.1:${server.address().port}/`;
}

async function installTools(drops) {
  const clone = project({
    type: 'module',
    scripts: { tools: 'node build/install-tools.js' },
    devDependencies: { tool: '1.0.0' },
  });
  mkdirSync(path.join(clone, 'build'));
  for (const file of ['build/install-tools.js', 'build/npm.js'])
    cpSync(path.join(projectRoot, file), path.join(clone, file));
  const env = { npm_config_registry: await startRegistry(drops), npm_config_update_notifier: 'false' };
  const ended = await npm(clone, ['run', 'tools'], env);
  return { ...ended, installed: existsSync(path.join(clone, 'node_modules/tool/package.json')) };
}

test.runIf(hasNpm)('a download that breaks off is tried again', async () => {
  expect(await installTools(1)).toMatchObject({
    code: 0,
    installed: true,
    stderr: expect.stringContaining('Trying once more'),
  });
});

test.runIf(hasNpm)('a download that keeps breaking off fails the install', async () => {
  expect(await installTools(Infinity)).toMatchObject({
    code: 1,
    installed: false,
    stderr: expect.stringContaining('ECONNRESET'),
  });
});
