import { expect, test } from 'vitest';
import { profileTable } from '../../../src-main/data/table/table-profile';
import { defaultValueColumn } from '../../../src-main/data/series/column-roles';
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
  ['a flag', { open: (row) => row % 2 }],
])('the default column is a measurement, and not %s', async (_, before) => {
  expect(defaultValueColumn(await profileOf({ ...before, load: uneven })).name).toBe('load');
});

test.each([
  ['starts flat', { solar: (row) => (row < 20 ? 0 : uneven(row)) }],
  ['only ends in "id"', { humid: uneven }],
  ['rises unevenly', { meter: (row) => 20 * row + uneven(row) }],
])('a first column that %s is still the default', async (_, first) => {
  expect(defaultValueColumn(await profileOf({ ...first, load: uneven })).name).toBe(Object.keys(first)[0]);
});

test('a flag or a counter serves when there is nothing else, and text never does', async () => {
  const profile = await profileOf({ id: (row) => row, open: (row) => row % 2, sales: uneven });
  expect(defaultValueColumn(profile, ({ name }) => name !== 'sales').name).toBe('open');
  expect(defaultValueColumn(profile, ({ name }) => name === 'id').name).toBe('id');
  expect(defaultValueColumn(await profileOf({ word: () => 'tea' }))).toBeUndefined();
});
