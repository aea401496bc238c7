import { InputError } from '../common/errors';
import { csvLine } from '../data/text/csv-cell';
import type { Adjustment, SavedRun } from '../runner/kind';
import { RESULTS_FILE } from '../runs/run-folder';
import { TableFile } from '../runs/table-file';

const PIECE_BYTES = 1 << 18;

type Write = (cells: string[], header: readonly string[]) => string;

/** The results as they stand now, piece by piece. A last line that an interruption cut short is left out. */
function convertResults(
  { folder }: SavedRun,
  adjustment: Adjustment | undefined,
  opening: (header: readonly string[]) => string,
  write: Write,
  closing = '',
): Iterable<string> {
  if (!folder.has(RESULTS_FILE)) throw new InputError('This run has no results yet.');
  const file = folder.file(RESULTS_FILE);
  const { header: saved, start, size } = TableFile.use(file, (table) => table);
  const { header, cells } = adjustment?.results(saved) ?? { header: saved, cells: (same: string[]) => same };
  return (function* () {
    yield opening(header);
    for (let from = start, to = start; from >= to && to < size;) {
      let text = '';
      to = Math.min(size, from + PIECE_BYTES);
      from = TableFile.use(file, (table) =>
        table.scan(from, to, (line) => (text += write(cells(line.cells()), header))),
      );
      yield text;
    }
    yield closing;
  })();
}

/** Written again rather than copied: in a stranger's run, a cell may be a formula. */
export const resultsCsv = (run: SavedRun, adjustment?: Adjustment) =>
  convertResults(run, adjustment, csvLine, csvLine);

/** A number only where nothing is lost, so that a name such as `007` stays text. */
function jsonValue(cell: string): string | number | null {
  if (cell === '') return null;
  return Number.isFinite(Number(cell)) && String(Number(cell)) === cell ? Number(cell) : cell;
}

/** `{ run, config, results }`, with one object for each line of the results. */
export function resultsJson(run: SavedRun, adjustment?: Adjustment): Iterable<string> {
  const record = { ...run.record, metrics: { ...run.record.metrics, ...adjustment?.metrics } };
  const config = { ...run.config, ...adjustment?.config };
  const opening = () =>
    JSON.stringify({ note: adjustment?.note, run: record, config }, null, 2).replace(
      /\n}$/,
      ',\n  "results": [',
    );
  let rows = 0;
  const write: Write = (cells, header) => {
    const row = Object.fromEntries(header.map((column, at) => [column, jsonValue(cells[at])]));
    return `${rows++ > 0 ? ',' : ''}\n    ${JSON.stringify(row)}`;
  };
  return convertResults(run, adjustment, opening, write, '\n  ]\n}\n');
}
