import { createWriteStream, existsSync, lstatSync, readdirSync, renameSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import type { IncomingMessage } from 'node:http';
import path from 'node:path';
import { pipeline } from 'node:stream/promises';
import { InputError } from '../common/errors';
import { formatBytes } from '../common/format';
import { hashFile } from '../data/file-bytes';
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

async function haveSameContent(first: string, second: string): Promise<boolean> {
  const [a, b] = [first, second].map((file) => lstatSync(file));
  if (a.isFile() && b.isFile())
    return a.size === b.size && (await hashFile(first)) === (await hashFile(second));
  if (!a.isDirectory() || !b.isDirectory()) return false;
  const [names, others] = [first, second].map((folder) => readdirSync(folder).sort());
  if (names.join('/') !== others.join('/')) return false;
  for (const name of names)
    if (!(await haveSameContent(path.join(first, name), path.join(second, name)))) return false;
  return true;
}

/** Under its own name, or else as `load (2).csv`. Where the same content is there already, that stands for it. */
async function moveInto(folder: string, upload: string): Promise<string> {
  for (let copy = 1; ; copy++) {
    const name = path.basename(upload).replace(/(\.[a-z]\w{0,6}){0,2}$/i, copy > 1 ? ` (${copy})$&` : '$&');
    const place = path.join(folder, name);
    if (!lstatSync(place, { throwIfNoEntry: false })) renameSync(upload, place);
    else if (!(await haveSameContent(upload, place))) continue;
    return place;
  }
}

/**
 * Stores an uploaded file in the workspace's `data`, and never replaces one. `name` has slashes when a whole folder is
 * sent; its files then share a `batch`, and all but the last say `more`. Returns the path of the file or folder.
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
  const data = workspace.checkPath(workspace.folder('data'));
  const batch = path.join(data, `.upload-${safeName(url.searchParams.get('batch') ?? '')}`);
  const parts = (url.searchParams.get('name') ?? '').split('/').map(safeName);
  const file = workspace.checkPath(path.join(batch, ...parts));
  makeFolder(path.dirname(file));
  if (existsSync(file)) throw new InputError(`${path.basename(file)} was already uploaded in this batch.`);
  let goesOn = false;
  try {
    await pipeline(request, createWriteStream(file, { flags: 'wx' }));
    goesOn = url.searchParams.has('more');
    return goesOn ? '' : await moveInto(data, path.join(batch, parts[0]));
  } finally {
    if (!goesOn) await rm(batch, { recursive: true, force: true });
  }
}
