// `npm run test:install`. It needs the npm registry, and takes a few minutes. The git installs take the last commit.
import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  realpathSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { npm, projectRoot } from '../../build/npm.js';
import { typeErrors } from './type-errors.js';

const QUIET = ['--no-audit', '--no-fund', '--loglevel=error'];
const scratch = realpathSync(mkdtempSync(path.join(tmpdir(), 'htm lab é-')));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));

function newProject(name) {
  const folder = path.join(scratch, name);
  mkdirSync(folder);
  writeFileSync(path.join(folder, 'package.json'), '{}');
  writeFileSync(path.join(folder, 'wave.csv'), Array.from({ length: 300 }, (_, row) => row % 12).join('\n'));
  return folder;
}

async function checkBrowserMode(command, cwd) {
  const server = spawn(process.execPath, [command, 'serve', '--port', '0', '--workspace', cwd]);
  try {
    const [line] = await once(server.stdout, 'data', { signal: AbortSignal.timeout(60_000) });
    const url = new URL(String(line).trim());
    const [, script] = /src="([^"]+\.js)"/.exec(await (await fetch(url)).text());
    const response = await fetch(new URL(script + url.search, url));
    assert.match(response.headers.get('Content-Type'), /javascript/);
  } finally {
    server.kill();
    await once(server, 'exit');
  }
}

async function checkCommand(packageFolder, cwd) {
  const command = path.join(packageFolder, 'build', 'htm-lab.js');
  const run = (...args) => execFileSync(process.execPath, [command, ...args], { cwd, stdio: 'pipe' });
  assert.equal(JSON.parse(run('forecast', 'wave.csv', '--out', 'run', '--json')).status, 'finished');
  run('export', 'run', '--format', 'pdf', '--to', 'report.pdf');
  assert.ok(existsSync(path.join(cwd, 'report.pdf')));
  await checkBrowserMode(command, cwd);
}

async function checkDependency(name, source) {
  const cwd = newProject(name);
  npm(['install', '--prefix', cwd, source, ...QUIET], { cwd });
  assert.match(
    npm(['exec', '--no', '--prefix', cwd, '--', 'htm-lab', '--version'], { cwd }),
    /^\d+\.\d+\.\d+/,
  );
  assert.ok(!existsSync(path.join(cwd, 'node_modules', 'electron')));
  await checkCommand(path.join(cwd, 'node_modules', 'htm-lab'), cwd);
  const usage =
    "import { SDR, SpatialPooler } from 'htm-lab'; const pooler = new SpatialPooler({ inputDimensions: [9] });";
  const script = `${usage} console.log(pooler.compute(new SDR(9, [1, 2, 3])).count > 0)`;
  assert.match(
    String(execFileSync(process.execPath, ['--input-type=module', '--eval', script], { cwd })),
    /^true/,
  );
  assert.equal(typeErrors(cwd, 'nodenext'), '');
  console.log(`${name}: the command, browser mode and the typed library work.`);
}

async function checkGlobal(name, source) {
  const cwd = newProject(name);
  const global = ['--global', '--prefix', cwd];
  npm(['install', ...global, '--install-links', source, ...QUIET], { cwd });
  assert.ok(['bin/htm-lab', 'htm-lab.cmd'].some((launcher) => existsSync(path.join(cwd, launcher))));
  await checkCommand(path.join(npm(['root', ...global]).trim(), 'htm-lab'), cwd);
  console.log(`${name}: the command and browser mode work.`);
}

npm(['pack', '--pack-destination', scratch, ...QUIET]);
await checkDependency('from the archive', path.join(scratch, readdirSync(scratch)[0]));
const gitUrl = `git+${pathToFileURL(projectRoot)}`;
await checkDependency('from git', gitUrl);
await checkGlobal('from git, globally', gitUrl);
