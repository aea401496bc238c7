import { expect, it } from 'vitest';
import { spanText } from '../../../src-main/experiments/forecast/view/spans';
import { runInline, writeScratchFile } from '../../support/inline-run';
import { hourlySeries } from '../../support/series';
import { viewOf } from '../anomaly/series';

it('says a long span in the units of a clock', () => {
  expect([3, 5, 43, 48].map((rows) => spanText(rows, 1800))).toEqual([
    '90 minutes',
    '2 hours 30 minutes',
    '21 hours 30 minutes',
    '24 hours',
  ]);
});

it('tells the past paths apart, and says why their error is not that of the figure', async () => {
  const data = writeScratchFile('load.csv', hourlySeries(300));
  const { panel } = await viewOf(await runInline({ kind: 'forecast', data, horizon: 12 }));
  const lines = panel['past-paths'].option.series.filter(({ name }) => name);
  expect(new Set(lines.map(({ color }) => color)).size).toBe(4);
  expect(panel['error-by-horizon'].help).toContain('covers every scored row');
});
