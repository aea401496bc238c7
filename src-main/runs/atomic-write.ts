import { randomUUID } from 'node:crypto';
import { closeSync, lstatSync, openSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';

const RENAME_TRIES = 20;

export function errorCode(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error ? String(error.code) : undefined;
}

/** On Windows a rename fails while a reader or a virus scanner holds the target, so it is tried again. */
function replace(from: string, to: string): void {
  for (let tries = 1; ; tries++) {
    try {
      return renameSync(from, to);
    } catch (error) {
      const busy = process.platform === 'win32' && ['EPERM', 'EBUSY'].includes(errorCode(error) ?? '');
      if (!busy || tries === RENAME_TRIES) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 25);
    }
  }
}

/** A name beside the file, to write under until the content is whole. */
export const draftOf = (file: string) => `${file}.${randomUUID().slice(0, 8)}.tmp`;

/** A reader sees the old content or the new, never a part, whenever this process dies. */
export function writeAtomically(file: string, ...parts: (string | Uint8Array)[]): void {
  const draft = draftOf(file);
  try {
    const handle = openSync(draft, 'wx');
    try {
      for (const part of parts) writeFileSync(handle, part);
    } finally {
      closeSync(handle);
    }
    replace(draft, file);
  } catch (error) {
    rmSync(draft, { force: true });
    throw error;
  }
}

/** For a path that the user chose. A link, a pipe or a device is written into, since a rename would replace it. */
export async function writeChosenFile(
  file: string,
  content: string | Uint8Array | Iterable<string>,
): Promise<void> {
  const stats = lstatSync(file, { throwIfNoEntry: false });
  if (stats && !stats.isFile()) return writeFile(file, content);
  const draft = draftOf(file);
  try {
    await writeFile(draft, content, { flag: 'wx' });
    replace(draft, file);
  } finally {
    rmSync(draft, { force: true });
  }
}
