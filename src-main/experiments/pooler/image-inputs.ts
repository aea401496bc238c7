import { stat } from 'node:fs/promises';
import { quoteAll } from '../../common/format';
import { chooseThreshold, imageWarnings, readImageFolder } from '../../data/images/image-folder';
import { isImageName, listFiles } from '../../data/images/images';
import type { PlanContext } from '../../runner/kind';
import type { Inputs } from './inputs';
import type { PoolerExperiment } from './schema';

export async function holdsImages(place: string): Promise<boolean> {
  if (!(await stat(place)).isDirectory()) return isImageName(place);
  const names = await listFiles(place);
  return names.filter(isImageName).length * 2 >= Math.max(1, names.length);
}

export async function imageInputs(folder: string, given: PoolerExperiment['images'], context: PlanContext) {
  const { width, height, brightness } = given;
  const { images, faults, source } = await readImageFolder(
    folder,
    { width, height, brightness },
    context.checkPath,
  );
  const { settings, reasons } = chooseThreshold(
    images.map(({ pixels }) => pixels),
    given,
  );
  const isActive = (level: number) => level > settings.threshold === (settings.activePixels === 'light');
  const everyPixel = new Uint16Array(width * height).map((_, pixel) => pixel);
  const inputs: Inputs = {
    size: width * height,
    width,
    names: images.map(({ name }) => name),
    bits: images.map(({ pixels }) => everyPixel.filter((pixel) => isActive(pixels[pixel]))),
  };

  const { warnings, unlisted } = imageWarnings(faults);
  const blank = inputs.names.filter((_, at) => inputs.bits[at].length === 0);
  if (blank.length > 0) {
    warnings.push(
      `No pixel is active in ${quoteAll(blank)}. Try another images.threshold or images.activePixels.`,
    );
  }
  return { inputs, images, settings, reasons, warnings, source, unlisted };
}
