import { describe, expect, it } from 'vitest';
import kind from '../../../src-main/experiments/sequences';
import { planConfig, runInline, writeScratchFile } from '../../support/inline-run';

const generated = async (generate, seed = 0) =>
  (await planConfig({ kind: 'sequences', generate, seed })).details;

describe('the generator', () => {
  it('makes ascending sequences in the range, and cuts the tests from them', async () => {
    const { training, tests } = await generated({
      count: 20,
      length: 6,
      min: -5,
      max: 5,
      tests: 7,
      testLength: 3,
    });
    expect([training.length, tests.length]).toEqual([20, 7]);
    for (const { data } of training) {
      expect(data.map(Number)).toEqual([...new Set(data.map(Number))].sort((a, b) => a - b));
      expect(data).toHaveLength(6);
    }
    const values = training.flatMap(({ data }) => data.map(Number));
    expect([Math.min(...values), Math.max(...values)]).toEqual([-5, 5]);
    for (const { data } of tests) {
      expect(data).toHaveLength(3);
      expect(training.some((one) => `,${one.data},`.includes(`,${data},`))).toBe(true);
    }
  });

  it('follows the seed', async () => {
    expect(await generated({}, 1)).toEqual(await generated({}, 1));
    expect(await generated({}, 1)).not.toEqual(await generated({}, 2));
  });

  it.each([
    { count: 10, length: 3, min: 1, max: 5 },
    { count: 8, length: 3, min: 0, max: 1, order: 'free' },
  ])('makes every possible sequence for %j, and refuses one more', async (request) => {
    const { training } = await generated(request);
    expect(new Set(training.map(({ data }) => data.join())).size).toBe(request.count);
    await expect(generated({ ...request, count: request.count + 1 })).rejects.toThrow(
      `only ${request.count}`,
    );
  });

  it.each([
    [{ length: 17 }, /needs as many values, but 0 to 15 has 16/],
    [{ min: 3, max: 2 }, /generate.min/],
    [{ testLength: 13 }, /generate.testLength/],
    [{ count: 100_000, length: 100_000, order: 'free' }, /limit/],
  ])('refuses %j', async (request, message) => {
    await expect(generated(request)).rejects.toThrow(message);
  });

  it('exports sets that give the same results when read as files', async () => {
    const run = await runInline({ kind: 'sequences' });
    const files = await kind.exports.sets.create(run, { controls: {} });
    const [data, test] = files.map(({ name, content }) => writeScratchFile(name, content));
    expect(JSON.parse(files[0].content)[0].data[0]).toBeTypeOf('number');
    const again = await runInline({ kind: 'sequences', data, test });
    expect(again.folder.readText('results.csv')).toBe(run.folder.readText('results.csv'));
  });
});
