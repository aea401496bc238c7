import { rmSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { meanOf, sumOf } from '../../../src-main/common/statistics';
import kind from '../../../src-main/experiments/forecast';
import { Random } from '../../../src-main/htm/random';
import { caseFile, column, expectNear, futureOf, plan } from './futures';
import { forecast, hourly, series, tableFile } from './tables';

const neverFalls = (values) => expect(values).toEqual(values.toSorted((a, b) => a - b));

describe('every row is made from the last row', () => {
  test.each([
    ['jump-at-the-end', 107.9],
    ['future-forgets-latest-rows', 73],
  ])('in %s, also with a config of format 1', async (name, level) => {
    const { values, config } = await futureOf(caseFile(name));
    expectNear(values, level, 5);
    const { calendar, counter, mean, level: _, ...old } = config;
    const again = await futureOf(caseFile(name), old);
    expectNear(again.values, level, 5);
    expect(again.config).toMatchObject({ calendar: false, counter: false, mean: false });
  });

  test('of categories', async () => {
    const { future } = await futureOf(tableFile(series(200, (row) => 'abcdefg'[row % 7])), {
      field: 'value',
      horizon: 10,
    });
    expect(future.map((row) => row.forecast).join('')).toBe('efgabcdefg');
  });
});

test.each([
  [
    series(96, (row) => (row % 24 < 8 ? 'on' : 'off')),
    /be "on" at first, and turn "off" at 2024-01-05 08:00\.$/,
  ],
  [series(96, (row) => 5000 + row), /rise from 5,096 to 5,119 \(80% interval/],
  [series(96, (row) => (row % 4 ? 0 : 3)), /add up to about 1\d/],
])('says what comes next, for series %#', async (values, sentence) => {
  const { view } = await futureOf(tableFile(values, hourly), { horizon: '1d' });
  expect((await view()).verdict.answer).toMatch(sentence);
});

describe('the horizon', () => {
  const random = new Random(1);
  let drift = 0;
  const load = series(
    900,
    (row) => 100 + 4 * Math.abs((row % 24) - 12) + (drift += random.normal() / 2) + random.normal(),
  );

  test('gives a path whose interval widens, with its track record, and leaves the results alone', async () => {
    const data = tableFile(load.slice(0, 852), hourly);
    const { values, future, rows, view } = await futureOf(data, { horizon: '2d' });
    expectNear(values, load.slice(852), 10);
    const widths = future.map((row) => row.high - row.low);
    expect(meanOf(widths.slice(-10))).toBeGreaterThan(1.3 * meanOf(widths.slice(0, 10)));
    expect(rows).toEqual((await forecast(data)).rows);
    const titles = (await view()).sections.flatMap(({ panels }) => panels.map((panel) => panel.title));
    expect(titles.slice(0, 3)).toEqual([
      'The next 2 days',
      'Error by horizon',
      'Past paths against what came',
    ]);
    const peak = future[values.indexOf(Math.max(...values))];
    expect((await view()).verdict.answer).toBe(
      `Over the next 2 days, value should move between ${Math.min(...values).toPrecision(3)} and ${Math.round(peak.forecast)}, with its peak at ${peak.timestamp.slice(0, 16)}.`,
    );
  });

  test('is explained point by point, with the part that HTM had in it', async () => {
    const { run, values } = await futureOf(tableFile(load.slice(0, 200), hourly), {
      horizon: 30,
      steps: [1, 5],
    });
    const replay = await kind.replay(run);
    const explained = async (row, horizon) => (await replay.frame({ row, horizon }, Infinity)).explanation;
    const parts = { 1: /^HTM said/, 5: /^HTM said.*weighed against/, 6: /little say.* 70% of/, 30: /no say/ };
    for (const [ahead, part] of Object.entries(parts)) {
      const { text, detail, charts } = await explained(199, Number(ahead));
      expect(text).toContain(`is ${values[ahead - 1]},`);
      expect(detail).toMatch(part);
      expect(charts[0].option.series.at(-1).data).toEqual([[hourly(199 + Number(ahead)), values[ahead - 1]]]);
    }
    expect((await explained(198, 30)).detail).toContain('30 hours ahead is kept only from the latest row');
    // As a run of release 1.0.0.
    rmSync(run.folder.file('path-errors.csv'));
    expect((await explained(199, 3)).detail).toContain('5 hours ahead that was made 2 rows before');
  });

  test('has the level that is set', async () => {
    const data = tableFile(load, hourly);
    const [narrow, wide] = [await futureOf(data, { level: 0.5 }), await futureOf(data, { level: 95 })];
    expectNear([narrow.metrics.coverage_1, wide.metrics.coverage_1], [0.5, 0.95], 0.04);
    narrow.future.forEach((row, at) =>
      expect(wide.future[at].high - wide.future[at].low).toBeGreaterThan(2 * (row.high - row.low)),
    );
  });

  test('is chosen, warned of or refused before the run', async () => {
    const data = tableFile(load.slice(0, 200), hourly);
    expect((await plan(data, { horizon: 'auto' })).config.horizon).toBe(24);
    expect((await plan(data, { horizon: '100' })).warnings.join()).toMatch(
      /200 rows, too few to check a forecast 100 rows/,
    );
    await expect(plan(data, { horizon: '1y' })).rejects.toThrow('8,766 rows, and the most is 1000');
    for (const horizon of ['2m', 1001, 0])
      await expect(plan(data, { horizon })).rejects.toThrow('a duration such as');
    await expect(plan(tableFile(load), { horizon: '2d' })).rejects.toThrow('give a number of rows');
  });
});

describe('a counter', () => {
  test('is forecast by its increments, and never falls', async () => {
    const { future, values, rows, config } = await futureOf(caseFile('counter-alerts'), { horizon: 48 });
    expect(config.counter).toBe(true);
    for (const name of ['forecast', 'low', 'high']) neverFalls([5282, ...column(future, name)]);
    expectNear([values[47]], 5282 + 282 / 15, 5);
    expect(rows.slice(1).filter((row, before) => row.low_1 < +rows[before].actual)).toEqual([]);
    expect((await plan(caseFile('counter-alerts'), {})).reasons.counter).toMatch(/"kwh_total" only rises/);
  });

  test('goes on from a reset, and from a moment at 0', async () => {
    const random = new Random(2);
    let total = 9000;
    const readings = series(400, (row) => (total = (row === 380 ? 0 : total) + 5 + random.below(11)));
    const { values, metrics } = await futureOf(tableFile(readings.with(300, 0), hourly), { horizon: 20 });
    expectNear([values[0], values[19]], [total + 10, total + 200], 25);
    expect(metrics.mae_5).toBeLessThan(10);
  });
});

test('demand that is mostly zero gets the mean, and totals', async () => {
  const { rows, future, view } = await futureOf(caseFile('intermittent'), { horizon: 100 });
  const demand = sumOf(column(rows, 'actual'));
  expectNear([sumOf(column(rows, 'mean_1')) / demand, sumOf(column(rows, 'mean_5')) / demand], 1, 0.15);
  const { total, total_low, total_high } = future.at(-1);
  expectNear([total / (demand / 5), sumOf(column(future, 'mean')) / total], 1, 0.15);
  neverFalls([+total_low, demand / 5, +total_high]);
  expect(JSON.stringify((await view()).figures[0])).toMatch(/Total of the next 100 days.*medians/);
});
