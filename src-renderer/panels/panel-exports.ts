import type { Panel, TableCell } from '../lab/types';
import { call } from '../lab/client';
import { saveFile } from '../lab/files';
import { rowCount } from './grid-painting';

const SCALE = 2;
const MARGIN = 12;
const CAPTION_HEIGHT = 20;

function cellsOf(point: unknown): TableCell[] {
  const value = typeof point === 'object' && point !== null && 'value' in point ? point.value : point;
  return [value].flat().map((cell) => (typeof cell === 'number' || typeof cell === 'string' ? cell : null));
}

/** The numbers that a panel shows. */
export function panelRows(panel: Panel): TableCell[][] {
  if (panel.type === 'table')
    return [panel.columns.map(({ title }) => title), ...panel.rows.map((row) => row.cells)];
  if (panel.type === 'grids') {
    return panel.grids.flatMap((grid) =>
      Array.from({ length: rowCount(grid) }, (_, row) => [
        grid.caption ?? panel.title,
        grid.rowNames?.[row] ?? row,
        ...grid.values.subarray(row * grid.columns, (row + 1) * grid.columns),
      ]),
    );
  }
  const [xAxis] = [panel.option.xAxis ?? []].flat();
  const categories = xAxis && 'data' in xAxis ? xAxis.data : undefined;
  const lines = [panel.option.series ?? []].flat().flatMap((series) =>
    ((series.data ?? []) as unknown[]).map((point, at) => {
      const cells = cellsOf(point);
      if (cells.length === 1 || series.type === 'boxplot') cells.unshift(...cellsOf(categories?.[at] ?? at));
      if (xAxis?.type === 'time') cells[0] = new Date(Number(cells[0])).toISOString().slice(0, 19);
      return [String(series.name ?? panel.title), ...cells];
    }),
  );
  const width = lines.reduce((most, line) => Math.max(most, line.length), 3);
  return [
    ['series', 'x', 'y', ...(panel.followsStream ? ['row', 'low', 'high'] : [])].slice(0, width),
    ...lines.map((line) => Array.from({ length: width }, (_, at) => line[at] ?? null)),
  ];
}

export async function saveCsv(name: string, rows: TableCell[][]): Promise<void> {
  await saveFile(`${name}.csv`, await call('files.csv', { rows }));
}

export async function savePng(name: string, canvas: HTMLCanvasElement | undefined): Promise<void> {
  const blob = await new Promise<Blob | null>((resolve) => (canvas ? canvas.toBlob(resolve) : resolve(null)));
  if (!blob) throw new Error('There is nothing to save yet.');
  await saveFile(`${name}.png`, new Uint8Array(await blob.arrayBuffer()));
}

/** One picture of the canvases in an element, laid out as on the screen, each over its label. */
export function pictureOf(element: HTMLElement, colours: { paper: string; ink: string }): HTMLCanvasElement {
  const area = element.getBoundingClientRect();
  const picture = document.createElement('canvas');
  picture.width = (area.width + 2 * MARGIN) * SCALE;
  picture.height = (area.height + 2 * MARGIN + CAPTION_HEIGHT) * SCALE;
  const context = picture.getContext('2d');
  if (!context) return picture;
  context.fillStyle = colours.paper;
  context.fillRect(0, 0, picture.width, picture.height);
  context.setTransform(SCALE, 0, 0, SCALE, (MARGIN - area.x) * SCALE, (MARGIN - area.y) * SCALE);
  Object.assign(context, { imageSmoothingEnabled: false, fillStyle: colours.ink, textAlign: 'center' });
  context.font = `12px ${getComputedStyle(element).fontFamily}`;
  for (const canvas of element.querySelectorAll('canvas')) {
    const { x, y, width, height } = canvas.getBoundingClientRect();
    context.drawImage(canvas, x, y, width, height);
    context.fillText(canvas.ariaLabel ?? '', x + width / 2, y + height + 16, Math.max(width, 120));
  }
  for (const key of element.querySelectorAll('.legend .key')) drawLegendKey(context, key, colours.ink);
  return picture;
}

/** A key of a colour legend: its swatch or ramp, and its words, each where the screen has it. */
function drawLegendKey(context: CanvasRenderingContext2D, key: Element, ink: string): void {
  Object.assign(context, { textAlign: 'left', textBaseline: 'middle' });
  for (const part of key.childNodes) {
    const range = new Range();
    range.selectNode(part);
    const { x, y, width, height } = range.getBoundingClientRect();
    if (part instanceof HTMLElement) {
      const stops = part.style.background.match(/rgb\(.*?\)/g) ?? [];
      const ramp = context.createLinearGradient(x, 0, x + width, 0);
      stops.forEach((colour, at) => ramp.addColorStop(at / Math.max(1, stops.length - 1), colour));
      context.fillStyle = ramp;
      context.fillRect(x, y, width, height);
    } else {
      context.fillStyle = ink;
      context.fillText(part.textContent?.trim() ?? '', x, y + height / 2);
    }
  }
}
