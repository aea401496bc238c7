import { describe, expect, test } from 'vitest';
import { InputError } from '../../../src-main/common/errors';
import { SDR } from '../../../src-main/htm/sdr';
import { SpatialPooler } from '../../../src-main/htm/spatial-pooler/spatial-pooler';

const SMALL = { inputDimensions: [100], columnDimensions: [200] };
const run = (first, length, size = 100) =>
  new SDR(
    size,
    Array.from({ length }, (_, i) => first + i),
  );

function expectRefusal(action, message) {
  expect(action).toThrow(InputError);
  expect(action).toThrow(message);
}

describe('a new pooler', () => {
  test('by default has 2048 columns that see the whole input, of which 40 win', () => {
    const pooler = new SpatialPooler({ inputDimensions: [500], potentialPct: 1 });
    expect(pooler.potentialPool(0)).toHaveLength(500);
    expect(pooler.compute(run(0, 20, 500))).toMatchObject({ size: 2048, count: 40 });
  });

  test('depends on its seed alone', () => {
    const permanences = (seed) => new SpatialPooler({ ...SMALL, seed }).permanences(7).join();
    expect(permanences(1)).toBe(permanences(1));
    expect(permanences(1)).not.toBe(permanences(2));
  });

  test('draws every input equally often, and connects half of the synapses', () => {
    const pooler = new SpatialPooler({ inputDimensions: [37], columnDimensions: [4000], potentialPct: 0.3 });
    const drawn = new Array(37).fill(0);
    const permanences = [];
    for (let column = 0; column < 4000; column++) {
      for (const input of pooler.potentialPool(column)) drawn[input]++;
      permanences.push(...pooler.permanences(column));
    }
    // 11 of 37 inputs in each pool: a mean of 1189, with a deviation of 29.
    expect(Math.min(...drawn)).toBeGreaterThan(1070);
    expect(Math.max(...drawn)).toBeLessThan(1310);
    const share = (holds) => permanences.filter(holds).length / permanences.length;
    expect(share((value) => value >= 0.55 && value <= 1)).toBeCloseTo(0.25, 1.7);
    expect(share((value) => value >= 0.1 && value < 0.55)).toBeCloseTo(0.25, 1.7);
    expect(share((value) => value >= 0.025 && value < 0.1)).toBeCloseTo(0.375, 1.7);
    expect(share((value) => value === 0)).toBeCloseTo(0.125, 1.7);
  });

  test.each([
    [{ inputDimensions: 100 }, 'inputDimensions must be a list'],
    [{ inputDimensions: [4, 4, 4], columnDimensions: [4, 4, 4] }, 'one or two sizes'],
    [{ potentialPct: 1.5 }, 'potentialPct must be a number from 0 to 1, not 1.5'],
    [{ synPermInactiveDec: NaN }, 'synPermInactiveDec'],
    [{ localAreaDensity: 0.6 }, 'localAreaDensity'],
    [{ wrapAround: 'no' }, 'wrapAround must be true or false'],
    [{ stimulusThreshold: 51 }, 'only 50 potential inputs'],
    [{ inputDimensions: [1e6], columnDimensions: [1e6] }, 'the most is 2047 MB'],
  ])('refuses %j', (change, message) =>
    expectRefusal(() => new SpatialPooler({ ...SMALL, ...change }), message),
  );
});

describe('a pooler at work', () => {
  test('refuses an input of another size, and a column that it lacks', () => {
    const pooler = new SpatialPooler(SMALL);
    expectRefusal(() => pooler.compute(new SDR(99)), 'takes 100 input bits, not 99');
    expectRefusal(() => pooler.permanences(200), 'from 0 to 199');
  });

  test('loses no winner to rounding, and always has one', () => {
    const winners = (options) => new SpatialPooler({ ...SMALL, ...options }).compute(run(0, 20)).count;
    expect(winners({ columnDimensions: [100], numActiveColumnsPerInhArea: 29 })).toBe(29);
    expect(winners({ columnDimensions: [10] })).toBe(1);
  });

  test('counts overlaps beyond 16 bits', () => {
    const pooler = new SpatialPooler({ inputDimensions: [150_000], columnDimensions: [3], potentialPct: 1 });
    const connected = pooler.connectedCounts();
    pooler.compute(run(0, 150_000, 150_000), false);
    expect(Math.min(...connected)).toBeGreaterThan(65_535);
    expect(pooler.overlaps()).toEqual(connected);
  });

  test('keeps its boosts finite however strong they are', () => {
    const pooler = new SpatialPooler({ ...SMALL, boostStrength: 1e6 });
    for (let step = 0; step < 20; step++) expect(pooler.compute(run(step, 20)).count).toBe(4);
    expect(pooler.boostFactors().every((boost) => boost > 0 && boost < Infinity)).toBe(true);
  });

  test('settles on columns for an input once homeostasis stops', () => {
    const pooler = new SpatialPooler({ ...SMALL, boostStrength: 10, dutyCyclePeriod: 25 });
    const distinctOutputs = () =>
      new Set(Array.from({ length: 100 }, () => pooler.compute(run(0, 20)).toArray().join())).size;
    expect(distinctOutputs()).toBeGreaterThan(10);
    pooler.stopHomeostasis();
    expect(distinctOutputs()).toBe(1);
  });
});

describe.each([{}, { globalInhibition: false, potentialRadius: 9, stimulusThreshold: 5 }])(
  'a frozen pooler %j',
  (change) => {
    const options = { ...SMALL, ...change };

    test('shares its connections with its equals, and keeps no permanences', () => {
      const [first, second, other] = [0, 0, 1].map(
        (seed) => new SpatialPooler({ ...options, seed }, 'frozen'),
      );
      expect(second.tables).toBe(first.tables);
      expect(other.tables).not.toBe(first.tables);
      expect(first.tables.kernel.bytes).toBeLessThan(SpatialPooler.estimateBytes(options) - 2 * 199 * 32);
    });

    test('is like any other, whatever its equals do, also if it learns after all', () => {
      const [frozen, twin] = [0, 1].map(() => new SpatialPooler(options, 'frozen'));
      const usual = new SpatialPooler(options);
      for (let step = 0; step < 20; step++) {
        const [actual, expected] = [frozen, usual].map((pooler) =>
          pooler.compute(run(3 * step, 30), step >= 10),
        );
        twin.compute(run(70 - step, 25), false);
        expect(actual.toArray()).toEqual(expected.toArray());
        expect(frozen.overlaps()).toEqual(usual.overlaps());
      }
      expect(frozen.save()).toEqual(usual.save());
      expect(twin.save().learned).toEqual(new SpatialPooler(options).save().learned);
    });
  },
);

describe('before building a pooler', () => {
  test('rates that are too fine are listed, with the values that learning uses', () => {
    expect(
      SpatialPooler.roundedSettings({ ...SMALL, synPermActiveInc: 0.0001, synPermInactiveDec: 0.0005 }),
    ).toEqual([]);
    const options = { ...SMALL, synPermInactiveDec: 0.00001 };
    const [{ name, given, used }, ...others] = SpatialPooler.roundedSettings(options);
    expect([name, given, others]).toEqual(['synPermInactiveDec', 0.00001, []]);
    const pooler = new SpatialPooler(options);
    const before = Math.max(...pooler.permanences(199));
    pooler.compute(new SDR(100));
    expect(before - Math.max(...pooler.permanences(199))).toBeCloseTo(used, 9);
  });

  test('its size is known, and follows the potential radius', () => {
    const image = { inputDimensions: [256, 256], columnDimensions: [64, 64] };
    expect(SpatialPooler.estimateBytes(image) / (4096 * 65_536)).toBeCloseTo(2.3, 0.7);
    expect(SpatialPooler.estimateBytes({ ...image, potentialRadius: 5 })).toBeLessThan(70e6);
    expect(SpatialPooler.estimateBytes(SMALL)).toBe(new SpatialPooler(SMALL).tables.kernel.bytes);
  });
});

describe('a saved pooler', () => {
  const withFirst = (values, first) => values.map((value, i) => (i === 0 ? first : value));

  const withException = (learned, value) => ({
    ...learned,
    exceptionBits: withFirst(learned.exceptionBits, 1),
    exceptions: Int16Array.of(value),
  });

  test('lists only the permanences that have gained', () => {
    const pooler = new SpatialPooler(SMALL);
    expect(pooler.save().learned.exceptions).toHaveLength(0);
    for (let step = 0; step < 50; step++) pooler.compute(run(0, 20));
    const gained = pooler
      .compute(run(0, 20))
      .toArray()
      .flatMap((column) => pooler.potentialPool(column).filter((input) => input < 20));
    expect(pooler.save().learned.exceptions).toHaveLength(gained.length);
  });

  test('is a copy', () => {
    const pooler = new SpatialPooler(SMALL);
    const state = pooler.save();
    const before = structuredClone(state);
    for (const each of [pooler, SpatialPooler.restore(state)]) each.compute(run(0, 20));
    expect(state).toEqual(before);
  });

  test.each([
    ['no options', () => ({ options: null })],
    ['options of another size', ({ options }) => ({ options: { ...options, columnDimensions: [201] } })],
    ['a negative step count', () => ({ steps: -1 })],
    ['a radius of 0', () => ({ inhibitionRadius: 0 })],
    ['no homeostasis flag', () => ({ homeostasis: undefined })],
    ['another grid', () => ({ fullPermanence: 100 })],
    ['no permanences', () => ({ learned: undefined })],
    ['a permanence above 1', ({ learned }) => ({ learned: withException(learned, 20_001) })],
    ['a negative permanence', ({ learned }) => ({ learned: withException(learned, -2) })],
    [
      'a missing exception',
      ({ learned }) => ({ learned: { ...withException(learned, 5), exceptions: new Int16Array() } }),
    ],
    ['too few permanences in full', () => ({ permanences: new Int16Array(19_999) })],
    ['a permanence in full above 1', () => ({ permanences: new Int16Array(20_000).fill(20_001) })],
    ['pools below the threshold', ({ options }) => ({ options: { ...options, stimulusThreshold: 51 } })],
    ['a boost of NaN', ({ boostFactors }) => ({ boostFactors: withFirst(boostFactors, NaN) })],
    ['too few duty cycles', () => ({ activeDutyCycles: new Float32Array(3) })],
  ])('is refused with %s', (_, damage) => {
    const state = new SpatialPooler(SMALL).save();
    expectRefusal(() => SpatialPooler.restore({ ...state, ...damage(state) }), /saved pooler/);
  });
});

test.each([true, false])('keepBoosts: %s says whether the learned columns outlast learning', (keepBoosts) => {
  const pooler = new SpatialPooler({ ...SMALL, localAreaDensity: 0.1, boostStrength: 20, keepBoosts });
  for (let step = 0; step < 100; step++) pooler.compute(run(step % 30, 20));
  const restored = SpatialPooler.restore(pooler.save());
  const frozen = restored.compute(run(5, 20), false).toArray().join();
  expect(restored.boostFactors()).toEqual(pooler.boostFactors());
  expect(frozen === pooler.compute(run(5, 20)).toArray().join()).toBe(keepBoosts);
});
