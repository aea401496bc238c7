import { addRow, type CellBatch, emptyBatch, tooManyColumns } from '../table/cell-batch';
import { lineError } from '../file-bytes';
import { countLineEnds } from './file-text';
import { LIMITS } from '../limits';
import type { Delimiter } from '../table/read-options';
import type { TextBlock } from './text-lines';

export const SEPARATORS: Partial<Record<Delimiter, string>> = {
  tab: '\t',
  semicolon: ';',
  pipe: '|',
  comma: ',',
};

/** A clock time keeps its AM or PM and its zone. */
const SPACED_CELL =
  /"[^"]*(?:""[^"]*)*"(?![^ \t])|[^ \t]+(?:(?<=:\d\d)(?: [AP]M\b)?(?: (?:UTC|GMT|[+-]\d\d:\d\d)\b)?)?/gi;
const ALIGNED_CELL = /"[^"]*(?:""[^"]*)*"(?![^ \t])|[^ \t]+(?: [^ \t]+)*/g;
const WHOLLY_QUOTED = /^"[^"]*(?:""[^"]*)*"$/;

const unquote = (cell: string) =>
  WHOLLY_QUOTED.test(cell) ? cell.slice(1, -1).replaceAll('""', '"').trim() : cell;

/** The rows of a block, and the lines of a last row whose quoted cell goes on in the next block. */
interface Split {
  batch: CellBatch;
  unfinished?: TextBlock;
  /** Its quotation marks proved to be plain text, as in tab-separated messages. */
  isUnquoted?: boolean;
}

export async function splitBlock(path: string, block: TextBlock, delimiter: Delimiter): Promise<Split> {
  const separator = SEPARATORS[delimiter];
  const batch = separator ? splitSimple(path, block, separator) : splitAtBlanks(path, block, delimiter);
  return batch ? { batch } : splitQuoted(path, block, separator as string);
}

export async function* delimitedCells(
  path: string,
  blocks: AsyncIterable<TextBlock>,
  delimiter: Delimiter,
): AsyncGenerator<CellBatch> {
  let open: TextBlock | undefined;
  let hasQuoting = true;
  for await (const block of blocks) {
    if (!hasQuoting) {
      yield splitSimple(path, block, '\t', false) as CellBatch;
      continue;
    }
    if (open && open.text.length > LIMITS.lineLength) break;
    if (open) open.text += block.text;
    if (open && !block.text.includes('"')) continue;
    const { batch, unfinished, isUnquoted } = await splitBlock(path, open ?? block, delimiter);
    open = unfinished;
    hasQuoting = !isUnquoted;
    yield batch;
  }
  if (open) throw lineError(path, open.firstLine, 'a quotation mark opens a cell and is never closed.');
}

/**
 * Several times faster than a full parser. Gives up on a block in which a quotation mark does anything but
 * wrap a plain cell.
 */
function splitSimple(
  path: string,
  { text, firstLine }: TextBlock,
  separator: string,
  // Not `includes`, which V8's optimiser moves into the loop, where it searches the block again for each line.
  hasQuotes = /"/.test(text),
): CellBatch | undefined {
  const batch = emptyBatch();
  let nextSeparator = text.indexOf(separator);
  for (let start = 0, line = firstLine; start < text.length; line++) {
    const lineEnd = text.indexOf('\n', start);
    const cells: string[] = [];
    while (start <= lineEnd) {
      const isLast = nextSeparator < 0 || nextSeparator > lineEnd;
      const end = isLast ? lineEnd : nextSeparator;
      if (cells.push(text.slice(start, end).trim()) > LIMITS.columns) throw tooManyColumns(path, line);
      start = end + 1;
      if (!isLast) nextSeparator = text.indexOf(separator, start);
    }
    if (cells.length === 1 && cells[0] === '') continue;
    for (let i = 0; hasQuotes && i < cells.length; i++) {
      if (!cells[i].startsWith('"')) continue;
      if (cells[i].indexOf('"', 1) !== cells[i].length - 1) return undefined;
      cells[i] = cells[i].slice(1, -1).trim();
    }
    addRow(batch, cells, line);
  }
  return batch;
}

async function splitQuoted(path: string, { text, firstLine }: TextBlock, separator: string): Promise<Split> {
  const { CsvError, parse } = await import('csv-parse/sync');
  const batch = emptyBatch();
  const lines = text.split('\n');
  let done = 0;
  const take = (cells: string[]) => {
    const line = firstLine + done;
    if (cells.length > LIMITS.columns) throw tooManyColumns(path, line);
    const trimmed = cells.map((cell) => cell.trim());
    if (lines[done].trim() !== '') addRow(batch, trimmed, line);
    done += cells.reduce((sum, cell) => sum + countLineEnds(cell), 1);
    return null;
  };
  try {
    parse(text, {
      delimiter: separator,
      record_delimiter: '\n',
      trim: true,
      relax_quotes: true,
      relax_column_count: true,
      on_record: take,
    });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    if (error.code !== 'CSV_QUOTE_NOT_CLOSED') {
      const unquoted = separator === '\t' && splitSimple(path, { text, firstLine }, separator, false);
      if (unquoted) return { batch: unquoted, isUnquoted: true };
      throw lineError(path, firstLine + done, 'text follows the closing quotation mark of a cell.');
    }
    return { batch, unfinished: { text: lines.slice(done).join('\n'), firstLine: firstLine + done } };
  }
  // Between tabs, two stray marks would make one cell of all the rows from the first to the second.
  const holdsRows = (cell: string) => cell.includes('\n') && cell.includes('\t');
  if (separator === '\t' && batch.rows.some((row) => row.some(holdsRows))) {
    const plain = splitSimple(path, { text, firstLine }, separator, false) as CellBatch;
    if (plain.rows.every((row) => row.length === batch.rows[0].length))
      return { batch: plain, isUnquoted: true };
  }
  return { batch };
}

function splitAtBlanks(path: string, { text, firstLine }: TextBlock, delimiter: Delimiter): CellBatch {
  const batch = emptyBatch();
  const pattern = delimiter === 'space' ? SPACED_CELL : ALIGNED_CELL;
  text.split('\n').forEach((untrimmed, index) => {
    const line = untrimmed.trim();
    if (line === '') return;
    const cells = delimiter === 'none' ? [line] : (line.match(pattern) ?? []);
    if (cells.length > LIMITS.columns) throw tooManyColumns(path, firstLine + index);
    addRow(batch, line.includes('"') ? cells.map(unquote) : cells, firstLine + index);
  });
  return batch;
}
