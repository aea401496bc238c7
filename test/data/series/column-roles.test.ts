import { expect, test } from 'vitest';
import { profileTable } from '../../../src-main/data/table/table-profile';
import { chooseDefaultColumn, defaultValueColumn } from '../../../src-main/data/series/default-column';
import { writeScratchFile } from '../../support/inline-run';

const uneven = (row) => ((row * row) % 17) + 0.5;

function profileOf(columns) {
  const line = (row) => Object.values(columns).map((cell) => cell(row));
  const lines = [Object.keys(columns), ...Array.from({ length: 40 }, (_, row) => line(row))];
  return profileTable(writeScratchFile('table.csv', lines.join('\n')));
}

test.each([
  ['an unnamed index', { '': (row) => row }],
  ['even steps under any name', { Sample: (row) => (row * 0.1).toFixed(1) }],
  ['elapsed time with its unit', { 'Time (s)': (row) => row + uneven(row) / 20 }],
  ['ids', { meter_id: () => 7, siteId: uneven, ID: uneven }],
  ['parts of a date', { year: () => 2024, month: () => 3, hour: (row) => row % 24 }],
  ['a constant under any name', { Contador: () => 5550001112, level: () => 2.5 }],
  ['a code', { zip: uneven, Kunde: (row) => `00${row % 3}7`, QN_9: (row) => (row < 30 ? 3 : 1) }],
  ['a coordinate', { Lat: uneven, station_longitude: uneven }],
  [
    'a decimal year',
    { date: (row) => `${1980 + row}-07-01`, decimal: (row) => 1980 + row + uneven(row) / 40 },
  ],
  ['a flag', { open: (row) => row % 2 }],
])('the default column is a measurement, and not %s', async (_, before) => {
  expect(defaultValueColumn(await profileOf({ ...before, load: uneven })).name).toBe('load');
});

test.each([
  ['starts flat', { solar: (row) => (row < 20 ? 0 : uneven(row)) }],
  ['only ends in "id"', { humid: uneven }],
  ['rises evenly at first', { meter: (row) => (row < 15 ? row : 20 * row + uneven(row)) }],
  ['is a temperature', { T: uneven }],
  ['rises unevenly', { meter: (row) => 20 * row + uneven(row) }],
])('a first column that %s is still the default', async (_, first) => {
  expect(defaultValueColumn(await profileOf({ ...first, load: uneven })).name).toBe(Object.keys(first)[0]);
});

test('a flag serves when there is nothing else, and an id or text never does', async () => {
  const profile = await profileOf({ id: (row) => row, open: (row) => row % 2, sales: uneven });
  expect(defaultValueColumn(profile, ({ name }) => name !== 'sales').name).toBe('open');
  expect(defaultValueColumn(profile, ({ name }) => name === 'id')).toBeUndefined();
  expect(defaultValueColumn(await profileOf({ word: () => 'tea' }))).toBeUndefined();
});

test('with no fair guess there is a question, but a lone constant leaves no doubt', async () => {
  const choose = async (columns) =>
    chooseDefaultColumn(await profileOf(columns), () => true, 100).column.name;
  await expect(choose({ meter_id: uneven, lat: uneven, size: () => 3 })).rejects.toThrow(
    /"meter_id" is an id or a code, "lat" is a coordinate, "size" never changes.*--field/,
  );
  expect(await choose({ year: (row) => 1980 + row, size: () => 3 })).toBe('size');
  expect(await choose({ id: (row) => row, state: (row) => 'ab'[row % 2] })).toBe('state');
});
