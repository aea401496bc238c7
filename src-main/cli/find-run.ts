import { existsSync } from 'node:fs';
import path from 'node:path';
import type { Lab } from '../lab/lab';
import { RECORD_FILE, RunFolder } from '../runs/run-folder';

/** The id of the run that a command names: by its folder, or by its name in the workspace. */
export function findRun(lab: Lab, name: string): string {
  if (!existsSync(name) && existsSync(path.join(lab.workspace.folder('runs'), name))) return name;
  return lab.catalogue.idOf(new RunFolder(path.basename(name) === RECORD_FILE ? path.dirname(name) : name));
}
