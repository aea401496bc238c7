import { createHash } from 'node:crypto';
import { readdir, readFile, stat } from 'node:fs/promises';
import path from 'node:path';
import { InputError } from '../../common/errors';
import { formatBytes } from '../../common/format';
import { decodeImage, type Picture } from './image-decoding';

const MAX_FILE_BYTES = 64 * 2 ** 20;
const MAX_FILES = 20_000;
const MAX_DEPTH = 4;
const WHITE = 255;
/** A drawing with nothing darker than this would vanish on white. */
const PALE = 200;

export interface ImageSizing {
  width: number;
  height: number;
  /** `luma` weighs the colours as the eye does; `darkest` takes the lowest of red, green and blue. */
  brightness: 'luma' | 'darkest';
}

export interface GreyImage {
  /** From 0 (black) to 255, row by row. */
  pixels: Uint8Array;
  /** SHA-256 of the file. */
  hash: string;
}

export const isImageName = (name: string) => /\.(png|jpe?g)$/i.test(name);

/** The files in a folder and its sub-folders, with `/` between the parts. Hidden ones and linked folders are left out. */
export async function listFiles(folder: string): Promise<string[]> {
  const names: string[] = [];
  let seen = 0;
  async function visit(parts: string[]): Promise<void> {
    const place = path.join(folder, ...parts);
    const entries = await readdir(place, { withFileTypes: true }).catch(({ code }: NodeJS.ErrnoException) => {
      if (code === 'ENOTDIR')
        throw new InputError(`${place} is a file. Choose the folder that holds the images.`);
      throw new InputError(
        `The folder ${place} ${code === 'ENOENT' ? 'does not exist' : `cannot be read (${code})`}.`,
      );
    });
    for (const entry of entries.filter(({ name }) => !name.startsWith('.'))) {
      if (++seen > MAX_FILES)
        throw new InputError(`${folder} holds more than the limit of ${MAX_FILES} files.`);
      if (!entry.isDirectory()) names.push([...parts, entry.name].join('/'));
      else if (parts.length < MAX_DEPTH) await visit([...parts, entry.name]);
    }
  }
  await visit([]);
  return naturalOrder(names);
}

/** So that 2.png comes before 10.png, without depending on the machine's language. */
export function naturalOrder(names: string[]): string[] {
  const keyed = names.map((name) => ({
    name,
    key: name.replace(/\d+/g, (run) => run.padStart(20, '0')) + name,
  }));
  return keyed.sort((a, b) => (a.key < b.key ? -1 : 1)).map(({ name }) => name);
}

/** Reads a PNG or JPEG, upright and stretched to the size. An InputError gives the fault, without the file's name. */
export async function readImage(file: string, sizing: ImageSizing): Promise<GreyImage> {
  const unreadable = ({ code }: NodeJS.ErrnoException): never => {
    throw new InputError(`it cannot be opened (${code})`);
  };
  const stats = await stat(file).catch(unreadable);
  if (!stats.isFile()) throw new InputError('it is not a plain file');
  if (stats.size > MAX_FILE_BYTES) throw new InputError(`it is larger than ${formatBytes(MAX_FILE_BYTES)}`);
  const bytes = await readFile(file).catch(unreadable);
  const picture = await decodeImage(bytes);
  const pixels = resize(greyOf(picture, sizing.brightness), picture, sizing);
  return { pixels, hash: createHash('sha256').update(bytes).digest('hex') };
}

/** What is transparent becomes white, or black behind a pale drawing. */
function greyOf({ rgba }: Picture, brightness: ImageSizing['brightness']): Uint8Array {
  const grey = new Uint8Array(rgba.length / 4);
  let backdrop = 0;
  for (let pixel = 0, at = 0; pixel < grey.length; pixel++, at += 4) {
    grey[pixel] =
      brightness === 'luma'
        ? (299 * rgba[at] + 587 * rgba[at + 1] + 114 * rgba[at + 2] + 500) / 1000
        : Math.min(rgba[at], rgba[at + 1], rgba[at + 2]);
    if (grey[pixel] < PALE && rgba[at + 3] > WHITE / 2) backdrop = WHITE;
  }
  for (let pixel = 0; pixel < grey.length; pixel++) {
    const alpha = rgba[4 * pixel + 3];
    if (alpha < WHITE) grey[pixel] = Math.round(backdrop + ((grey[pixel] - backdrop) * alpha) / WHITE);
  }
  return grey;
}

/** Each new pixel is the mean of the old ones that it covers. */
export function resize(
  grey: Uint8Array,
  source: Omit<Picture, 'rgba'>,
  { width, height }: ImageSizing,
): Uint8Array {
  // EXIF orientations: from 5 on, the stored rows are the picture's columns.
  const turned = source.orientation >= 5;
  const mirrorsX = [2, 3, 7, 8].includes(source.orientation);
  const mirrorsY = [3, 4, 6, 7].includes(source.orientation);
  const covered = (place: number, places: number, size: number, mirrored: boolean) => {
    const at = mirrored ? places - 1 - place : place;
    const first = Math.floor((at * size) / places);
    return [first, Math.max(first + 1, Math.floor(((at + 1) * size) / places))];
  };
  return new Uint8Array(width * height).map((_, pixel) => {
    const across = [pixel % width, width] as const;
    const down = [Math.floor(pixel / width), height] as const;
    const [left, right] = covered(...(turned ? down : across), source.width, mirrorsX);
    const [top, bottom] = covered(...(turned ? across : down), source.height, mirrorsY);
    let sum = 0;
    for (let y = top; y < bottom; y++) for (let x = left; x < right; x++) sum += grey[y * source.width + x];
    return Math.round(sum / ((right - left) * (bottom - top)));
  });
}
