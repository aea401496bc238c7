import { type CellBatch, emptyBatch } from './cell-batch';
import { delimitedCells, SEPARATORS } from '../text/delimited-cells';
import { detectDelimiter } from '../text/detect-delimiter';
import { fileError, peek, readBytes } from '../file-bytes';
import { decodeText, type Findings, tooLargeToHold } from '../text/file-text';
import { LIMITS } from '../limits';
import { DecimalVotes, parseNumber } from './numbers';
import type { DecimalMark, Delimiter, ReadOptions } from './read-options';
import { isComment } from './table-start';
import { textBlocks } from '../text/text-lines';

interface CellStream extends Findings {
  /** Whether the format itself marks the first row as names, as JSON's keys are. */
  hasNames: boolean;
  /** Read it to its end or call `return`: that closes the file. */
  batches: AsyncGenerator<CellBatch>;
}

const ZIP_MAGIC = '504b0304';
const LEADING_COMMENTS = /^\s*(?:(?:#|\/\/|```).*\s*)*/;
const JSON_START = /^(?:\{\s*["}]|\[\s*(?:[{[\]]|[-\d."][^\n]*[,\]]\s*(?:\n|$)))/;
/** Excel's way to declare a delimiter. */
const SEP_LINE = /^"?sep=(.)"?\n/i;

/** The untyped rows of a table in any format, as a stream. */
export async function openCells(path: string, options: ReadOptions = {}): Promise<CellStream> {
  const findings: Findings = { reading: { ...options }, warnings: [] };
  const bytes = await peek(readBytes(path));
  if (bytes.first?.toString('hex', 0, 4) === ZIP_MAGIC) {
    await bytes.all.return(undefined);
    const { workbookCells } = await import('../workbook/workbook-cells');
    return { ...findings, hasNames: false, batches: workbookCells(path, findings) };
  }
  const text = await peek(decodeText(path, bytes.all, findings));
  const head = text.first?.replace(LEADING_COMMENTS, '') ?? '';
  if (!options.delimiter && JSON_START.test(head)) {
    const { jsonCells } = await import('../json/json-cells');
    return { ...findings, hasNames: true, batches: jsonCells(path, head, text.all) };
  }
  const { first, all } = await peek(textBlocks(path, text.all, options.skipLines));
  if (!first) throw fileError(path, options.skipLines ? 'has nothing below the skipped lines.' : 'is empty.');
  const declared = SEP_LINE.exec(first.text);
  if (declared) {
    first.text = first.text.slice(declared[0].length);
    first.firstLine++;
    findings.reading.delimiter ??= (Object.keys(SEPARATORS) as Delimiter[]).find(
      (name) => SEPARATORS[name] === declared[1],
    );
  }
  findings.reading.delimiter ??= await detectDelimiter(path, first, findings);
  return { ...findings, hasNames: false, batches: delimitedCells(path, all, findings.reading.delimiter) };
}

export interface CellTable extends CellBatch, Findings {
  /** For `parseNumber`. */
  decimal: DecimalMark;
}

/** All rows of a small table, without leading comments. Rows may differ in length; a header is a row like any other. */
export async function readCells(path: string, options: ReadOptions = {}): Promise<CellTable> {
  const { batches, reading, warnings } = await openCells(path, options);
  const table = emptyBatch();
  const votes = new DecimalVotes();
  let size = 0;
  for await (const { rows, lines } of batches) {
    rows.forEach((row, index) => {
      if (table.rows.length === 0 && isComment(row)) return;
      table.rows.push(row);
      table.lines.push(lines[index]);
      for (const cell of row) {
        votes.add(cell, parseNumber(cell), parseNumber(cell, 'comma'));
        size += cell.length + 8;
      }
    });
    if (size > LIMITS.wholeTextBytes) {
      throw tooLargeToHold(path);
    }
  }
  if (table.rows.length === 0) throw fileError(path, 'has no rows.');
  reading.decimal = votes.choose(reading, warnings);
  return { ...table, reading, warnings, decimal: reading.decimal };
}
