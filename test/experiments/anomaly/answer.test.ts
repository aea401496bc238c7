import { describe, expect, it } from 'vitest';
import { syntheticLoad } from '../../../src-main/experiments/anomaly/synthetic';
import { usualBefore } from '../../../src-main/experiments/anomaly/view/excursion';
import { Random } from '../../../src-main/htm/random';
import { csv, dailyLoad, detect, HOUR, hourly, series, stamp, viewOf } from './series';

function steady(length, seed = 1) {
  const random = new Random(seed);
  return series(length, () => Number((89.5 + random.next()).toFixed(2)));
}

const minute = (row) => stamp(row).slice(0, 16);
const answerTo = async (text, more?) => (await viewOf((await detect(text, more)).run)).verdict;
const changed = (values, from, to, valueAt) =>
  values.map((value, row) => (row >= from && row < to ? valueAt(row - from, value) : value));

describe('the headline says what followed the alert', () => {
  it('of a failure that lasts: where it began, how far it went, and that it is not over', async () => {
    const values = changed(steady(400), 350, 400, (row) => (row < 30 ? 88 - 2 * row : 35));
    const { run } = await detect(hourly(values));
    const { verdict, panel } = await viewOf(run);
    const told = `From ${minute(350)} it fell from a usual 90 to 30 at ${minute(379)}, and is still out, at 35, when its data ends.`;
    expect(verdict).toMatchObject({ answer: expect.stringContaining(told), tone: 'bad' });
    expect(panel.alerts.rows.at(-1).card.lines).toContain(told);
  });

  it('of a dip that is over, and of a spike', async () => {
    const dip = await answerTo(hourly(changed(steady(400), 350, 360, (row) => 50 - row)));
    expect(dip.answer).toContain(`to 41 at ${minute(359)}, and was back at ${minute(360)}.`);
    expect(dip.tone).toBe('neutral');
    expect((await answerTo(hourly(steady(400).with(390, 500)))).answer).toContain(
      `It rose from a usual 90 to 500 at ${minute(390)}, for that one row.`,
    );
  });

  it('of a dip within a failure that has lasted long enough to seem usual', async () => {
    const values = changed(steady(600), 300, 600, (_, value) => value - 60).with(580, -200);
    const { answer, tone } = await answerTo(hourly(values));
    expect(answer).toMatch(
      /for that one row\. An earlier change has not passed\. .* from a usual 90 .* still out/,
    );
    expect(tone).toBe('bad');
  });

  it('of a shifted cycle, which keeps passing through its old range', async () => {
    const { answer } = await answerTo(hourly(changed(dailyLoad(500), 400, 500, (_, value) => value + 45)));
    expect(answer).toMatch(/It left again later, .*(still out|back at 2024-01-21)/);
  });

  it('of a day out of season, whose values are all ordinary', async () => {
    const { stamps, values } = syntheticLoad(1, 14, [
      { type: 'spike', day: 5, hour: 15 },
      { type: 'quietDay', day: 11, hour: 7 },
    ]);
    const { panel } = await viewOf((await detect(csv({ timestamp: stamps, value: values }))).run);
    expect(
      panel.alerts.rows.find(({ card }) => card.title.startsWith('2024-03-15')).card.lines.at(-1),
    ).toMatch(
      /off its usual course, .*\(1\d\d for a usual [45]\d\d\), and was back at 2024-03-15 17:\d\d\.$/,
    );
  });

  it('of a silence, and of a category', async () => {
    const timestamp = series(400, (row) => stamp(row < 390 ? row : row + 50));
    expect((await answerTo(csv({ timestamp, value: steady(400) }))).answer).toContain(
      `silence. There was no data for 51 hours. Values came again at ${minute(440)}.`,
    );
    const states = series(900, (row) => (row < 890 ? ['idle', 'fill', 'spin'][row % 3] : 'fault'));
    expect((await answerTo(hourly(states), { field: 'value' })).answer).toContain(
      'It is still "fault" when its data ends.',
    );
  });

  it('in a series too long to be read whole', async () => {
    const values = changed(steady(17_000), 13_000, 17_000, (row, value) => (row === 3000 ? 29 : value - 60));
    const off = ['pattern', 'rare', 'volatility', 'shape', 'season'].map((name) => [name, false]);
    const { run, alerts } = await detect(hourly(values), {
      detector: Object.fromEntries(off),
      pooler: { columnDimensions: [256] },
    });
    expect(alerts).toContain(13_000);
    const { panel } = await viewOf(
      run,
      {},
      [12_900, 13_100].map((row) => Date.UTC(2024, 0, 1) + row * HOUR),
    );
    expect(panel.alerts.rows.find(({ focus }) => focus.row === 13_000).card.lines.at(-1)).toContain(
      `from a usual 90 to 29 at ${minute(16_000)}, and is still out`,
    );
  });

  it('against the latest level, where earlier faults fill the rows before it', () => {
    const values = changed(steady(2001), 0, 1100, (row) => 50 + (row % 20)).with(2000, 45);
    expect(usualBefore(Float64Array.from(values), 2000).level).toBeCloseTo(90, 0);
  });

  it('but knows no usual level of a steady rise', () => {
    expect(usualBefore(Float64Array.from(series(500, (row) => row)), 499)).toBeUndefined();
  });
});

it('names one stream, which is the first tile and on show, and those that stopped early', async () => {
  const sensors = {
    noisy: steady(300).with(100, 200).with(150, -300).with(200, 900),
    broken: changed(steady(300, 2), 280, 300, () => 20),
    blip: steady(300, 3).with(295, 91),
    dead: steady(200, 4),
  };
  const lines = Object.entries(sensors).flatMap(([id, values]) =>
    values.map((value, row) => `${stamp(row)},${id},${value}`),
  );
  const { run } = await detect(`timestamp,sensor,value\n${lines.join('\n')}`, { splitBy: 'sensor' });
  const { verdict, panel } = await viewOf(run);
  expect(verdict.answer).toMatch(/^Look first at broken\. .* to 20 at .*still out/);
  expect(verdict.text).toContain(
    `1 of 4 streams stopped reporting before the table ends: dead (${minute(199)}).`,
  );
  expect(verdict.text).not.toMatch(/noisy|blip/);
  expect(panel.streams.orders[0].column).toBeUndefined();
  expect(panel.streams.rows[0].card).toMatchObject({ title: 'broken', picked: true });
  expect(panel.streams.rows.find(({ card }) => card.title === 'dead').card.lines).toEqual([
    `Stopped ${minute(199)}`,
  ]);
  const other = await viewOf(run, panel.streams.rows[1].card.controls);
  expect(other.verdict).toEqual(verdict);
});

it('puts a stream that stopped before one whose alerts are old', async () => {
  const lines = Object.entries({
    noisy: series(300, () => 5).with(100, 200),
    dead: series(200, () => 5),
  }).flatMap(([id, values]) => values.map((value, row) => `${stamp(row)},${id},${value}`));
  const { run, alerts } = await detect(`timestamp,sensor,value\n${lines.join('\n')}`, { splitBy: 'sensor' });
  const { verdict, panel } = await viewOf(run);
  expect(alerts).not.toEqual([]);
  expect(verdict).toMatchObject({
    answer: expect.stringMatching(/^1 of 2 streams stopped .* dead/),
    tone: 'bad',
  });
  expect(panel.streams.rows[0].card).toMatchObject({ title: 'dead', picked: true });
});
