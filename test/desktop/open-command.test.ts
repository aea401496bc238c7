import { spawn } from 'node:child_process';
import { once } from 'node:events';
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { dependencies } from '../../package.json';
import { untilSaid } from '../jobs/redis-server';
import { runCommand } from '../support/built';
import { projectRoot } from '../support/prerequisites';
import { scratchFolder } from '../support/scratch';

/** Stands in for Electron's installer. The runtime that it leaves notes how it was started, and ends with a code. */
function installerOf(exitCode, lastWords = '') {
  const runtime = `#!/bin/sh\nprintf '%s\\n' "$ELECTRON_RUN_AS_NODE" "$@" > started.txt\nprintf '${lastWords}' >&2\nexit ${exitCode}\n`;
  return `const fs = require('node:fs');
    fs.mkdirSync(__dirname + '/dist');
    fs.writeFileSync(__dirname + '/dist/electron', ${JSON.stringify(runtime)}, { mode: 0o755 });
    fs.writeFileSync(__dirname + '/path.txt', 'electron');`;
}

/** A copy of the built app, whose `electron` package is only the given installer. */
function appWith(installer, folder = scratchFolder()) {
  const modules = path.join(folder, 'node_modules');
  for (const name of ['package.json', 'out/main', 'out/renderer']) {
    cpSync(path.join(projectRoot, name), path.join(folder, name), { recursive: true });
  }
  mkdirSync(path.join(modules, 'electron'), { recursive: true });
  for (const name of new Set(Object.keys(dependencies).map((scoped) => scoped.split('/')[0])))
    symlinkSync(path.join(projectRoot, 'node_modules', name), path.join(modules, name));
  if (installer) {
    writeFileSync(path.join(modules, 'electron', 'package.json'), '{}');
    writeFileSync(path.join(modules, 'electron', 'install.js'), installer);
  }
  return folder;
}

function startBare(cwd, DISPLAY, { args = [], env: more } = {}) {
  const env = { PATH: process.env.PATH, DISPLAY, ELECTRON_RUN_AS_NODE: '1', ...more };
  const child = spawn(process.execPath, ['out/main/cli.js', '--workspace', 'my runs', ...args], { cwd, env });
  onTestFinished(() => child.kill());
  return child;
}

const untilServing = ({ stderr }) => untilSaid(stderr, /is serving/);

// Only there does the display depend on the environment.
describe.runIf(process.platform === 'linux')('the bare command', () => {
  it('fetches the runtime once, and opens the desktop app on the workspace', async () => {
    const folder = appWith(installerOf(0));
    for (let launch = 0; launch < 2; launch++)
      expect(await once(startBare(folder, ':9'), 'exit')).toEqual([0, null]);
    const asRoot = process.getuid() === 0 ? ['--no-sandbox'] : [];
    const started = ['', folder, `--workspace=${path.join(folder, 'my runs')}`, ...asRoot, ''];
    expect(readFileSync(path.join(folder, 'started.txt'), 'utf8').split('\n')).toEqual(started);
  });

  it.each([
    ['There is no display', undefined, installerOf(0), false],
    [
      "Electron's runtime is not installed, and could not be obtained (offline)",
      ':9',
      'throw new Error("offline")',
      false,
    ],
    ['This install has no Electron', ':9', undefined, false],
    ['Electron could not start (127)', ':9', installerOf(127), true],
  ])('says "%s" in one line, and serves the window', async (obstacle, display, installer, fetched) => {
    const folder = appWith(installer);
    const child = startBare(folder, display);
    const [[url], notes] = await Promise.all([once(child.stdout, 'data'), untilServing(child)]);
    expect(notes.split('\n')).toContain(`${obstacle}, so HTM Lab starts in browser mode.`);
    expect(await (await fetch(String(url))).text()).toContain('<title>HTM Lab</title>');
    expect(existsSync(path.join(folder, 'node_modules', 'electron', 'dist'))).toBe(fetched);
  });

  it("tells Electron's installer to use npm's proxy", async () => {
    const folder = appWith(
      'throw new Error(`${process.env.ELECTRON_GET_USE_PROXY} ${process.env.HTTPS_PROXY}`)',
    );
    const child = startBare(folder, ':9', { env: { npm_config_https_proxy: 'http://proxy.test' } });
    expect(await untilServing(child)).toContain('could not be obtained (true http://proxy.test)');
  });

  it('says how to allow a sandbox that is refused, and serves the window meanwhile', async () => {
    const installer = installerOf(133, 'FATAL: The SUID sandbox helper binary was found, but…\\n');
    const plain = mkdtempSync(path.join(tmpdir(), 'htm-lab-'));
    onTestFinished(() => rmSync(plain, { recursive: true, force: true }));
    const helper = path.join(plain, 'node_modules/electron/dist/chrome-sandbox');
    const notes = await untilServing(startBare(appWith(installer, plain), ':9'));
    expect(notes).toContain("This system refuses Chromium's sandbox, so HTM Lab starts in browser mode.");
    expect(notes).toContain(`\n  sudo chown root '${helper}' && sudo chmod 4755 '${helper}'\n`);
    expect(await untilServing(startBare(appWith(installer), ':9'))).toContain('a path with a space');
  });

  it.each([
    [3, 3],
    [127, 1],
  ])('ends a self-check whose app gives %i with %i, and never serves', async (given, code) => {
    const folder = appWith(installerOf(given));
    expect(await once(startBare(folder, ':9', { args: ['--self-check'] }), 'exit')).toEqual([code, null]);
    expect(readFileSync(path.join(folder, 'started.txt'), 'utf8')).toContain('\n--self-check\n');
  });
});

it('answers a misspelt command with the nearest one', async () => {
  const { code, stderr } = await runCommand(['forcast', 'a.csv'], { cwd: scratchFolder() });
  expect(code).toBe(2);
  expect(stderr).toContain('Did you mean "forecast"?');
});
