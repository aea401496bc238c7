import { describe, expect, test } from 'vitest';
import kind from '../../../src-main/experiments/forecast';
import { forecastExperiment } from '../../../src-main/experiments/forecast/run';
import { Random } from '../../../src-main/htm/random';
import { readStateFile, writeStateFile } from '../../../src-main/runs/state-file';
import { planConfig, readResults, writeScratchFile } from '../../support/inline-run';
import { HOUR, START, forecast, hourly, series, tableFile, worstError } from './tables';

const cycle = (items, times) => series(items.length * times, (row) => items[row % items.length]);
const SMALL = {
  pooler: { columnDimensions: [256], numActiveColumnsPerInhArea: 20 },
  memory: { cellsPerColumn: 4 },
};

describe('the forecast does not merely echo the last value', () => {
  test.each([undefined, 'nupic'])('of categories, with the preset %s', async (preset) => {
    const { rows } = await forecast(tableFile(cycle([...'abcd_'], 100)), {
      field: 'value',
      steps: [1, 3],
      preset,
    });
    for (const column of ['forecast_1', 'forecast_3', 'htm_1', 'htm_3']) {
      expect(
        rows
          .slice(-20)
          .map((row) => row[column])
          .join(''),
      ).toBe('abcd_'.repeat(4));
    }
  });

  test.each([undefined, 'nupic'])('of numbers, with the preset %s', async (preset) => {
    const { rows } = await forecast(tableFile(cycle([10, 40, 20, 30], 200)), { steps: [1, 3], preset });
    for (const column of ['forecast_1', 'forecast_3', 'htm_1', 'htm_3'])
      expect(worstError(rows.slice(-20), column)).toBeLessThan(1.5);
  });

  test('in a cycle without resets', async () => {
    const { rows, metrics } = await forecast(tableFile(cycle([...'ABC'], 300)), {
      field: 'value',
      steps: [1, 2],
    });
    expect(metrics).toMatchObject({
      usual_successor_accuracy_1: 1,
      usual_successor_accuracy_2: 1,
      last_value_accuracy_1: 0,
    });
    expect(rows.slice(300).filter((row) => row.htm_1 !== row.actual)).toEqual([]);
  });

  test('where only the earlier context tells what comes next', async () => {
    const random = new Random(1);
    const symbols = series(700, () => (random.next() < 0.5 ? 'ABCD.' : 'XBCY.')).flatMap((word) => [...word]);
    const { rows, run } = await forecast(tableFile(symbols), { field: 'value', steps: [1] });
    const endings = rows.slice(-250).filter((row) => 'DY'.includes(row.actual));
    expect(endings.filter((row) => row.forecast_1 === row.actual).length).toBeGreaterThanOrEqual(48);
    expect(run.config.seasons).toEqual([5]);
    expect((await kind.view(run, { controls: {} })).verdict.tone).toBe('good');
  });
});

test('a spike is not foreseen, and changes nothing that was issued before it', async () => {
  const sawtooth = series(1000, (row) => row % 25);
  const calm = await forecast(tableFile(sawtooth, hourly));
  const spiked = await forecast(tableFile(sawtooth.with(750, 200), hourly));
  for (const steps of [1, 5]) {
    const issued = ({ rows }, end) =>
      rows
        .slice(0, end)
        .map((row) => ['forecast', 'low', 'high', 'htm'].map((name) => row[`${name}_${steps}`]));
    expect(issued(spiked, 750 + steps)).toEqual(issued(calm, 750 + steps));
    expect(issued(spiked, 751 + steps)).not.toEqual(issued(calm, 751 + steps));
    expect(worstError(calm.rows.slice(700), `forecast_${steps}`)).toBeLessThan(0.5);
  }
});

test('a file and its first half forecast the shared rows alike', async () => {
  const random = new Random(2);
  const values = series(10_000, (row) => (row % 24) + row / 100 + random.below(5));
  const whole = await forecast(tableFile(values, hourly), SMALL);
  const half = await forecast(tableFile(values.slice(0, 5000), hourly), SMALL);
  expect(whole.rows.slice(0, 5000)).toEqual(half.rows);
});

test.each([
  [
    'numbers',
    1000,
    100,
    { steps: [2], metrics: [{ metric: 'rmse', window: 20 }], trivialPredictors: ['last'] },
  ],
  ['categories', 200, 15, { categorical: true }],
  ['the classic method', 200, 15, { preset: 'nupic' }],
])(
  'a model of %s that is saved and loaded again and again does not drift',
  async (_, rows, everyRowUntil, more) => {
    const random = new Random(3);
    const values = series(rows, (row) => (row % 41 === 0 ? NaN : (row % 7) * 3 + random.below(4)));
    const encoders = [{ type: 'hashed', field: 'value', n: 60 }];
    const tiny = {
      encoders,
      pooler: { columnDimensions: [64], numActiveColumnsPerInhArea: 20 },
      memory: { cellsPerColumn: 2 },
    };
    const { config } = await planConfig({
      kind: 'forecast',
      data: tableFile(values, hourly),
      ...tiny,
      ...more,
    });
    const file = writeScratchFile('model.state', '');
    const unbroken = forecastExperiment.create(config);
    let broken = forecastExperiment.create(config);
    values.forEach((value, index) => {
      const row = { index, time: hourly(index), wallClock: hourly(index), zoneMinutes: NaN, values: [value] };
      expect(broken.step(row)).toEqual(unbroken.step(row));
      // Each restore makes three WebAssembly memories, which is too slow to do on every row of all.
      if (index < everyRowUntil || index % 23 === 0)
        broken = forecastExperiment.restore(config, broken.save());
    });
    writeStateFile(file, broken.save());
    broken = forecastExperiment.restore(config, readStateFile(file));
    expect([broken.metrics(), broken.closingLines(), broken.trace()]).toEqual([
      unbroken.metrics(),
      unbroken.closingLines(),
      unbroken.trace(),
    ]);
  },
  60_000,
);

test('on noise, segments stay within their budget, and are charted with the time per row', async () => {
  const random = new Random(4);
  const { run } = await forecast(tableFile(series(3000, () => random.below(1000))), {
    memory: { maxSegments: 2000 },
  });
  const segments = readResults(run, 'trace.csv').map((row) => Number(row.segments));
  expect(Math.max(...segments)).toBeLessThanOrEqual(2000);
  expect(segments.at(-1)).toBeGreaterThan(1900);
  const { sections } = await kind.view(run, { controls: {} });
  expect(sections.at(-1).panels.map((panel) => panel.title)).toEqual(
    expect.arrayContaining(['Segments', 'Time per row']),
  );
});

describe('a missing value is counted, and is never 0 or a class', () => {
  test('among numbers', async () => {
    const { rows, metrics, warnings } = await forecast(tableFile(cycle([1, '', 'NaN', 4], 100)), {
      steps: [1],
      scoreFrom: 200,
    });
    expect(rows.slice(0, 4).map((row) => row.actual)).toEqual(['1', '', '', '4']);
    expect(Math.min(...rows.slice(20).map((row) => parseFloat(row.forecast_1)))).toBeGreaterThan(0.8);
    expect(metrics).toMatchObject({ missing_rows: 200, scored_rows_1: 100, last_value_mae_1: 3 });
    expect(warnings).toMatch(/missing in 200 rows/);
  });

  test('among categories', async () => {
    const { rows, metrics } = await forecast(tableFile(cycle(['a', 'b', ''], 100)), {
      field: 'value',
      steps: [1],
    });
    expect(new Set(rows.slice(1).map((row) => row.forecast_1))).toEqual(new Set('ab'));
    expect(metrics).toMatchObject({ missing_rows: 100, accuracy_1: 1 });
  });
});

test.each([5, 400])('a huge value at row %i is clipped, and the forecasts recover', async (at) => {
  const values = series(900, (row) => 10 + (row % 12));
  values.splice(at, 5, 1, 2, 5, 8158194850, -3);
  const { rows, warnings } = await forecast(tableFile(values, hourly));
  expect(rows[at + 3].actual).toBe('8158194850');
  expect(Math.max(...rows.slice(1).map((row) => Math.abs(parseFloat(row.forecast_1))))).toBeLessThan(1000);
  expect(worstError(rows.slice(-100), 'forecast_1')).toBeLessThan(0.5);
  expect(warnings).toMatch(/clipped 1 value/);
});

test('a crowded random scalar encoder is refused at once, with the reason', async () => {
  const encoders = [{ type: 'rdse', field: 'value', n: 100, w: 13, resolution: 1 }];
  await expect(forecast(tableFile(series(500, (row) => row)), { encoders })).rejects.toThrow(
    /100 bits with 13 active/,
  );
});

test('Monday mornings encode, and stamps keep their instant and zone', async () => {
  const data = writeScratchFile(
    'data.csv',
    'time,v\n2019-07-21 23:58+02:00,1\n2019-07-21 23:59+02:00,2\n2019-07-22 00:00+02:00,3\n',
  );
  const { run, rows } = await forecast(data, { steps: [1] });
  expect(rows[2].timestamp).toBe('2019-07-22 00:00:00+02:00');
  expect(readResults(run, 'future.csv')[0].timestamp).toBe('2019-07-22 00:01:00+02:00');
});

test('repeated stamps give a warning and finite settings', async () => {
  const data = tableFile(
    series(400, (row) => row % 9),
    (row) => START + (row < 200 ? 0 : HOUR),
  );
  const { config, warnings, metrics } = await forecast(data);
  expect(warnings).toMatch(/stamps are mostly the same/);
  expect(config).toMatchObject({ rowSeconds: 0, seasons: [9] });
  expect(metrics.mae_1).toBeLessThan(0.1);
});

test.each([1, 1000])('epoch stamps in units of %i ms are hours apart', async (unit) => {
  const lines = series(60, (row) => `${hourly(row) / unit},${row % 5}\n`);
  const { config } = await planConfig({
    kind: 'forecast',
    data: writeScratchFile('data.csv', `timestamp,v\n${lines.join('')}`),
  });
  expect(config).toMatchObject({ field: 'v', rowSeconds: 3600 });
});

test('a cell that is not a number is named by line and column', async () => {
  const data = tableFile(series(50, (row) => (row === 40 ? 'oops' : row % 5)));
  await expect(planConfig({ kind: 'forecast', data })).rejects.toThrow(/line 42.*"oops" in column "value"/);
});
