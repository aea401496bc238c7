// Makes a clone ready to use, and is quick when it already is: `npm start` and `npx htm-lab` come through here every time.
import './check-node.js';
import './install-tools.js';
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { npm, projectRoot } from './npm.js';

const SOURCE_FOLDERS = ['src-main', 'src-preload', 'src-renderer', 'build', 'docs'];
const SETTINGS = ['package.json', 'package-lock.json', 'tsconfig.json', 'electron.vite.config.ts'];
/** Help shows these, with docs/. */
const TOP_PAGES = readdirSync(projectRoot).filter((name) => /\.md$|^LICENSE$/.test(name));
const OUTPUTS = ['out/preload', 'out/renderer', 'out/types'];

const inProject = (name) => path.join(projectRoot, name);
/** Any other build empties that folder, and so takes the stamp with it. */
const stampFile = inProject('out/main/.sources');

function hashSources() {
  const filesIn = (folder) =>
    readdirSync(inProject(folder), { recursive: true }).map((name) => `${folder}/${name}`);
  const hash = createHash('sha256');
  for (const name of [...SETTINGS, ...TOP_PAGES, ...SOURCE_FOLDERS.flatMap(filesIn)].sort()) {
    const file = inProject(name);
    if (statSync(file, { throwIfNoEntry: false })?.isFile()) hash.update(name).update(readFileSync(file));
  }
  return hash.digest('hex');
}

const stamp = hashSources();
const isBuilt = [stampFile, ...OUTPUTS.map(inProject)].every(existsSync);
if (!isBuilt || readFileSync(stampFile, 'utf8') !== stamp) {
  console.error('Building HTM Lab…');
  for (const script of ['build', 'build:types']) {
    npm(['run', '--silent', script], { stdio: ['ignore', 2, 2] });
  }
  writeFileSync(stampFile, stamp);
}
