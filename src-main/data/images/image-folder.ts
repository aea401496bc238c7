import { createHash } from 'node:crypto';
import { stat } from 'node:fs/promises';
import path from 'node:path';
import { InputError } from '../../common/errors';
import { formatNumber, formatPercent, quote } from '../../common/format';
import { Recent } from '../../common/recent';
import { sumOf } from '../../common/statistics';
import { type GreyImage, type ImageSizing, isImageName, listFiles, readImage } from './images';

const LEVELS = 256;
const MAX_WARNINGS = 20;
/** Two folders are cached: the training images and the test images. */
const REMEMBERED_FOLDERS = 2;

interface Thresholding extends ImageSizing {
  threshold?: number;
  activePixels?: 'light' | 'dark';
}

/** The editor plans after each edit, and decoding is slow. */
const lastRead = new Recent<string, Map<string, GreyImage>>(REMEMBERED_FOLDERS);

/** Every readable image in a folder, or of `names` there, with a line for each that is not. */
export async function readImageFolder(
  folder: string,
  { width, height, brightness }: ImageSizing,
  checkPath: (file: string) => void,
  names?: string[],
) {
  const sizing = { width, height, brightness };
  const images: (GreyImage & { name: string })[] = [];
  const faults: string[] = [];
  const read = new Map<string, GreyImage>();
  for (const name of names ?? (await listFiles(folder)).filter(isImageName)) {
    const file = path.join(folder, name);
    try {
      checkPath(file);
      const stats = await stat(file).catch(() => undefined);
      const key = JSON.stringify([name, stats?.size, stats?.ctimeMs, sizing]);
      const image = lastRead.get(folder)?.get(key) ?? (await readImage(file, sizing));
      read.set(key, image);
      images.push({ ...image, name });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      faults.push(`The image ${quote(name)} was skipped: ${error.message.replace(/\.$/, '')}.`);
    }
  }
  lastRead.set(folder, read);
  if (images.length === 0) {
    const lack = names ? [] : [`${folder} holds no readable PNG or JPEG image.`];
    throw new InputError([...lack, ...faults.slice(0, 3)].join(' '));
  }
  const content = JSON.stringify(images.map(({ name, hash }) => [name, hash]));
  const hash = createHash('sha256').update(content).digest('hex');
  return { images, faults, source: { name: path.basename(folder), hash, rows: images.length } };
}

/** The first faults as warnings, and the rest for the run's log. */
export function imageWarnings(faults: string[]): { warnings: string[]; unlisted: string[] } {
  const [warnings, unlisted] = [faults.slice(0, MAX_WARNINGS), faults.slice(MAX_WARNINGS)];
  if (unlisted.length > 0)
    warnings.push(`${formatNumber(unlisted.length)} more images were skipped. The run's log names them.`);
  return { warnings, unlisted };
}

/** Otsu's method (1979): the level with the most variance between its two sides, or the middle of several. */
function otsuThreshold(counts: Float64Array): number {
  const total = sumOf(counts);
  const totalLight = counts.reduce((sum, count, level) => sum + count * level, 0);
  let [below, belowLight, best, first, last] = [0, 0, 0, 0, LEVELS - 1];
  for (let level = 0; level < LEVELS - 1; level++) {
    below += counts[level];
    belowLight += counts[level] * level;
    const gap = belowLight / below - (totalLight - belowLight) / (total - below);
    const variance = below * (total - below) * gap * gap;
    if (variance > best) [best, first] = [variance, level];
    if (variance === best) last = level;
  }
  return (first + last) >> 1;
}

/** Fills in which pixels become active bits, and says why. */
export function chooseThreshold<Given extends Thresholding>(images: Uint8Array[], given: Given) {
  const counts = new Float64Array(LEVELS);
  for (const pixels of images) for (const level of pixels) counts[level]++;
  const threshold = given.threshold ?? otsuThreshold(counts);
  const light = sumOf(counts.subarray(threshold + 1));
  const lightShare = light / (images.length * given.width * given.height);
  const activePixels = given.activePixels ?? (lightShare <= 0.5 ? 'light' : 'dark');
  const reasons: Record<string, string> = {};
  if (given.threshold === undefined)
    reasons['images.threshold'] = 'It parts light pixels from dark ones best.';
  if (!given.activePixels) {
    const share = formatPercent(Math.min(lightShare, 1 - lightShare));
    reasons['images.activePixels'] = `The ${activePixels} pixels are the rarer ones: ${share} of all.`;
  }
  return { settings: { ...given, threshold, activePixels }, reasons };
}
