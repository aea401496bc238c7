import { readFileSync, rmSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { example } from '../../../src-main/experiments/anomaly/example';
import { anomalyExperiment } from '../../../src-main/experiments/anomaly/run';
import { InputError } from '../../../src-main/common/errors';
import {
  executeInline,
  planConfig,
  readResults,
  runInline,
  writeScratchFile,
} from '../../support/inline-run';
import { anomalyConfig, csv, dailyLoad, detect, hourly, series, stamp, viewOf } from './series';

const spiky = dailyLoad(800).with(400, 260).with(700, -40);
const labelsAt = (...rows) => series(800, (row) => Number(rows.some((at) => row >= at - 5 && row <= at + 5)));
const plan = async (text, more = {}) => planConfig(anomalyConfig(text, more));
const resultsText = (run) => readFileSync(run.folder.file('results.csv'), 'utf8');

describe('the plan', () => {
  it.each([
    [{}],
    [{ field: ['VALUE', 'other'] }],
    [{ splitBy: 'site', warmUp: 30 }],
    [{ preset: 'numenta' }],
  ])('changes nothing when it plans its own config (%j)', async (more) => {
    const text = hourly(spiky, { other: dailyLoad(800, 2), site: series(800, (row) => row % 2) });
    const first = await plan(text, more);
    const second = await planConfig(JSON.parse(JSON.stringify(first.config)));
    expect(second.config).toEqual(first.config);
    expect(Object.keys(first.reasons).join()).toContain('encoders');
    expect(second.reasons).toEqual({});
  });

  it('gives each stream the settings of its own warm-up, and counts the memory of all', async () => {
    const text = hourly(spiky, { milli: spiky.map((value) => value / 1000) });
    const { config, estimatedBytes } = await plan(text, { field: ['value', 'milli'] });
    const [value, milli] = config.streams.map((stream) => stream.encoders[0].resolution);
    expect(value / milli).toBeCloseTo(1000);
    expect(estimatedBytes).toBe(2 * (await plan(text)).estimatedBytes);
  });

  it("sets a preset's resolution from a given range as Numenta did", async () => {
    const { config } = await plan(hourly(spiky), { preset: 'numentaTM', range: { min: 8, max: 39_197 } });
    expect(config.encoders[0]).toMatchObject({ type: 'rdse', resolution: 422 });
  });

  it('leaves out the time of day for rows a day apart', async () => {
    const text = csv({ day: series(800, (row) => stamp(24 * row)), value: spiky });
    expect((await plan(text)).config.encoders).toHaveLength(1);
  });

  it('takes a column named like a label as the labels, and never as the input', async () => {
    const { config } = await plan(csv({ is_anomaly: labelsAt(400), switch: series(800, (row) => row % 2) }));
    expect(config).toMatchObject({ labelColumn: 'is_anomaly', field: 'switch' });
  });

  it.each([
    [{ field: 'valeu' }, /Did you mean "value"/],
    [{ field: 'timestamp' }, /time column/],
    [{ field: 'label', labelColumn: 'label' }, /cannot be an input/],
    [{ labelColumn: 'value' }, /only 0 and 1/],
    [{ ids: ['a'] }, /needs splitBy/],
    [{ splitBy: 'site', ids: ['a', 'z'] }, /never holds "z"/],
    [{ splitBy: 'value', field: 'value' }, /both watched and split by/],
    [{ splitBy: 'serial', field: ['value', 'label'] }, /over 1000 streams/],
    [{ field: 'value', encoders: [{ type: 'hashed', field: 'serial' }] }, /No encoder reads/],
    [{ range: { min: 2, max: 1 } }, /below the lowest/],
  ])('refuses %j', async (more, message) => {
    const text = hourly(spiky, {
      label: labelsAt(400),
      site: series(800, () => 'a'),
      serial: series(800, String),
    });
    await expect(plan(text, more)).rejects.toThrow(message);
  });
});

describe('a run', () => {
  it('writes the promised columns, with an alert wherever the score reaches the threshold', async () => {
    const { rows, alerts } = await detect(hourly(spiky), { threshold: 0.4 });
    expect(Object.keys(rows[0]).join()).toBe(
      'row,timestamp,value,raw_score,anomaly_score,alert,reason,novelty,episode,expected,detail,span,nearest',
    );
    expect(alerts).toEqual(rows.flatMap((row, at) => (Number(row.anomaly_score) >= 0.4 ? at : [])));
    expect([rows[400].reason, rows[700].reason]).toEqual(['high', 'low']);
  });

  it('alerts alike in any unit and at any offset', async () => {
    const changes = [(value) => value * 1e-9, (value) => value + 1e9];
    for (const change of changes) {
      expect((await detect(hourly(spiky.map(change)))).alerts).toEqual(expect.arrayContaining([400, 700]));
    }
  });

  it('raises one alert for a lasting change', async () => {
    const { alerts } = await detect(
      hourly(dailyLoad(2000).map((value, row) => (row >= 1500 ? value + 900 : value))),
    );
    expect(alerts.filter((row) => row >= 1500)).toEqual([1500]);
  });

  it('keeps several fields apart, on one line per row', async () => {
    const other = dailyLoad(800, 2).with(550, 300);
    const both = await detect(hourly(spiky, { other }), { field: ['value', 'other'] });
    const alone = await detect(hourly(spiky, { other }), { field: 'other' });
    expect(both.rows.map((row) => row.anomaly_score_other)).toEqual(
      alone.rows.map((row) => row.anomaly_score),
    );
    expect(
      [400, 550].map((row) => [both.rows[row].field, both.rows[row].value, both.rows[row].alert]),
    ).toEqual([
      ['value', '260', '1'],
      ['other', '300', '1'],
    ]);
    const { panel } = await viewOf(both.run);
    const { focus } = panel.alerts.rows.find((row) => row.focus.row === 550);
    const zoomed = await viewOf(both.run, focus.controls, focus.range);
    expect(zoomed.panel.values.option.series.at(-1).data.map(([, value]) => value)).toContain(300);
  });

  it('scores a label column and a file of windows alike, and is not swayed by either', async () => {
    const windows = {
      'data.csv': [400, 600].map((row) => [stamp(row - 5), stamp(row + 5)]),
      'other.csv': [],
    };
    const byFile = await detect(hourly(spiky), {
      labels: writeScratchFile('w.json', JSON.stringify(windows)),
    });
    const byColumn = await detect(hourly(spiky, { label: labelsAt(400, 600) }));
    const { alerts } = await detect(hourly(spiky));
    expect([byFile.alerts, byColumn.alerts]).toEqual([alerts, alerts]);
    expect(byFile.run.record.metrics).toEqual(byColumn.run.record.metrics);
    const { score, ...counts } = byFile.run.record.metrics;
    expect(counts).toMatchObject({ hits: 1, misses: 1, falseAlarms: alerts.length - 1 });
    expect((await viewOf(byFile.run)).figure).toMatchObject({
      Hits: '1',
      Misses: '1',
      'NAB score': score.toFixed(1),
    });
  });

  it('continues on further rows with no second warm-up, also if they have no labels', async () => {
    const text = hourly(spiky, { label: labelsAt(400) });
    const [header, ...lines] = text.split('\n');
    const unbroken = await detect(text, { warmUp: 100 });
    const { run } = await detect([header, ...lines.slice(0, 500)].join('\n'), { warmUp: 100 });
    const further = (rows) => ({ furtherData: writeScratchFile('more.csv', rows.join('\n')) });
    await executeInline(run.folder, further([header, ...lines.slice(500, 650)]));
    const unlabelled = [header, ...lines.slice(650)].map((line) => line.replace(/,\w+$/, ''));
    const continued = await executeInline(run.folder, further(unlabelled));
    const scores = (rows) => rows.map(({ label, window, ...rest }) => rest);
    expect(scores(readResults(continued))).toEqual(scores(unbroken.rows));
    const falseAlarms = unbroken.alerts.filter((row) => row < 650).length - 1;
    expect(continued.record.metrics.falseAlarms).toBe(falseAlarms);
    expect((await viewOf(continued)).figure['False alarms']).toBe(String(falseAlarms));
  });

  it('has a view when it is cancelled, and resumes to the same results', async () => {
    const config = anomalyConfig(hourly(spiky));
    const whole = resultsText(await runInline(config));
    for (const patience of [0, 5, 25]) {
      let asked = 0;
      const run = await runInline(config, () => (asked++ >= patience ? 'cancelled' : undefined));
      expect(run.record.status).toBe('cancelled');
      const { verdict } = await viewOf(run);
      expect(/lies in the warm-up/.test(verdict?.text ?? '')).toBe(patience === 5);
      expect(resultsText(await executeInline(run.folder))).toBe(whole);
    }
  });

  it('gives each series the streams of its id, and refuses a damaged state', async () => {
    const text = csv({
      site: series(40, (row) => 'ab'[row % 2]),
      x: spiky.slice(0, 40),
      y: spiky.slice(40, 80),
    });
    const all = anomalyExperiment.series((await plan(text, { splitBy: 'site', field: ['x', 'y'] })).config);
    const { config } = all[1];
    const model = anomalyExperiment.create(config);
    expect(all.map(({ id }) => id)).toEqual(['a', 'b']);
    expect(model.streams.map(({ settings }) => `${settings.id}: ${settings.field}`)).toEqual([
      'b: x',
      'b: y',
    ]);

    const damages = [
      (state) => state.streams.pop(),
      (state) => (state.streams[0].detector.values = Float64Array.of(NaN)),
      (state) => (state.streams[1].detector.episodes.mutedUntil = new Float64Array(2)),
      (state) => (state.streams[1].activity.used = new Uint8Array(1)),
      (state) => (state.scorecards[0].alerts = ['x']),
    ];
    for (const damage of damages) {
      const state = model.save();
      damage(state);
      expect(() => anomalyExperiment.restore(config, state)).toThrow(InputError);
    }
    expect(() => anomalyExperiment.restore(config, undefined)).toThrow(InputError);
  });
});

describe('the dashboard', () => {
  it('shows with the slider what a run at that threshold finds, without the data file', async () => {
    const text = hourly(spiky, { label: labelsAt(400, 600) });
    const { run, alerts } = await detect(text);
    const keen = await detect(text, { threshold: 0.2 });
    rmSync(run.config.data);
    const { panel, figure } = await viewOf(run, { sensitivity: 80 });
    expect(keen.alerts.length).toBeGreaterThan(alerts.length);
    expect(panel.alerts.rows.map((row) => row.focus.row)).toEqual(keen.alerts);
    expect(figure['NAB score']).toBe(keen.run.record.metrics.score.toFixed(1));
  });

  it('charts the trivial predictors beside the memory', async () => {
    const { run } = await detect(hourly(spiky), { trivialPredictors: ['random', 'last'] });
    const lines = (await viewOf(run)).panel['prediction-scores'].option.series;
    expect(lines.map((line) => line.name)).toEqual(['Sequence memory', 'Random columns', 'Last columns']);
    const [memory, random] = lines.map((line) => line.data.at(-1)[1]);
    expect(memory).toBeGreaterThan(random + 0.3);
  });

  it("finds the example's three faults, one of them not by plain statistics", async () => {
    const [{ content }] = example.files();
    const { run } = await detect(content);
    expect((await viewOf(run)).verdict?.text).toMatch(/caught 3 of 3/);
    const hitsWith = async (pattern) =>
      (await detect(content, { detector: { pattern, shape: false, season: false } })).run.record.metrics.hits;
    expect([await hitsWith(true), await hitsWith(false)]).toEqual([3, 2]);
  });
});
