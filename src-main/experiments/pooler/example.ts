import { PNG } from 'pngjs';
import { Random } from '../../htm/random';
import type { Example, NamedFile } from '../../runner/kind';

const FOLDER = 'shapes';
const SIDE = 56;
const DRAWINGS_PER_SHAPE = 12;

/** Whether a point is inked. The shapes fill the square from -1 to 1, and y points down. */
type Shape = (x: number, y: number) => boolean;

const distance = (x: number, y: number) => Math.sqrt(x * x + y * y);

/** Symmetric about the upright axis: the corners are those of its right half, from top to bottom. */
function mirrored(...corners: [x: number, y: number][]): Shape {
  return (x, y) => {
    const crossed = corners.slice(1).filter(([toX, toY], at) => {
      const [fromX, fromY] = corners[at];
      return fromY > y !== toY > y && Math.abs(x) < fromX + ((toX - fromX) * (y - fromY)) / (toY - fromY);
    });
    return crossed.length % 2 === 1;
  };
}

const triangle = mirrored([0, -1], [1, 0.8], [0, 0.8]);
const heart: Shape = (x, y) =>
  distance(Math.abs(x) - 0.46, y + 0.38) < 0.52 || (y > 0 && Math.abs(x) < 0.82 * (1 - y));

const SHAPES: Record<string, Shape> = {
  arrow: mirrored([0, -1], [0.75, -0.15], [0.18, -0.15], [0.18, 1], [0, 1]),
  cross: (x, y) => Math.abs(Math.abs(x) - Math.abs(y)) < 0.24 && Math.abs(x) + Math.abs(y) < 1.8,
  heart: (x, y) => heart(x, y) && !heart(x / 0.62, y / 0.6 + 0.04),
  moon: (x, y) => distance(x, y) < 0.95 && distance(x - 0.48, y + 0.18) > 0.85,
  ring: (x, y) => Math.abs(distance(x, y) - 0.8) < 0.15,
  square: (x, y) => Math.abs(Math.max(Math.abs(x), Math.abs(y)) - 0.82) < 0.12,
  star: mirrored([0, -1], [0.23, -0.26], [1, -0.26], [0.38, 0.2], [0.62, 0.92], [0, 0.48]),
  triangle: (x, y) => triangle(x, y) && !triangle(x / 0.55, (y - 0.22) / 0.55 + 0.22),
};

/** A little off centre, askew and out of size, as by hand. */
function draw(shape: Shape, random: Random): Uint8Array {
  const wobble = (reach: number) => reach * (2 * random.next() - 1);
  const [zoom, tilt, left, up] = [1.2 + wobble(0.1), wobble(0.16), wobble(0.07), wobble(0.07)];
  const png = new PNG({ width: SIDE, height: SIDE });
  png.data.fill(255);
  for (let pixel = 0; pixel < SIDE * SIDE; pixel++) {
    const [x, y] = [pixel % SIDE, Math.floor(pixel / SIDE)].map((at) => (zoom * (2 * at + 1 - SIDE)) / SIDE);
    if (shape(x + tilt * y + left, y - tilt * x + up)) png.data.fill(0, 4 * pixel, 4 * pixel + 3);
  }
  return PNG.sync.write(png, { colorType: 0 });
}

function drawings(): NamedFile[] {
  const random = new Random(11);
  return Object.entries(SHAPES).flatMap(([name, shape]) =>
    Array.from({ length: DRAWINGS_PER_SHAPE }, (_, at) => ({
      name: `${FOLDER}/${name}-${at + 1}.png`,
      content: draw(shape, random),
    })),
  );
}

export const poolerExample: Example = {
  title: 'Eight shapes (synthetic)',
  description: 'Columns start with random connections, and grow into detectors of stars, moons and hearts.',
  config: { data: FOLDER, pooler: { potentialPct: 1, synPermActiveInc: 0.03, synPermInactiveDec: 0.014 } },
  files: drawings,
};
