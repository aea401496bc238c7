import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import fontData from '@fontsource-variable/inter/files/inter-latin-wght-normal.woff2?inline';
import { initWasm, Resvg } from '@resvg/resvg-wasm';

/** A line of text as pixels. */
interface Lettering {
  width: number;
  height: number;
  /** How much of each pixel the letters cover, from 0 to 1, row by row. */
  coverage: Float32Array;
}

/** In font sizes. */
const LINE_HEIGHT = 1.3;

/** The window's own typeface. */
const font = { fontBuffers: [Buffer.from(fontData.slice(fontData.indexOf(',') + 1), 'base64')] };

let loading: Promise<void> | undefined;

/** Wait for it before the first `letter`. */
export function loadLettering(): Promise<void> {
  const file = createRequire(import.meta.url).resolve('@resvg/resvg-wasm/index_bg.wasm');
  return (loading ??= initWasm(readFileSync(file)));
}

export function letter(text: string, size: number): Lettering {
  const [room, height] = [Math.ceil(size * (text.length + 1)), Math.ceil(size * LINE_HEIGHT)];
  const escaped = text.replace(/[&<]/g, (sign) => `&#${sign.charCodeAt(0)};`);
  const line = `<text y="${size}" font-size="${size}" font-family="Inter">${escaped}</text>`;
  const svg = new Resvg(
    `<svg xmlns="http://www.w3.org/2000/svg" width="${room}" height="${height}">${line}</svg>`,
    { font },
  );
  const [box, image] = [svg.getBBox(), svg.render()];
  const width = Math.min(room, Math.ceil(box ? box.x + box.width : 0) + 1);
  const { pixels } = image;
  for (const held of [box, image, svg]) held?.free();
  const alphaAt = (at: number) => pixels[4 * (Math.floor(at / width) * room + (at % width)) + 3];
  return { width, height, coverage: new Float32Array(width * height).map((_, at) => alphaAt(at) / 255) };
}
