import { clamp } from '../../common/statistics';
import type { ColourScale, Grid } from '../panels';

export type Rgb = [red: number, green: number, blue: number];

/** Four bytes to a pixel, row by row, as a canvas or a PNG encoder takes them. */
interface Pixels {
  width: number;
  height: number;
  rgba: Uint8ClampedArray;
}

/** From `#rrggbb`. */
export function rgbOf(colour: string): Rgb {
  const value = parseInt(colour.slice(1, 7), 16);
  return [value >> 16, (value >> 8) & 255, value & 255];
}

export function blend(from: Rgb, to: Rgb, share: number): Rgb {
  return from.map((channel, at) => Math.round(channel + (to[at] - channel) * share)) as Rgb;
}

/** The colour of a value. One beyond the scale gets the colour of the nearer end. */
export function colourAt({ colours, min, max, labels }: ColourScale, value: number): Rgb {
  const last = colours.length - 1;
  const place = labels ? Math.round(value) : max === min ? 0 : ((value - min) / (max - min)) * last;
  const clamped = clamp(place, 0, last);
  const below = Math.floor(clamped);
  return blend(rgbOf(colours[below]), rgbOf(colours[Math.ceil(clamped)]), clamped - below);
}

/** Each cell becomes a square of `cellSize` pixels. An empty cell is transparent. */
export function gridPixels({ columns, values }: Grid, scale: ColourScale, cellSize = 1): Pixels {
  const width = columns * cellSize;
  const height = columns > 0 ? Math.ceil(values.length / columns) * cellSize : 0;
  const rgba = new Uint8ClampedArray(width * height * 4);
  const words = new Uint32Array(rgba.buffer);
  const known = new Map<number, number>();
  values.forEach((value, cell) => {
    if (Number.isNaN(value)) return;
    const word = known.get(value) ?? new Uint32Array(Uint8Array.of(...colourAt(scale, value), 255).buffer)[0];
    known.set(value, word);
    const corner = (Math.floor(cell / columns) * width + (cell % columns)) * cellSize;
    for (let line = corner; line < corner + cellSize * width; line += width) {
      words.fill(word, line, line + cellSize);
    }
  });
  return { width, height, rgba };
}
