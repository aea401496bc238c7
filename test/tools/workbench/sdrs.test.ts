import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { formatRatio, scientific } from '../../../src-main/tools/workbench/big-numbers';
import { capacityView } from '../../../src-main/tools/workbench/capacity-view';
import { kindNamed } from '../../../src-main/runner/registry';
import { randomSdrText, rewrittenSdrText } from '../../../src-main/tools/workbench/sdr-bench';
import { readSdr } from '../../../src-main/tools/workbench/sdr-text';
import { sdrView } from '../../../src-main/tools/workbench/sdr-view';
import { readResults, runInline } from '../../support/inline-run';

const panelOf = (view, id) => view.sections.flatMap(({ panels }) => panels).find((panel) => panel.id === id);
const benchOf = (size, ...texts) => ({ size: String(size), sdrs: texts.map((text) => ({ name: '', text })) });

describe('typed SDRs', () => {
  test.each([
    '1, 4, 5, 6',
    '[6 5 4 1 1]\r\n',
    '\ufeff1;4-6',
    '{1,\t4 – 6}',
    'array([1, 4, 5, 6], dtype=uint32)',
    '01001110',
    '0100\n1110',
    '[0. 1. 0. 0. 1. 1. 1. 0.]',
  ])('%j is read', (text) => {
    expect(readSdr(text, 8).toArray()).toEqual([1, 4, 5, 6]);
  });

  test('indices that look binary stay indices', () => {
    expect(readSdr('0, 1, 10, 1011', 2048).toArray()).toEqual([0, 1, 10, 1011]);
    expect(readSdr('0 1', 2048).toArray()).toEqual([0, 1]);
    expect(readSdr(' ', 2048).count).toBe(0);
  });

  test.each([
    ['3, 8', '"8" is beyond the last bit, which is 7.'],
    ['1 -3', '"-3" is not a bit.'],
    ['2.5', '"2.5" is not a bit.'],
    ['5-2', '"5-2" runs backwards.'],
    ['0 1 1', 'has 3 bits, but the size is 8.'],
    ['000000101', 'has 9 bits, but the size is 8.'],
  ])('%j is refused', (text, message) => {
    expect(() => readSdr(text, 8)).toThrow(message);
  });

  test('both ways of writing one read back the same', () => {
    fc.assert(
      fc.property(fc.array(fc.boolean(), { minLength: 3, maxLength: 120 }), (bits) => {
        const [size, digits] = [String(bits.length), bits.map(Number).join(' ')];
        const text = rewrittenSdrText({ size, text: digits, as: 'indices' });
        expect(rewrittenSdrText({ size, text, as: 'digits' })).toBe(digits);
      }),
    );
  });

  test('a random one follows its seed', () => {
    const [one, same, other] = [1, 1, 2].map((seed) =>
      randomSdrText({ size: '2,048', activeBits: '40', seed }),
    );
    expect([readSdr(one, 2048).count, one === same, one === other]).toEqual([40, true, false]);
  });
});

describe('the SDR view', () => {
  const bench = benchOf(6, '0-3', '2 3 4', '5');

  test('combines the chosen two', () => {
    const { view, derived } = sdrView(bench, { noise: 50, sample: 75 });
    expect(view.figures.map(({ value }) => value)).toEqual(['2 bits', '5 bits', '66.7%', '0.8']);
    expect([...panelOf(view, 'comparison').grids[0].values]).toEqual([1, 1, 3, 3, 2, 0]);
    expect(derived.slice(0, 3).map(({ text }) => text)).toEqual([
      '2, 3',
      '0, 1, 2, 3, 4',
      '0, 1, 2, 3, 4, 5',
    ]);
    expect(derived[3].text).toMatch(/^[0-3], [0-3], 4, 5$/);
    expect(derived[4].text).toMatch(/^[0-3], [0-3], [0-3]$/);
    expect(sdrView(bench, { first: 'C', second: 'gone' }).derived[1].text).toBe('2, 3, 4, 5');
  });

  test('transposes a bitmap whose last line is short', () => {
    const { view } = sdrView(benchOf(10, '1 8'), { width: '8', order: 'down' });
    const [{ columns, values }] = panelOf(view, 'bitmaps').grids;
    expect([columns, ...values.subarray(0, 6)]).toEqual([2, 0, 1, 1, 0, 0, NaN]);
  });

  test('names every SDR that has a problem', () => {
    expect(() => sdrView(benchOf(6, 'x', '1', '9'), {})).toThrow(/^sdrs\.0: .*\nsdrs\.2: /);
    expect(() => sdrView(benchOf('many', '1'), {})).toThrow(
      'size: Must be a whole number from 3 to 100,000, not "many".',
    );
  });
});

describe('exact chances', () => {
  const view = (size, activeBits, threshold, sample = activeBits, union = 1) => {
    const fields = Object.entries({ size, activeBits, threshold, sample, union });
    return capacityView(Object.fromEntries(fields.map(([key, value]) => [key, String(value)]))).view;
  };
  const chances = (...sizes) =>
    panelOf(view(...sizes), 'false-match-chances')
      .rows.find(({ cells }) => cells[0] === sizes[2])
      .cells.slice(1);

  test("are those of Python's math.comb and decimal, also beyond a double", () => {
    expect(chances(2048, 40, 15, 20, 10)).toEqual(['3.55906e-17', '1.73226e-23', '2.45096e-3']);
    expect(chances(65_536, 1310, 655)[0]).toBe('1.26075e-809');
  });

  test('hold at the edges', () => {
    expect(chances(2, 2, 2, 1)).toEqual(['1.00000e0', '0', '1.00000e0']);
    expect(() => view(2048, 40, 41)).toThrow('threshold: Must be a whole number from 1 to 40');
  });

  test('are rounded, and written for people', () => {
    expect(scientific(99_996n, 10n ** 405n, 4)).toBe('1.000e-400');
    expect([
      formatRatio(1820n),
      formatRatio(1n, 32n),
      formatRatio(2n, 3n * 10n ** 11n),
      formatRatio(0n, 7n),
    ]).toEqual(['1,820', '0.0313', '6.67 × 10⁻¹²', '0']);
  });
});

test.each([
  [{ kind: 'pooler', epochs: 2, scalars: { count: 5 } }, 1024],
  [{ kind: 'evidence', num_objects: [5], sdr_length: 256, sdr_on_bits: 8 }, 256],
])("a run's SDRs are those of its results: %j", async (config, size) => {
  const run = await runInline(config);
  const { rows, sdrs } = await kindNamed(config.kind).sdrs.at(run, 3);
  expect([rows, sdrs.at(-1).size, sdrs.at(-1).bits.join(' ')]).toEqual([5, size, readResults(run)[3].bits]);
  await expect(kindNamed(config.kind).sdrs.at(run, 5)).rejects.toThrow('from 0 to 4, not 5');
});
