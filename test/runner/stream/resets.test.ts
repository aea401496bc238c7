import { describe, expect, it } from 'vitest';
import { Random } from '../../../src-main/htm/random';
import { planConfig, readResults, runInline, writeScratchFile } from '../../support/inline-run';

/** ABCD or XBCY at random, in NuPIC's format: the last letter follows only from the first. */
function words(flag) {
  const random = new Random(1);
  const lines = Array.from({ length: 150 }, (_, word) =>
    [...(random.next() < 0.5 ? 'ABCD' : 'XBCY')]
      .map((letter, at) => `${flag === 'R' ? Number(at === 0) : word},${letter}\n`)
      .join(''),
  );
  return writeScratchFile('words.csv', `mark,letter\nint,string\n${flag},\n${lines.join('')}`);
}

describe.each([
  ['R', 'resetColumn'],
  ['S', 'sequenceColumn'],
])("NuPIC's flag %s", (flag, key) => {
  it('begins a sequence, whose first row nothing predicts', async () => {
    const firstRows = async (more) => {
      const run = await runInline({ kind: 'anomaly', data: words(flag), field: 'letter', ...more });
      return readResults(run)
        .filter(({ row }) => row > 100 && row % 4 === 0)
        .map((row) => Number(row.raw_score));
    };
    expect(new Set(await firstRows())).toEqual(new Set([1]));
    expect(Math.max(...(await firstRows({ [key]: false })))).toBeLessThan(0.5);
  });

  it('lets a forecast tell the endings apart, and say how sure it is', async () => {
    const run = await runInline({ kind: 'forecast', data: words(flag), field: 'letter', steps: [1] });
    const late = readResults(run).slice(-60);
    const endings = late.filter(({ row }) => row % 4 === 3);
    expect(run.config[key]).toBe('mark');
    expect(endings.map((row) => row.htm_1)).toEqual(endings.map((row) => row.actual));
    expect(Math.min(...endings.map((row) => row.probability_1))).toBeGreaterThan(0.9);

    const slow = {
      preset: 'nupic',
      classifier: { alpha: 0.005 },
      memory: { cellsPerColumn: 1 },
      field: 'letter',
      steps: [1],
    };
    const classic = readResults(await runInline({ kind: 'forecast', data: words(flag), ...slow })).slice(-60);
    const sureness = (place) =>
      classic.filter(({ row }) => row % 4 === place).map((row) => Number(row.probability_1));
    expect(Math.max(...sureness(0))).toBeLessThan(0.75);
    expect(Math.min(...sureness(1))).toBeGreaterThan(0.8);
  });

  it('is not added to a saved config that lacks it', async () => {
    const { config } = await planConfig({ kind: 'forecast', data: words(flag), field: 'letter' });
    expect((await planConfig({ ...config, [key]: undefined })).config[key]).toBeUndefined();
  });
});
