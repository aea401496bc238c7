import { existsSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

export const projectRoot = fileURLToPath(new URL('../..', import.meta.url));

/** False, with a loud notice, when something that tests need is absent. Under `.ci/run` that is a failure. */
export function available(what, found, required = process.env.HTM_LAB_REQUIRE_ALL) {
  if (found) return true;
  if (required) throw new Error(`${what} is required, and was not found.`);
  process.stderr.write(`\n!!! SKIPPING TESTS: ${what} was not found. !!!\n\n`);
  return false;
}

const sharedFolder = path.join(projectRoot, '..', 'shared');

export const sharedData = (...parts) => path.join(sharedFolder, 'data', ...parts);

/** The public data is no part of a clone, so `.ci/run` requires it only of those who have a shared folder. */
export function hasDataIn(shared, ...parts) {
  const required = Boolean(process.env.HTM_LAB_REQUIRE_ALL) && existsSync(shared);
  const place = path.join(shared, 'data', ...parts);
  return available(`The public data in ${place}`, existsSync(place), required);
}

export const hasSharedData = (...parts) => hasDataIn(sharedFolder, ...parts);

export function findProgram(...names) {
  const folders = (process.env.PATH ?? '').split(path.delimiter);
  const files = names.flatMap((name) => [name, `${name}.exe`]);
  return files.flatMap((file) => folders.map((folder) => path.join(folder, file))).find(existsSync);
}
