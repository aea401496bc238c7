import { createRequire } from 'node:module';
import fontData from '@fontsource-variable/inter/files/inter-latin-wght-normal.woff2?inline';
import type * as Fontkit from 'fontkit';

type Point = [x: number, y: number];
type Edge = [from: Point, to: Point];

/** A line of text as pixels. */
interface Lettering {
  width: number;
  height: number;
  /** How much of each pixel the letters cover, from 0 to 1, row by row. */
  coverage: Float32Array;
}

/** Each pixel is sampled on a grid of this many points by this many. */
const SAMPLES = 4;
const CURVE_STEPS = 4;
// In font sizes.
const BASELINE = 1;
const LINE_HEIGHT = 1.3;

// Not imported: it reads tables from beside its own files, and so cannot be bundled.
const { create } = createRequire(import.meta.url)('fontkit') as typeof Fontkit;

/** The window's own typeface. A GIF is made without a browser, so its outlines are filled here. */
const font = create(Buffer.from(fontData.slice(fontData.indexOf(',') + 1), 'base64')) as Fontkit.Font;

export function letter(text: string, size: number): Lettering {
  const scale = (size / font.unitsPerEm) * SAMPLES;
  const { glyphs, positions } = font.layout(text);
  let pen = 0;
  const edges = glyphs.flatMap((glyph, at) => {
    const left = pen;
    pen += positions[at].xAdvance * scale;
    return edgesOf(glyph.path.commands, ([x, y]) => [
      left + x * scale,
      size * BASELINE * SAMPLES - y * scale,
    ]);
  });
  const [width, height] = [Math.ceil(pen / SAMPLES) + 1, Math.ceil(size * LINE_HEIGHT)];
  const coverage = new Float32Array(width * height);
  for (let line = 0; line < height * SAMPLES; line++) {
    const row = Math.floor(line / SAMPLES) * width;
    for (const [from, to] of spansInside(edges, line + 0.5)) {
      for (let x = Math.max(0, Math.round(from)); x < Math.min(width * SAMPLES, Math.round(to)); x++) {
        coverage[row + Math.floor(x / SAMPLES)] += 1 / SAMPLES ** 2;
      }
    }
  }
  return { width, height, coverage };
}

function edgesOf(commands: Fontkit.PathCommand[], place: (point: Point) => Point): Edge[] {
  const edges: Edge[] = [];
  let [start, current]: Point[] = [];
  for (const { command, args } of commands) {
    const points = Array.from({ length: args.length / 2 }, (_, at) =>
      place([args[2 * at], args[2 * at + 1]]),
    );
    if (command === 'moveTo') {
      start = current = points[0];
      continue;
    }
    const curve = command === 'closePath' ? [current, start] : [current, ...points];
    const steps = curve.length > 2 ? CURVE_STEPS : 1;
    for (let step = 1; step <= steps; step++) {
      const next = alongCurve(curve, step / steps);
      edges.push([current, next]);
      current = next;
    }
  }
  return edges;
}

/** De Casteljau's construction, for a Bézier curve of any degree. */
function alongCurve(points: Point[], share: number): Point {
  if (points.length === 1) return points[0];
  const between = ([x, y]: Point, [toX, toY]: Point): Point => [x + (toX - x) * share, y + (toY - y) * share];
  return alongCurve(
    points.slice(1).map((point, at) => between(points[at], point)),
    share,
  );
}

/** The stretches of a horizontal line that lie inside the outlines, by the non-zero winding rule. */
function spansInside(edges: Edge[], y: number): [from: number, to: number][] {
  const crossings = edges
    .filter(([from, to]) => from[1] <= y !== to[1] <= y)
    .map(([[x0, y0], [x1, y1]]) => ({ x: x0 + ((y - y0) / (y1 - y0)) * (x1 - x0), turn: Math.sign(y1 - y0) }))
    .sort((a, b) => a.x - b.x);
  let winding = 0;
  return crossings.flatMap(({ x, turn }, at) =>
    (winding += turn) !== 0 && at + 1 < crossings.length ? [[x, crossings[at + 1].x]] : [],
  );
}
