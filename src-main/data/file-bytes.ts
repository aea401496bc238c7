import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { open, stat } from 'node:fs/promises';
import { basename } from 'node:path';
import { pipeline } from 'node:stream';
import { InputError } from '../common/errors';
import { formatBytes } from '../common/format';
import { LIMITS, UNPACK_LIMIT, unpacksTooFar } from './limits';

const CHUNK_BYTES = 1 << 16;
const NOT_FOUND = 'does not exist';
const NOT_ALLOWED = 'may not be read: permission was denied';
const FILE_FAULTS: Record<string, string> = {
  ENOENT: NOT_FOUND,
  ENOTDIR: NOT_FOUND,
  ELOOP: NOT_FOUND,
  ENAMETOOLONG: NOT_FOUND,
  ERR_INVALID_ARG_VALUE: NOT_FOUND,
  EACCES: NOT_ALLOWED,
  EPERM: NOT_ALLOWED,
  EBUSY: 'is locked by another program. Close it there and try again',
};

/** An error about a file as a whole: `fileError(path, 'is empty.')`. */
export const fileError = (path: string, fault: string) => new InputError(`${basename(path)} ${fault}`);

export const lineError = (path: string, line: number, fault: string) =>
  new InputError(`${basename(path)}, line ${line}: ${fault}`);

/** Turns a library's complaint about a file into one for the user. */
export function damagedFile(path: string, format: string, error: unknown): InputError {
  if (error instanceof InputError) return error;
  const [reason] = (error as Error).message.split(/\.?\n|\. /);
  return fileError(path, `is a damaged ${format} (${reason.slice(0, 200).replace(/\p{Cc}/gu, ' ')}).`);
}

function explain(path: string, error: unknown): unknown {
  const { code = '', message } = error as NodeJS.ErrnoException;
  if (code.startsWith('Z_')) return fileError(path, `is a damaged gzip file (${message}).`);
  return code in FILE_FAULTS ? new InputError(`The file ${path} ${FILE_FAULTS[code]}.`) : error;
}

async function* storedBytes(path: string): AsyncGenerator<Buffer> {
  try {
    const stats = await stat(path);
    if (stats.isDirectory()) throw new InputError(`${path} is a folder, not a file.`);
    if (!stats.isFile())
      throw new InputError(`${path} is a pipe or a device. Save its data as a file first.`);
    if (stats.size > LIMITS.fileBytes) {
      throw fileError(path, `is larger than the limit of ${formatBytes(LIMITS.fileBytes)}.`);
    }
    const file = await open(path);
    try {
      for (;;) {
        const { buffer, bytesRead } = await file.read(Buffer.allocUnsafe(CHUNK_BYTES), 0, CHUNK_BYTES);
        if (bytesRead === 0) return;
        yield buffer.subarray(0, bytesRead);
      }
    } finally {
      await file.close();
    }
  } catch (error) {
    throw explain(path, error);
  }
}

/** Refuses unpacked bytes that begin as zip, Parquet, gzip or tar do. */
export function assertPackedOnce(path: string, start?: Buffer): void {
  // eslint-disable-next-line no-control-regex
  if (/^(?:PK\x03\x04|PAR1\x15|\x1f\x8b|.{257}ustar[\0 ])/s.test(start?.toString('latin1', 0, 263) ?? ''))
    throw fileError(path, 'holds a workbook or another packed file. Unpack it first.');
}

async function* unpackedBytes(path: string): AsyncGenerator<Buffer> {
  const { createGunzip } = await import('node:zlib');
  const gunzip = createGunzip({ chunkSize: CHUNK_BYTES });
  let unpacked = 0;
  const held: Buffer[] = [];
  try {
    // The loop throws what the callback would be told.
    for await (const chunk of pipeline(createReadStream(path), gunzip, () => {})) {
      if (unpacked === 0) assertPackedOnce(path, chunk);
      unpacked += chunk.length;
      if (unpacksTooFar(gunzip.bytesWritten, unpacked))
        throw fileError(path, `${UNPACK_LIMIT}. Unpack it first.`);
      held.push(chunk);
      // What may yet prove a bomb is held back, so that no time goes into parsing it.
      if (unpacked <= gunzip.bytesWritten * LIMITS.unpackRatio) yield* held.splice(0);
    }
    yield* held;
  } catch (error) {
    throw explain(path, error);
  }
}

/** The first item of a stream, and the stream with that item put back. Reading `all` is what closes it. */
export async function peek<Item>(
  items: AsyncGenerator<Item>,
): Promise<{ first: Item | undefined; all: AsyncGenerator<Item> }> {
  const { value: first, done } = await items.next();
  async function* replay(): AsyncGenerator<Item> {
    try {
      yield first;
      if (done) return;
      yield first;
      yield* items;
    } finally {
      await items.return(undefined);
    }
  }
  const all = replay();
  // A generator that has not started would skip its `finally` when it is closed.
  await all.next();
  return { first, all };
}

/** A file's bytes in chunks, unpacked if it is gzip. */
export async function* readBytes(path: string): AsyncGenerator<Buffer> {
  const { first, all } = await peek(storedBytes(path));
  if (first?.[0] !== 0x1f || first[1] !== 0x8b) return yield* all;
  await all.return(undefined);
  yield* unpackedBytes(path);
}

/** SHA-256 of the file as it is stored, in hex. */
export async function hashFile(path: string): Promise<string> {
  const hash = createHash('sha256');
  for await (const chunk of storedBytes(path)) hash.update(chunk);
  return hash.digest('hex');
}

/** Whether a name stays below the folder that it is joined to, on any system. */
export function isPlainPath(name: string): boolean {
  return name.split('/').every((part) => /^[^\\:\p{Cc}]+$/u.test(part) && !/^[. ]+$/.test(part));
}

export function hashOf(parts: readonly (string | NodeJS.ArrayBufferView)[]): string {
  return parts.reduce((hash, part) => hash.update(part), createHash('sha256')).digest('hex');
}
