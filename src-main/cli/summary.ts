import { formatNumber, shortened } from '../common/format';
import type { SavedRun } from '../runner/kind';
import type { TableCell, TablePanel } from '../views/panels';
import { kindNamed } from '../runner/registry';

const MAX_TABLE_ROWS = 12;
const MAX_CELL_LENGTH = 70;

function aligned(rows: string[][], rightAligned: (column: number) => boolean | undefined): string {
  const widthOf = (column: number) => Math.max(...rows.map((row) => row[column].length));
  const pad = (cell: string, column: number) =>
    rightAligned(column) ? cell.padStart(widthOf(column)) : cell.padEnd(widthOf(column));
  return rows.map((row) => `  ${row.map(pad).join('   ')}`.trimEnd()).join('\n');
}

function tableText({ title, columns: all, rows }: TablePanel): string {
  const columns = all.map((column, at) => ({ ...column, at })).filter(({ isProse }) => !isProse);
  const text = (cell: TableCell) =>
    typeof cell === 'string' ? shortened(cell.replace(/\s+/g, ' '), MAX_CELL_LENGTH) : formatNumber(cell);
  const shown = rows
    .slice(0, MAX_TABLE_ROWS)
    .map((row) => columns.map(({ at }) => text(row.cells[at] ?? '')));
  const table = aligned([columns.map((column) => column.title), ...shown], (at) => columns[at].numeric);
  return `${title}\n${table}${rows.length > shown.length ? `\n  … and ${rows.length - shown.length} more` : ''}`;
}

/** The verdict, the figures and the first table. */
async function dashboardText(run: SavedRun) {
  const { verdict, figures, sections } = await kindNamed(run.record.kind).view(run, { controls: {} });
  const tables = sections.flatMap((section) => section.panels).filter((panel) => panel.type === 'table');
  const table = tables.find(({ layout }) => layout !== 'streams');
  const figureRows = figures.map(({ label, value, note = '' }) => [label, value, note]);
  return [
    verdict?.answer,
    verdict?.text,
    aligned(figureRows, (column) => column === 1),
    table?.rows.length && tableText(table),
  ];
}

/** How a finished run went, for a terminal. */
export async function summaryText(run: SavedRun): Promise<string> {
  return [...(await dashboardText(run)), `Saved in ${run.folder.path}`].filter(Boolean).join('\n\n');
}
