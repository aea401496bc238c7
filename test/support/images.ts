import { encode } from 'jpeg-js';
import { PNG } from 'pngjs';

const [BLACK, WHITE] = [
  [0, 0, 0, 255],
  [255, 255, 255, 255],
];

/** Rows of text as pixels: `#` is the ink, and each character is a square of `zoom` pixels. */
export function picture(rows, { zoom = 8, ink = BLACK, paper = WHITE } = {}) {
  const [width, height] = [rows[0].length * zoom, rows.length * zoom];
  const data = Buffer.alloc(4 * width * height);
  for (let pixel = 0; pixel < width * height; pixel++) {
    const mark = rows[Math.floor(pixel / width / zoom)][Math.floor((pixel % width) / zoom)];
    data.set(mark === '#' ? ink : paper, 4 * pixel);
  }
  return { width, height, data };
}

export const pngOf = (image, options = {}) => PNG.sync.write(image, options);
export const jpegOf = (image) => encode(image, 90).data;
