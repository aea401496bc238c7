import type { RunFolder } from '../runs/run-folder';
import { TableCache } from '../runs/table-cache';
import { readRunConfig } from './create-run';
import type { SavedRun } from './kind';

/** Reads a run as it stands now. It changes nothing, and needs nothing outside the folder. */
export function openRun(folder: RunFolder, id = folder.name, tables = new TableCache()): SavedRun {
  return {
    id,
    folder,
    record: folder.readRecord(),
    config: readRunConfig(folder).config,
    table: (name, columns) => tables.read(folder, name, columns),
    summary: (plan) => tables.summary(folder, plan),
  };
}
