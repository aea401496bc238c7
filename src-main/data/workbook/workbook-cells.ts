import { posix } from 'node:path';
import { formatBytes } from '../../common/format';
import { indexOfName } from '../../common/nearest-name';
import { DAY, formatTime, HOUR } from '../../common/time';
import { fileError, peek } from '../file-bytes';
import { choiceAmong, type Findings } from '../findings';
import { LIMITS } from '../limits';
import {
  addRow,
  type CellBatch,
  checkRoom,
  emptyBatch,
  HEAD_ROWS,
  tooManyColumns,
} from '../table/cell-batch';
import { TypedCells } from '../table/numbers';
import { isValue } from '../table/table-start';
import { EXCEL_EPOCH_DAYS, fromExcelSerial } from '../time/calendar';
import type { ZipArchive } from '../zip-archive';
import { readPart, walkPart, type XmlVisitor } from './xml-parts';

/** `h:mm` is a clock, which wraps at midnight. `[h]:mm` is elapsed time, which does not. */
type TimeStyle = 'date' | 'clock' | 'elapsed' | undefined;

/** The built-in number formats that show a date or a time (ECMA-376, part 1, 18.8.30). */
const BUILT_IN_STYLES: [TimeStyle, RegExp][] = [
  ['elapsed', /^46$/],
  ['clock', /^(?:1[89]|2[01]|3[23]|4[57])$/],
  ['date', /^(?:1[4-7]|2[27-9]|3[0-6]|5[0-8])$/],
];
const LONGEST_CLOCK_DAYS = 10_000;
const SURE_TABLE_ROWS = 20;
const DAYS_FROM_1900_TO_1904 = 1462;
const LONGEST_CELL = 32_767;
const LAST_SERIAL = 2_958_465;

interface Sheet {
  name: string;
  part: string;
  isHidden: boolean;
}

interface Workbook {
  sheets: Sheet[];
  strings: string[];
  /** By cell style. */
  timeStyles: TimeStyle[];
  serialOffset: number;
}

/** The rows of the chosen sheet, or of the first with a table. Dates come as ISO text; lines are row numbers. */
export async function* workbookCells(
  archive: ZipArchive,
  { reading, warnings }: Findings,
  typed: TypedCells,
): AsyncGenerator<CellBatch> {
  try {
    const workbook = await readWorkbook(archive.path, archive);
    async function* rowsOf({ part }: Sheet, cells: TypedCells): AsyncGenerator<CellBatch> {
      const rows = new SheetRows(archive.path, workbook, reading.skipLines ?? 0, cells);
      const steps = walkPart(archive, part, rows);
      try {
        while (!(await steps.next()).done) if (rows.batch.rows.length >= HEAD_ROWS) yield rows.take();
      } finally {
        await steps.return(undefined);
      }
      if (rows.batch.rows.length > 0) yield rows.take();
    }
    const names = workbook.sheets.map((sheet) => sheet.name);
    const visible = workbook.sheets.filter((sheet) => !sheet.isHidden);
    const mustChoose = reading.sheet === undefined && visible.length > 1;
    let sheet =
      reading.sheet === undefined ? visible[0] : workbook.sheets[indexOfName(reading.sheet, names, 'sheet')];
    if (mustChoose) sheet = await firstWithTable(visible, (each) => rowsOf(each, new TypedCells('point')));
    if (!sheet) return;
    reading.sheet = sheet.name;
    if (mustChoose) warnings.push(choiceAmong('Sheet', sheet.name, names, 'sheet'));
    yield* rowsOf(sheet, typed);
  } finally {
    archive.close();
  }
}

/** Passes over empty sheets, and over a cover or notes with few values if a later sheet has a table of them. */
async function firstWithTable(sheets: Sheet[], rowsOf: (sheet: Sheet) => AsyncGenerator<CellBatch>) {
  const isData = (row: string[]) => row.filter((cell) => isValue(cell)).length >= Math.min(2, row.length);
  const counts: number[] = [];
  for (const sheet of sheets) {
    const { first, all } = await peek(rowsOf(sheet));
    await all.return(undefined);
    counts.push(first ? first.rows.filter(isData).length : -1);
    if (counts[counts.length - 1] >= SURE_TABLE_ROWS) break;
  }
  const most = Math.max(...counts);
  const enough = most < SURE_TABLE_ROWS / 2 ? 0 : Math.min(SURE_TABLE_ROWS, most / 2);
  return sheets[
    Math.max(
      0,
      counts.findIndex((count) => count >= enough),
    )
  ];
}

async function readWorkbook(path: string, archive: ZipArchive): Promise<Workbook> {
  const workbook: Workbook = { sheets: [], strings: [], timeStyles: [], serialOffset: 0 };
  const parts = new Map<string | undefined, string>();
  const readWhole = (part = '', visitor: XmlVisitor) => {
    if (archive.sizeOf(part) <= LIMITS.wholeTextBytes) return readPart(archive, part, visitor);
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
  if (workbook.sheets.length === 0) throw fileError(path, 'is a workbook with no sheets.');
  await readWhole(parts.get('styles'), timeStyleCollector(workbook.timeStyles));
  const text = new RichText();
  await readWhole(parts.get('sharedStrings'), {
    open: (tag) => text.open(tag),
    close: (tag, piece) => (tag === 'si' ? workbook.strings.push(text.take()) : text.close(tag, piece)),
  });
  return workbook;
}

function timeStyleOf(formatCode: string): TimeStyle {
  const code = formatCode.slice(0, 255).replace(/"[^"]*"|[\\_*]./g, '');
  if (/\[(?:h+|m+|s+)\]/i.test(code)) return 'elapsed';
  const letters = code.replace(/\[[^\]]*\]/g, '');
  if (/[hs]/i.test(letters) && !/[dy]/i.test(letters)) return 'clock';
  return /[dmy]/i.test(letters) ? 'date' : undefined;
}

function timeStyleCollector(timeStyles: TimeStyle[]): XmlVisitor {
  const custom = new Map<string, TimeStyle>();
  const builtIn = (id: string) => BUILT_IN_STYLES.find(([, ids]) => ids.test(id))?.[0];
  let isInCellStyles = false;
  return {
    open(tag, { numFmtId = '', formatCode = '' }) {
      if (tag === 'numFmt' && !custom.has(numFmtId)) custom.set(numFmtId, timeStyleOf(formatCode));
      if (tag === 'cellXfs') isInCellStyles = true;
      if (tag === 'xf' && isInCellStyles)
        timeStyles.push(custom.has(numFmtId) ? custom.get(numFmtId) : builtIn(numFmtId));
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
    private readonly typed: TypedCells,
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
    return batch;
  }

  private show(stored: string): string {
    const { t: type = 'n', s: style } = this.cell;
    if (stored === '') return '';
    if (type === 'e') return '#N/A';
    if (type !== 'n')
      return this.typed.text(type === 's' ? (this.workbook.strings[Number(stored)] ?? '') : stored);
    const serial = Number(stored);
    const timeStyle = this.workbook.timeStyles[Number(style)];
    if (!timeStyle || !(serial >= 0 && serial < LAST_SERIAL)) return this.typed.number(stored);
    // A whole stamp keeps its date, even where the format hides it.
    if (serial >= (timeStyle === 'date' ? 1 : LONGEST_CLOCK_DAYS))
      return formatTime(fromExcelSerial(serial + this.workbook.serialOffset));
    const elapsed = fromExcelSerial(serial + EXCEL_EPOCH_DAYS);
    const clock = formatTime(elapsed).split(' ')[1];
    return timeStyle === 'elapsed' && elapsed >= DAY
      ? `${Math.floor(elapsed / HOUR)}${clock.slice(2)}`
      : clock;
  }
}
