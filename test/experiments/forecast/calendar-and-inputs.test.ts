import { describe, expect, test } from 'vitest';
import { meanOf } from '../../../src-main/common/statistics';
import { formatTime } from '../../../src-main/common/time';
import { forecastExperiment } from '../../../src-main/experiments/forecast/run';
import { Random } from '../../../src-main/htm/random';
import { executeInline, readResults, writeScratchFile } from '../../support/inline-run';
import { caseFile, column, daily, expectNear, futureOf, plan } from './futures';
import { HOUR, forecast, hourly, series, tableFile } from './tables';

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
