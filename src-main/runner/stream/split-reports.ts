import { formatCount, gistOf, quote } from '../../common/format';
import { toDigits } from '../../common/statistics';
import type { Cell } from '../../runs/table-writer';
import type { StreamConfig } from './gather-input';
import type { ClosingTable, SeriesReport } from './stream-model';

/** Each series of a split table, with its rows and metrics. */
export const SERIES_FILE = 'series.csv';

/** The first cells of a trace are sizes, which add up. The others are averaged. */
const SUMMED_TRACE_CELLS = 2;
const MOST_WARNED_SERIES = 3;

export type NamedReport = SeriesReport & { id: string };

export function pooledTrace(columns: readonly string[], series: { trace?: readonly Cell[] }[]): Cell[] {
  return columns.map((_, column) => {
    let [sum, count] = [0, 0];
    for (const { trace } of series) {
      const cell = trace?.[column];
      if (typeof cell !== 'number' || Number.isNaN(cell)) continue;
      sum += cell;
      count++;
    }
    return column < SUMMED_TRACE_CELLS ? sum : toDigits(sum / count, 4);
  });
}

/** `strayRows` is how many rows belong to no series. */
export function seriesWarnings(config: StreamConfig, reports: NamedReport[], strayRows: number): string[] {
  const { splitBy = '', ids } = config;
  const byGist = new Map<string, { id: string; text: string }[]>();
  for (const { id, warnings } of reports) {
    for (const text of warnings)
      byGist.set(gistOf(text), [...(byGist.get(gistOf(text)) ?? []), { id, text }]);
  }
  const ofSeries = [...byGist.values()].flatMap((alike) =>
    alike.length > MOST_WARNED_SERIES
      ? `${quote(alike[0].id)}, and likewise ${alike.length - 1} other series: ${alike[0].text}`
      : alike.map(({ id, text }) => `${quote(id)}: ${text}`),
  );
  const strays = `Left out ${formatCount(strayRows, 'row')} whose ${quote(splitBy)} is empty, or names no series of this run.`;
  return [...ofSeries, ...(strayRows > 0 && !ids ? [strays] : [])];
}

export function seriesTable(reports: NamedReport[]): ClosingTable {
  const keys = [...new Set(reports.flatMap(({ metrics }) => Object.keys(metrics)))];
  const lines = reports.map(({ id, rows, metrics }) => [
    id,
    rows,
    ...keys.map((key) => metrics[key] ?? null),
  ]);
  return { name: SERIES_FILE, columns: ['id', 'rows', ...keys], lines };
}
