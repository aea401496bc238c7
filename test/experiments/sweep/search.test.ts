import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Search } from '../../../src-main/experiments/sweep/search/search';

function explore(config, budget, lossOf = (_values) => 0) {
  const search = new Search({ seed: 0, parallel: 4, ...config });
  const [settings, losses] = [[], []];
  for (let values; settings.length < budget && (values = search.propose(losses));) {
    settings.push(values);
    losses.push(lossOf(values));
  }
  return { settings, best: Math.min(...losses) };
}

const bowl = ([rate, size, shape]) =>
  (Math.log10(rate) + 2) ** 2 + ((size - 70) / 30) ** 2 + Number(shape !== 'c');
const vary = {
  rate: { min: 1e-5, max: 1, log: true },
  size: { min: 1, max: 100, integer: true },
  shape: ['a', 'b', 'c'],
};

describe('a search', () => {
  it('walks a grid as nested loops', () => {
    const { settings } = explore({ search: 'grid', vary: { a: [1, 2], b: ['x', 'y', 'z'] } }, 99);
    expect(settings.map((values) => values.join(''))).toEqual(['1x', '1y', '1z', '2x', '2y', '2z']);
  });

  it.each(['random', 'tpe'])('by %s tries each setting of a small space once, then ends', (search) => {
    const { settings } = explore(
      { search, vary: { a: { min: 1, max: 5, integer: true }, b: [true, false, null] } },
      99,
    );
    expect(settings).toHaveLength(15);
    expect(new Set(settings.map((values) => JSON.stringify(values))).size).toBe(15);
  });

  it('stays inside any range', () => {
    const ranges = fc.record({
      min: fc.double({ min: 1e-9, max: 1e9, noNaN: true }),
      ratio: fc.double({ min: 1.000001, max: 1e6, noNaN: true }),
      log: fc.boolean(),
    });
    fc.assert(
      fc.property(ranges, ({ min, ratio, log }) => {
        const { settings } = explore(
          { search: 'tpe', vary: { a: { min, max: min * ratio, log } } },
          15,
          ([a]) => a,
        );
        expect(settings.filter(([a]) => a >= min && a <= min * ratio)).toHaveLength(15);
      }),
      { numRuns: 40 },
    );
  });

  it('gives each power of ten of a logarithmic range the same chance', () => {
    const { settings } = explore({ search: 'random', vary: { a: { min: 1e-4, max: 1, log: true } } }, 1000);
    expect(settings.filter(([a]) => a < 1e-3).length / 1000).toBeCloseTo(0.25, 1);
  });

  it('by TPE comes nearer to an optimum than at random, on the same budget', () => {
    const meanBest = (search) =>
      Array.from({ length: 20 }, (_, seed) => explore({ search, vary, seed }, 50, bowl).best).reduce(
        (a, b) => a + b,
      ) / 20;
    expect(meanBest('tpe')).toBeLessThan(meanBest('random') / 2);
  });

  it('by TPE ignores the latest losses, which other workers might not have yet', () => {
    const [eager, late] = [0, 1].map(() => new Search({ search: 'tpe', vary, seed: 3, parallel: 4 }));
    const losses = [];
    for (let setting = 0; setting < 30; setting++) {
      const values = eager.propose(losses);
      expect(late.propose(losses.slice(0, Math.max(0, setting - 3)))).toEqual(values);
      losses.push(bowl(values));
    }
  });
});
