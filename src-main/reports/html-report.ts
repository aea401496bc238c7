import { formatCell, formatNumber } from '../common/format';
import { COLOURS, DARK_COLOURS } from '../views/charts/palette';
import type { ColourScale, GridPanel, Panel, Section, TablePanel } from '../views/panels';
import { chartSvg, escaped, gridImage, namedGridSvg } from './pictures';
import { controlsText, emptyText, helpText, panelLines, type Report } from './report';
import style from './report.css?raw';

const PAGE_WIDTH = 1040;
const PANEL_PADDING = 30;
const MOST_GRID_HEIGHT = 380;

class Markup {
  constructor(readonly text: string) {}
}

type Part = Markup | string | number | undefined | false | Part[];

function render(part: Part): string {
  if (part instanceof Markup) return part.text;
  if (Array.isArray(part)) return part.map(render).join('');
  return part === undefined || part === false ? '' : escaped(String(part));
}

/** Escapes all that is put into it, except other markup. Not named `html`, which the formatter would reflow. */
function markup(fixed: TemplateStringsArray, ...parts: Part[]): Markup {
  return new Markup(fixed.map((text, at) => text + render(parts[at])).join(''));
}

/** Charts are drawn once, in the light colours, and these rules turn them for a dark screen. */
function themeRules(): string {
  const variables = (shown: (colour: string) => string) =>
    `:root{${Object.entries(COLOURS)
      .map(([name, colour]) => `--${name}:${shown(colour)}`)
      .join(';')}}`;
  const turned = Object.entries(DARK_COLOURS).map(
    ([light, dark]) => `[fill="${light}"]{fill:${dark}}[stroke="${light}"]{stroke:${dark}}`,
  );
  const dark = variables((colour) => DARK_COLOURS[colour]) + turned.join('');
  return `${variables((colour) => colour)}@media screen and (prefers-color-scheme:dark){${dark}}`;
}

function table(panel: TablePanel): Markup {
  if (panel.rows.length === 0) return markup`<p class="hint">${emptyText(panel)}</p>`;
  const align = (at: number) => panel.columns[at]?.numeric && markup` class="numeric"`;
  const head = panel.columns.map(({ title }, at) => markup`<th${align(at)}>${title}</th>`);
  const rows = panel.rows.map(({ cells, tone }) => {
    const line = cells.map(
      (cell, at) =>
        markup`<td${align(at)}>${formatCell(cell, panel.columns[at]?.decimals, panel.columns[at]?.digits)}</td>`,
    );
    return markup`<tr class="${tone}">${line}</tr>`;
  });
  return markup`<div class="scroll" tabindex="0"><table><thead><tr>${head}</tr></thead><tbody>${rows}</tbody></table></div>`;
}

function legend({ colours, labels, min, max, unit }: ColourScale): Part {
  if (labels) return labels.map((label, at) => markup`<i style="background:${colours[at]}"></i>${label}`);
  const ramp = markup`<i class="ramp" style="background:linear-gradient(to right,${colours.join()})"></i>`;
  return markup`${formatNumber(min)}${ramp}${formatNumber(max)} ${unit}`;
}

function grids({ title, grids: all, scale }: GridPanel, width: number): Markup {
  const figures = all.map((grid) => {
    const named = namedGridSvg(grid, scale, width / all.length, MOST_GRID_HEIGHT);
    const image = named
      ? new Markup(named)
      : markup`<img alt="${grid.caption ?? title}" src="${gridImage(grid, scale).url}">`;
    return markup`<figure>${image}<figcaption class="hint">${grid.caption}</figcaption></figure>`;
  });
  return markup`<div class="grids">${figures}</div><p class="hint legend">${legend(scale)}</p>`;
}

function panelCard(panel: Panel, width: number, headingLevel: number): Markup {
  const body =
    panel.type === 'chart'
      ? new Markup(chartSvg(panel, width))
      : panel.type === 'table'
        ? table(panel)
        : grids(panel, width);
  return markup`<div class="card"><h3 aria-level="${headingLevel}">${panel.title}</h3><p class="hint">${helpText(panel)}</p>${body}</div>`;
}

function sectionBlock({ title, controls, panels }: Section): Markup {
  const lines = panelLines(panels).map((line) => {
    const width = Math.round(PAGE_WIDTH / line.length) - PANEL_PADDING;
    return markup`<div class="line">${line.map((panel) => panelCard(panel, width, title ? 3 : 2))}</div>\n`;
  });
  const shown = controlsText(controls);
  return markup`${title && markup`<h2>${title}</h2>`}${shown && markup`<p class="hint">${shown}</p>`}${lines}`;
}

/** One file, with no script and nothing to fetch. */
export function htmlReport({ title, subtitle, view, warnings, notes = [], facts, listings }: Report): string {
  const figures = view.figures.map(
    ({ label, value, note, help }) =>
      markup`<div class="card"><p class="hint">${label}</p><p class="value">${value}</p><p class="hint">${note ?? help}</p></div>`,
  );
  return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
<title>${title} – HTM Lab</title>
<style>${new Markup(themeRules() + style)}</style>
</head>
<body><main>
<header><h1>${title}</h1><p class="hint">${subtitle}</p></header>
${view.verdict && markup`<p class="notice verdict ${view.verdict.tone}">${view.verdict.answer && markup`<b>${view.verdict.answer}</b> `}${view.verdict.text}</p>`}
<div class="line figures">${figures}</div>
${warnings.length > 0 && markup`<div class="notice bad">${warnings.map((text) => markup`<p>${text}</p>`)}</div>`}
${notes.length > 0 && markup`<div class="notice neutral">${notes.map((text) => markup`<p>${text}</p>`)}</div>`}
${view.sections.map(sectionBlock)}
<h2>Where this came from</h2>
<dl class="card">${facts.map(([label, value]) => markup`<dt class="hint">${label}</dt><dd>${value}</dd>`)}</dl>
${listings.map((listing) => markup`<div class="card"><h3>${listing.title}</h3><pre>${listing.text}</pre></div>\n`)}
</main></body>
</html>
`.text;
}
