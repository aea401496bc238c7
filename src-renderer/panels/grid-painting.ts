import { clamp } from '../../src-main/common/statistics';
import type { ColourScale, Grid } from '../lab/types';

const SHADES = 256;
/** Cells of at least this many pixels are parted by a gap. */
const MIN_GAPPED_PIXELS = 5;

export const rowCount = (grid: Grid) => Math.max(1, Math.ceil(grid.values.length / grid.columns));

/** The scale's colours as packed pixels: one for each label, or a smooth ramp. */
function shadesOf({ colours, labels }: ColourScale): Uint32Array {
  const width = labels ? colours.length : SHADES;
  const context = new OffscreenCanvas(width, 1).getContext('2d', { willReadFrequently: true });
  if (!context) return new Uint32Array(width);
  const ramp = context.createLinearGradient(0.5, 0, width - 0.5 || 1, 0);
  colours.forEach((colour, at) => ramp.addColorStop(at / Math.max(1, colours.length - 1), colour));
  context.fillStyle = colours.length > 1 ? ramp : colours[0];
  context.fillRect(0, 0, width, 1);
  return new Uint32Array(context.getImageData(0, 0, width, 1).data.buffer);
}

/** Paints a grid over the whole canvas, with square cells of a whole number of pixels. */
export function paintGrid(
  canvas: HTMLCanvasElement,
  grid: Grid,
  scale: ColourScale,
  cellPixels: number,
): void {
  const { columns, values } = grid;
  const rows = rowCount(grid);
  const shades = shadesOf(scale);
  const factor = scale.labels ? 1 : (SHADES - 1) / (scale.max - scale.min || 1);
  const origin = scale.labels ? 0 : scale.min;
  const image = new ImageData(columns, rows);
  const pixels = new Uint32Array(image.data.buffer);
  for (let at = 0; at < values.length; at++) {
    const shade = Math.round((values[at] - origin) * factor);
    if (!Number.isNaN(shade)) pixels[at] = shades[clamp(shade, 0, shades.length - 1)];
  }
  const cells = new OffscreenCanvas(columns, rows);
  cells.getContext('2d')?.putImageData(image, 0, 0);

  Object.assign(canvas, { width: columns * cellPixels, height: rows * cellPixels });
  const context = canvas.getContext('2d');
  if (!context) return;
  context.imageSmoothingEnabled = false;
  context.drawImage(cells, 0, 0, canvas.width, canvas.height);
  if (cellPixels < MIN_GAPPED_PIXELS) return;
  for (let x = 1; x <= columns; x++) context.clearRect(x * cellPixels - 1, 0, 1, canvas.height);
  for (let y = 1; y <= rows; y++) context.clearRect(0, y * cellPixels - 1, canvas.width, 1);
}
