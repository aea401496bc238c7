import { describe, expect, test } from 'vitest';
import kind from '../../../src-main/experiments/forecast';
import { forecastExperiment } from '../../../src-main/experiments/forecast/run';
import { openRun } from '../../../src-main/runner/saved-run';
import { InputError } from '../../../src-main/common/errors';
import { Random } from '../../../src-main/htm/random';
import { executeInline, planConfig, readResults, writeScratchFile } from '../../support/inline-run';
import { hasSharedData, sharedData } from '../../support/prerequisites';
import { forecast, hourly, series, tableFile } from './tables';

const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;
const panelOf = (view, id) =>
  view.sections.flatMap((section) => section.panels).find((panel) => panel.id === id);

function days(rows) {
  const random = new Random(7);
  return series(rows, (row) => 20 + (row % 24 > 7 ? 30 : 0) + random.below(10));
}

test('the metrics and the dashboard are those of the results', async () => {
  const values = days(600);
  const { run, rows, metrics } = await forecast(tableFile(values, hourly), {
    steps: [1, 3],
    scoreFrom: 200,
    metrics: [{ metric: 'aae', steps: 3, window: 400 }],
  });
  expect(Object.keys(rows[0]).join()).toBe(
    'row,timestamp,actual,forecast_1,low_1,high_1,forecast_3,low_3,high_3,htm_1,baseline_1,htm_3,baseline_3',
  );
  expect(rows.slice(0, 4).map((row) => row.forecast_3 !== '')).toEqual([false, false, false, true]);
  const scored = rows.slice(200);
  const errorOf = (forecastAt) => mean(scored.map((row) => Math.abs(row.actual - forecastAt(row))));
  expect(metrics.mae_3).toBeCloseTo(
    errorOf((row) => row.forecast_3),
    9,
  );
  expect(metrics.metric_1).toBeCloseTo(metrics.mae_3, 9);
  expect(metrics.htm_mae_3).toBeCloseTo(
    errorOf((row) => row.htm_3),
    9,
  );
  expect(metrics.last_value_mae_3).toBeCloseTo(
    errorOf((row) => values[row.row - 3]),
    9,
  );
  expect(metrics.season_24_naive_mae_3).toBeCloseTo(
    errorOf((row) => values[row.row - 24]),
    9,
  );
  expect(metrics.coverage_3).toBe(
    mean(scored.map((row) => Number(+row.low_3 <= +row.actual && +row.actual <= +row.high_3))),
  );

  const view = await kind.view(run, { controls: { horizon: '3', rows: 'all' } });
  expect(panelOf(view, 'forecast').option.series[1].data[300]).toEqual([
    hourly(300),
    Number(rows[300].forecast_3),
    300,
  ]);
  expect(panelOf(view, 'scores').rows[0].cells).toEqual(['Final forecast', metrics.mae_1, metrics.mae_3]);
  expect(kind.headlineMetric(metrics)).toBe('mae_1');
});

test('the future begins with what a continued run goes on to report, and that run equals an unbroken one', async () => {
  const values = days(300);
  const first = await forecast(tableFile(values.slice(0, 250), hourly), { steps: [4, 1] });
  const future = readResults(first.run, 'future.csv');
  const [exported] = await kind.exports.future.create(first.run, { controls: {} });
  expect(exported.content.split('\n')).toHaveLength(6);

  const furtherData = tableFile(values.slice(250), (row) => hourly(250 + row));
  const rows = readResults(await executeInline(first.run.folder, { furtherData }));
  const { timestamp, forecast_1, low_1, high_1 } = rows[250];
  expect(future[0]).toMatchObject({ timestamp, forecast: forecast_1, low: low_1, high: high_1 });
  expect(future.map((line) => line.timestamp)).toEqual(rows.slice(250, 254).map((row) => row.timestamp));
  expect(rows).toEqual((await forecast('', { ...first.config, data: tableFile(values, hourly) })).rows);
});

test("monthly forecasts stay at the month's end", async () => {
  const { run } = await forecast(
    tableFile(
      series(36, (row) => row % 12),
      (row) => Date.UTC(2021, row + 1, 0),
    ),
    { steps: [1, 2, 3] },
  );
  expect(readResults(run, 'future.csv').map((line) => line.timestamp.slice(0, 10))).toEqual([
    '2024-01-31',
    '2024-02-29',
    '2024-03-31',
  ]);
});

test('an extra input that leads the value is used', async () => {
  const random = new Random(8);
  const signs = series(801, () => random.below(3));
  const data = writeScratchFile(
    'data.csv',
    `sales,sign\n${series(800, (row) => `${10 + 20 * signs[row]},${'xyz'[signs[row + 1]]}\n`).join('')}`,
  );
  const [without, led] = [
    await forecast(data, { steps: [1] }),
    await forecast(data, { steps: [1], inputs: ['Sign'] }),
  ];
  expect(led.metrics.mae_1).toBeLessThan(without.metrics.mae_1 / 5);
});

test('a flag is used as an input, whatever its last row holds', async () => {
  const random = new Random(9);
  const flags = series(601, () => random.below(2));
  const lines = series(600, (row) => `${10 + 20 * flags[row]},${flags[row + 1]}\n`).join('');
  const endingIn = (flag, inputs = ['offer']) =>
    forecast(writeScratchFile('data.csv', `sales,offer\n${lines}10,${flag}\n`), { steps: [1], inputs });
  const [plain, surprising, without] = [await endingIn(1), await endingIn(2), await endingIn(1, [])];
  expect(surprising.rows).toEqual(plain.rows);
  expect(plain.metrics.mae_1).toBeLessThan(without.metrics.mae_1 / 5);
});

test('aggregated rows are what is forecast', async () => {
  const { rows, config } = await forecast(
    tableFile(
      series(240, () => 2),
      hourly,
    ),
    { aggregate: { every: 1, unit: 'days', method: 'sum' } },
  );
  expect(rows.map((row) => row.actual)).toEqual(Array(10).fill('48'));
  expect(config.rowSeconds).toBe(86_400);
});

describe('a model', () => {
  async function trained(values, more) {
    const { config } = await planConfig({
      kind: 'forecast',
      data: tableFile(values),
      field: 'value',
      steps: [1, 2],
      ...more,
    });
    const model = forecastExperiment.create(config);
    values.forEach((value, index) =>
      model.step({ index, time: NaN, wallClock: NaN, zoneMinutes: NaN, values: [value] }),
    );
    return { model, config };
  }

  test.each([{}, { preset: 'nupic' }, { categorical: true }])(
    'gives its distributions in the units of the data, with %j',
    async (more) => {
      const { model } = await trained(
        series(300, (row) => [100, 400, 200][row % 3]),
        more,
      );
      const likeliest = model.forecaster.distributions().map(({ values, probabilities }) => {
        expect(probabilities.reduce((sum, each) => sum + each)).toBeCloseTo(1, 4);
        return Number(values[probabilities.indexOf(Math.max(...probabilities))]);
      });
      expect(Math.abs(likeliest[0] - 100)).toBeLessThan(25);
      expect(Math.abs(likeliest[1] - 400)).toBeLessThan(40);
    },
  );

  test.each([{}, { preset: 'nupic', categorical: true }])(
    'refuses a state that lacks any part, with %j',
    async (more) => {
      const { model, config } = await trained(
        series(20, (row) => row % 3),
        { ...more, pooler: { columnDimensions: [128] } },
      );
      const state = model.save();
      const { forecaster } = state;
      const without = (group, key) => ({ ...group, [key]: null });
      const damaged = [
        null,
        ...['progress', 'network', 'activity', 'target', 'forecaster'].map((key) => without(state, key)),
        ...['numbers', 'readout'].flatMap((part) =>
          Object.keys(forecaster[part]).map((key) => ({
            ...state,
            forecaster: { ...forecaster, [part]: without(forecaster[part], key) },
          })),
        ),
      ];
      for (const each of damaged) expect(() => forecastExperiment.restore(config, each)).toThrow(InputError);
      expect(() => forecastExperiment.restore({ ...config, steps: [1, 3] }, state)).toThrow(InputError);
    },
  );
});

test.runIf(hasSharedData())(
  'on the gym data the default meets its targets, and the classic method does not',
  async () => {
    const data = sharedData('hotgym', 'gymdata.csv');
    const { metrics } = await forecast(data, { scoreFrom: 1000 });
    expect(metrics.mae_1).toBeLessThan(2.6);
    expect(metrics.mae_5).toBeLessThan(3.7);
    for (const coverage of [metrics.coverage_1, metrics.coverage_5])
      expect(Math.abs(coverage - 0.8)).toBeLessThan(0.03);
    const classic = await forecast(data, { scoreFrom: 1000, preset: 'nupic' });
    expect(classic.metrics.mae_1).toBeLessThan(classic.metrics.last_value_mae_1);
    expect((await kind.view(classic.run, { controls: {} })).verdict).toMatchObject({
      tone: 'bad',
      text: expect.stringMatching(/HTM added nothing/),
    });
  },
  60_000,
);

test('names an automatic key that was cut from a saved config, and shows no dashboard without it', async () => {
  const { folder } = (await forecast(tableFile(days(100), hourly))).run;
  folder.writeText('config.yaml', folder.readText('config.yaml').replace(/^scoreFrom: .*\n/m, ''));
  await expect(kind.view(openRun(folder), { controls: {} })).rejects.toThrow('has lost its key "scoreFrom"');
});
