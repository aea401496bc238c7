import { deserialize, serialize } from 'node:v8';
import { describe, expect, it, vi } from 'vitest';
import { Detector, Forecaster, InputError } from '../../src-main/library';
import { readResults, runInline, writeScratchFile } from '../support/inline-run';
import { hourlySeries } from '../support/series';

const text = hourlySeries(700, { header: 'timestamp,value' })
  .replace(/(\n2024-01-20 05:00,).*/, '$1')
  .replace(/(\n2024-01-25 03:00,).*/, '$190');
const rows = text
  .trim()
  .split('\n')
  .slice(1)
  .map((line) => line.split(','))
  .map(([time, value]) => [value ? Number(value) : null, Date.parse(`${time}Z`)]);
const appRun = (config) => runInline({ data: writeScratchFile('load.csv', text), seed: 4, ...config });
const appResults = async (config) => readResults(await appRun(config));
const copyOf = (Class, model) => Class.restore(deserialize(serialize(model.save())));

describe('Forecaster', () => {
  it("gives the app's numbers after the warm-up, also across a save within it and after it", async () => {
    const run = await appRun({ kind: 'forecast', horizon: 30, warmUp: 100 });
    const future = readResults(run, 'future.csv');
    const app = readResults(run);
    let forecaster = new Forecaster({ horizon: 30, warmUp: 100, seed: 4 });
    rows.forEach(([value, time], row) => {
      if (row === 50 || row === 400) forecaster = copyOf(Forecaster, forecaster);
      forecaster.learn(value, row % 2 ? time : new Date(time));
      if (row < 99 || !app[row + 1]) return;
      const [expected, low, high] = ['forecast_1', 'low_1', 'high_1'].map((name) =>
        Number(app[row + 1][name]),
      );
      expect(forecaster.forecast()[0]).toEqual({ time: rows[row + 1][1], value: expected, low, high });
    });
    expect(forecaster.forecast()).toEqual(
      future.map(({ timestamp, forecast, low, high }) => ({
        time: Date.parse(`${timestamp}Z`),
        value: +forecast,
        low: +low,
        high: +high,
      })),
    );
  });

  it('forecasts within the warm-up, the same however often it is asked', () => {
    const [asked, left] = [new Forecaster(), new Forecaster()];
    expect(asked.forecast()).toEqual([]);
    for (const [value, time] of rows.slice(0, 144)) {
      for (const forecaster of [asked, left]) forecaster.learn(value, time);
      expect(asked.forecast()).toHaveLength(1);
    }
    expect(asked.forecast()).toEqual(left.forecast());
    expect(Math.abs(left.forecast()[0].value - rows[144][0])).toBeLessThan(4);
  });

  it('forecasts categories, without times', () => {
    const forecaster = new Forecaster({ horizon: 2, warmUp: 30 });
    for (let row = 0; row < 90; row++) forecaster.learn('abc'[row % 3]);
    expect(forecaster.forecast()).toMatchObject([{ time: null, value: 'a' }, { value: 'b' }]);
  });

  it('refuses a wrong value, time or state, and warns of an unknown option', () => {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => undefined);
    const forecaster = new Forecaster({ horizn: 2, warmUp: 1 });
    expect(warn.mock.calls.join()).toContain('Did you mean "horizon"?');
    warn.mockRestore();
    forecaster.learn(1);
    expect(() => forecaster.learn('2')).toThrow(
      'must be a finite number, like the earlier ones, not the text "2"',
    );
    expect(() => forecaster.learn(Infinity)).toThrow(InputError);
    expect(() => forecaster.learn(2, new Date('never'))).toThrow('The time must be a Date');
    for (const state of [null, { ...forecaster.save(), model: {} }, { ...forecaster.save(), held: 1 }])
      expect(() => Forecaster.restore(state)).toThrow(InputError);
  });
});

describe('Detector', () => {
  it("gives the app's scores and alerts, also across a save within the warm-up and after it", async () => {
    const app = await appResults({ kind: 'anomaly', warmUp: 100 });
    let detector = new Detector({ warmUp: 100, seed: 4 });
    const detections = rows.map(([value, time], row) => {
      if (row === 50 || row === 400) detector = copyOf(Detector, detector);
      return detector.step(value, time);
    });
    expect(detections).toMatchObject(
      app.map((row) => ({
        score: Number(row.anomaly_score),
        alert: row.alert === '1',
        reason: row.reason || null,
        field: 'value',
      })),
    );
    expect(detections[579]).toMatchObject({ alert: true, reason: 'high' });
  });

  it('names the field of a record that alerts, and is unchanged by a refused one', () => {
    const detector = new Detector({ warmUp: 50 });
    for (let row = 0; row < 200; row++) detector.step({ flow: row % 7, state: 'ab'[row % 2], heat: row % 5 });
    const before = detector.save();
    expect(() => detector.step({ flow: 1, heat: 'hot' })).toThrow('heat: The value must be');
    expect(detector.save()).toEqual(before);
    expect(detector.step({ flow: 4, state: 'a', heat: 40 })).toMatchObject({ alert: true, field: 'heat' });
    for (const state of [null, { ...before, fields: [{}] }])
      expect(() => Detector.restore(state)).toThrow(InputError);
  });
});
