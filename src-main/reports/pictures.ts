import { init } from 'echarts';
import { PNG } from 'pngjs';
import { shortened } from '../common/format';
import { gridPixels } from '../views/charts/grid-pixels';
import { COLOURS } from '../views/charts/palette';
import type { ChartPanel, ColourScale, Grid } from '../views/panels';

const DEFAULT_CHART_HEIGHT = 260;
const GRID_PIXELS = 480;
const LONGEST_NAME = 16;
// Of the names on a grid's axes, in pixels.
const [NAME_SIZE, LEAST_NAME_SIZE, NAME_GAP, LETTER_WIDTH] = [10, 7.5, 5, 5.8];

/** For HTML and SVG. */
export const escaped = (text: string) => text.replace(/[&<>"']/g, (c) => `&#${c.charCodeAt(0)};`);

export function chartSvg({ option, height = DEFAULT_CHART_HEIGHT }: ChartPanel, width: number): string {
  const chart = init(null, null, { renderer: 'svg', ssr: true, width, height });
  // On paper a legend cannot be scrolled.
  chart.setOption({ ...option, legend: { ...option.legend, type: 'plain' } });
  // Its style sheet only holds hover effects.
  const svg = chart.renderToSVGString().replace(/<style[^]*?<\/style>/, '');
  chart.dispose();
  return svg;
}

/** A grid as a PNG data URL, large enough to stay sharp where a viewer smooths it. */
export function gridImage(grid: Grid, scale: ColourScale): { url: string; aspect: number } {
  const rows = Math.max(1, Math.ceil(grid.values.length / grid.columns));
  const cellSize = Math.max(1, Math.floor(GRID_PIXELS / Math.max(grid.columns, rows)));
  const { width, height, rgba } = gridPixels(grid, scale, cellSize);
  const png = new PNG({ width: width || 1, height: height || 1 });
  png.data.set(rgba);
  return {
    url: `data:image/png;base64,${PNG.sync.write(png).toString('base64')}`,
    aspect: png.width / png.height,
  };
}

/** Every name if its cell has room for it, or else evenly spaced ones. */
function spacedNames(names: readonly string[], cell: number): { text: string; middle: number }[] {
  const every = Math.ceil((cell < LEAST_NAME_SIZE ? 1.3 * NAME_SIZE : cell) / cell);
  return names.flatMap((name, at) => {
    // XML allows no control characters.
    const text = escaped(shortened(name, LONGEST_NAME).replace(/\p{Cc}/gu, ' '));
    return at % every === 0 ? { text, middle: (at + 0.5) * cell + LEAST_NAME_SIZE / 3 } : [];
  });
}

/** A grid whose rows have names, with those on its axes. Nothing for any other grid. */
export function namedGridSvg(
  grid: Grid,
  scale: ColourScale,
  width: number,
  mostHeight: number,
): string | undefined {
  const { rowNames, columnNames = [], columns } = grid;
  if (!rowNames?.length) return undefined;
  const roomFor = (names: string[]) =>
    Math.max(0, ...names.map((name) => NAME_GAP + LETTER_WIDTH * Math.min(LONGEST_NAME, name.length)));
  const cell = Math.min((width - roomFor(rowNames)) / columns, mostHeight / rowNames.length);
  const [across, down] = [cell * columns, cell * rowNames.length];
  const left = (width - across + roomFor(rowNames)) / 2;
  const height = down + roomFor(columnNames) + NAME_SIZE;
  const size = cell < LEAST_NAME_SIZE ? NAME_SIZE : Math.min(NAME_SIZE, cell);
  const name = (text: string, transform: string) =>
    `<text transform="${transform}" text-anchor="end" font-size="${size}" fill="${COLOURS.muted}">${text}</text>`;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 ${-NAME_SIZE / 2} ${width} ${height}">`,
    `<image x="${left}" width="${across}" height="${down}" href="${gridImage(grid, scale).url}"/>`,
    ...spacedNames(rowNames, cell).map(({ text, middle }) =>
      name(text, `translate(${left - NAME_GAP} ${middle})`),
    ),
    ...spacedNames(columnNames, cell).map(({ text, middle }) =>
      name(text, `translate(${left + middle} ${down + NAME_GAP}) rotate(-90)`),
    ),
    '</svg>',
  ].join('');
}
