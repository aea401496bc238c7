import type { RunFolder } from './run-folder';
import { TableReader, type RunTable, type TableColumns } from './table-reader';

const MAX_TABLES = 32;
const MAX_CELLS = 24_000_000;

/** Keeps the tables last looked at, so that zooming and live updates read only what is new. */
export class TableCache {
  private readonly entries = new Map<string, { reader: TableReader; cells: number }>();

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
