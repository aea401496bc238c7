import { z } from 'zod';

const ENCODINGS = [
  'utf-8',
  'utf-16le',
  'utf-16be',
  'utf-32le',
  'utf-32be',
  'windows-1252',
  'windows-1250',
  'windows-1251',
  'windows-1253',
  'windows-1254',
  'windows-1255',
  'windows-1256',
  'windows-1257',
  'iso-8859-2',
  'iso-8859-15',
  'cp437',
  'cp850',
  'koi8-r',
  'macintosh',
  'shift_jis',
  'euc-jp',
  'euc-kr',
  'gb18030',
  'big5',
] as const;

const DATE_FORMATS = [
  'text',
  'period',
  'year',
  'month-year',
  'compact',
  'excel-serial',
  'epoch-seconds',
  'epoch-milliseconds',
  'epoch-microseconds',
  'epoch-nanoseconds',
  'none',
] as const;

/** What a column may give of a stamp. Half and quarter hours are counted from 1 in each day. */
const TIME_PARTS = [
  'year',
  'quarter',
  'month',
  'week',
  'dayOfYear',
  'day',
  'hour',
  'minute',
  'second',
  'hhmm',
  'halfHour',
  'quarterHour',
] as const;

const orFalse = <Schema extends z.ZodType>(schema: Schema) => z.union([schema, z.literal(false)]);

function option<Schema extends z.ZodType>(schema: Schema, title: string, description: string, more = {}) {
  return schema.optional().meta({ title, description, ...more });
}

/** The `read:` section of a config. A key that is absent is detected. */
export const readOptionsSchema = z.strictObject({
  encoding: option(
    z.enum(ENCODINGS),
    'Encoding',
    'How the text is stored. A byte-order mark wins over this.',
  ),
  delimiter: option(
    z.enum(['comma', 'semicolon', 'tab', 'pipe', 'space', 'aligned', 'none']),
    'Delimiter',
    'What separates cells: "space" is any run of blanks, "aligned" two or more, "none" a single column.',
  ),
  decimal: option(
    z.enum(['point', 'comma']),
    'Decimal mark',
    'With "point", 1,234.5 is a number; with "comma", 1.234,5 is.',
  ),
  sheet: option(
    z.string(),
    'Sheet',
    'The sheet of an Excel workbook, by name. By default the first with a table.',
  ),
  zipEntry: option(
    z.string(),
    'File in the archive',
    'The file to read in a zip archive. By default the largest.',
  ),
  table: option(
    z.union([z.int().min(1), z.string()]),
    'Table',
    'Which of several tables: its number in a text file or sheet, or its path in JSON, such as data.result[].values.',
  ),
  skipLines: option(
    z.int().min(0),
    'Lines to skip',
    'How many lines of titles or notes lie above the table.',
  ),
  header: option(z.boolean(), 'Header', 'Whether the first line of the table names its columns.'),
  headerRows: option(z.int().min(1).max(100), 'Header rows', 'How many rows the header has.'),
  rowNames: option(
    z.boolean(),
    'Row names',
    'Whether the header lacks a name for the first column, as in R.',
  ),
  unroll: option(
    z.boolean(),
    'Unroll',
    'Whether columns that are named by dates, months or times of day become rows of one column, "value".',
  ),
  timeParts: option(
    orFalse(z.partialRecord(z.enum(TIME_PARTS), z.string())),
    'Parts of the time',
    'The columns from which the time is put together, such as { year: YY, month: MM }, or false.',
  ),
  timeColumn: option(z.string(), 'Time column', 'The column of dates or timestamps.', { widget: 'column' }),
  timeOfDayColumn: option(
    z.string(),
    'Time-of-day column',
    'The column of clock times, if they stand apart.',
    {
      widget: 'column',
    },
  ),
  dateFormat: option(
    z.enum(DATE_FORMATS),
    'Date format',
    '"text" is any written date, "period" the start of "… to …", "month-year" Jul-10, "compact" 20100702. "none" reads the table without time.',
  ),
  dateOrder: option(
    z.enum(['day-first', 'month-first', 'year-first']),
    'Date order',
    'Whether 01/02/03 is 1 February 2003, January 2 2003, or 2001 February 3.',
  ),
  rowOrder: option(
    z.enum(['oldest-first', 'newest-first']),
    'Row order',
    'A newest-first table is read from its last row to its first.',
  ),
  sort: option(
    z.boolean(),
    'Sort by time',
    "Whether rows that are out of order are sorted. If not, the file's order is kept.",
  ),
  split: option(
    z.boolean(),
    'Find series',
    'Whether a table that holds several series is split when splitBy is not set. If not, they share one model.',
  ),
  filter: option(
    z.string().max(10_000),
    'Row filter',
    'Keeps only the rows that match, such as: site = north and time >= 2024-01-01.',
  ),
  units: option(
    orFalse(z.record(z.string(), z.string())),
    'Units',
    'Columns whose cells carry a unit, each with the unit to read them in, such as { latency: ms }, or false.',
  ),
  bounds: option(
    z.enum(['half', 'bound', 'missing']),
    'Bounds',
    'What a cell such as <1 is read as: half its bound, the bound, or a missing value.',
  ),
  missingCodes: option(
    orFalse(z.record(z.string(), z.array(z.number()))),
    'Codes for missing',
    'Numbers that stand for a missing value in a column, such as { co: [-200] }. With false, none does.',
  ),
  missingValues: option(
    z.array(z.union([z.string(), z.number()])),
    'Missing values',
    'Further spellings of a missing value, such as -999.',
  ),
});

export type ReadOptions = z.infer<typeof readOptionsSchema>;
export type Encoding = NonNullable<ReadOptions['encoding']>;
export type Delimiter = NonNullable<ReadOptions['delimiter']>;
export type DecimalMark = NonNullable<ReadOptions['decimal']>;
export type DateFormat = Exclude<NonNullable<ReadOptions['dateFormat']>, 'none'>;
export type TimePart = (typeof TIME_PARTS)[number];
export type DateOrder = NonNullable<ReadOptions['dateOrder']>;

/** What holds for another file from the same source: its dates and gaps mean the same, however it was saved. */
export function withoutLayout(read: ReadOptions): ReadOptions {
  const {
    delimiter,
    decimal,
    sheet,
    zipEntry,
    skipLines,
    header,
    headerRows,
    rowNames,
    rowOrder,
    ...meaning
  } = read;
  // These two cannot be detected, so they were chosen.
  const dateFormat = read.dateFormat === 'none' ? read.dateFormat : undefined;
  const encoding = /^(utf|windows-1252)/.test(read.encoding ?? '') ? undefined : read.encoding;
  return { ...meaning, dateFormat, encoding };
}
