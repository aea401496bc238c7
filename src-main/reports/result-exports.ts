import { InputError } from '../common/errors';
import { csvLine } from '../data/text/csv-cell';
import type { SavedRun } from '../runner/kind';
import { RESULTS_FILE } from '../runs/run-folder';
import { TableFile } from '../runs/table-file';

const PIECE_BYTES = 1 << 18;

type Write = (cells: string[], header: readonly string[]) => string;

/** The results as they stand now, piece by piece. A last line that an interruption cut short is left out. */
function convertResults(
  { folder }: SavedRun,
  opening: (header: readonly string[]) => string,
  write: Write,
  closing = '',
): Iterable<string> {
  if (!folder.has(RESULTS_FILE)) throw new InputError('This run has no results yet.');
  const file = folder.file(RESULTS_FILE);
  const { header, start, size } = TableFile.use(file, (table) => table);
  return (function* () {
    yield opening(header);
    for (let from = start, to = start; from >= to && to < size;) {
      let text = '';
      to = Math.min(size, from + PIECE_BYTES);
      from = TableFile.use(file, (table) =>
        table.scan(from, to, (line) => (text += write(line.cells(), header))),
      );
      yield text;
    }
    yield closing;
  })();
}

/** Written again rather than copied: in a stranger's run, a cell may be a formula. */
export const resultsCsv = (run: SavedRun) => convertResults(run, csvLine, csvLine);

/** A number only where nothing is lost, so that a name such as `007` stays text. */
function jsonValue(cell: string): string | number | null {
  if (cell === '') return null;
  return Number.isFinite(Number(cell)) && String(Number(cell)) === cell ? Number(cell) : cell;
}

/** `{ run, config, results }`, with one object for each line of the results. */
export function resultsJson(run: SavedRun): Iterable<string> {
  const opening = () =>
    JSON.stringify({ run: run.record, config: run.config }, null, 2).replace(/\n}$/, ',\n  "results": [');
  let rows = 0;
  const write: Write = (cells, header) => {
    const row = Object.fromEntries(header.map((column, at) => [column, jsonValue(cells[at])]));
    return `${rows++ > 0 ? ',' : ''}\n    ${JSON.stringify(row)}`;
  };
  return convertResults(run, opening, write, '\n  ]\n}\n');
}
