import { readdir } from 'node:fs/promises';
import path from 'node:path';
import { distance } from 'fastest-levenshtein';
import { formatBytes, formatNumber } from '../../common/format';
import { product } from '../../common/statistics';
import { fileError, readBytes } from '../file-bytes';

// MNIST's format: two zero bytes, the type of a value, the number of dimensions, each size, then the values.

const UNSIGNED_BYTE = 0x08;
const MAX_BYTES = 2 ** 30;
/** A folder of more files is not searched for IDX files. */
const MAX_NEIGHBOURS = 200;

export interface IdxFile {
  path: string;
  /** `[count]` for labels, and `[count, height, width]` for images. */
  sizes: number[];
}

/** Goes by the content, packed with gzip or not. Nothing for any other file. */
export async function openIdx(file: string): Promise<IdxFile | undefined> {
  for await (const head of readBytes(file)) {
    const dimensions = head[3];
    const isIdx = head[0] === 0 && head[1] === 0 && head[2] === UNSIGNED_BYTE && [1, 3].includes(dimensions);
    if (!isIdx || head.length < 4 + 4 * dimensions) return undefined;
    return {
      path: file,
      sizes: Array.from({ length: dimensions }, (_, at) => head.readUInt32BE(4 + 4 * at)),
    };
  }
  return undefined;
}

/** The IDX files that lie directly in a folder, by name. */
export async function listIdx(folder: string, checkPath: (file: string) => void): Promise<IdxFile[]> {
  const names = (await readdir(folder)).filter((name) => !name.startsWith('.')).sort();
  const found: IdxFile[] = [];
  for (const name of names.length > MAX_NEIGHBOURS
    ? names.filter((each) => /idx|ubyte/i.test(each))
    : names) {
    try {
      checkPath(path.join(folder, name));
      found.push(...[(await openIdx(path.join(folder, name))) ?? []].flat());
    } catch {
      // A sub-folder, or a file that may not be read, is no IDX file.
    }
  }
  return found;
}

/** The file of labels beside a file of images: one of the same count, and of several the most alike in name. */
export async function labelsBeside(images: IdxFile, checkPath: (file: string) => void) {
  const fitting = (await listIdx(path.dirname(images.path), checkPath)).filter(
    ({ sizes }) => sizes.length === 1 && sizes[0] === images.sizes[0],
  );
  return fitting.sort((a, b) => distance(a.path, images.path) - distance(b.path, images.path)).at(0);
}

export async function readIdx({ path: file, sizes }: IdxFile): Promise<Uint8Array> {
  const start = 4 + 4 * sizes.length;
  const length = product(sizes);
  if (length === 0) throw fileError(file, 'is empty.');
  if (length > MAX_BYTES) throw fileError(file, `is larger than the limit of ${formatBytes(MAX_BYTES)}.`);
  const bytes = Buffer.allocUnsafe(start + length);
  let read = 0;
  for await (const chunk of readBytes(file)) {
    if (read < bytes.length) chunk.copy(bytes, read);
    read += chunk.length;
  }
  if (read !== bytes.length) {
    const counts = `${formatNumber(length)} values, and it holds ${formatNumber(read - start)}`;
    throw fileError(file, `is damaged: its header promises ${counts}.`);
  }
  return bytes.subarray(start);
}
