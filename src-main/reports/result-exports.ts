import { createReadStream } from 'node:fs';
import { parse } from 'csv-parse';
import { csvLine, restoreCsvCell } from '../data/csv-cell';
import type { SavedRun } from '../experiments/kind';
import { InputError } from '../htm/errors';
import { RESULTS_FILE } from '../runs/run-folder';

const LINES_PER_CHUNK = 10_000;

/** Passes each line of the results through `write`, and joins what that gives. A line cut short is left out. */
async function convertResults(
  run: SavedRun,
  write: (cells: string[], index: number) => string,
): Promise<Buffer[]> {
  if (!run.folder.has(RESULTS_FILE)) throw new InputError('This run has no results yet.');
  const parser = parse({ skip_records_with_error: true });
  createReadStream(run.folder.file(RESULTS_FILE))
    .on('error', (error) => parser.destroy(error))
    .pipe(parser);
  const chunks: Buffer[] = [];
  let text = '';
  let index = 0;
  for await (const cells of parser as AsyncIterable<string[]>) {
    text += write(cells.map(restoreCsvCell), index++);
    if (index % LINES_PER_CHUNK > 0) continue;
    chunks.push(Buffer.from(text));
    text = '';
  }
  return [...chunks, Buffer.from(text)];
}

/** Written again rather than copied: in a stranger's run, a cell may be a formula. */
export async function resultsCsv(run: SavedRun): Promise<Uint8Array> {
  return Buffer.concat(await convertResults(run, csvLine));
}

/** A number only where nothing is lost, so that a name such as `007` stays text. */
function jsonValue(cell: string): string | number | null {
  if (cell === '') return null;
  return Number.isFinite(Number(cell)) && String(Number(cell)) === cell ? Number(cell) : cell;
}

/** `{ run, config, results }`, with one object for each line of the results. */
export async function resultsJson(run: SavedRun): Promise<Uint8Array> {
  let header: string[] = [];
  const rows = await convertResults(run, (cells, index) => {
    if (index === 0) header = cells;
    const row = Object.fromEntries(header.map((column, at) => [column, jsonValue(cells[at])]));
    return index === 0 ? '' : `${index > 1 ? ',' : ''}\n    ${JSON.stringify(row)}`;
  });
  const opening = JSON.stringify({ run: run.record, config: run.config }, null, 2).replace(
    /\n}$/,
    ',\n  "results": [',
  );
  return Buffer.concat([Buffer.from(opening), ...rows, Buffer.from('\n  ]\n}\n')]);
}
