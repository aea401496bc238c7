import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { dependencies } from '../../package.json';
import { runCommand } from '../support/built';
import { projectRoot } from '../support/prerequisites';
import { scratchFolder } from '../support/scratch';

/** Stands in for Electron's installer. The runtime that it leaves notes how it was started, and ends with a code. */
function installerOf(exitCode) {
  const runtime = `#!/bin/sh\nprintf '%s\\n' "$ELECTRON_RUN_AS_NODE" "$@" > started.txt\nexit ${exitCode}\n`;
  return `const fs = require('node:fs');
    fs.mkdirSync(__dirname + '/dist');
    fs.writeFileSync(__dirname + '/dist/electron', ${JSON.stringify(runtime)}, { mode: 0o755 });
    fs.writeFileSync(__dirname + '/path.txt', 'electron');`;
}

/** A copy of the built app, whose `electron` package is only the given installer. */
function appWith(installer) {
  const folder = scratchFolder();
  const modules = path.join(folder, 'node_modules');
  for (const name of ['package.json', 'out/main', 'out/renderer']) {
    cpSync(path.join(projectRoot, name), path.join(folder, name), { recursive: true });
  }
  mkdirSync(path.join(modules, 'electron'), { recursive: true });
  for (const name of Object.keys(dependencies))
    symlinkSync(path.join(projectRoot, 'node_modules', name), path.join(modules, name));
  if (installer) {
    writeFileSync(path.join(modules, 'electron', 'package.json'), '{}');
    writeFileSync(path.join(modules, 'electron', 'install.js'), installer);
  }
  return folder;
}

function startBare(cwd, display) {
  const env = { PATH: process.env.PATH, DISPLAY: display, ELECTRON_RUN_AS_NODE: '1' };
  const child = spawn(process.execPath, ['out/main/cli.js', '--workspace', 'my runs'], { cwd, env });
  onTestFinished(() => child.kill());
  return child;
}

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
      "Electron's runtime is not installed, and could not be obtained",
      ':9',
      'throw new Error("offline")',
      false,
    ],
    ['This install has no Electron', ':9', undefined, false],
    ['Electron could not start (127)', ':9', installerOf(127), true],
  ])('says "%s" in one line, and serves the window', async (obstacle, display, installer, fetched) => {
    const folder = appWith(installer);
    const { stdout, stderr } = startBare(folder, display);
    const [[url], [note]] = await Promise.all([once(stdout, 'data'), once(stderr, 'data')]);
    expect(String(note).split('\n')[0]).toBe(`${obstacle}, so HTM Lab starts in browser mode.`);
    expect(await (await fetch(String(url))).text()).toContain('<title>HTM Lab</title>');
    expect(existsSync(path.join(folder, 'node_modules', 'electron', 'dist'))).toBe(fetched);
  });
});

it('answers a misspelt command with the nearest one', async () => {
  const { code, stderr } = await runCommand(['forcast', 'a.csv'], { cwd: scratchFolder() });
  expect(code).toBe(2);
  expect(stderr).toContain('Did you mean "forecast"?');
});
