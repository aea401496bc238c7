import { formatCount, listSome, quote } from '../../common/format';
import { fileError } from '../file-bytes';
import type { Findings } from '../findings';
import { timesAcross } from '../time/times-across';
import { type CellBatch, emptyBatch, HEAD_ROWS } from './cell-batch';
import { isComment, isLabel, isValue } from './table-start';

interface Table {
  header?: string[];
  /** The table's first lines. One of them is its header, by which a further block of it is known. */
  firstLines: Set<string>;
  line: number;
  rows: number;
  /** Whether its rows start with a date or a number, as those of a series do. */
  isSeries: boolean;
}

/** The most lines of titles and notes before a table. */
const LONGEST_PREAMBLE = 100;
const FEWEST_ROWS = 3;
const MOST_TABLES = 1000;

const filled = (row: string[]) => row.filter(Boolean);
const newTable = (line: number): Table => ({ firstLines: new Set(), line, rows: 0, isSeries: false });

function endOfRun(rows: string[][], lines: number[], from: number): number {
  let at = from + 1;
  while (
    at < rows.length &&
    lines[at] === lines[at - 1] + 1 &&
    rows[at].length === rows[from].length &&
    rows[at][0][0] !== '#'
  )
    at++;
  return at;
}

/**
 * Keeps the rows of one of the tables that stand below each other in a file. A table starts at a new header,
 * after an empty line, a comment or a change of width. Blocks with the same header are one table.
 */
export class TableBlocks {
  /** Set, before any row is given, if a later table is plainly the one to read. */
  betterTable?: number;
  private readonly tables = [newTable(1)];
  private current = this.tables[0];
  private readonly wanted: number;
  private kept = emptyBatch();
  /** Lines without values, which may be the start of another table. */
  private held = emptyBatch();
  private lastRow: string[] = [];
  private lastLine = -1;
  private repeatedAt?: number;

  constructor(
    private readonly path: string,
    private readonly findings: Findings,
  ) {
    this.wanted = Number(findings.reading.table ?? 1);
  }

  async *rowsOf(batches: AsyncIterable<CellBatch>): AsyncGenerator<CellBatch> {
    let isFirst = true;
    for await (const { rows, lines } of batches) {
      for (let at = 0; at < rows.length; at++) {
        this.add(rows[at], lines[at]);
        if (this.held.rows.length === 0 && this.current.rows >= LONGEST_PREAMBLE)
          at = this.addRun(rows, lines, at);
      }
      if (isFirst && this.kept.rows.length < HEAD_ROWS) continue;
      isFirst = false;
      yield this.kept;
      this.kept = emptyBatch();
    }
    this.release();
    this.report(isFirst);
    if (!this.betterTable) yield this.kept;
  }

  private add(row: string[], line: number): void {
    const goesOn = line === this.lastLine + 1 && row.length === this.lastRow.length && row[0][0] !== '#';
    this.lastLine = line;
    if (!goesOn || this.held.rows.length > 0) {
      if (isComment(row) || !row.some((cell) => isValue(cell)) || this.isTimesHeader(row)) {
        this.held.rows.push(row);
        if (this.held.lines.push(line) > LONGEST_PREAMBLE) this.release();
        return;
      }
      const header = this.held.rows.findLast((held) => this.isHeaderOf(held, row));
      if (header) this.startBlock(header, row);
      this.release();
    }
    this.current.rows++;
    this.lastRow = row;
    this.keep(row, line);
  }

  /** Takes at once the rows that plainly go on from the one at `from`, and gives the place of the last. */
  private addRun(rows: string[][], lines: number[], from: number): number {
    const end = endOfRun(rows, lines, from);
    if (end === from + 1) return from;
    this.current.rows += end - from - 1;
    [this.lastRow, this.lastLine] = [rows[end - 1], lines[end - 1]];
    if (this.current === this.tables[this.wanted - 1]) {
      for (let start = from + 1; start < end; start += HEAD_ROWS) {
        const stop = Math.min(end, start + HEAD_ROWS);
        this.kept.rows.push(...rows.slice(start, stop));
        this.kept.lines.push(...lines.slice(start, stop));
      }
    }
    return end - 1;
  }

  private isTimesHeader(row: string[]): boolean {
    return !isValue(row[0]) && timesAcross(row) !== undefined;
  }

  private isHeaderOf(header: string[], data: string[]): boolean {
    if (isComment(header) || filled(header).length < 2 || header.length < filled(data).length - 1)
      return false;
    if (this.isTimesHeader(header)) return true;
    // A row of data with a bad cell shares its words with the rows around it.
    if (header[0] !== '' && [data[0], this.lastRow[0]].includes(header[0])) return false;
    const overValues = header.filter((cell, at) => isValue(data[at]) && (at > 0 || cell !== ''));
    return overValues.length > 0 && overValues.every(isLabel);
  }

  private tableOf(header: string[]): Table | undefined {
    const text = String(filled(header));
    return this.tables.find(({ firstLines }) => firstLines.has(text));
  }

  private startBlock(header: string[], data: string[]): void {
    const { current, tables, held } = this;
    const line = held.lines[held.rows.indexOf(header)];
    const known = this.tableOf(header);
    if (known) {
      if (known === tables[this.wanted - 1]) this.repeatedAt ??= line;
      [this.current, this.held] = [known, emptyBatch()];
      return;
    }
    const isPreamble =
      tables.length === 1 && current.rows < (current.header ? FEWEST_ROWS : LONGEST_PREAMBLE);
    if (!isPreamble && tables.push((this.current = newTable(line))) > MOST_TABLES)
      throw fileError(this.path, `has more than the limit of ${MOST_TABLES} tables.`);
    Object.assign(this.current, newTable(line), { header, isSeries: isValue(filled(data)[0]) });
  }

  private release(): void {
    if (this.held.rows.length === 0) return;
    const { rows, lines } = this.held;
    rows.forEach((row, at) => this.keep(row, lines[at]));
    this.held = emptyBatch();
  }

  private keep(row: string[], line: number): void {
    const { current } = this;
    if (current.rows < LONGEST_PREAMBLE && current.firstLines.size < 2 * LONGEST_PREAMBLE)
      current.firstLines.add(String(filled(row)));
    if (current !== this.tables[this.wanted - 1]) return;
    this.kept.rows.push(row);
    this.kept.lines.push(line);
  }

  private report(mayChange: boolean): void {
    const { tables, findings, repeatedAt } = this;
    const { reading, warnings } = findings;
    const described = tables.map(
      ({ header = [], line, rows }, at) =>
        `${at + 1} (${quote(filled(header).join(', '))}, ${formatCount(rows, 'row')} from line ${line})`,
    );
    const list = listSome(described, 10);
    if (!tables[this.wanted - 1])
      throw fileError(
        this.path,
        `has no table ${quote(String(reading.table))}. Set read.table to one of: ${list}.`,
      );
    if (tables.length > 1 && reading.table === undefined) {
      const series = tables.some((table) => table.isSeries)
        ? tables.filter((table) => table.isSeries)
        : tables;
      const enough = Math.min(HEAD_ROWS, Math.max(...series.map(({ rows }) => rows)) / 2);
      const best = mayChange ? tables.indexOf(series.find(({ rows }) => rows >= enough) ?? tables[0]) + 1 : 1;
      warnings.push(
        `Table ${best} of ${tables.length} was read. To choose, set read.table to one of: ${list}.`,
      );
      reading.table = best;
      if (best > 1) this.betterTable = best;
    }
    if (repeatedAt && !this.betterTable)
      warnings.push(`Blocks with the same header were read as one table (from line ${repeatedAt}).`);
  }
}
