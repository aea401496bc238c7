import { formatPercent } from '../../../common/format';
import { chooseThreshold } from '../../../data/images/image-folder';
import { type Records, bytesPerImage } from '../records';
import type { ClassifyConfig } from '../schema';
import type { GreyImages } from './images';

type ImageSettings = ClassifyConfig['images'];

/** The choices are made on this many training images. */
const SAMPLE = 2000;
const WHITE = 255;
const STEEPEST_SLANT = 1;

/** How far the active pixels lean, in pixels across for each one down, and the row about which they do. */
function slantOf(ink: Float32Array, width: number): { slant: number; middle: number } {
  let [count, sumX, sumY, sumXY, sumYY] = [0, 0, 0, 0, 0];
  for (let y = 0, pixel = 0; pixel < ink.length; y++) {
    for (let x = 0; x < width; x++) {
      if (ink[pixel++] <= 0) continue;
      count++;
      sumX += x;
      sumY += y;
      sumXY += x * y;
      sumYY += y * y;
    }
  }
  const slant = (count * sumXY - sumX * sumY) / (count * sumYY - sumY * sumY) || 0;
  return { slant: Math.max(-STEEPEST_SLANT, Math.min(STEEPEST_SLANT, slant)), middle: sumY / count || 0 };
}

/** Returns a function that tells `visit` of each active pixel of an image. */
function pixelFinder({ width, height, threshold = 127, activePixels, straighten }: ImageSettings) {
  const sign = activePixels === 'dark' ? -1 : 1;
  /** Above 0 where the pixel is active. */
  const ink = new Float32Array(width * height);
  const blank = sign * ((sign > 0 ? 0 : WHITE) - threshold - 0.5);
  return (image: Uint8Array, visit: (pixel: number) => void): void => {
    for (let pixel = 0; pixel < ink.length; pixel++) ink[pixel] = sign * (image[pixel] - threshold - 0.5);
    const { slant, middle } = straighten ? slantOf(ink, width) : { slant: 0, middle: 0 };
    for (let y = 0, start = 0; y < height; y++, start += width) {
      const shift = Math.floor(slant * (y - middle));
      const share = slant * (y - middle) - shift;
      for (let x = 0, from = shift; x < width; x++, from++) {
        const left = from >= 0 && from < width ? ink[start + from] : blank;
        const right = from >= -1 && from + 1 < width ? ink[start + from + 1] : blank;
        if (left + share * (right - left) > 0) visit(start + x);
      }
    }
  };
}

export function imageRecords({ ids, labels, images }: GreyImages, settings: ImageSettings): Records {
  const stride = bytesPerImage(settings);
  const pixels = new Uint8Array(images.length * stride);
  const findPixels = pixelFinder(settings);
  let start = 0;
  const setBit = (pixel: number) => (pixels[start + (pixel >> 3)] |= 1 << (pixel & 7));
  for (const image of images) {
    findPixels(image, setBit);
    start += stride;
  }
  return { ids, labels, pixels };
}

/** The share of the later half of the images that lie nearest to their own class's mean over the earlier half. */
function nearestMeanAccuracy(
  { images, labels }: GreyImages,
  sample: number[],
  settings: ImageSettings,
): number {
  const findPixels = pixelFinder(settings);
  const classes = new Map<string | null, { count: number; sums: Float64Array }>();
  const later = sample.slice(sample.length >> 1);
  for (const at of sample.slice(0, sample.length >> 1)) {
    const own = classes.get(labels[at]) ?? { count: 0, sums: new Float64Array(images[at].length) };
    classes.set(labels[at], own);
    own.count++;
    findPixels(images[at], (pixel) => own.sums[pixel]++);
  }
  const means = [...classes].map(([label, { count, sums }]) => {
    const mean = sums.map((sum) => sum / count);
    return { label, mean, square: mean.reduce((sum, share) => sum + share * share, 0) };
  });
  const hits = later.filter((at) => {
    const active: number[] = [];
    findPixels(images[at], (pixel) => active.push(pixel));
    const distances = means.map(({ mean, square }) =>
      active.reduce((sum, pixel) => sum - 2 * mean[pixel], square),
    );
    return means[distances.indexOf(Math.min(...distances))]?.label === labels[at];
  });
  return hits.length / later.length;
}

/** Fills in the settings from the training images alone, which come shuffled. */
export function chooseImageSettings(grey: GreyImages, training: number[], given: ImageSettings) {
  const sample = training.slice(0, SAMPLE);
  const { settings, reasons } = chooseThreshold(
    sample.map((at) => grey.images[at]),
    given,
  );
  if (given.straighten !== undefined) return { settings, reasons };
  const [straight, plain] = [true, false].map((straighten) =>
    nearestMeanAccuracy(grey, sample, { ...settings, straighten }),
  );
  reasons['images.straighten'] =
    `In a quick trial on training images, ${formatPercent(straight)} were right when straightened, and ` +
    `${formatPercent(plain)} as they are.`;
  return { settings: { ...settings, straighten: straight > plain }, reasons };
}
