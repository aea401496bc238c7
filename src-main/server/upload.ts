import { createWriteStream, existsSync } from 'node:fs';
import { rename, rm } from 'node:fs/promises';
import type { IncomingMessage } from 'node:http';
import path from 'node:path';
import { pipeline } from 'node:stream/promises';
import { InputError } from '../common/errors';
import { formatBytes } from '../common/format';
import { LIMITS } from '../data/limits';
import type { Workspace } from '../lab/workspace';
import { makeFolder } from '../runs/make-folder';

const MAX_NAME_LENGTH = 120;

/** Keeps a name recognisable, and makes it harmless on every system. */
function safeName(name: string): string {
  const plain = name.replace(/[\p{Cc}\\/:*?"<>|]/gu, '_').slice(-MAX_NAME_LENGTH);
  return (
    plain.replace(/^[. ]+|[. ]+$/g, '').replace(/^(con|prn|aux|nul|com\d|lpt\d)(?=\.|$)/i, '_$1') || 'file'
  );
}

/**
 * Stores an uploaded file under the workspace's `data`, in the folder of its batch, so that no upload replaces an
 * earlier one. `name` has slashes when a whole folder is sent. Returns the path of that folder, or of the file.
 */
export async function receiveUpload(
  request: IncomingMessage,
  url: URL,
  workspace: Workspace,
): Promise<string> {
  const bytes = Number(request.headers['content-length']);
  if (!(bytes <= LIMITS.fileBytes)) {
    throw new InputError(`An upload must state its size, and be at most ${formatBytes(LIMITS.fileBytes)}.`);
  }
  const batch = path.join(workspace.folder('data'), safeName(url.searchParams.get('batch') ?? ''));
  const parts = (url.searchParams.get('name') ?? '').split('/').map(safeName);
  const file = workspace.checkPath(path.join(batch, ...parts));
  const draft = path.join(path.dirname(file), `.${path.basename(file)}.part`);
  makeFolder(path.dirname(file));
  if (existsSync(file)) throw new InputError(`${path.basename(file)} was already uploaded in this batch.`);
  try {
    await pipeline(request, createWriteStream(draft, { flags: 'wx' }));
    await rename(draft, file);
  } finally {
    await rm(draft, { force: true });
  }
  return path.join(batch, parts[0]);
}
