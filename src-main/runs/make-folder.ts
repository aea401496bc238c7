import { existsSync, mkdirSync } from 'node:fs';
import path from 'node:path';
import { errorCode } from './atomic-write';

/** With its parents. Node's own recursive mkdir spins for ever where a folder cannot be made, as under /proc. */
export function makeFolder(folder: string, mode?: number): void {
  if (existsSync(folder)) return;
  const parent = path.dirname(folder);
  if (parent !== folder) makeFolder(parent, mode);
  try {
    mkdirSync(folder, { mode });
  } catch (error) {
    if (errorCode(error) !== 'EEXIST') throw error;
  }
}
