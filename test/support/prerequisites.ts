import { existsSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

export const projectRoot = fileURLToPath(new URL('../..', import.meta.url));

/** False, with a loud notice, when something that tests need is absent. Under `.ci/run` that is a failure. */
export function available(what, found) {
  if (found) return true;
  if (process.env.HTM_LAB_REQUIRE_ALL) throw new Error(`${what} is required, and was not found.`);
  process.stderr.write(`\n!!! SKIPPING TESTS: ${what} was not found. !!!\n\n`);
  return false;
}

export const sharedData = (...parts) => path.join(projectRoot, '..', 'shared', 'data', ...parts);

export const hasSharedData = () => available('The public data in ../shared/data', existsSync(sharedData()));

export function findProgram(...names) {
  const folders = (process.env.PATH ?? '').split(path.delimiter);
  const files = names.flatMap((name) => [name, `${name}.exe`]);
  return files.flatMap((file) => folders.map((folder) => path.join(folder, file))).find(existsSync);
}
