import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { onTestFinished } from 'vitest';

/** A folder that is removed after the test. Its name has a space and an accent, as users' folders do. */
export function scratchFolder() {
  // Only the native call expands the short names that Windows gives its temporary folder.
  const folder = realpathSync.native(mkdtempSync(path.join(tmpdir(), 'htm lab é-')));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
  return folder;
}
