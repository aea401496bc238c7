import { expect, it } from 'vitest';
import { saveReview } from '../../../src-main/experiments/anomaly/review';
import { suggestSensitivity } from '../../../src-main/experiments/anomaly/sensitivity';
import { expectationText } from '../../../src-main/experiments/anomaly/view/alert-table';
import { bytesOf, exportRun } from '../../../src-main/reports/export-run';
import { writeScratchFile } from '../../support/inline-run';
import { csv, dailyLoad, detect, series, stamp, viewOf } from './series';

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
