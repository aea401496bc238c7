import { expect, test } from 'vitest';
import { meanOf } from '../../../src-main/common/statistics';
import { heldOut } from '../../../src-main/experiments/forecast/held-out';
import { readResults, runInline, writeScratchFile } from '../../support/inline-run';

test('of series that follow each other, the last rows of each are held out', async () => {
  const lines = ['a', 'b'].flatMap((id, at) =>
    Array.from({ length: 100 }, (_, row) => `${id},${(at + 1) * ((row * row) % 11)}`),
  );
  const data = writeScratchFile('two.csv', ['shop,sales', ...lines].join('\n'));
  const run = await runInline({ kind: 'forecast', data, splitBy: 'shop', steps: [1], scoreFrom: 30 });
  const error = (from, to) =>
    meanOf(
      readResults(run)
        .filter((_, row) => row % 100 >= from && row % 100 < to)
        .map(({ actual, forecast_1 }) => Math.abs(actual - forecast_1)),
    );
  expect(await heldOut.score(run.folder, 'mae_1', 0.2)).toMatchObject({
    score: expect.closeTo(error(30, 80), 9),
    later: expect.closeTo(error(80, 100), 9),
  });
});
