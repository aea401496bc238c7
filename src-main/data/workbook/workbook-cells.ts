import { posix } from 'node:path';
import { formatBytes, quote, quoteAll } from '../../common/format';
import { indexOfName } from '../../common/nearest-name';
import { formatTime } from '../../common/time';
import { fileError } from '../file-bytes';
import { LIMITS } from '../limits';
import {
  addRow,
  type CellBatch,
  checkRoom,
  emptyBatch,
  HEAD_ROWS,
  tooManyColumns,
} from '../table/cell-batch';
import type { Findings } from '../text/file-text';
import { EXCEL_EPOCH_DAYS, fromExcelSerial } from '../time/dates';
import { WorkbookArchive, type XmlVisitor } from './workbook-archive';

/** The built-in number formats that show a date or a time (ECMA-376, part 1, 18.8.30). */
const DATE_FORMAT_IDS = /^(?:1[4-9]|2[0-27-9]|3[0-6]|4[5-7]|5[0-8])$/;
const DAYS_FROM_1900_TO_1904 = 1462;
const LONGEST_CELL = 32_767;
const LAST_SERIAL = 2_958_465;

interface Workbook {
  sheets: { name: string; part: string; isHidden: boolean }[];
  strings: string[];
  /** By cell style: whether its number is shown as a date. */
  dateStyles: boolean[];
  serialOffset: number;
}

/** The rows of the chosen sheet, or of the first that has any. Dates come as ISO text; lines are row numbers. */
export async function* workbookCells(
  path: string,
  { reading, warnings }: Findings,
): AsyncGenerator<CellBatch> {
  const archive = await WorkbookArchive.open(path);
  try {
    const workbook = await readWorkbook(path, archive);
    const names = workbook.sheets.map((sheet) => sheet.name);
    const asked = reading.sheet;
    const visible = workbook.sheets.filter((sheet) => !sheet.isHidden);
    for (const sheet of asked === undefined
      ? visible
      : [workbook.sheets[indexOfName(asked, names, 'sheet')]]) {
      const rows = new SheetRows(path, workbook, reading.skipLines ?? 0);
      const steps = archive.walk(sheet.part, rows);
      reading.sheet = sheet.name;
      try {
        while (!(await steps.next()).done) if (rows.batch.rows.length >= HEAD_ROWS) yield rows.take();
      } finally {
        await steps.return(undefined);
      }
      if (rows.batch.rows.length > 0) yield rows.take();
      if (!rows.hasAny) continue;
      if (asked === undefined && visible.length > 1) {
        warnings.push(
          `Sheet ${quote(sheet.name)} was read. To choose among ${quoteAll(names)}, set read.sheet.`,
        );
      }
      return;
    }
  } finally {
    archive.close();
  }
}

async function readWorkbook(path: string, archive: WorkbookArchive): Promise<Workbook> {
  const workbook: Workbook = { sheets: [], strings: [], dateStyles: [], serialOffset: 0 };
  const parts = new Map<string | undefined, string>();
  const readWhole = (part = '', visitor: XmlVisitor) => {
    if (archive.sizeOf(part) <= LIMITS.wholeTextBytes) return archive.read(part, visitor);
    throw fileError(
      path,
      `has more than the limit of ${formatBytes(LIMITS.wholeTextBytes)} of text. Save it as CSV.`,
    );
  };
  await readWhole('xl/_rels/workbook.xml.rels', {
    open(_, { Id, Type = '', Target = '' }) {
      const part = posix.resolve('/xl', Target).slice(1);
      parts.set(Id, part).set(posix.basename(Type), part);
    },
  });
  await readWhole('xl/workbook.xml', {
    open(tag, attributes) {
      const { name = '', state = 'visible', date1904 } = attributes;
      if (date1904 === '1' || date1904 === 'true') workbook.serialOffset = DAYS_FROM_1900_TO_1904;
      if (tag !== 'sheet') return;
      const id = Object.entries(attributes).find(([key]) => key.endsWith(':id'))?.[1];
      workbook.sheets.push({ name, part: parts.get(id) ?? '', isHidden: state !== 'visible' });
    },
  });
  if (workbook.sheets.length === 0) {
    throw fileError(
      path,
      'is a zip archive but not an .xlsx workbook. Unpack it, or save it as .xlsx or CSV.',
    );
  }
  await readWhole(parts.get('styles'), dateStyleCollector(workbook.dateStyles));
  const text = new RichText();
  await readWhole(parts.get('sharedStrings'), {
    open: (tag) => text.open(tag),
    close: (tag, piece) => (tag === 'si' ? workbook.strings.push(text.take()) : text.close(tag, piece)),
  });
  return workbook;
}

function dateStyleCollector(dateStyles: boolean[]): XmlVisitor {
  const custom = new Map<string, boolean>();
  let isInCellStyles = false;
  return {
    open(tag, { numFmtId = '', formatCode = '' }) {
      if (tag === 'numFmt' && !custom.has(numFmtId)) {
        custom.set(
          numFmtId,
          /[dmyhs]/i.test(formatCode.slice(0, 255).replace(/"[^"]*"|\[[^\]]*\]|[\\_*]./g, '')),
        );
      }
      if (tag === 'cellXfs') isInCellStyles = true;
      if (tag === 'xf' && isInCellStyles)
        dateStyles.push(custom.get(numFmtId) ?? DATE_FORMAT_IDS.test(numFmtId));
    },
    close(tag) {
      if (tag === 'cellXfs') isInCellStyles = false;
    },
  };
}

/** Joins the runs of a string, leaving out the phonetic hints of East Asian text. */
class RichText {
  private text = '';
  private isPhonetic = false;

  open(tag: string): void {
    if (tag === 'rPh') this.isPhonetic = true;
  }

  close(tag: string, piece: string): void {
    if (tag === 'rPh') this.isPhonetic = false;
    if ((tag === 't' || tag === 'v') && !this.isPhonetic) this.text += piece;
    if (this.text.length > LONGEST_CELL) throw new Error('a cell is longer than Excel allows');
  }

  take(): string {
    const text = this.text.replace(/_x([\da-f]{4})_/gi, (_, hex) => String.fromCharCode(parseInt(hex, 16)));
    this.text = '';
    return text.trim();
  }
}

class SheetRows implements XmlVisitor {
  batch = emptyBatch();
  hasAny = false;
  private readonly content = new RichText();
  private cells: string[] = [];
  private cell: Record<string, string | undefined> = {};
  private line = 0;
  private column = -1;
  private width = 0;

  constructor(
    private readonly path: string,
    private readonly workbook: Workbook,
    private readonly skipLines: number,
  ) {}

  open(tag: string, attributes: Record<string, string | undefined>): void {
    this.content.open(tag);
    if (tag === 'row') [this.line, this.column, this.cells] = [Number(attributes.r) || this.line + 1, -1, []];
    if (tag !== 'c') return;
    const letters = /^[A-Z]+/.exec(attributes.r ?? '')?.[0];
    this.column = letters
      ? [...letters].reduce((sum, letter) => sum * 26 + parseInt(letter, 36) - 9, 0) - 1
      : this.column + 1;
    this.cell = attributes;
  }

  close(tag: string, piece: string): void {
    this.content.close(tag, piece);

    if (tag === 'row' && this.cells.length > 0 && this.line > this.skipLines)
      addRow(this.batch, this.cells, this.line);
    if (tag !== 'c') return;
    const text = this.show(this.content.take());
    if (text === '') return;
    if (this.column >= LIMITS.columns) throw tooManyColumns(this.path, this.line);
    while (this.cells.length < this.column) this.cells.push('');
    this.cells[this.column] = text;
    this.width = Math.max(this.width, this.cells.length);
    checkRoom(this.path, this.line, this.batch, this.width);
  }

  /** The rows so far. A sheet stores no empty cells, so they are put back at the ends. */
  take(): CellBatch {
    const { batch } = this;
    for (const row of batch.rows) while (row.length < this.width) row.push('');
    this.batch = emptyBatch();
    this.hasAny = true;
    return batch;
  }

  private show(stored: string): string {
    const { t: type = 'n', s: style } = this.cell;
    if (stored === '') return '';
    if (type === 's') return this.workbook.strings[Number(stored)] ?? '';
    if (type !== 'n') return stored;
    const serial = Number(stored);
    if (!this.workbook.dateStyles[Number(style)] || !(serial >= 0 && serial < LAST_SERIAL)) return stored;
    const isClock = serial < 1;
    const text = formatTime(
      fromExcelSerial(serial + (isClock ? EXCEL_EPOCH_DAYS : this.workbook.serialOffset)),
    );
    return isClock ? text.split(' ')[1] : text;
  }
}
