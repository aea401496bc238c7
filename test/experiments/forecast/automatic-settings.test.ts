import { expect, test } from 'vitest';
import { DAY } from '../../../src-main/common/time';
import kind from '../../../src-main/experiments/forecast';
import { Random } from '../../../src-main/htm/random';
import { planConfig, readResults, writeScratchFile } from '../../support/inline-run';
import { HOUR, START, forecast, hourly, series, tableFile, worstError } from './tables';

const plan = (data, more = {}) => planConfig({ kind: 'forecast', data, ...more });

function noisyDays(rows) {
  const random = new Random(5);
  return series(rows, (row) => 50 + Math.abs((row % 24) - 12) * 4 + random.below(8));
}

test('every automatic choice has a reason, and planning again changes nothing', async () => {
  const first = await plan(tableFile(noisyDays(500), hourly));
  expect(Object.keys(first.reasons).sort()).toEqual([
    'categorical',
    'encoders',
    'field',
    'rowSeconds',
    'scoreFrom',
    'seasons',
    'usualRange',
  ]);
  expect(first.config).toMatchObject({ scoreFrom: 75, seasons: [24, 168] });
  expect(first.preview[0].panels[0].rows.map((row) => row.cells[3])).toEqual(Array(5).fill('20%'));
  expect(first.estimatedBytes).toBeGreaterThan(1e7);
  const second = await planConfig(first.config);
  expect([second.config, second.reasons]).toEqual([first.config, {}]);
});

test('the error follows the units and ignores the offset', async () => {
  const errorOf = async (scale, offset) => {
    const { metrics } = await forecast(
      tableFile(
        noisyDays(500).map((value) => value * scale + offset),
        hourly,
      ),
      { steps: [1] },
    );
    return metrics.mae_1 / scale;
  };
  const plain = await errorOf(1, 0);
  for (const [scale, offset] of [
    [1e-9, 0],
    [1e15, 0],
    [1, 1e11],
    [0.01, -273],
  ])
    expect((await errorOf(scale, offset)) / plain).toBeCloseTo(1, 1);
});

test.each([
  ['seconds', (row) => START + row * 1000, [3600], ['timeOfDay']],
  [
    'hours with gaps',
    (row) => hourly(row + 30 * Math.floor(row / 7)),
    [24, 168],
    ['timeOfDay', 'dayOfWeek', 'weekend'],
  ],
  ['days', (row) => START + row * DAY, [7, 364], ['dayOfWeek', 'weekend', 'season']],
  ['weeks', (row) => START + row * 7 * DAY, [52], ['season']],
  ['months', (row) => Date.UTC(2000, row), [12], ['season']],
  ['years', (row) => Date.UTC(1900 + row, 0), [], []],
])('rows %s apart get the calendar that suits them', async (_, timeAt, seasons, parts) => {
  const { config } = await plan(
    tableFile(
      series(100, (row) => row * row),
      timeAt,
    ),
  );
  const { type, field, ...date } = config.encoders.find((encoder) => encoder.type === 'date') ?? {};
  expect([config.seasons, Object.keys(date)]).toEqual([seasons, parts]);
});

test('a cycle that no calendar explains becomes a season', async () => {
  const random = new Random(6);
  const shape = series(37, () => random.below(100));
  const { config } = await plan(
    tableFile(
      series(2000, (row) => shape[row % 37] + row + random.below(5)),
      hourly,
    ),
  );
  expect(config.seasons).toEqual([24, 168, 37]);
});

test('a gap does not shift "the same time yesterday"', async () => {
  const times = series(400, (row) => hourly(row < 200 ? row : row + 7));
  const { metrics } = await forecast(
    tableFile(
      times.map((time) => (time / HOUR) % 24),
      (row) => times[row],
    ),
    { steps: [1] },
  );
  // Only the row that ends the gap cannot be foreseen.
  expect(metrics.season_24_naive_mae_1).toBe(7 / metrics.scored_rows_1);
});

test('a trend that leaves the early range is followed, by HTM too', async () => {
  const values = noisyDays(1200).map((value, row) => Math.round(value * 1.004 ** row));
  const { metrics, warnings } = await forecast(tableFile(values, hourly), { steps: [1], scoreFrom: 900 });
  expect(metrics.htm_mae_1).toBeLessThan(0.8 * metrics.last_value_mae_1);
  expect(warnings).toBe('');
});

test('a constant is forecast exactly, and HTM is said to add nothing', async () => {
  const { rows, run, warnings } = await forecast(
    tableFile(
      series(200, () => 0.123456789),
      hourly,
    ),
  );
  expect(worstError(rows.slice(5), 'forecast_5')).toBe(0);
  expect(warnings).toMatch(/does not vary/);
  expect((await kind.view(run, { controls: {} })).verdict.text).toMatch(/HTM added nothing/);
});

test.each([0, 1e6, ''])('values that begin after a warm-up of "%s" are learned', async (flat) => {
  const values = noisyDays(1200).map((value, row) => (row < 250 ? flat : Number(flat) + value));
  const { metrics } = await forecast(tableFile(values, hourly), { steps: [1], scoreFrom: 800 });
  expect(metrics.htm_mae_1).toBeLessThan(0.7 * metrics.last_value_mae_1);
  expect(metrics.coverage_1).toBeCloseTo(0.8, 1);
});

test.each([1, 2, 7])('a file of %i rows runs, and says that it is too short to judge', async (count) => {
  const { rows, run } = await forecast(
    tableFile(
      series(count, (row) => 3 + row),
      hourly,
    ),
  );
  expect(rows).toHaveLength(count);
  expect(readResults(run, 'future.csv')[0]).toMatchObject({ row: String(count), rows_ahead: '1' });
  expect((await kind.view(run, { controls: {} })).verdict.text).toMatch(/too early/);
});

test.each([
  [{}, /no numeric column.*as categories.*--field "word"/],
  [{ field: 'wrd' }, /field: .*"word"/],
  [{ field: 'day' }, /"day" holds times/],
  [{ field: 'blank' }, /"blank" has no values/],
  [{ field: 'word', categorical: false }, /"word" holds text/],
  [{ field: 'word', inputs: ['nothing'] }, /^inputs: /],
  [{ field: 'word', steps: [1, 1] }, /each horizon once/],
])('%j is refused with its cause', async (more, message) => {
  const data = writeScratchFile('words.csv', 'day,word,blank\n2024-01-01,a,\n2024-01-02,b,\n');
  await expect(async () => plan(data, more)).rejects.toThrow(message);
});
