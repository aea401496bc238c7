import { init } from 'echarts';
import { PNG } from 'pngjs';
import { listSome } from '../common/format';
import { gridPixels } from '../views/charts/grid-pixels';
import type { ChartPanel, ColourScale, Grid } from '../views/panels';

const DEFAULT_CHART_HEIGHT = 260;
const GRID_PIXELS = 480;
const MOST_NAMES = 30;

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

/** A picture has no names on its axes, so its caption gives them. */
export function gridCaption({ caption, rowNames, columnNames }: Grid): string {
  const [down, across] = [rowNames, columnNames].map((names) => names && listSome(names, MOST_NAMES));
  const axes =
    down === across
      ? [down && `Down and across: ${down}.`]
      : [down && `Down: ${down}.`, across && `Across: ${across}.`];
  return [caption, ...axes].filter(Boolean).join(' ');
}
