import { stat } from 'node:fs/promises';
import path from 'node:path';
import { assertInput } from '../../../common/errors';
import { type IdxFile, labelsBeside, listIdx, openIdx, readIdx } from '../../../data/images/idx';
import { readImageFolder } from '../../../data/images/image-folder';
import { type ImageSizing, isImageName, listFiles, resize } from '../../../data/images/images';
import { hashFile } from '../../../data/file-bytes';
import type { PlanContext } from '../../../runner/kind';
import type { DataSource } from '../../../runs/run-record';
import type { Records } from '../records';

export interface GreyImages extends Pick<Records, 'ids' | 'labels'> {
  source: DataSource;
  /** Each at the config's size. */
  images: Uint8Array[];
  /** One line for each image that was skipped. */
  faults: string[];
}

const TRAINING_FOLDER = /^train(?:ing)?(?:[ _-]?(?:set|data))?$/i;
const TEST_FOLDERS = [
  /^test(?:ing)?(?:[ _-]?(?:set|data))?$/i,
  /^val(?:id|idation)?(?:[ _-]?(?:set|data))?$/i,
];

const isFolder = async (place: string) => (await stat(place).catch(() => undefined))?.isDirectory() ?? false;

export const holdsImages = async (place: string) =>
  (await isFolder(place)) || isImageName(place) || (await openIdx(place)) !== undefined;

/** The largest first. */
async function idxImagesIn(folder: string, { checkPath }: PlanContext): Promise<IdxFile[]> {
  const files = await listIdx(folder, checkPath);
  return files.filter(({ sizes }) => sizes.length === 3).sort((a, b) => b.sizes[0] - a.sizes[0]);
}

/** For a folder that is split already, as MNIST is: its training part and its test part. */
export async function partsOf(place: string, context: PlanContext): Promise<{ data: string; test?: string }> {
  if (!(await isFolder(place))) return { data: place };
  const [larger, ...others] = await idxImagesIn(place, context);
  // The same images may lie there twice, packed and unpacked.
  const smaller = others.filter(({ sizes }) => sizes[0] < larger.sizes[0]);
  assertInput(
    new Set(smaller.map(({ sizes }) => sizes[0])).size < 2,
    `${place} holds more than two sets of IDX images. Name the file to learn from, and the other with --test.`,
  );
  if (larger) return { data: larger.path, test: smaller.at(0)?.path };
  const nested = (await listFiles(place)).filter(isImageName).map((name) => name.split('/'));
  const holders = nested.filter((parts) => parts.length > 2).map(([first]) => first);
  const [data, ...tests] = [TRAINING_FOLDER, ...TEST_FOLDERS].map((role) =>
    holders.find((name) => role.test(name)),
  );
  const test = tests.find(Boolean);
  return data ? { data: path.join(place, data), test: test && path.join(place, test) } : { data: place };
}

/** Whether it is IDX files, or images in several sub-folders. */
export async function holdsLabelledImages(place: string): Promise<boolean> {
  if (!(await isFolder(place))) return (await openIdx(place)) !== undefined;
  if ((await idxImagesIn(place, { checkPath: () => undefined })).length > 0) return true;
  const names = await listFiles(place);
  const filed = names.filter((name) => isImageName(name) && name.includes('/'));
  return filed.length * 2 > names.length && new Set(filed.map((name) => path.posix.dirname(name))).size > 1;
}

async function readIdxImages(file: IdxFile, sizing: ImageSizing, context: PlanContext): Promise<GreyImages> {
  const name = path.basename(file.path);
  assertInput(
    file.sizes.length === 3,
    `${name} holds labels. Name the file of images, or the folder with both.`,
  );
  const [count, height, width] = file.sizes;
  const pixels = await readIdx(file);
  const labelFile = await labelsBeside(file, context.checkPath);
  const labels = labelFile && (await readIdx(labelFile));
  const fits = width === sizing.width && height === sizing.height;
  const images = Array.from({ length: count }, (_, at) => {
    const image = pixels.subarray(at * width * height, (at + 1) * width * height);
    return fits ? image : resize(image, { width, height, orientation: 1 }, sizing);
  });
  return {
    source: { name, hash: await hashFile(file.path), rows: count },
    ids: images.map((_, at) => at + 1),
    labels: images.map((_, at) => (labels ? String(labels[at]) : null)),
    images,
    faults: [],
  };
}

/** An IDX file, one image, or a folder of either. An image's label is the name of the sub-folder that it lies under. */
export async function readImages(
  place: string,
  sizing: ImageSizing,
  context: PlanContext,
): Promise<GreyImages> {
  const sets = (await isFolder(place))
    ? await idxImagesIn(place, context)
    : [(await openIdx(place)) ?? []].flat();
  assertInput(sets.length < 2, `${place} holds several IDX files of images. Name one of them.`);
  if (sets.length > 0) return readIdxImages(sets[0], sizing, context);
  const { images, faults, source } = (await isFolder(place))
    ? await readImageFolder(place, sizing, context.checkPath)
    : await readImageFolder(path.dirname(place), sizing, context.checkPath, [path.basename(place)]);
  return {
    source,
    ids: images.map(({ name }) => name),
    labels: images.map(({ name }) => (name.includes('/') ? name.split('/')[0] : null)),
    images: images.map(({ pixels }) => pixels),
    faults,
  };
}
