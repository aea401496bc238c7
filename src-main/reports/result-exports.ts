import { readFile } from 'node:fs/promises';
import { Readable } from 'node:stream';
import { CsvError, parse } from 'csv-parse';
import { csvLine, restoreCsvCell } from '../data/text/csv-cell';
import type { SavedRun } from '../runner/kind';
import { InputError } from '../common/errors';
import { RESULTS_FILE } from '../runs/run-folder';

const LINES_PER_CHUNK = 10_000;
const CHUNK_BYTES = 1 << 18;

/** The lines of the results. A last one that an interruption cut short is left out. */
async function* resultLines(run: SavedRun): AsyncGenerator<string[]> {
  if (!run.folder.has(RESULTS_FILE)) throw new InputError('This run has no results yet.');
  const bytes = await readFile(run.folder.file(RESULTS_FILE));
  const whole = bytes.subarray(0, bytes.lastIndexOf('\n') + 1);
  const pieces = Array.from({ length: Math.ceil(whole.length / CHUNK_BYTES) }, (_, at) =>
    whole.subarray(at * CHUNK_BYTES, (at + 1) * CHUNK_BYTES),
  );
  try {
    yield* Readable.from(pieces).pipe(parse()) as AsyncIterable<string[]>;
  } catch (error) {
    throw error instanceof CsvError
      ? new InputError(`${RESULTS_FILE} is damaged at line ${error.lines}.`)
      : error;
  }
}

/** Passes each line of the results through `write`, and joins what that gives. */
async function convertResults(
  run: SavedRun,
  write: (cells: string[], index: number) => string,
): Promise<Buffer[]> {
  const chunks: Buffer[] = [];
  let text = '';
  let index = 0;
  for await (const cells of resultLines(run)) {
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
