// Installs the packages if any is absent. It runs on a fresh clone, so it can import only Node.
import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { npm, projectRoot, tryNpm } from './npm.js';

const manifestOf = (folder) => JSON.parse(readFileSync(path.join(folder, 'package.json'), 'utf8'));

/** Every version in package.json is exact, so this also notices an upgrade after `git pull`. */
function isInstalled([name, version]) {
  const folder = path.join(projectRoot, 'node_modules', name);
  return existsSync(path.join(folder, 'package.json')) && manifestOf(folder).version === version;
}

const { dependencies, devDependencies } = manifestOf(projectRoot);
if (!Object.entries({ ...dependencies, ...devDependencies }).every(isInstalled)) {
  console.error('Installing the packages that HTM Lab is built with…');
  // An outer npm passes its own settings down, such as those of `npm install --global git+…`.
  const ownSettings = ['--global=false', '--location=project', '--dry-run=false', '--include=dev'];
  const quiet = ['--no-audit', '--no-fund', '--loglevel=error'];
  // Without scripts, or `prepare` would start this again. Standard output is left to the outer command.
  const install = [
    'install',
    '--prefix',
    projectRoot,
    '--no-save',
    '--ignore-scripts',
    ...ownSettings,
    ...quiet,
  ];
  const options = { stdio: ['ignore', 2, 2] };
  // npm gives up when a connection drops in the middle of a download, but keeps the others in its cache.
  if (tryNpm(install, options).status !== 0) {
    console.error('That failed. Trying once more…');
    npm([...install, '--prefer-offline'], options);
  }
}
