import { z } from 'zod';
import ENCODERS from '../../htm/encoders/table';
import { deriveSeed } from '../../htm/random';
import { buildEncoder } from '../../models/region/encoders';
import { poolerOptions } from '../../models/region/settings';
import { encoderShape } from '../../runner/settings/encoder';
import { IMAGE_KEYS, MAX_SIDE } from '../../runner/settings/images';
import { POOLER_KEYS } from '../../runner/settings/pooler';
import {
  acceptedBy,
  fraction,
  whole,
  withOtherDefaults,
  baseSettings,
  group,
  setting,
} from '../../runner/settings/setting';

const MAX_EPOCHS = 10_000;

const random = {
  count: whole(
    0,
    10_000,
    0,
    'Patterns',
    'Above 0, this many random patterns are learned in place of numbers.',
  ),
  side: whole(2, MAX_SIDE, 32, 'Side', 'A pattern is a square of this many bits across.'),
  minDensity: fraction(
    0.02,
    'Least density',
    'The share of active bits in a pattern is drawn evenly from here.',
  ),
  maxDensity: fraction(0.2, 'Most density', 'The other end of that range.'),
};

const { minval, maxval, w, periodic } = ENCODERS.scalar.keys;

const scalars = z.strictObject({
  ...encoderShape({ minval, maxval }),
  count: whole(2, 10_000, 101, 'Values', 'How many numbers, evenly spaced over the range.'),
  n: whole(2, MAX_SIDE ** 2, 400, 'Bits', 'How many bits encode a number.'),
  ...encoderShape({
    w: { ...w, default: 41, help: 'How many bits a number turns on. Near numbers share some.' },
    periodic,
  }),
});

export const scalarEncoder = ({ count, ...settings }: z.output<typeof scalars>) =>
  buildEncoder({ type: 'scalar', field: 'value', ...settings, clipInput: false }, 0);

const pooler = z.strictObject(
  withOtherDefaults(POOLER_KEYS, {
    columnDimensions: [32, 32],
    numActiveColumnsPerInhArea: 20,
    synPermConnected: 0.2,
    synPermActiveInc: 0.05,
    synPermInactiveDec: 0.02,
    boostStrength: 30,
  }),
);

/** An input is a picture of `width` bits across, or a line of bits when it has no width. */
export function optionsOf(config: z.output<typeof pooler>, bits: number, width?: number, seed = 0) {
  const inputDimensions = width && config.columnDimensions.length === 2 ? [bits / width, width] : undefined;
  const whole = { ...config, enabled: true, learn: true, inputDimensions };
  return poolerOptions(whole, bits, deriveSeed(seed, 'pooler'));
}

export const poolerSchema = z.strictObject({
  ...baseSettings('pooler'),
  data: setting(
    z.string().min(1).optional(),
    'Image folder',
    'A folder of PNG or JPEG images. Without one, the pooler learns a range of numbers.',
    { common: true, widget: 'folder' },
  ),
  epochs: setting(
    z.int().min(1).max(MAX_EPOCHS).default(40),
    'Epochs',
    'How many times the pooler sees every input.',
    { common: true },
  ),
  boostedEpochs: setting(
    z.int().min(0).max(MAX_EPOCHS).optional(),
    'Epochs with boosting',
    'For this long, columns that seldom win are helped. By default, half of the epochs.',
    { common: true },
  ),
  images: group(IMAGE_KEYS, 'Images', 'How an image becomes bits.'),
  scalars: setting(
    scalars.check(acceptedBy(scalarEncoder)).prefault({}),
    'Numbers',
    'What is learned when there is no image folder.',
  ),
  random: group(
    random,
    'Random patterns',
    'What is learned in Cui, Ahmad and Hawkins (2017). An image folder wins over them.',
  ),
  pooler: setting(
    pooler.check(acceptedBy((config: z.output<typeof pooler>) => optionsOf(config, 1))).prefault({}),
    'Spatial pooler',
    'Turns each input into a sparse set of columns.',
  ),
});

export type PoolerExperiment = z.output<typeof poolerSchema>;
