import { Recent } from '../common/recent';
import type { RunFolder } from './run-folder';
import { type Summary, summaryKey, type SummaryPlan, TableSummary } from './summary/table-summary';
import { TableReader, type RunTable, type TableColumns } from './table-reader';

const MAX_TABLES = 32;
const MAX_CELLS = 24_000_000;
/** Enough for a comparison of streams. */
const MAX_SUMMARIES = 20;

/** Keeps the tables last looked at, so that zooming and live updates read only what is new. */
export class TableCache {
  private readonly entries = new Map<string, { reader: TableReader; cells: number }>();
  private readonly summaries = new Recent<string, TableSummary<unknown>>(MAX_SUMMARIES);

  summary<Totals>(folder: RunFolder, plan: SummaryPlan<Totals>): Promise<Summary<Totals>> {
    const key = folder.path + summaryKey(plan);
    const summary =
      this.summaries.get(key) ?? this.summaries.set(key, new TableSummary<unknown>(folder, plan));
    return summary.read() as Promise<Summary<Totals>>;
  }

  async read(folder: RunFolder, name: string, columns: TableColumns): Promise<RunTable> {
    const file = folder.file(name);
    const key = JSON.stringify([file, columns]);
    const entry = this.entries.get(key) ?? { reader: new TableReader(file, columns), cells: 0 };
    this.entries.delete(key);
    this.entries.set(key, entry);
    const table = await entry.reader.read();
    entry.cells = table.length * Object.values(columns).flat().length;
    this.trim(key);
    return table;
  }

  private trim(keptKey: string): void {
    let cells = [...this.entries.values()].reduce((sum, entry) => sum + entry.cells, 0);
    for (const [key, entry] of this.entries) {
      if (key === keptKey || (cells <= MAX_CELLS && this.entries.size <= MAX_TABLES)) return;
      this.entries.delete(key);
      cells -= entry.cells;
    }
  }
}
