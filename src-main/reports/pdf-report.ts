import { createRequire } from 'node:module';
import pdfmake from 'pdfmake';
import type { Content, CustomTableLayout, TFontDictionary } from 'pdfmake/interfaces';
import { clamp } from '../common/statistics';
import { formatCell, formatNumber } from '../common/format';
import { COLOURS } from '../views/charts/palette';
import type {
  ColourScale,
  Figure,
  Grid,
  GridPanel,
  Panel,
  Section,
  TablePanel,
  Tone,
  Verdict,
} from '../views/panels';
import { chartSvg, gridImage, namedGridSvg } from './pictures';
import { controlsText, emptyText, helpText, panelLines, type Report } from './report';

// In points, on A4.
const MARGIN = 42;
const PAGE_WIDTH = 595 - 2 * MARGIN;
const GAP = 12;
const MAX_GRID_HEIGHT = 190;
/** Charts are laid out larger and scaled down, which sets their text near the body's size. */
const CHART_PIXELS_PER_POINT = 1.6;
/** A longer table may break across pages, and repeats its header. */
const MAX_UNBROKEN_ROWS = 16;
/** Marks such a table, which does not begin further down a page than this share. */
const [LONG_BLOCK, LOWEST_START] = [1, 0.85];
const CELL_PADDING = 8;
const LEAST_CHARACTER_WIDTH = 3.4;
const MAX_COLUMN_CHARACTERS = 32;
const LISTING_LINES_PER_COLUMN = 66;

const TONE_COLOURS: Record<Tone, string> = {
  good: COLOURS.green,
  neutral: COLOURS.blue,
  bad: COLOURS.orange,
};

const hint = (text = '') => ({ text, color: COLOURS.muted, fontSize: 8 });
const heading = (text: string): Content => ({ text, fontSize: 12, bold: true, margin: [0, 8, 0, 4] });

const RULED: CustomTableLayout = {
  hLineWidth: (line) => (line === 0 ? 0 : 0.5),
  hLineColor: () => COLOURS.wash,
  vLineWidth: () => 0,
};

function notice(lines: Content[], tone: Tone, fontSize: number): Content {
  const bar: CustomTableLayout = {
    hLineWidth: () => 0,
    vLineWidth: (line) => (line === 0 ? 2.5 : 0),
    vLineColor: () => TONE_COLOURS[tone],
    paddingLeft: () => 9,
  };
  return {
    table: { widths: ['*'], body: [[{ stack: lines, fontSize }]] },
    layout: bar,
    margin: [0, 0, 0, GAP],
  };
}

function verdictNotice({ answer, text, tone }: Verdict): Content {
  return notice(
    answer
      ? [
          { text: answer, bold: true },
          { text, fontSize: 9.5 },
        ]
      : [text],
    tone,
    11,
  );
}

function figureRow(figures: Figure[]): Content {
  // As a table, so that the values stay level when a label wraps.
  const body = [
    figures.map(({ label }) => hint(label)),
    figures.map(({ value }) => ({ text: value, fontSize: 15, bold: true })),
    figures.map(({ note, help }) => hint(note ?? help)),
  ];
  const layout = { defaultBorder: false, paddingLeft: () => 0, paddingTop: () => 0, paddingBottom: () => 0 };
  return { table: { widths: figures.map(() => '*'), body }, layout, marginBottom: GAP };
}

/** Columns, in groups that each fit the width. Every group starts with the first column, which names the rows. */
function columnGroups(needs: number[], width: number): number[][] {
  const groups = [[0]];
  const widthOf = (group: number[]) =>
    group.reduce((sum, at) => sum + needs[at] * LEAST_CHARACTER_WIDTH + CELL_PADDING, 0);
  for (let at = 1; at < needs.length; at++) {
    const group = groups[groups.length - 1];
    if (group.length > 1 && widthOf([...group, at]) > width) groups.push([0, at]);
    else group.push(at);
  }
  return groups;
}

/** Each column gets a share of the width by the length of its text. A table too wide for that is set in parts. */
function table(panel: TablePanel, width: number): Content {
  if (panel.rows.length === 0) return hint(emptyText(panel));
  const { columns } = panel;
  const texts = panel.rows.map(({ cells }) =>
    columns.map(({ decimals, digits }, at) => formatCell(cells[at], decimals, digits)),
  );
  const needs = columns.map(({ title }, at) => {
    const lengths = [...title.split(' '), ...texts.map((row) => row[at])].map((text) => text.length);
    return Math.min(MAX_COLUMN_CHARACTERS, Math.max(3, ...lengths) + 1);
  });
  const alignment = (at: number) => (columns[at].numeric ? ('right' as const) : ('left' as const));
  return columnGroups(needs, width).map((group): Content => {
    const perCharacter =
      (width - CELL_PADDING * group.length) / group.reduce((sum, at) => sum + needs[at], 0);
    const head = group.map((at) => ({
      text: columns[at].title,
      color: COLOURS.muted,
      alignment: alignment(at),
    }));
    const rows = texts.map((row) => group.map((at) => ({ text: row[at], alignment: alignment(at) })));
    const widths = group.map((at) => needs[at] * perCharacter);
    return {
      table: { headerRows: 1, dontBreakRows: true, widths, body: [head, ...rows] },
      layout: RULED,
      fontSize: Math.min(8, perCharacter * 1.85),
      marginBottom: 4,
    };
  });
}

function legend({ colours, labels, min, max, unit = '' }: ColourScale): Content {
  const swatch = (fill: object, w: number) => ({
    width: w,
    canvas: [{ type: 'rect' as const, x: 0, y: 2, w, h: 6, ...fill }],
  });
  const label = (text: string) => ({ ...hint(text), width: 'auto' });
  const keys = labels
    ? labels.flatMap((text, at) => [swatch({ color: colours[at] }, 6), label(text)])
    : [
        label(formatNumber(min)),
        swatch({ linearGradient: colours }, 60),
        label(`${formatNumber(max)} ${unit}`),
      ];
  return { columns: ['', ...keys, ''], columnGap: 4 };
}

function gridPicture(grid: Grid, scale: ColourScale, width: number): Content {
  const svg = namedGridSvg(
    grid,
    scale,
    width * CHART_PIXELS_PER_POINT,
    MAX_GRID_HEIGHT * CHART_PIXELS_PER_POINT,
  );
  if (svg) return { svg, width };
  const { url, aspect } = gridImage(grid, scale);
  return { image: url, width: Math.min(width, MAX_GRID_HEIGHT * aspect) };
}

function grids(panel: GridPanel, width: number): Content {
  const perLine = clamp(Math.floor(width / 80), 1, panel.grids.length);
  const gridWidth = (width - 6 * (perLine - 1)) / perLine;
  const figures = panel.grids.map((grid) => {
    return {
      width: gridWidth,
      stack: [gridPicture(grid, panel.scale, gridWidth), { ...hint(grid.caption), marginTop: 3 }],
      alignment: 'center' as const,
    };
  });
  const lines = Array.from({ length: Math.ceil(figures.length / perLine) }, (_, line): Content => {
    const columns = figures.slice(line * perLine, (line + 1) * perLine);
    return { columns, columnGap: 6, margin: [0, 0, 0, 4], unbreakable: true };
  });
  return [...lines, legend(panel.scale)];
}

function panelBlock(panel: Panel, width: number) {
  const body: Content =
    panel.type === 'chart'
      ? { svg: chartSvg(panel, Math.round(width * CHART_PIXELS_PER_POINT)), width }
      : panel.type === 'table'
        ? table(panel, width)
        : grids(panel, width);
  const title = { text: panel.title, bold: true, fontSize: 9.5 };
  return { width, stack: [title, { ...hint(helpText(panel)), marginBottom: 4 }, body] };
}

function isLong(panel: Panel): boolean {
  if (panel.type === 'chart') return false;
  return (panel.type === 'table' ? panel.rows : panel.grids).length > MAX_UNBROKEN_ROWS;
}

/** A page is narrower than the window: tables take all of it, and charts at least half. */
function shareOfPage({ type, width = 'full' }: Panel): number {
  if (type === 'table' || width === 'full') return 1;
  return type === 'grids' && width === 'third' ? 1 / 3 : 1 / 2;
}

function sectionBlocks({ title, controls, panels }: Section): Content[] {
  const shown = controlsText(controls);
  const opening: Content[] = [title ? heading(title) : [], shown ? { ...hint(shown), marginBottom: 4 } : []];
  return panelLines(panels, shareOfPage).map((line, at) => {
    const width = (PAGE_WIDTH - GAP * (line.length - 1)) / line.length;
    const columns = { columns: line.map((panel) => panelBlock(panel, width)), columnGap: GAP };
    const flow = line.some(isLong) ? { headlineLevel: LONG_BLOCK } : { unbreakable: true };
    return { stack: [at === 0 ? opening : [], columns], ...flow, marginBottom: GAP };
  });
}

/** A long config is set in two columns, page by page. */
function listingBlocks({ title, text, file }: Report['listings'][number]): Content[] {
  const lines = text.split('\n');
  const column = (from: number, to: number) => ({
    text: lines.slice(from, to).join('\n'),
    preserveLeadingSpaces: true,
  });
  const blocks: Content[] = [];
  for (let from = 0; from < lines.length; from += 2 * LISTING_LINES_PER_COLUMN) {
    const count = Math.min(lines.length - from, 2 * LISTING_LINES_PER_COLUMN);
    const middle = from + Math.ceil(count / 2);
    const columns =
      count > 12 ? [column(from, middle), column(middle, from + count)] : [column(from, from + count)];
    const name =
      from === 0
        ? {
            text: file ? `${title}, also attached to this PDF` : title,
            bold: true,
            fontSize: 9.5,
            marginTop: GAP,
          }
        : [];
    blocks.push({
      stack: [name, { columns, columnGap: GAP, fontSize: 7.5, lineHeight: 1.05 }],
      unbreakable: true,
    });
  }
  return blocks;
}

/** Text that is copied from a page loses its indents, so a config also comes as a file. */
function attachments(listings: Report['listings']) {
  const files = listings.flatMap(({ file, text }) =>
    file
      ? [
          [
            file,
            { name: file, src: `data:text/yaml;base64,${Buffer.from(`${text}\n`).toString('base64')}` },
          ] as const,
        ]
      : [],
  );
  return Object.fromEntries(files);
}

/** Vector charts, and no panel split across pages unless it is longer than one. */
export function pdfReport({
  title,
  subtitle,
  view,
  warnings,
  notes = [],
  facts,
  listings,
}: Report): Promise<Uint8Array> {
  const fonts = createRequire(import.meta.url)('pdfmake/fonts/Roboto.js') as TFontDictionary;
  pdfmake.setFonts(fonts);
  pdfmake.setUrlAccessPolicy(() => false);
  pdfmake.setLocalAccessPolicy((file) => Object.values(fonts.Roboto).includes(file));
  const origin = {
    table: { widths: [70, '*'], body: facts.map(([label, value]) => [hint(label), value]) },
    layout: RULED,
  };
  const content: Content[] = [
    { text: title, fontSize: 18, bold: true },
    { ...hint(subtitle), fontSize: 9, marginBottom: GAP },
    view.verdict ? verdictNotice(view.verdict) : [],
    view.figures.length > 0 ? figureRow(view.figures) : [],
    warnings.length > 0 ? notice(warnings, 'bad', 8.5) : [],
    notes.length > 0 ? notice(notes, 'neutral', 8.5) : [],
    ...view.sections.flatMap(sectionBlocks),
    { stack: [heading('Where this came from'), origin], unbreakable: facts.length <= MAX_UNBROKEN_ROWS },
    ...listings.flatMap(listingBlocks),
  ];
  return pdfmake
    .createPdf({
      info: { title, creator: 'HTM Lab' },
      pageSize: 'A4',
      pageMargins: [MARGIN, MARGIN, MARGIN, MARGIN + 6],
      defaultStyle: { fontSize: 9, color: COLOURS.ink, lineHeight: 1.15 },
      footer: (page, pages) => ({ ...hint(`${page} / ${pages}`), alignment: 'center', marginTop: 12 }),
      pageBreakBefore: ({ headlineLevel, startPosition }) =>
        headlineLevel === LONG_BLOCK && startPosition.verticalRatio > LOWEST_START,
      content,
      files: attachments(listings),
    })
    .getBuffer();
}
