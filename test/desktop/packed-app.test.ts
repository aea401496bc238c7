import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, readdirSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { extractAll } from '@electron/asar';
import { Arch, build, Platform } from 'electron-builder';
import { expect, it } from 'vitest';
import { parse } from 'yaml';
import { overridesFor } from '../../build/installer-config.js';
import { packages } from '../../package-lock.json';
import { dependencies } from '../../package.json';
import { projectRoot } from '../support/prerequisites';
import { scratchFolder } from '../support/scratch';
import { loadedBy, packageOf } from './bundles';
import { desktop, nextEnding, startRun, writeSeries } from './support';

const MAX_MEGABYTES = 25;

/** Packs the app around an empty file in place of Electron. The builder checks its whole config first. */
async function pack(folder) {
  const electronDist = path.join(folder, 'runtime');
  for (const name of ['resources', 'locales']) mkdirSync(path.join(electronDist, name), { recursive: true });
  for (const name of ['electron', 'locales/en-US.pak']) writeFileSync(path.join(electronDist, name), '');
  let packager;
  await build({
    projectDir: projectRoot,
    targets: Platform.LINUX.createTarget('dir', Arch.x64),
    config: {
      extends: 'build/installer-config.js',
      ...overridesFor('linux'),
      electronDist,
      directories: { output: folder },
      afterPack: (context) => void ({ packager } = context),
    },
    publish: 'never',
  });
  // The deb's folder under /opt, and the AppImage's runtime: 0.0.0 needs libfuse2.
  expect(packager.appInfo.sanitizedProductName).toBe('htm-lab');
  expect(packager.config.toolsets.appimage).toMatch(/^[1-9]/);
  return path.join(folder, 'linux-unpacked', 'resources');
}

/** A bundled library may try an add-on, such as `bufferutil`, and do without it. It then declares it optional. */
const ADD_ONS = Object.values(packages).flatMap((each) =>
  Object.keys({ ...each.peerDependenciesMeta, ...each.optionalDependencies }),
);
const isNeeded = (specifier) =>
  packageOf(specifier) in dependencies || !ADD_ONS.includes(packageOf(specifier));

/** Loads all that the entries could ever load from packages, from their place in the packed app. */
function expectLoadable(folder, entries) {
  const cwd = path.join(folder, 'out', 'main');
  const loaded = loadedBy(entries.map((name) => path.join(cwd, name))).filter(isNeeded);
  const script = `
    const require = (await import('node:module')).createRequire(import.meta.url);
    for (const name of ${JSON.stringify(loaded)})
      await (/\\.(wasm|json|ttf|woff2?)$/.test(name) ? require.resolve(name) : import(name));`;
  const { NODE_PATH, ...env } = process.env;
  execFileSync(process.execPath, ['--input-type=module', '--eval', script], { cwd, env });
  return loaded;
}

/** Each package has its licence's text in the app, or else an entry among the notices. */
function expectCredited(folder) {
  const read = (name) => readFileSync(path.join(folder, 'out', 'main', name), 'utf8');
  const credits = read('LICENSES.md') + read('NOTICES.md');
  const bundled = read('LICENSES.md').match(/(?<=^## )\S+(?= - \d)/gm);
  expect(bundled).toEqual(expect.arrayContaining(['zod', 'hyparquet', 'date-holidays']));
  expect(credits).toContain('CC BY-SA');
  const isListed = (name) => new RegExp(`^## ${name} - .*\\n+(?!## )\\S`, 'm').test(credits);
  const installed = filesIn(path.join(folder, 'node_modules')).flatMap((file) => {
    const [, name] =
      /node_modules\/((?:@[^/]+\/)?[^/]+)\/package\.json$/.exec(file.replaceAll(path.sep, '/')) ?? [];
    const hasText =
      name && readdirSync(path.dirname(file)).some((other) => /^(licen[cs]e|copying)/i.test(other));
    return name && !hasText ? [name] : [];
  });
  expect([...bundled, ...installed].filter((name) => !isListed(name))).toEqual([]);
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
  const threads = readdirSync(path.join(appFolder, 'out', 'main')).filter(
    (name) => name.endsWith('.js') && !['desktop.js', 'cli.js', 'library.js'].includes(name),
  );
  expectLoadable(`${appFolder}.unpacked`, threads);
  const loaded = expectLoadable(appFolder, ['desktop.js', 'cli.js', ...threads]);
  // That holds the search to finding what it should, and package.json to naming nothing else.
  expect(new Set(loaded.map(packageOf))).toEqual(new Set(Object.keys(dependencies)));
  expectCredited(appFolder);
  // It names the folder of the user's settings.
  expect(JSON.parse(readFileSync(path.join(appFolder, 'package.json'), 'utf8')).productName).toBe('HTM Lab');

  for (const name of threads) rmSync(path.join(appFolder, 'out', 'main', name));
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

  expect(readFileSync(unpacked('out', 'main', 'NOTICES.md'), 'utf8')).toContain('Apache ECharts');
  expect(readFileSync(unpacked('out', 'renderer', 'LICENSES.md'), 'utf8')).toContain('SIL OPEN FONT LICENSE');
});
