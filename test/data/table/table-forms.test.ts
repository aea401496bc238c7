import { gzipSync } from 'node:zlib';
import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { readCells } from '../../../src-main/data/table/cells';
import { readDocument } from '../../../src-main/data/json/documents';
import { InputError } from '../../../src-main/common/errors';
import { scratchFolder } from '../../support/scratch';
import { fileWith, readWhole } from '../../support/tables';
import { workbookParts, zipOf } from '../../support/workbook';

/** Set it higher for a deeper search. */
const RUNS = Number(process.env.HTM_LAB_PROPERTY_RUNS ?? 250);
const HOUR = 3_600_000;
const iso = (instant) => new Date(instant).toISOString().slice(0, 19).replace('T', ' ');
const styled = (template) => (instant) => {
  const [Y, m, d, H, M, S] = iso(instant).split(/\D/);
  const [a, , b] = new Date(instant).toUTCString().split(/,? /);
  const fields = {
    Y,
    y: Y.slice(2),
    m,
    n: +m,
    d,
    e: +d,
    H,
    I: H % 12 || 12,
    p: H < 12 ? 'AM' : 'PM',
    M,
    S,
    a,
    b,
  };
  return template.replace(/%(\w)/g, (_, key) => fields[key]);
};
/** Each writes the cells of a stamp. The first few have no blank but the one before the clock. */
const UNSPACED_STAMPS = [
  ...['%Y-%m-%d %H:%M:%S', '%Y-%m-%dT%H:%M', '%Y/%m/%d %H:%M', '%n/%e/%y %H:%M', '%d/%m/%Y %H:%M:%S'].map(
    styled,
  ),
  ...['%e.%n.%Y %H:%M', '%m/%d/%Y %I:%M %p', '%d-%b-%y %H:%M', '%Y%m%d%H%M', '%Y%m%dT%H%M%S'].map(styled),
  ...['%Y-%m-%d|%H:%M', '%d/%m/%Y|%I:%M:%S %p'].map(styled),
  (instant) => String(instant / 1000),
  (instant) => String(instant),
  (instant) => `${instant}000000`,
  (instant) => (instant / 24 / HOUR + 25_569).toFixed(6),
];
const STAMPS = [
  ...UNSPACED_STAMPS,
  ...['%b %e, %Y %I:%M %p', '%a, %d %b %Y %H:%M:%S', '%a %b %e %H:%M:%S %Y'].map(styled),
];
const ENCODERS = [
  (text) => Buffer.from(text),
  (text) => Buffer.from(`\ufeff${text}`),
  (text) => iconv.encode(text, 'windows-1252'),
  ...['utf-16le', 'utf-16be'].flatMap((name) =>
    [true, false].map((addBOM) => (text) => iconv.encode(text, name, { addBOM })),
  ),
];
const PREAMBLES = [
  [],
  [],
  ['Energy report'],
  ['# meter 7, hall B', '# checked'],
  ['Site: Köln', 'Unit: kW', ''],
];
const WORDS = ['café', 'New York', 'a,b', 'x;y', 'say "hi"', '5 €', '=1+1', '<b>', 'two\nlines'];

/** The first row settles what could be ambiguous: its day is over 12 and its number has two decimals. */
const tables = fc
  .record({
    start: fc.tuple(fc.integer({ min: 1990, max: 2050 }), fc.nat(11), fc.integer({ min: 13, max: 28 })),
    step: fc.constantFrom(HOUR / 12, HOUR, 24 * HOUR),
    rows: fc.array(
      fc.tuple(fc.option(fc.integer({ min: -2e8, max: 2e8 }), { nil: NaN }), fc.constantFrom(...WORDS)),
      { minLength: 6, maxLength: 40 },
    ),
  })
  .map(({ start, step, rows }) =>
    [[123_456, 'plain'], ...rows].map(([cents, word], at) => ({
      time: Date.UTC(...start) + at * step,
      value: cents / 100,
      word,
    })),
  );

const forms = fc.record({
  delimiter: fc.constantFrom(',', ';', '\t', '|', ' ', '   '),
  stamp: fc.option(fc.nat(100), { freq: 8 }),
  marks: fc.constantFrom(['.', ''], ['.', ','], [',', ''], [',', '.'], [',', '\u00a0'], ['.', "'"]),
  missing: fc.constantFrom('', 'NA', 'n/a', 'NaN', 'null', '#N/A', '-'),
  encoder: fc.nat(ENCODERS.length - 1),
  lineEnd: fc.constantFrom('\n', '\r\n', '\r'),
  preamble: fc.constantFrom(...PREAMBLES),
  ...Object.fromEntries(
    ['header', 'words', 'quoteAll', 'padded', 'emptyRows', 'newestFirst', 'gzip', 'lastLineEnd'].map(
      (key) => [key, fc.boolean()],
    ),
  ),
});

function write(rows, form) {
  const isSpaced = form.delimiter[0] === ' ';
  const styles = isSpaced ? UNSPACED_STAMPS : STAMPS;
  const stamp = (row) => (form.stamp === null ? [] : styles[form.stamp % styles.length](row.time).split('|'));
  const number = (value) =>
    Number.isNaN(value)
      ? form.missing || (isSpaced || form.stamp === null ? 'NA' : '')
      : value.toFixed(2).replace(/\.|\B(?=(\d{3})+\.)/g, (found) => form.marks[found ? 0 : 1]);
  const quoted = (cell, isWord) => {
    const needsQuotes = /["\n]/.test(cell) || (isSpaced ? isWord : cell.includes(form.delimiter));
    return form.quoteAll || needsQuotes ? `"${cell.replaceAll('"', '""')}"` : cell;
  };
  const line = (cells, word) =>
    [...cells.map((cell) => quoted(cell, false)), ...(form.words ? [quoted(word, true)] : [])].join(
      form.padded && !isSpaced ? ` ${form.delimiter} ` : form.delimiter,
    );
  const body = rows.map((row) => line([...stamp(row), number(row.value)], row.word));
  if (form.newestFirst && form.stamp !== null) body.reverse();
  if (form.emptyRows) body.splice(3, 0, '', '  ');
  const names = [...['DATE', 'Time'].slice(0, stamp(rows[0]).length), 'Value'];
  const lines = [...(form.header ? [...form.preamble, line(names, 'word')] : []), ...body];
  const text = lines.join('\n') + (form.lastLineEnd ? '\n' : '');
  const bytes = ENCODERS[form.encoder](text.replaceAll('\n', form.lineEnd));
  return form.gzip ? gzipSync(bytes) : bytes;
}

/** Between blanks a cell cannot span lines. "5 €" is a number, so enough other words must keep the column text. */
const fitted = (rows, form) =>
  rows.map((row, at) => {
    const isUnfit =
      (row.word === '5 €' && at % 3 !== 2) || (form.delimiter[0] === ' ' && row.word.includes('\n'));
    return isUnfit ? { ...row, word: 'tea' } : row;
  });

/** Without a header, 21,50 alone on a line is truly ambiguous. It has its own test. */
const isAmbiguous = (form) => !form.header && form.stamp === null && !form.words && form.marks.includes(',');

test('a table in any written form reads back equal, and its reading reads it the same again', async () => {
  const folder = scratchFolder();
  const property = fc.asyncProperty(tables, forms, async (table, form) => {
    fc.pre(!isAmbiguous(form));
    const rows = fitted(table, form);
    const file = fileWith(write(rows, form), folder);
    const { warnings, ...read } = await readWhole(file);
    expect(read.stamps).toEqual(rows.map(({ time }) => (form.stamp === null ? '' : iso(time))));
    const words = form.words ? [rows.map(({ word }) => word)] : [];
    expect(read.values).toEqual([rows.map(({ value }) => value), ...words]);
    if (form.header) expect(read.names[0]).toBe('Value');
    expect(await readWhole(file, read.reading)).toMatchObject(read);
  });
  await fc.assert(property, { numRuns: RUNS });
});

const asJsonLines = (rows) => rows.map((row) => JSON.stringify({ ...row, time: iso(row.time) })).join('\n');
const asWorkbook = (rows, date1904 = false) => {
  const cells = rows.map(({ time, value, word }) => [
    new Date(time),
    Number.isNaN(value) ? null : value,
    word,
  ]);
  return zipOf(workbookParts({ Data: [['Report'], [], ['time', 'value', 'word'], ...cells] }, { date1904 }));
};
const CONTAINERS = [
  asJsonLines,
  (rows) => gzipSync(asJsonLines(rows)),
  (rows) => JSON.stringify({ count: rows.length, rows }, null, 2),
  asWorkbook,
  (rows) => asWorkbook(rows, true),
];

test('a table in JSON Lines, JSON or a workbook reads back equal', async () => {
  const folder = scratchFolder();
  const property = fc.asyncProperty(tables, fc.constantFrom(...CONTAINERS), async (table, container) => {
    const rows = fitted(table, { delimiter: ',' });
    expect(await readWhole(fileWith(container(rows), folder))).toMatchObject({
      names: ['value', 'word'],
      stamps: rows.map(({ time }) => iso(time)),
      values: [rows.map(({ value }) => value), rows.map(({ word }) => word)],
    });
  });
  await fc.assert(property, { numRuns: 40 });
});

test('the quick splitter agrees with csv-parse, also across chunks', async () => {
  const folder = scratchFolder();
  const piece = (...units) => fc.string({ unit: fc.constantFrom(...units), maxLength: 4 });
  const cell = fc.oneof(
    { weight: 9, arbitrary: piece('a', 'é', '1', ' ') },
    { weight: 4, arbitrary: piece('a', ' ').map((text) => ` "${text}"`) },
    { weight: 1, arbitrary: piece('a', ',', '""', '\n').map((text) => `"${text}"`) },
  );
  const lines = fc.array(
    fc.array(cell, { maxLength: 4 }).map((cells) => ['x', ...cells].join(',')),
    { minLength: 1 },
  );
  const property = fc.asyncProperty(lines, fc.nat(60), async (rows, shortBy) => {
    const text = `${`${'y'.repeat(255)}\n`.repeat(255)}${'y'.repeat(255 - shortBy)}\n${rows.join('\n')}`;
    const { rows: read } = await readCells(fileWith(text, folder), { delimiter: 'comma' });
    const expected = parse(rows.join('\n'), { trim: true, relax_column_count: true });
    expect(read.slice(256)).toEqual(expected.map((row) => row.map((each) => each.trim())));
  });
  await fc.assert(property, { numRuns: 100 });
});

test('damaged bytes give a message or a table, never a crash', async () => {
  const folder = scratchFolder();
  const files = fc.oneof(
    fc.tuple(tables, forms).map(([rows, form]) => write(rows, form)),
    fc.tuple(tables, fc.constantFrom(...CONTAINERS)).map(([rows, container]) => Buffer.from(container(rows))),
    fc
      .string({ unit: fc.constantFrom(...'1a,;"\n\t #{}[]:-./&*!|'), size: 'medium' })
      .map((text) => Buffer.from(text)),
    fc.uint8Array().map((bytes) => Buffer.from(bytes)),
  );
  const damage = fc.record({
    changes: fc.array(fc.tuple(fc.nat(), fc.nat(255)), { maxLength: 4 }),
    end: fc.option(fc.nat(), { freq: 2 }),
  });
  let refused = 0;
  const property = fc.asyncProperty(files, damage, async (original, { changes, end }) => {
    const bytes = Buffer.from(original);
    for (const [at, byte] of changes) bytes[at % bytes.length] = byte;
    const file = fileWith(bytes.subarray(0, end === null ? undefined : end % (bytes.length + 1)), folder);
    for (const read of [readWhole, readCells, readDocument]) {
      await read(file).catch((error) => {
        if (!(error instanceof InputError)) throw error;
        expect(error.message).toContain('data.csv');
        refused++;
      });
    }
  });
  await fc.assert(property, { numRuns: RUNS });
  expect(refused).toBeGreaterThan(100);
});
