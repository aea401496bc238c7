import { readFileSync } from 'node:fs';
import path from 'node:path';
import { deserialize, serialize } from 'node:v8';
import { describe, expect, it } from 'vitest';
import { anomalyExperiment } from '../../../src-main/experiments/anomaly/run';
import { trialConfig } from '../../../src-main/experiments/sweep/trial-config';
import { Random } from '../../../src-main/htm/random';
import { Detector } from '../../../src-main/library';
import { rowOf } from '../../../src-main/models/stream';
import { planConfig } from '../../support/inline-run';
import { projectRoot } from '../../support/prerequisites';
import { anomalyConfig, csv, dailyLoad, detect, HOUR, hourly, series, stamp, viewOf } from './series';

const fixture = (name) => readFileSync(path.join(projectRoot, 'test/fixtures/alerts', `${name}.csv`), 'utf8');
const reasonsOf = ({ rows, alerts }) => alerts.map((row) => [row, rows[row].reason]);

function noise(seed) {
  const random = new Random(seed);
  return () => random.normal();
}

describe('a counter', () => {
  const text = fixture('counter-alerts');
  const readings = text
    .trim()
    .split('\n')
    .slice(1)
    .map((line) => Number(line.split(',')[1]));
  const changed = (readingAt) => hourly(readings.map(readingAt));

  it('is found in the warm-up, said, saved and overruled, and raises no alert', async () => {
    const { config, reasons } = await planConfig(anomalyConfig(text));
    expect([config.counter, reasons.counter]).toEqual([true, expect.stringContaining('taken as a counter')]);
    const { rows, alerts } = await detect(text);
    expect(alerts).toEqual([]);
    expect(Math.abs(rows[700].expected - rows[700].value)).toBeLessThan(2);
    expect(Number(rows[700].value)).toBe(readings[700]);
    expect((await detect(text, { counter: false })).rows.map((row) => row.raw_score)).not.toEqual(
      rows.map((row) => row.raw_score),
    );
  });

  it.each([
    ['jump', (reading, row) => reading + (row >= 500 ? 60 : 0)],
    ['reset', (reading, row) => reading - (row >= 500 ? readings[500] : 0)],
  ])('alerts on a %s', async (reason, readingAt) => {
    expect(reasonsOf(await detect(changed(readingAt)))).toEqual([[500, reason]]);
  });

  it('alerts on a stall', async () => {
    const found = reasonsOf(await detect(changed((_, row) => readings[Math.min(row, 490)])));
    expect(found[0][0]).toBeGreaterThan(490);
    expect(found[0][0]).toBeLessThan(530);
    expect(found.map(([, reason]) => reason)).toContain('stall');
  });

  it('takes the rise over an outage for no jump', async () => {
    const kept = [...readings.keys()].filter((row) => row < 500 || row >= 548);
    const text = csv({ time: kept.map((row) => stamp(row)), total: kept.map((row) => readings[row]) });
    expect(reasonsOf(await detect(text))).toEqual([[500, 'silence']]);
  });
});

describe('the season', () => {
  it('takes a peak that has come twice, and steady growth, for no news', async () => {
    const text = fixture('every-december-alerts');
    expect((await detect(text)).alerts.filter((row) => row >= 24)).toEqual([]);
    expect((await detect(text, { detector: { season: false } })).alerts).toContain(95);
    const next = noise(1);
    const growing = series(2000, (row) => (100 + row / 4 + 5 * next()).toFixed(1));
    expect((await detect(hourly(growing))).alerts).toEqual([]);
  });

  it('knows a yearly peak in daily rows that have weekends, and growth under a daily cycle', async () => {
    const next = noise(5);
    const days = series(1826, (row) => new Date(Date.UTC(2018, 0, 1 + row)));
    const sales = days.map((day, row) => {
      const factor = (day.getUTCMonth() === 11 ? 2 : 1) * (day.getUTCDay() % 6 ? 1 : 0.6);
      return Math.round((100 + row / 50) * factor * (1 + 0.03 * next()));
    });
    const { alerts } = await detect(csv({ day: days.map((day) => day.toISOString().slice(0, 10)), sales }));
    expect([...new Set(alerts.map((row) => days[row].getUTCFullYear()))]).toEqual([2018, 2019]);
    const load = dailyLoad(1500).map((value, row) => value + Math.round(row / 20));
    expect((await detect(hourly(load))).alerts.filter((row) => row > 400)).toEqual([]);
  });

  it('notices a quiet Wednesday, and says what it expected', async () => {
    const { run, rows, alerts } = await detect(fixture('quiet-wednesday'));
    expect(alerts).toEqual([247]);
    expect(Math.abs(rows[247].expected - 1000)).toBeLessThan(50);
    expect((await viewOf(run)).panel.alerts.rows[0].cells).toEqual(
      expect.arrayContaining([Number(rows[247].expected), 'Out of season: unusual for a Wednesday']),
    );
  });

  it('notices one in hourly data too', async () => {
    const next = noise(1);
    const wednesday = 7 * 5 + 2;
    const values = series(24 * 49, (row) => {
      const [day, hour] = [Math.floor(row / 24), row % 24];
      const isBusy = day % 7 < 5 && day !== wednesday;
      return Math.round(
        100 + (isBusy ? 400 : 60) * Math.max(0, Math.sin(((hour - 6) * Math.PI) / 14)) + 10 * next(),
      );
    });
    const found = reasonsOf(await detect(hourly(values))).filter(([, reason]) => reason === 'season');
    expect(found.map(([row]) => Math.floor(row / 24))).toEqual([wednesday]);
  });
});

describe('a silence', () => {
  it('alerts on the row after it, with its length', async () => {
    const { rows } = await detect(fixture('outage-gap'));
    expect(rows.filter((row) => row.reason === 'silence')).toMatchObject([
      { row: '2000', alert: '1', detail: expect.stringMatching(/^no data for 50(\.1)? hours$/) },
    ]);
  });

  it('is not a night or a weekend, even one that the warm-up lacked', async () => {
    const hours = series(24 * 40, (hour) => hour).filter(
      (hour) => Math.floor(hour / 24) % 7 < 5 && hour % 24 >= 9 && hour % 24 < 17,
    );
    const text = csv({ time: hours.map((hour) => stamp(hour)), value: dailyLoad(hours.length) });
    expect((await detect(text, { warmUp: 20 })).rows.filter((row) => row.reason === 'silence')).toEqual([]);
  });

  it('has a limit that is known beforehand', async () => {
    const { config } = await planConfig(anomalyConfig(hourly(dailyLoad(200))));
    const reasonAfter = (share) => {
      const model = anomalyExperiment.create(config);
      expect(model.allowedSilence()).toBe(Infinity);
      dailyLoad(100).forEach((value, row) => model.step(rowOf(row, row * HOUR, [value])));
      const cells = model.step(rowOf(100, 99 * HOUR + share * model.allowedSilence(), [100]));
      return cells[model.columns.indexOf('reason')];
    };
    expect(reasonAfter(0.99)).not.toBe('silence');
    expect(reasonAfter(1)).toBe('silence');
  });
});

describe('a new shape', () => {
  const random = new Random(2);
  // One wave runs backwards, so that its values and its steps are all ordinary.
  const wave = (phase) => (phase < 60 ? phase / 60 : (80 - phase) / 20);
  const values = series(3000, (row) =>
    (wave(row >= 2400 && row < 2480 ? 80 - (row % 80) : row % 80) + 0.02 * random.next()).toFixed(3),
  );

  it('alerts in one shaded episode, and is shown beside the nearest from the past', async () => {
    const { run, rows, alerts } = await detect(csv({ value: values }), { detector: { pattern: false } });
    expect(alerts.every((row) => row >= 2400 && row < 2500 && rows[row].episode === '1')).toBe(true);
    expect(rows[alerts[0]].reason).toBe('shape');
    expect([rows[alerts[0] - 1].episode, rows.at(-1).episode]).toEqual(['', '']);
    const novelty = rows.map((row) => Number(row.novelty));
    expect(Math.abs(novelty.indexOf(Math.max(...novelty)) - 2450)).toBeLessThan(60);

    const { panel } = await viewOf(run);
    const [from] = panel.values.option.series[1].markArea.data.at(-1);
    expect(from.xAxis).toBeLessThan(alerts[0]);
    const row = alerts.reduce((a, b) => (rows[b].anomaly_score > rows[a].anomaly_score ? b : a));
    const span = Number(rows[row].span);
    const stretch = (last) => values.slice(last + 1 - span, last + 1 + span).map(Number);
    expect(panel.stretch.option.series.map(({ data }) => data.map(([, value]) => value))).toEqual([
      stretch(row - rows[row].nearest),
      stretch(row),
    ]);
  });

  it('is a switch', async () => {
    expect(
      (await detect(csv({ value: values }), { detector: { pattern: false, shape: false } })).alerts,
    ).toEqual([]);
  });
});

describe('several columns', () => {
  const next = noise(3);
  const load = series(900, next);
  const table = {
    timestamp: series(900, stamp),
    serial: series(900, () => 7),
    flow: load.map((each) => (50 + 5 * each + 0.3 * next()).toFixed(2)),
    power: load.map((each, row) => (row % 97 === 5 ? '' : (20 + 2 * each + 0.1 * next()).toFixed(2))),
    pressure: load.map((each, row) =>
      (3 + (row >= 700 && row < 740 ? -each : each) + 0.05 * next()).toFixed(2),
    ),
    meter: series(900, (row) => 100 + 4 * row + 3 * Math.round(8 * Math.sin(row / 8))).map((each, row) =>
      row === 30 ? '' : each,
    ),
  };
  const fields = ['flow', 'power', 'pressure', 'meter'];
  const outcome = () => detect(csv(table), { allFields: true, warmUp: 120 });

  it('are watched together, and the one that disagrees is blamed', async () => {
    const { run, rows } = await outcome();
    expect(run.config.field).toEqual(fields);
    const found = rows.filter((row) => row.reason === 'combination' && row.alert === '1');
    expect(found.every(({ row, field }) => row >= 700 && row < 740 && field === 'pressure')).toBe(true);
    expect(Math.abs(found[0].expected - 3 - load[found[0].row])).toBeLessThan(0.3);
    expect(new Set(rows.slice(705, 740).map((row) => row.episode))).toEqual(new Set([found[0].episode]));
    expect(rows[790].episode).toBe('');
    const { panel } = await viewOf(run, { stream: JSON.stringify(['', 'pressure']) });
    expect(panel.values.option.series.at(-1).data.map(([, , row]) => row)).toContain(Number(found[0].row));
  });

  it("give the library's detector the app's results, also across saves", async () => {
    const { rows } = await outcome();
    let detector = new Detector({ warmUp: 120 });
    const number = (cell) => (cell === '' ? null : Number(cell));
    const detections = rows.map((_, row) => {
      if ([60, 120, 121, 400, 710].includes(row))
        detector = Detector.restore(deserialize(serialize(detector.save())));
      const record = Object.fromEntries(fields.map((field) => [field, number(table[field][row])]));
      return detector.step(record, Date.parse(`${stamp(row)}Z`));
    });
    expect(detections).toEqual(
      rows.map((row) => ({
        ...{ score: Number(row.anomaly_score), novelty: Number(row.novelty), alert: row.alert === '1' },
        ...{ reason: row.reason || null, field: row.field, episode: number(row.episode) },
        ...{ expected: number(row.expected), detail: row.detail || null },
      })),
    );
  });
});

it("gives a new sweep's trials the new causes, and not those of a sweep that release 1.0.0 saved", async () => {
  const base = anomalyConfig(hourly(dailyLoad(100)));
  const { config } = await planConfig({ kind: 'sweep', base, vary: { 'detector.history': [200, 300] } });
  const { defaults, ...old } = config;
  const hasShape = (sweep) => trialConfig(sweep, [200]).config.detector.shape;
  const replanned = async (sweep) => hasShape((await planConfig(sweep)).config);
  expect([hasShape(config), await replanned(config)]).toEqual([true, true]);
  expect([hasShape(old), await replanned(old)]).toEqual([false, false]);
});

it('raises few alerts on pure noise', async () => {
  const next = noise(4);
  expect((await detect(csv({ value: series(6000, () => next().toFixed(3)) }))).alerts.length).toBeLessThan(4);
});

it('reports a far record, though a mild one has just begun an episode', async () => {
  const next = noise(5);
  const raised = { 1500: 0.015, 1503: 0.016, 1506: 0.38 };
  const usual = (row) => 100 + 50 * Math.sin((row * Math.PI) / 12) + next();
  const values = Array.from({ length: 1700 }, (_, row) =>
    row in raised ? 153 + 106 * raised[row] : usual(row),
  );
  const only = { season: false, shape: false, pattern: false, rare: false, volatility: false };
  const { rows, alerts } = await detect(hourly(values), { detector: { type: 'triggers', ...only } });
  expect(alerts).toEqual([1500, 1506]);
  expect(Number(rows[1506].anomaly_score)).toBeLessThan(0.75);
  expect(rows[1506].episode).toBe(rows[1500].episode);
});
