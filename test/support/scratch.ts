import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { onTestFinished } from 'vitest';

/** A folder that is removed after the test. Its name has a space and an accent, as users' folders do. */
export function scratchFolder() {
  const folder = realpathSync(mkdtempSync(path.join(tmpdir(), 'htm lab é-')));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
