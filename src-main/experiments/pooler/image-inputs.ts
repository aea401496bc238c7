import { createHash } from 'node:crypto';
import { stat } from 'node:fs/promises';
import path from 'node:path';
import { sumOf } from '../../common/statistics';
import { InputError } from '../../common/errors';
import { formatNumber, formatPercent, quote, quoteAll } from '../../common/format';
import {
  isImageName,
  listFiles,
  readImage,
  type GreyImage,
  type ImageSizing,
} from '../../data/images/images';
import type { PlanContext } from '../../runner/kind';
import type { Inputs } from './inputs';
import type { PoolerExperiment } from './schema';

const LEVELS = 256;
const MAX_WARNINGS = 20;

type NamedImage = GreyImage & { name: string };

/** The editor plans after each edit, and decoding is slow. It holds the folder that was read last. */
let lastRead = new Map<string, GreyImage>();

export async function holdsImages(place: string): Promise<boolean> {
  if (!(await stat(place)).isDirectory()) return isImageName(place);
  const names = await listFiles(place);
  return names.filter(isImageName).length * 2 >= Math.max(1, names.length);
}

async function readFolder(folder: string, sizing: ImageSizing, { checkPath }: PlanContext) {
  const images: NamedImage[] = [];
  const faults: string[] = [];
  const read = new Map<string, GreyImage>();
  for (const name of (await listFiles(folder)).filter(isImageName)) {
    const file = path.join(folder, name);
    try {
      checkPath(file);
      const stats = await stat(file).catch(() => undefined);
      const key = JSON.stringify([file, stats?.size, stats?.ctimeMs, sizing]);
      const image = lastRead.get(key) ?? (await readImage(file, sizing));
      read.set(key, image);
      images.push({ ...image, name });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      faults.push(`The image ${quote(name)} was skipped: ${error.message.replace(/\.$/, '')}.`);
    }
  }
  lastRead = read;
  if (images.length === 0) {
    throw new InputError([`${folder} holds no readable PNG or JPEG image.`, ...faults.slice(0, 3)].join(' '));
  }
  return { images, faults };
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

function chooseThreshold(images: GreyImage[], given: PoolerExperiment['images']) {
  const counts = new Float64Array(LEVELS);
  for (const { pixels } of images) for (const level of pixels) counts[level]++;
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

export async function imageInputs(folder: string, given: PoolerExperiment['images'], context: PlanContext) {
  const { width, height, brightness } = given;
  const { images, faults } = await readFolder(folder, { width, height, brightness }, context);
  const { settings, reasons } = chooseThreshold(images, given);
  const isActive = (level: number) => level > settings.threshold === (settings.activePixels === 'light');
  const everyPixel = new Uint16Array(width * height).map((_, pixel) => pixel);
  const inputs: Inputs = {
    size: width * height,
    width,
    names: images.map(({ name }) => name),
    bits: images.map(({ pixels }) => everyPixel.filter((pixel) => isActive(pixels[pixel]))),
  };

  const warnings = faults.slice(0, MAX_WARNINGS);
  if (faults.length > MAX_WARNINGS) {
    warnings.push(
      `${formatNumber(faults.length - MAX_WARNINGS)} more images were skipped. The run's log names them.`,
    );
  }
  const blank = inputs.names.filter((_, at) => inputs.bits[at].length === 0);
  if (blank.length > 0) {
    warnings.push(
      `No pixel is active in ${quoteAll(blank)}. Try another images.threshold or images.activePixels.`,
    );
  }
  const content = JSON.stringify(images.map(({ name, hash }) => [name, hash]));
  const hash = createHash('sha256').update(content).digest('hex');
  const source = { name: path.basename(folder), hash, rows: images.length };
  return { inputs, images, settings, reasons, warnings, source, unlisted: faults.slice(MAX_WARNINGS) };
}
