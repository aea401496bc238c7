import { expect, it, vi } from 'vitest';
import { summaryText } from '../../src-main/cli/summary';
import { formatNumber } from '../../src-main/common/format';
import { openRun } from '../../src-main/runner/saved-run';
import { runInline, writeScratchFile } from '../support/inline-run';
import { hourlySeries } from '../support/series';

it('sums up a run of over a million rows without reading them', async () => {
  const { folder, record } = await runInline({
    kind: 'forecast',
    data: writeScratchFile('load.csv', hourlySeries(200)),
  });
  const summaryOf = async (done) => {
    folder.updateRecord({ progress: { ...record.progress, done, total: done } });
    const run = openRun(folder);
    const table = vi.spyOn(run, 'table');
    return { text: await summaryText(run), hasRead: table.mock.calls.length > 0 };
  };
  const text = expect.stringContaining(formatNumber(record.metrics.mae_1));
  expect(await summaryOf(1_000_000)).toEqual({ text, hasRead: true });
  expect(await summaryOf(1_000_001)).toEqual({ text, hasRead: false });
});
