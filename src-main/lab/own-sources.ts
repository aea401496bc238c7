import { createHash } from 'node:crypto';
import { existsSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { type LiveAddress, PIPE } from '../common/live-address';
import { makeFolder } from '../runs/make-folder';
import type { RunFolder } from '../runs/run-folder';
import { PRIVATE_FOLDER, type Workspace } from './workspace';

// Whether the user has chosen a run's source is kept outside the run, where its sender cannot have put it.

function markOf(workspace: Workspace, folder: RunFolder, { data }: LiveAddress): string {
  const hash = createHash('sha256').update(
    JSON.stringify([folder.path, folder.readRecord().createdAt, data]),
  );
  return path.join(workspace.folder(PRIVATE_FOLDER), 'sources', hash.digest('hex'));
}

export const isOwnSource = (workspace: Workspace, folder: RunFolder, address: LiveAddress) =>
  existsSync(markOf(workspace, folder, address));

export function rememberOwnSource(workspace: Workspace, folder: RunFolder, address: LiveAddress): void {
  if (address.data === PIPE) return;
  const mark = markOf(workspace, folder, address);
  try {
    makeFolder(path.dirname(mark));
    writeFileSync(mark, '');
  } catch {
    // The run may lie outside a workspace that cannot be written. Resuming it then asks.
  }
}
