import { expect, test } from 'vitest';
import { profileTable } from '../../../src-main/data/table/table-profile';
import { formatTime } from '../../../src-main/common/time';
import { aggregateSetting, readAggregatedRows } from '../../../src-main/runner/stream/aggregate';
import { writeScratchFile } from '../../support/inline-run';

async function aggregated(text, fields, settings, splitBy) {
  const file = writeScratchFile('data.csv', text);
  const profile = await profileTable(file);
  const rows = [];
  for await (const batch of readAggregatedRows(
    file,
    profile,
    fields,
    aggregateSetting.parse(settings),
    splitBy,
  )) {
    for (let i = 0; i < batch.length; i++) {
      rows.push([
        formatTime(batch.time[i], batch.zoneMinutes[i]),
        ...batch.columns.map((column) => column[i]),
      ]);
    }
  }
  return rows;
}

const METER = `time,load,site,size
2024-01-31 10:10,4,a,1
2024-01-31 10:20,,b,1
2024-01-31 10:30,1,b,3
2024-01-31 10:40,1,b,0
2024-01-31 13:00,,a,1
2024-02-05 00:00,7,a,1
`;

test.each(Object.entries({ mean: 2, sum: 6, min: 1, max: 4, first: 4, last: 1, mode: 1 }))(
  '%s leaves out missing values and empty periods',
  async (method, value) => {
    expect(await aggregated(METER, ['load', 'site'], { every: 1, method })).toEqual([
      ['2024-01-31 10:00:00', value, 'a'],
      ['2024-01-31 13:00:00', NaN, 'a'],
      ['2024-02-05 00:00:00', 7, 'a'],
    ]);
  },
);

test('columns have their own rules, and months and weeks follow the calendar', async () => {
  const fields = [
    { field: 'load', method: 'mean', weight: 'size' },
    { field: 'site', method: 'mode' },
  ];
  expect(await aggregated(METER, ['load', 'site'], { every: 1, unit: 'months', fields })).toEqual([
    ['2024-01-01 00:00:00', 7 / 4, 'b'],
    ['2024-02-01 00:00:00', 7, 'a'],
  ]);
  const weeks = await aggregated(METER, [], { every: 1, unit: 'weeks' });
  expect(weeks).toEqual([['2024-01-29 00:00:00'], ['2024-02-05 00:00:00']]);
});

test('streams stay apart, and days follow the zone of the stamps', async () => {
  const text =
    'time,v,id\n2024-03-01T23:00+02:00,1,a\n2024-03-01T23:30+02:00,2,b\n2024-03-02T00:30+02:00,4,a\n';
  expect(await aggregated(text, ['v', 'id'], { every: 1, unit: 'days' }, 'id')).toEqual([
    ['2024-03-01 00:00:00+02:00', 1, 'a'],
    ['2024-03-01 00:00:00+02:00', 2, 'b'],
    ['2024-03-02 00:00:00+02:00', 4, 'a'],
  ]);
});

test('what cannot be combined is refused with its cause', async () => {
  await expect(aggregated('v\n1\n2\n', ['v'], { every: 1 })).rejects.toThrow(/no timestamps/);
  const fields = [{ field: 'site', method: 'sum' }];
  await expect(aggregated(METER, ['site'], { every: 1, fields })).rejects.toThrow(/"site" holds text/);
});
