import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { csvCell, csvLine, parseCsvLine, restoreCsvCell } from '../../../src-main/data/text/csv-cell';
import { StampReader } from '../../../src-main/data/time/dates';
import { nearestName } from '../../../src-main/common/nearest-name';
import { parseNumber } from '../../../src-main/data/table/numbers';
import { formatTime } from '../../../src-main/common/time';

test.each([
  ['point', { '-1.5e3': -1500, '.5': 0.5, '1,234,567.8': 1234567.8, '12,34,567': 1234567, "1'234": 1234 }],
  ['point', { '($1,200)': -1200, '5-': -5, '−3': -3, '12.5%': 12.5, '-$4': -4, '３．５': 3.5 }],
  ['comma', { '1.234,5': 1234.5, '1 234,5 €': 1234.5, '1,5E-1': 0.15, '1.234': 1234 }],
])('numbers with a decimal %s', (decimal, cases) => {
  for (const [text, value] of Object.entries(cases)) expect(parseNumber(text, decimal), text).toBe(value);
});

test.each(['', '.', '-', '$', '0x10', '1e999', '1,5', '1.2.3', '1 2', '(5', '--5', '12ab', '0,123'])(
  '%j is no number',
  (text) => {
    expect(parseNumber(text)).toBeNaN();
  },
);

function reread(text, format = 'text') {
  const reader = new StampReader(format, 'day-first');
  return formatTime(reader.read(text), reader.zoneMinutes);
}

test.each([
  ['2010-07-02T09:05:00.1234567Z', '2010-07-02 09:05:00.123+00:00'],
  ['2010-07-02 09:05 -0330', '2010-07-02 09:05:00-03:30'],
  ['2010-07-02 09:05:00,5', '2010-07-02 09:05:00.500'],
  ['2010-07-02 09:05:00 +0200 CEST', '2010-07-02 09:05:00+02:00'],
  ['2010-07-02T09:05+02:00[Europe/Berlin]', '2010-07-02 09:05:00+02:00'],
  ['02/Jul/2010:09:05:00 +0000', '2010-07-02 09:05:00+00:00'],
  ['Fri Jul 02 2010 09:05:00 GMT+0200 (Central European Summer Time)', '2010-07-02 09:05:00+02:00'],
  ['Fri Jul  2 09:05:00 PDT 2010', '2010-07-02 09:05:00-07:00'],
  ['July 2nd, 2010 at 12 a.m.', '2010-07-02 00:00:00'],
  ['2/7/10, 12:30\u202fPM', '2010-07-02 12:30:00'],
  ['2. März 2010', '2010-03-02 00:00:00'],
  ['2010年7月2日 9:05', '2010-07-02 09:05:00'],
  ['31.12.99 24:00', '2000-01-01 00:00:00'],
  ['Jul 2010', '2010-07-01 00:00:00'],
  ['2010-Q3', '2010-07-01 00:00:00'],
  ...['2021-02-29', '2010-07-02 25:00', '2010-07-02 13:00 pm', '2010-07-02 09:05 XYZ', '2 Foo 2010'].map(
    (text) => [text, ''],
  ),
])('%s is "%s"', (text, expected) => {
  expect(reread(text)).toBe(expected);
});

test('a rounded Excel serial is its whole minute, and an exact one keeps its seconds', () => {
  expect(reread('40361.04167', 'excel-serial')).toBe('2010-07-02 01:00:00');
  expect(reread(String(40361 + 3607.25 / 86400), 'excel-serial')).toBe('2010-07-02 01:00:07.250');
});

test('a written stamp means the same instant to Date.parse and to our reader', () => {
  const property = fc.property(
    fc.integer({ min: -4e12, max: 8e12 }),
    fc.integer({ min: -720, max: 840 }),
    (instant, zone) => {
      const text = formatTime(instant, zone);
      const reader = new StampReader('text');
      expect([Date.parse(text.replace(' ', 'T')), reader.read(text), reader.zoneMinutes]).toEqual([
        instant,
        instant,
        zone,
      ]);
    },
  );
  fc.assert(property);
});

test('formulas are made inert, and negative numbers stay numbers', () => {
  expect(['=1+1', '+x', '@x', '-x', '-1+1', ' =1', "'=1"].map(csvCell)).toEqual([
    "'=1+1",
    "'+x",
    "'@x",
    "'-x",
    "'-1+1",
    "' =1",
    "''=1",
  ]);
  expect(csvLine([-2.5, '-2.5e-3', NaN, null, "it's", 'a;=1'])).toBe(`-2.5,-2.5e-3,,,it's,"a;=1"\n`);
});

test('any text survives our CSV, also through another parser', () => {
  const cell = fc.string({ unit: fc.constantFrom(...`'=+-@"1a,; \t\r\n`) });
  const property = fc.property(fc.array(cell, { minLength: 2 }), (cells) => {
    const [parsed] = parse(csvLine(cells), { record_delimiter: '\n' });
    expect(parsed.filter((text) => /^\s*[=+@-]/.test(text) && Number.isNaN(Number(text)))).toEqual([]);
    expect(parsed.map(restoreCsvCell)).toEqual(cells);
    expect(parseCsvLine(csvLine(cells))).toEqual(cells);
  });
  fc.assert(property, { numRuns: 500 });
});

test('the nearest name is offered only when it is near', () => {
  const names = ['steps', 'seed', 'columnCount'];
  const nearest = ['stpes', 'column_count', 'SEED', 'column', 'zebra'].map((name) =>
    nearestName(name, names),
  );
  expect(nearest).toEqual(['steps', 'columnCount', 'seed', 'columnCount', undefined]);
});
