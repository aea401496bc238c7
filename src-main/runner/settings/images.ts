import { z } from 'zod';
import { setting, whole } from './setting';

export const MAX_SIDE = 128;

/** How an image becomes bits. */
export const IMAGE_KEYS = {
  width: whole(2, MAX_SIDE, 28, 'Width', 'Each image is stretched to this many pixels across.'),
  height: whole(2, MAX_SIDE, 28, 'Height', 'Each image is stretched to this many pixels down.'),
  threshold: setting(
    z.int().min(0).max(254).optional(),
    'Threshold',
    'A pixel is light when its brightness, from 0 to 255, is above this. By default, what parts the pixels best.',
  ),
  activePixels: setting(
    z.enum(['light', 'dark']).optional(),
    'Active pixels',
    'Which pixels become active bits. By default, the rarer ones.',
  ),
  brightness: setting(
    z.enum(['luma', 'darkest']).default('luma'),
    'Brightness',
    'With luma, colours count as the eye sees them. With darkest, the lowest of red, green and blue counts.',
  ),
};
