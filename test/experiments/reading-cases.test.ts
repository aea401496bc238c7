import { readFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { openPath } from '../../src-main/lab/open-path';
import { htmlReport } from '../../src-main/reports/html-report';
import { runReport } from '../../src-main/reports/report';
import { executeInline, planConfig, readResults, runInline, writeScratchFile } from '../support/inline-run';
import { projectRoot } from '../support/prerequisites';

const fixture = (name) => path.join(projectRoot, 'test', 'fixtures', 'reading', name);
const linesOf = (name) => readFileSync(fixture(name), 'utf8').trimEnd().split('\n');

/** The file, its column, its rows, the last row's stamp and value, how many series, and what the user is told. */
const CASES = [
  ['constant-meter-number.csv', 'Consumo (kW)', 200, '2023-01-04 01:45', 22.87],
  ['influx-annotated.csv', '_value', 120, '2024-03-02 15:00', 80.13, 3, /"_field".*3 series/],
  ['year-month-no-header.txt', 'column 4', 120, '1999-12-01', 362.36, 1, /put together/],
  ['nem12.csv', 'value', 1440, '2023-01-31 23:30', 0.382, 1, /NEM12/],
  ['only-text-column.csv', 'state', 200, '', 'ink', 1, /categories/],
  ['long-format.csv', 'y', 360, '2022-05-02', 199, 3, /"unique_id"/],
  ['unsorted.csv', 'y', 364, '2023-01-01', 127.7, 1, /sorted by time/],
  ['dates-across.csv', 'value', 1800, '2021-03-01', 11603, 30, /60 columns.*30 series/],
  ['day-per-row.csv', 'value', 1920, '2022-02-11 23:30', 0.375, 1, /48 columns/],
  ['trailing-delimiter-loses-header.csv', 'value', 1440, '2023-01-31 23:30', 0.397, 1, /48 columns/],
  ['date-in-parts.csv', 'pm', 400, '2023-01-18 15:00', 16.3, 1, /"year", "month", "day", "hour"/],
  ['period-from-to.csv', 'Usage (kWh)', 100, '2023-01-06 03:00', 23.87, 1, /start of each/],
  ['sentinel.csv', 'co', 500, '2023-01-22 19:00', 1.39, 1, /-200 in "co".*read.missingCodes/],
  ['yfinance-three-headers.csv', 'Close', 60, '2022-03-25', 85.44, 1, /header has 3 rows/],
  ['r-row-names.txt', 'Power', 100, '2023-01-02 01:39', 24.15, 1, /row names/],
  ['analytics-several-tables.csv', 'Active users', 260, '', 43, 1, /Table 1 of 2.*read.table.*30 days/],
  ['prometheus-range.json', 'value', 150, '2023-11-15 00:42:20', 25.91, 1, /data.result\[\].values/],
  ['prometheus-list.json', 'value', 400, '2023-11-14 23:52:20', 2.34, 4, /"metric.instance"/],
  ['cloudwatch-metric-data.json', 'Values', 100, '2023-01-02 08:15', 19.98],
  ['trends-less-than-one.csv', 'widget: (Worldwide)', 72, '2020-12-01', 77, 1, /"<1" is read as half/],
  ['home-assistant-unavailable.csv', 'state', 150, '2023-01-08 05:00', 25.81],
  ['clock-runs-to-24.xlsx', 'kw', 120, '2024-01-06 00:00', 8.696],
  ['comma-in-a-text-column.xlsx', 'kw', 120, '2024-01-05 23:00', 8.696],
  ['spill-error.xlsx', 'kw', 120, '2024-01-05 23:00', 8.696],
  ['one-csv.zip', 'v', 100, '2023-01-06 03:00', 24.6],
  ['table.parquet', 'v', 100, '2023-01-06 03:00', 24.6],
];
/** These tests are about reading, so the model is small. */
const SMALL = { pooler: { columnDimensions: [256], numActiveColumnsPerInhArea: 20 } };

describe.each(['forecast', 'anomaly'])('%s with no settings for its data', (kind) => {
  test.each(CASES)('%s', async (name, field, rows, stamp, value, series = 1, told = /first column/) => {
    const run = await runInline({ kind, data: fixture(name), ...SMALL });
    const results = readResults(run);
    const last = results.at(-1);
    expect([run.config.field, results.length, new Set(results.map((row) => row.id)).size]).toEqual([
      field,
      rows,
      series,
    ]);
    expect([(last.timestamp ?? '').slice(0, stamp.length || undefined), last.actual ?? last.value]).toEqual([
      stamp,
      String(value),
    ]);
    expect(run.folder.readText('log.txt').replaceAll('\n', ' ')).toMatch(told);
    expect((await planConfig(run.config)).config).toEqual(run.config);
  });
});

test.each(CASES)('%s opens as a forecast when it is dropped', async (name) => {
  expect((await openPath(fixture(name), undefined)).draft.text).toMatch(/^kind: forecast/);
});

test('a decision is in the report, with its key', async () => {
  const run = await runInline({ kind: 'forecast', data: fixture('unsorted.csv') });
  expect(run.config.read.sort).toBe(true);
  expect(htmlReport(await runReport(run, { controls: {} }))).toContain(
    'so the rows are sorted by time. (read.sort)',
  );
  expect(readResults(run, 'future.csv')[0].timestamp).toBe('2023-01-02 00:00:00');
});

test.each([
  ['day-per-row.csv', 30],
  ['date-in-parts.csv', 398],
  ['long-format.csv', 300],
  ['sentinel.csv', 490],
])('further rows of %s are read as the first were', async (name, cut) => {
  const [header, ...lines] = linesOf(name);
  const fileOf = (some) => writeScratchFile(name, [header, ...some].join('\n'));
  const config = { kind: 'anomaly', warmUp: 20, ...SMALL };
  const first = await runInline({ ...config, data: fileOf(lines.slice(0, cut)) });
  const continued = await executeInline(first.folder, { furtherData: fileOf(lines.slice(cut)) });
  const whole = await runInline({ ...config, data: fixture(name) });
  expect(readResults(continued)).toEqual(readResults(whole));
});

test("what the config says of the table's columns wins", async () => {
  const plan = async (name, keys) =>
    (await planConfig({ kind: 'forecast', data: fixture(name), ...keys })).config;
  expect(await plan('day-per-row.csv', { field: '12:00-12:30' })).toMatchObject({ read: { unroll: false } });
  expect((await plan('influx-annotated.csv', { splitBy: ['_measurement', '_field'] })).streams[0].id).toBe(
    'room / temp',
  );
  const unsplit = await plan('long-format.csv', { splitBy: [] });
  expect([unsplit.splitBy, unsplit.read.split]).toEqual([undefined, false]);

  const { split, sort, ...read } = unsplit.read;
  const saved = await planConfig({ ...unsplit, read });
  expect([saved.config.splitBy, saved.config.read.sort]).toEqual([undefined, false]);
  expect(saved.warnings.join()).toContain('set splitBy to it');
});

test.each([
  ['unsorted.csv', 'sort', /read.sort to true/],
  ['sentinel.csv', 'missingCodes', /read.missingCodes to \{"co":\[-200\]\}/],
])(
  'a config of %s that was saved without read.%s reads as it did, with advice',
  async (name, key, advice) => {
    const { config } = await planConfig({ kind: 'forecast', data: fixture(name) });
    const saved = await planConfig({ ...config, read: { ...config.read, [key]: undefined } });
    expect([saved.config.read[key], saved.warnings.join()]).toEqual([false, expect.stringMatching(advice)]);
  },
);
