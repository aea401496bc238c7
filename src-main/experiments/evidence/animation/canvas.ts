import { clamp } from '../../../common/statistics';
import { blend, colourAt, rgbOf, type Rgb } from '../../../views/charts/grid-pixels';
import { COLOURS } from '../../../views/charts/palette';
import type { ColourScale } from '../../../views/panels';
import { letter } from './lettering';

export interface Area {
  left: number;
  top: number;
  width: number;
  height: number;
}

const TEXT_SHADES = 8;
const SCALE_STEPS = 64;

/** A picture whose pixels are places in a palette, as a GIF's are. The palette grows as colours are used. */
export class Canvas {
  readonly pixels: Uint8Array;
  readonly palette: Rgb[] = [];
  private readonly places = new Map<string, number>();
  private readonly textShades: number[];

  constructor(
    readonly width: number,
    readonly height: number,
  ) {
    const [paper, ink] = [rgbOf(COLOURS.paper), rgbOf(COLOURS.ink)];
    this.textShades = Array.from({ length: TEXT_SHADES + 1 }, (_, at) =>
      this.placeOf(blend(paper, ink, at / TEXT_SHADES)),
    );
    this.pixels = new Uint8Array(width * height).fill(this.textShades[0]);
  }

  colour(colour: string): number {
    return this.placeOf(rgbOf(colour));
  }

  /** Returns the colour of each value on the scale. */
  scale(scale: ColourScale): (value: number) => number {
    const { min, max } = scale;
    const steps = Array.from({ length: SCALE_STEPS + 1 }, (_, step) =>
      this.placeOf(colourAt(scale, min + ((max - min) * step) / SCALE_STEPS)),
    );
    return (value) => steps[Math.round(clamp((value - min) / (max - min) || 0, 0, 1) * SCALE_STEPS)];
  }

  fill({ left, top, width, height }: Area, colour: number): void {
    const from = Math.max(0, Math.round(left));
    const to = Math.min(this.width, Math.round(left + width));
    for (let y = Math.max(0, Math.round(top)); y < Math.min(this.height, Math.round(top + height)); y++) {
      this.pixels.fill(colour, y * this.width + from, y * this.width + Math.max(from, to));
    }
  }

  outline({ left, top, width, height }: Area, colour: number): void {
    for (const y of [top - 1, top + height])
      this.fill({ left: left - 1, top: y, width: width + 2, height: 1 }, colour);
    for (const x of [left - 1, left + width]) this.fill({ left: x, top, width: 1, height }, colour);
  }

  dot(x: number, y: number, radius: number, colour: number): void {
    for (let down = 0.5 - radius; down < radius; down++) {
      const reach = Math.round(Math.sqrt(radius * radius - down * down));
      this.fill(
        { left: Math.round(x) - reach, top: Math.round(y) + down - 0.5, width: 2 * reach, height: 1 },
        colour,
      );
    }
  }

  line([x0, y0]: number[], [x1, y1]: number[], colour: number): void {
    const steps = Math.min(this.width, Math.ceil(Math.max(Math.abs(x1 - x0), Math.abs(y1 - y0), 1)));
    for (let step = 0; step <= steps; step++) {
      this.dot(x0 + ((x1 - x0) * step) / steps, y0 + ((y1 - y0) * step) / steps, 1, colour);
    }
  }

  /** On blank paper. `y` is the middle of the line, and `anchor` the share of the text that lies left of `x`. */
  text(text: string, x: number, y: number, size: number, anchor = 0): void {
    const { width, height, coverage } = letter(text, size);
    const corner = Math.round(y - height / 2) * this.width + Math.round(x - anchor * width);
    coverage.forEach((covered, at) => {
      if (covered === 0) return;
      const shade = this.textShades[Math.round(Math.min(1, covered) * TEXT_SHADES)];
      this.pixels[corner + Math.floor(at / width) * this.width + (at % width)] = shade;
    });
  }

  private placeOf(rgb: Rgb): number {
    const place = this.places.get(rgb.join()) ?? this.palette.push(rgb) - 1;
    this.places.set(rgb.join(), place);
    return place;
  }
}
