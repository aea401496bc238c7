import { type CellBatch, emptyBatch } from './cell-batch';
import { delimitedCells, SEPARATORS } from '../text/delimited-cells';
import { detectDelimiter } from '../text/detect-delimiter';
import { fileError, peek, readBytes } from '../file-bytes';
import { type Findings, newFindings } from '../findings';
import { isNem12, nem12Cells } from '../text/nem12';
import { decodeText, tooLargeToHold } from '../text/file-text';
import { LIMITS } from '../limits';
import { DecimalVotes, parseNumber, TypedCells } from './numbers';
import type { DecimalMark, Delimiter, ReadOptions } from './read-options';
import { isComment } from './table-start';
import { textBlocks } from '../text/text-lines';

export interface CellStream extends Findings {
  /** Whether the format itself marks the first row as names, as JSON's keys are. */
  hasNames: boolean;
  /** Set for a format whose own reader gives each reading a row. */
  isUnrolled?: boolean;
  /** Set for a format that knows numbers from text. */
  typed?: TypedCells;
  /** Read it to its end or call `return`: that closes the file. */
  batches: AsyncGenerator<CellBatch>;
}

const PARQUET_MAGIC = '5041523115';
const ZIP_MAGIC = '504b0304';
const LEADING_COMMENTS = /^\s*(?:(?:#|\/\/|```).*\s*)*/;
const JSON_START = /^(?:\{\s*["}]|\[\s*(?:[{[\]]|[-\d."][^\n]*[,\]]\s*(?:\n|$)))/;
/** Excel's way to declare a delimiter. */
const SEP_LINE = /^"?sep=(.)"?\n/i;

/** The untyped rows of a table in any format, as a stream. */
export async function openCells(path: string, options: ReadOptions = {}): Promise<CellStream> {
  const findings = newFindings(options);
  const typed = new TypedCells(options.decimal);
  const stored = await peek(readBytes(path));
  let bytes = stored.all;
  const magic = stored.first?.toString('hex', 0, 5) ?? '';
  if (magic === PARQUET_MAGIC) {
    await bytes.return(undefined);
    const { parquetCells } = await import('../parquet/parquet-cells');
    return { ...findings, typed, hasNames: true, batches: parquetCells(path, typed, findings.warnings) };
  }
  if (magic.startsWith(ZIP_MAGIC)) {
    await bytes.return(undefined);
    const archive = await (await import('../zip-archive')).ZipArchive.open(path);
    if (archive.isWorkbook) {
      const { workbookCells } = await import('../workbook/workbook-cells');
      const { all: batches } = await peek(workbookCells(archive, findings, typed));
      return { ...findings, typed, hasNames: false, batches };
    }
    bytes = archive.tableBytes(findings);
  }
  const text = await peek(decodeText(path, bytes, findings));
  const head = text.first?.replace(LEADING_COMMENTS, '') ?? '';
  if (!options.delimiter && JSON_START.test(head)) {
    const { jsonCells } = await import('../json/json-cells');
    return { ...findings, typed, hasNames: true, batches: jsonCells(path, head, text.all, findings, typed) };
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
  if (options.unroll !== false && !options.delimiter && isNem12(first.text)) {
    if (!options.unroll)
      findings.decisions['read.unroll'] = 'This is a NEM12 meter file, so each reading of its days is a row.';
    findings.reading.unroll = true;
    return {
      ...findings,
      hasNames: true,
      isUnrolled: true,
      batches: nem12Cells(path, delimitedCells(path, all, 'comma')),
    };
  }
  findings.reading.delimiter ??= await detectDelimiter(path, first, findings);
  return { ...findings, hasNames: false, batches: delimitedCells(path, all, findings.reading.delimiter) };
}

export interface CellTable extends CellBatch, Omit<Findings, 'decisions'> {
  /** For `parseNumber`. */
  decimal: DecimalMark;
}

/** All rows of a small table, without leading comments. Rows may differ in length; a header is a row like any other. */
export async function readCells(path: string, options: ReadOptions = {}): Promise<CellTable> {
  const { batches, reading, warnings, typed } = await openCells(path, options);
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
  reading.decimal = (typed?.votes ?? votes).choose(reading, warnings);
  if (typed && reading.decimal === 'comma' && !options.decimal) return readCells(path, reading);
  return { ...table, reading, warnings, decimal: reading.decimal };
}
