import { expect, it } from 'vitest';
import { summaryText } from '../../src-main/cli/summary';
import { openRun } from '../../src-main/runner/saved-run';
import { runInline, writeScratchFile } from '../support/inline-run';
import { hourlySeries } from '../support/series';

it.each([
  ['forecast', /^The forecast /m],
  ['anomaly', /^(Nothing stood out|\d+ alerts? in)/m],
])('gives the verdict of a long %s run without loading its results or its trace', async (kind, verdict) => {
  const { folder, record } = await runInline({ kind, data: writeScratchFile('load.csv', hourlySeries(400)) });
  folder.updateRecord({ progress: { ...record.progress, done: 1e7, total: 1e7 } });
  const run = openRun(folder);
  const loaded = [];
  const table = (name, columns) => (loaded.push(name), run.table(name, columns));
  expect(await summaryText({ ...run, table })).toMatch(verdict);
  expect(loaded.filter((name) => name !== 'future.csv')).toEqual([]);
});
