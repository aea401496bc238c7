import { mkdirSync, readdirSync, statSync } from 'node:fs';
import path from 'node:path';
import { InputError } from '../common/errors';
import { errorCode } from './atomic-write';
import { makeFolder } from './make-folder';
import { RunFolder } from './run-folder';

/** A user's text as a part of a file name that is safe on every system. */
export function slug(text: string): string {
  const words =
    text
      .normalize('NFKD')
      .replace(/\p{M}/gu, '')
      .toLowerCase()
      .match(/[a-z0-9]+/g) ?? [];
  return words.join('-').slice(0, 48).replace(/-$/, '') || 'run';
}

/** Makes a folder that did not exist, even when another process is doing the same. */
export function newRunFolder(parent: string, name: string): RunFolder {
  makeFolder(parent);
  const stamp = new Date().toISOString().slice(0, 19).replace(/[-:]/g, '').replace('T', '-');
  for (let copy = 1; ; copy++) {
    const folder = path.join(parent, `${stamp}-${slug(name)}${copy > 1 ? `-${copy}` : ''}`);
    try {
      mkdirSync(folder);
      return new RunFolder(folder);
    } catch (error) {
      if (errorCode(error) !== 'EEXIST') throw error;
    }
  }
}

export function assertUnusedFolder(folder: string): void {
  const stats = statSync(folder, { throwIfNoEntry: false });
  if (stats && (!stats.isDirectory() || readdirSync(folder).length > 0)) {
    throw new InputError(`${folder} already exists, and is never overwritten. Name a new or empty folder.`);
  }
}

/** The folder that the user named, which must be new or empty. */
export function chosenRunFolder(folder: string): RunFolder {
  assertUnusedFolder(folder);
  makeFolder(folder);
  return new RunFolder(folder);
}
