import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, readdirSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { extractAll } from '@electron/asar';
import { Arch, build, Platform } from 'electron-builder';
import { expect, it } from 'vitest';
import { parse } from 'yaml';
import { dependencies } from '../../package.json';
import { projectRoot } from '../support/prerequisites';
import { scratchFolder } from '../support/scratch';
import { desktop, nextEnding, startRun, writeSeries } from './support';

const MAX_MEGABYTES = 25;

/** Packs the app around an empty file in place of Electron. The builder checks its whole config first. */
async function pack(folder) {
  const electronDist = path.join(folder, 'runtime');
  for (const name of ['resources', 'locales']) mkdirSync(path.join(electronDist, name), { recursive: true });
  for (const name of ['electron', 'locales/en-US.pak']) writeFileSync(path.join(electronDist, name), '');
  await build({
    projectDir: projectRoot,
    targets: Platform.LINUX.createTarget('dir', Arch.x64),
    config: { electronDist, directories: { output: folder } },
    publish: 'never',
  });
  return path.join(folder, 'linux-unpacked', 'resources');
}

const filesIn = (folder) =>
  readdirSync(folder, { recursive: true })
    .map((name) => path.join(folder, name))
    .filter((file) => statSync(file).isFile());

it('packs a small archive that holds all that the app loads', async () => {
  const resources = await pack(scratchFolder());
  const bytes = filesIn(resources).reduce((sum, file) => sum + statSync(file).size, 0);
  expect(bytes / 1e6).toBeLessThan(MAX_MEGABYTES);

  // Electron shows the archive to the main process as a folder. The threads get only what was unpacked.
  const appFolder = path.join(resources, 'app.asar');
  extractAll(appFolder, `${appFolder}.folder`);
  rmSync(appFolder);
  renameSync(`${appFolder}.folder`, appFolder);
  for (const name of ['worker.js', 'inspector.js']) rmSync(path.join(appFolder, 'out', 'main', name));
  const unpacked = (...parts) => path.join(`${appFolder}.unpacked`, ...parts);

  const app = await desktop({ appFolder, platform: 'win32' });
  expect(app.window.options.icon).toBe(unpacked('resources', 'icon.png'));
  expect(readFileSync(app.window.options.icon, 'latin1')).toMatch(/^.PNG/);
  expect(app.system.appId).toBe(
    parse(readFileSync(path.join(projectRoot, 'electron-builder.yml'), 'utf8')).appId,
  );
  expect((await app.fetch(app.window.webContents.mainFrame.url)).status).toBe(200);

  const events = app.listen();
  const id = await startRun(app, writeSeries(app.home, 300));
  expect((await nextEnding(events)).record.status).toBe('finished');
  expect(await app.call('inspector.sdrs', { id, row: 250 })).toMatchObject({ rows: 300 });
  const pdf = await app.call('runs.export', { id, format: 'pdf', view: { controls: {} } });
  expect(Buffer.from(pdf.content).toString('latin1')).toMatch(/^%PDF[^]*Roboto/);
  const evidence = await app.call('config.run', {
    text: '{ kind: evidence, num_objects: 4, anneal_epochs: 2 }',
  });
  await nextEnding(events);
  const gif = await app.call('runs.export', { id: evidence, format: 'gif', view: { controls: {} } });
  expect(Buffer.from(gif.content).toString('latin1', 0, 6)).toBe('GIF89a');
  const imports = Object.keys(dependencies).map((name) => `import '${name}';`);
  execFileSync(process.execPath, ['--input-type=module', '--eval', imports.join('')], { cwd: appFolder });

  expect(readFileSync(unpacked('out', 'main', 'LICENSES.md'), 'utf8')).toContain('## zod');
  expect(readFileSync(unpacked('out', 'main', 'NOTICES.md'), 'utf8')).toContain('Apache ECharts');
  expect(readFileSync(unpacked('out', 'renderer', 'LICENSES.md'), 'utf8')).toContain('SIL OPEN FONT LICENSE');
});
