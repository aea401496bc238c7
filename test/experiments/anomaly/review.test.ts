import { expect, it } from 'vitest';
import { saveReview } from '../../../src-main/experiments/anomaly/review';
import { suggestSensitivity, thresholdAt } from '../../../src-main/experiments/anomaly/sensitivity';
import { expectationText } from '../../../src-main/experiments/anomaly/view/alert-table';
import { bytesOf, exportRun } from '../../../src-main/reports/export-run';
import { runReport } from '../../../src-main/reports/report';
import { writeScratchFile } from '../../support/inline-run';
import { csv, dailyLoad, detect, hourly, series, stamp, viewOf } from './series';

const exported = async (run, format) => String(bytesOf((await exportRun(run, format, { controls: {} }))[0]));

it('suggests the nearest sensitivity that parts the marks, and prefers a false alarm to a miss', () => {
  const suggested = (reals, mistaken) =>
    suggestSensitivity(
      [
        ...reals.map((score) => ({ mark: 'real', score })),
        ...mistaken.map((score) => ({ mark: 'false', score })),
      ],
      0.5,
      0.5,
    )?.value;
  expect(suggested([0.9, 0.7], [0.55, 0.62])).toBe(37);
  expect(suggested([0.315], [])).toBe(69);
  expect(suggested([0.55], [0.8])).toBe(50);
  expect(suggested([], [])).toBeUndefined();
});

it('says what was expected with enough digits to differ from what came', () => {
  expect(expectationText(310, 903.4, '310')).toBe('Expected about 903, got 310');
  expect(expectationText(1013.92, 1013.25, '')).toBe('Expected about 1,013.3, got 1,013.92');
  expect(expectationText(0, 0, '0')).toBe('Expected about 0, got 0');
  expect(expectationText(NaN, NaN, 'off')).toBe('Got "off"');
});

it('reports the whole run beside the zoom, with a mark that is no longer an alert', async () => {
  const { run, rows } = await detect(hourly(dailyLoad(500).with(300, 170).with(400, 5000)));
  await saveReview(run, { row: 300, mark: 'false' });
  const range = [290, 310].map((row) => Date.parse(`${stamp(row)}Z`));
  const { sections } = (await runReport(run, { controls: { sensitivity: 10 }, range })).view;
  const [whole, marks, zoomed] = ['alerts', 'marks', 'zoomed'].map(
    (id) => sections.find((each) => each.id === id).panels[0],
  );
  expect(whole.option.series.at(-1).data.map(([, , row]) => row)).toEqual([400]);
  expect(zoomed.option.xAxis).toMatchObject({ min: range[0], max: range[1] });
  expect(marks.rows.map(({ cells }) => cells)).toEqual([
    ['2024-01-13 12:00', expect.stringContaining('got 170'), 'False alarm', 'No longer an alert'],
  ]);
  expect(rows[300].alert).toBe('1');
});

it('starts the slider just short of the highest score', async () => {
  const { run, rows } = await detect(hourly(dailyLoad(400).with(300, 170)));
  const top = Math.max(...rows.map((row) => Number(row.anomaly_score)));
  const [{ min }] = (await viewOf(run)).sections[0].controls;
  expect(thresholdAt(min) - top).toBeGreaterThan(0);
  expect(thresholdAt(min) - top).toBeLessThan(0.02);
});

it('exports marks as labels of their own id, and follows a kept sensitivity', async () => {
  const [north, south] = [dailyLoad(300), dailyLoad(300, 2).with(200, 900)];
  const text = csv({
    timestamp: series(600, (row) => stamp(row >> 1)),
    site: series(600, (row) => (row % 2 ? 'south' : 'north')),
    value: series(600, (row) => (row % 2 ? south : north)[row >> 1]),
  });
  const { run, rows } = await detect(text, { splitBy: 'site' });
  await expect(exported(run, 'labels')).rejects.toThrow('No alert is marked yet');
  await expect(saveReview(run, { row: 3, mark: 'real' })).rejects.toThrow('Row 3 is no alert');
  await saveReview(run, { row: 401, mark: 'real' });
  const labels = writeScratchFile('labels.json', await exported(run, 'labels'));
  const scored = await detect(text, { splitBy: 'site', labels });
  expect([400, 401].map((row) => scored.rows[row].label)).toEqual(['0', '1']);
  expect(scored.run.record.metrics).toMatchObject({ hits: 1, misses: 0 });

  await saveReview(run, { keep: { sensitivity: 90 } });
  const keen = rows.filter((row) => row.anomaly_score >= 0.1);
  expect(JSON.parse(await exported(run, 'json')).results.filter((row) => row.alert)).toHaveLength(
    keen.length,
  );
  const counts = (await viewOf(run)).panel.streams.rows.map(({ cells }) => cells.slice(0, 2));
  for (const site of ['north', 'south'])
    expect(counts).toContainEqual([site, keen.filter(({ id }) => id === site).length]);

  run.folder.writeText('review.json', '{');
  await expect(viewOf(run)).rejects.toThrow('review.json is damaged');
});
