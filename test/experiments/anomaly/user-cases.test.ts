import { describe, expect, it } from 'vitest';
import { anomalyExperiment } from '../../../src-main/experiments/anomaly/run';
import { Random } from '../../../src-main/htm/random';
import { planConfig, readResults } from '../../support/inline-run';
import { anomalyConfig, csv, dailyLoad, detect, HOUR, hourly, series, stamp, viewOf } from './series';

const sine = (row) => Math.sin((2 * Math.PI * row) / 200).toFixed(6);

describe('what goes wrong in other tools', () => {
  it('learns a cycle of categories without resets, and raises no alert', async () => {
    const { rows, alerts } = await detect(csv({ symbol: series(900, (row) => 'ABC'[row % 3]) }));
    expect(rows.slice(-3).map((row) => [row.value, row.raw_score])).toEqual(
      [...'ABC'].map((symbol) => [symbol, '0']),
    );
    expect(alerts).toEqual([]);
  });

  it('notices a new category in that cycle', async () => {
    const { alerts } = await detect(
      csv({ symbol: series(900, (row) => (row === 700 ? 'X' : 'ABC'[row % 3])) }),
    );
    expect(alerts).toEqual([700]);
  });

  it('notices a signal that goes flat', async () => {
    const values = series(8000, (row) => (row >= 6000 && row < 6100 ? -1 : sine(row)));
    const { alerts } = await detect(csv({ value: values }));
    expect(alerts.filter((row) => row < 6000)).toEqual([]);
    expect(alerts.some((row) => row >= 6000 && row < 6100)).toBe(true);
  });

  it('notices that too when it begins without a jump', async () => {
    const values = series(3000, (row) => (row >= 2150 && row < 2350 ? -1 : sine(row)));
    const { rows, alerts } = await detect(csv({ value: values }));
    expect(rows[alerts[0]].reason).toBe('flat');
    expect(alerts[0]).toBeGreaterThan(2150);
    expect(alerts[0]).toBeLessThan(2200);
  });

  it.each([
    ['a clean sine', sine],
    ['a constant', () => 7],
  ])('gives %s finite scores, no alert, and a warm-up that shows as such', async (_, valueAt) => {
    const { run, rows, alerts } = await detect(csv({ value: series(3000, valueAt) }));
    expect(alerts).toEqual([]);
    expect(rows.every((row) => /^[01](\.\d+)?$/.test(row.anomaly_score))).toBe(true);
    expect(rows.findLastIndex((row) => row.reason === 'warm-up')).toBe(449);
    expect(JSON.stringify((await viewOf(run)).panel.values)).toContain('Warm-up');
  });

  it('does not take each step of a steady trend for a new extreme, but sees a jump on it', async () => {
    const values = series(3000, (row) => (1e9 + row / 10 + (row >= 2500 ? 20 : 0)).toFixed(1));
    const { rows, alerts } = await detect(csv({ value: values }));
    expect(alerts.filter((row) => rows[row].reason !== 'pattern')[0]).toBe(2500);
    expect(alerts.length).toBeLessThan(5);
  });

  it('does not let the time of day hide a break in a cycle of another length', async () => {
    const text = hourly(series(2000, (row) => (row === 1500 ? 3 : row % 37)));
    const { alerts } = await detect(text);
    expect(alerts).toHaveLength(1);
    expect([1500, 1501]).toContain(alerts[0]);
    expect((await planConfig(anomalyConfig(text))).reasons.encoders).toContain('cycle of 37 rows');
  });

  it("shows each field's share of the bits", async () => {
    const { preview } = await planConfig(anomalyConfig(hourly(dailyLoad(1000))));
    expect(preview?.[0].panels[0]).toMatchObject({
      rows: [
        { cells: ['value', 400, 21, '50%'] },
        { cells: [expect.stringMatching(/time of day/i), 54, 21, '50%'] },
      ],
    });
  });

  it.each([
    [undefined, 1000],
    ['numentaTM', 80],
    ['numenta', 80],
  ])('goes on exactly after a save and load on every row (preset %s)', async (preset, length) => {
    const values = dailyLoad(length).with(length - 30, 400);
    // Each restored pooler or memory costs a garbage collection, so the long case goes without the former.
    const small = preset
      ? { pooler: { columnDimensions: [64], numActiveColumnsPerInhArea: 24 }, memory: { cellsPerColumn: 4 } }
      : { pooler: { enabled: false }, memory: { maxSegments: 200 }, detector: { history: 100 } };
    const label = series(length, (row) => Number(Math.abs(row - length + 30) < 5));
    const { config } = await planConfig(anomalyConfig(hourly(values, { label }), { ...small, preset }));
    const unbroken = anomalyExperiment.create(config);
    let restored = anomalyExperiment.create(config);
    values.forEach((value, index) => {
      const row = {
        index,
        time: index * HOUR,
        wallClock: index * HOUR,
        zoneMinutes: NaN,
        values: [value, label[index]],
      };
      expect([restored.step(row), restored.trace()]).toEqual([unbroken.step(row), unbroken.trace()]);
      restored = anomalyExperiment.restore(config, restored.save());
    });
    expect(restored.metrics()).toEqual(unbroken.metrics());
    expect(restored.metrics().hits).toBe(1);
  });

  it('keeps the segments of a random stream within their budget, and charts them and the time', async () => {
    const random = new Random(3);
    const { run } = await detect(csv({ value: series(4000, () => random.normal().toFixed(3)) }), {
      memory: { maxSegments: 500 },
    });
    const segments = readResults(run, 'trace.csv').map((row) => Number(row.segments));
    expect(Math.max(...segments)).toBeLessThanOrEqual(500);
    expect(segments.at(-1)).toBeGreaterThan(450);
    const { panel } = await viewOf(run);
    expect(panel.segments.option.series[0].data.map(([, y]) => y)).toEqual(segments);
    expect(panel['micros-per-row'].option.series[0].data).toHaveLength(segments.length);
  });

  it('neither learns nor scores a missing value, and counts it', async () => {
    const values = dailyLoad(600).with(500, 300);
    const gappy = values.flatMap((value, row) => (row % 50 === 1 ? ['', 'NaN', value] : value));
    const whole = await detect(csv({ value: values }));
    const { run, rows } = await detect(csv({ note: gappy.map(() => 'x'), value: gappy }));
    const scores = (all) => all.map((row) => [row.value, row.raw_score, row.anomaly_score, row.alert]);
    expect(scores(rows.slice(1, 3))).toEqual(series(2, () => ['', '', '', '0']));
    expect(scores(rows.filter((row) => row.value !== ''))).toEqual(scores(whole.rows));
    expect(run.record.metrics).toEqual({ ...whole.run.record.metrics, missingValues: 24 });
    expect(run.record.warnings.join()).toContain('24 missing values');
  });

  it.each([8158194850, 1.7e308])(
    'survives the value %d, and still sees a modest spike after it',
    async (huge) => {
      const values = dailyLoad(1500).with(600, huge).with(601, -huge).with(1200, 220);
      const { rows, alerts } = await detect(hourly(values));
      expect(alerts).toEqual(expect.arrayContaining([600, 1200]));
      expect(rows.every((row) => row.anomaly_score !== '' && Number(row.anomaly_score) <= 1)).toBe(true);
    },
  );

  it("reports what a preset's encoder had to clip", async () => {
    const { run } = await detect(hourly(dailyLoad(200).with(150, 8158194850)), { preset: 'numentaTM' });
    expect(run.record.warnings.join()).toContain('clipped 1 value');
  });

  it('copes with 400 rows that have two distinct stamps', async () => {
    const timestamp = series(400, (row) => stamp(Math.floor(row / 200)));
    const { run } = await detect(csv({ timestamp, value: dailyLoad(400) }));
    expect(run.record.warnings.join()).toContain('The time repeats');
    expect(run.config).toMatchObject({ encoders: [{ type: 'hashed', resolution: expect.closeTo(2.6, 0) }] });
  });

  it('names a cell that is not a number', async () => {
    await expect(detect(hourly(dailyLoad(100).with(40, 'oops')))).rejects.toThrow(/line 42.*"oops".*"value"/);
  });

  describe('with two ids in one table', () => {
    const north = dailyLoad(600, 1);
    const south = dailyLoad(600, 2).map((value, row) => (row === 450 ? 520 : value + 1000));
    const dotted = (hour) => `${Math.floor(hour / 24) + 1}.5.2018 ${hour % 24}:00`;
    const text = csv({
      time: series(1200, (row) => dotted(row >> 1)),
      site: series(1200, (row) => (row % 2 ? 'south' : 'north')),
      load: series(1200, (row) => (row % 2 ? south : north)[row >> 1]),
    });

    it('splits by them unasked', async () => {
      expect((await planConfig(anomalyConfig(text))).config.splitBy).toBe('site');
    });

    it('names the stream of an alert', async () => {
      const { run, rows } = await detect(text, { splitBy: 'site' });
      expect(rows).toHaveLength(1200);
      expect(rows[901]).toMatchObject({
        timestamp: '2018-05-19 18:00:00',
        id: 'south',
        alert: '1',
        reason: 'low',
      });
      const { panel } = await viewOf(run);
      const alert = panel.alerts.rows.find((row) => row.focus.row === 901);
      expect(alert.cells.slice(0, 4)).toEqual(['2018-05-19 18:00:00', 901, 'south', 520]);
      const zoomed = await viewOf(run, alert.focus.controls, alert.focus.range);
      const [line, , marks] = zoomed.panel.values.option.series;
      expect(zoomed.panel.values.title).toBe('south');
      expect(line.data.every(([, value, row]) => value === south[(row - 1) / 2])).toBe(true);
      expect(marks.data).toContainEqual([Date.UTC(2018, 4, 19, 18), 520, 901]);
    });

    it('filters by id, with the results that the id would have alone', async () => {
      const { rows } = await detect(text, { splitBy: 'site', ids: ['south'] });
      const alone = await detect(hourly(south).replace('value', 'load'));
      const scores = (all) => all.map((row) => [row.raw_score, row.anomaly_score]);
      expect(scores(rows.filter((row) => row.id === 'south'))).toEqual(scores(alone.rows));
      expect(rows[0]).toMatchObject({ id: 'north', anomaly_score: '', alert: '0' });
    });
  });

  it('scores the first half of a file as it does within the whole', async () => {
    const values = dailyLoad(12_000).with(4000, 190).with(9000, 5000);
    const whole = await detect(hourly(values));
    const half = await detect(hourly(values.slice(0, 6000)));
    expect(half.alerts).toContain(4000);
    expect(half.rows).toEqual(whole.rows.slice(0, 6000));
  });
});
