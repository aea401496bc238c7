import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { afterAll, onTestFinished } from 'vitest';

/** Its name has a space and an accent, as users' folders do. */
function temporaryFolder(atEnd) {
  // Only the native call expands the short names that Windows gives its temporary folder.
  const folder = realpathSync.native(mkdtempSync(path.join(tmpdir(), 'htm lab é-')));
  atEnd(() => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
  return folder;
}

/** A folder that is removed after the test. */
export const scratchFolder = () => temporaryFolder(onTestFinished);

/** A folder for what several tests share. Call it outside a test: it is removed after its file or `describe`. */
export const sharedFolder = () => temporaryFolder(afterAll);
