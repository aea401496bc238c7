import { rmSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { meanOf, sumOf } from '../../../src-main/common/statistics';
import { DAY, formatTime } from '../../../src-main/common/time';
import kind from '../../../src-main/experiments/forecast';
import { forecastExperiment } from '../../../src-main/experiments/forecast/run';
import { Random } from '../../../src-main/htm/random';
import { executeInline, planConfig, readResults, writeScratchFile } from '../../support/inline-run';
import { projectRoot } from '../../support/prerequisites';
import { HOUR, START, forecast, hourly, series, tableFile } from './tables';

const caseFile = (name) => path.join(projectRoot, 'test', 'fixtures', 'forecasts', `${name}.csv`);
const column = (rows, name) => rows.map((row) => Number(row[name]));
const daily = (row) => START + row * DAY;
const plan = async (data, more) => planConfig({ kind: 'forecast', data, ...more });

async function futureOf(data, more = {}) {
  const result = await forecast(data, more);
  const future = readResults(result.run, 'future.csv');
  return {
    ...result,
    future,
    values: column(future, 'forecast'),
    view: () => kind.view(result.run, { controls: {} }),
  };
}

function expectNear(values, expected, leeway) {
  expect(values.length).toBeGreaterThan(0);
  const wanted = (at) => (Array.isArray(expected) ? expected[at] : expected);
  expect(values.map((value, at) => (Math.abs(value - wanted(at)) <= leeway ? wanted(at) : value))).toEqual(
    values.map((_, at) => wanted(at)),
  );
}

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

describe('the calendar', () => {
  test('skips weekends, and gives each day its own value', async () => {
    const { future, values, rows } = await futureOf(caseFile('business-days'), { horizon: '1w' });
    expect(future.map((row) => row.timestamp.slice(5, 10))).toEqual([
      '10-10',
      '10-11',
      '10-12',
      '10-13',
      '10-14',
    ]);
    const usual = series(5, (day) => meanOf(column(rows, 'actual').filter((_, row) => row % 5 === day)));
    expectNear(values, usual, 6);
  });

  test('skips closing hours', async () => {
    const times = series(24 * 26, hourly).filter((time) => {
      const date = new Date(time);
      return date.getUTCDay() % 6 > 0 && date.getUTCHours() >= 9 && date.getUTCHours() < 17;
    });
    const { future, values } = await futureOf(
      tableFile(
        times.map((time) => (time / HOUR) % 24),
        (row) => times[row],
      ),
      { horizon: '2d' },
    );
    expect([0, 7, 8].map((at) => future[at].timestamp)).toEqual([
      '2024-01-29 09:00:00',
      '2024-01-29 16:00:00',
      '2024-01-30 09:00:00',
    ]);
    expectNear(
      values,
      series(16, (row) => 9 + (row % 8)),
      0.3,
    );
  });

  test('learns the dates that stand out each year', async () => {
    const { values } = await futureOf(caseFile('year-end-dip'), { steps: [1, 7, 14] });
    expectNear(values.slice(5, 13), 185, 55);
    expectNear([...values.slice(0, 5), values[13]], [1000, 1000, 1000, 1000, 1000, 700], 80);
  });

  test('learns public holidays, though they move, and dates of the user', async () => {
    const random = new Random(3);
    const { config } = await plan(
      tableFile(
        series(472, () => 1),
        daily,
      ),
      { holidays: 'de' },
    );
    const off = new Set(config.holidayDates.flatMap(({ dates }) => dates));
    const sales = ['2024-06-11', '2024-11-05', '2025-04-23'];
    const valueAt = (row) => {
      const date = formatTime(daily(row)).slice(0, 10);
      return (row % 7 < 5 ? 100 : 60) * (off.has(date) ? 0.2 : sales.includes(date) ? 2 : 1);
    };
    const data = tableFile(
      series(472, (row) => valueAt(row) + random.normal()),
      daily,
    );
    const { values, rows } = await futureOf(data, { holidays: ['DE', ...sales], horizon: 7 });
    expectNear(values, [100, 20, 60, 60, 20, 100, 200], 6);
    expectNear([+rows.find((row) => row.timestamp.startsWith('2024-10-03')).forecast_5], 20, 6);
    await expect(plan(data, { holidays: 'Germany' })).rejects.toThrow('two-letter code');
    await expect(plan(data, { holidays: 'DE-XX' })).rejects.toThrow('It has BB,');
  });
});

describe('holidays in hourly data', () => {
  const days = [30, 38, 50, 63];
  const holidays = days.map((day) => formatTime(daily(day)).slice(0, 10));
  const random = new Random(6);
  const shape = (row) => 20 * Math.sin((row * Math.PI) / 12);

  /** On the holidays after the first, with and without knowing them. */
  async function errorsOf(values, steps) {
    const data = tableFile(values, hourly);
    const errorWith = async (more) => {
      const { rows } = await forecast(data, { steps: [steps], ...more });
      const later = rows.filter((_, row) => days.indexOf(Math.floor(row / 24)) > 0);
      return meanOf(later.map((row) => Math.abs(row.actual - row[`forecast_${steps}`])));
    };
    return { known: await errorWith({ holidays }), unknown: await errorWith({}) };
  }

  test('cost the next hour nothing if they have no effect on a drifting series', async () => {
    let level = 200;
    const { known, unknown } = await errorsOf(
      series(64 * 24, (row) => (level += random.normal()) + shape(row)),
      1,
    );
    expect(known).toBeLessThan(1.1 * unknown);
  });

  test('are foreseen a day ahead', async () => {
    const valueAt = (row) => (days.includes(Math.floor(row / 24)) ? 10 : 50 + shape(row)) + random.normal();
    const { known, unknown } = await errorsOf(series(64 * 24, valueAt), 24);
    expect(known).toBeLessThan(unknown / 5);
  });

  test('survive a save', async () => {
    const values = series(40 * 24, (row) => (days.includes(Math.floor(row / 24)) ? 10 : 50) + shape(row) / 4);
    const { config } = await plan(tableFile(values, hourly), { holidays });
    const unbroken = forecastExperiment.create(config);
    let broken = forecastExperiment.create(config);
    values.forEach((value, index) => {
      const row = { index, time: hourly(index), wallClock: hourly(index), zoneMinutes: NaN, values: [value] };
      expect(broken.step(row)).toEqual(unbroken.step(row));
      if (index === 38 * 24 + 9) broken = forecastExperiment.restore(config, broken.save());
    });
  });
});

describe('inputs that go on after the last value', () => {
  const random = new Random(4);
  const days = series(220, (row) => {
    const [offer, weather] = [Number(random.next() < 0.3), ['sun', 'rain'][random.below(2)]];
    return {
      offer,
      weather,
      sales: 100 + 5 * (row % 7) + 40 * offer - 15 * Number(weather === 'rain') + random.normal(),
    };
  });
  const sales = (from, to) => column(days.slice(from, to), 'sales');
  const lines = (from, known, to, id = '') =>
    days
      .slice(from, to)
      .map(
        ({ offer, weather, sales }, at) =>
          `${formatTime(daily(from + at))},${from + at < known ? sales : ''},${offer},${weather}${id}\n`,
      );
  const file = (...range) =>
    writeScratchFile('sales.csv', `date,sales,offer,weather\n${lines(...range).join('')}`);
  const inputs = ['offer', 'weather'];

  test('are known in advance, are no credit to HTM, and give way to further rows', async () => {
    const { values, future, rows, run, metrics, view } = await futureOf(file(0, 200, 210), { inputs });
    expect([rows.length, future[0].timestamp]).toEqual([200, formatTime(daily(200))]);
    expectNear(values, sales(200, 210), 4);
    expect(metrics.mae_5).toBeLessThan(metrics.last_value_mae_5 / 5);
    expect((await view()).verdict.text).toMatch(/HTM added nothing/);
    // Repeating the last value knows nothing of offers or rain, in the trials as in the results.
    const lastValueErrors = column(readResults(run, 'path-errors.csv'), 'last_value_error');
    expect(Math.min(...lastValueErrors)).toBeGreaterThan(0.6 * metrics.last_value_mae_1);

    const continued = await executeInline(run.folder, { furtherData: file(200, 206, 216) });
    expect(column(readResults(continued), 'actual')).toEqual(sales(0, 206));
    expect(readResults(continued)[200].forecast_1).toBe(future[0].forecast);
    expectNear(column(readResults(continued, 'future.csv'), 'forecast'), sales(206, 216), 4);
  });

  test('are so in each series', async () => {
    const text = `date,sales,offer,weather,shop\n${[...lines(0, 200, 205, ',a'), ...lines(0, 180, 185, ',b')].join('')}`;
    const { values } = await futureOf(writeScratchFile('shops.csv', text), { inputs, splitBy: 'shop' });
    expectNear(values, [...sales(200, 205), ...sales(180, 185)], 4);
  });

  test('are pointed out if they are not used', async () => {
    expect((await plan(file(0, 200, 210), { field: 'sales' })).warnings.join()).toMatch(
      /"offer".*10 rows after the last value/,
    );
  });

  test('survive a save, with holidays and the mean', async () => {
    const { config } = await plan(file(0, 200, 210), {
      inputs,
      holidays: ['2024-02-01', '2024-03-01'],
      mean: true,
    });
    const unbroken = forecastExperiment.create(config);
    let broken = forecastExperiment.create(config);
    days.slice(0, 90).forEach(({ sales, offer, weather }, index) => {
      const row = {
        index,
        time: daily(index),
        wallClock: daily(index),
        zoneMinutes: NaN,
        values: [sales, offer, weather],
      };
      expect(broken.step(row)).toEqual(unbroken.step(row));
      if (index % 20 === 0) broken = forecastExperiment.restore(config, broken.save());
    });
    expect(broken.closingLines()).toEqual(unbroken.closingLines());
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
