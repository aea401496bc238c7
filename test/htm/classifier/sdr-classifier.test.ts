import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { SDRClassifier } from '../../../src-main/htm/classifier/sdr-classifier';
import { InputError } from '../../../src-main/common/errors';
import { Random } from '../../../src-main/htm/random';
import { SDR } from '../../../src-main/htm/sdr';
import { ReferenceClassifier } from '../../../src-main/htm/classifier/reference';

const scenarios = fc.record({
  options: fc.record({
    steps: fc.uniqueArray(fc.nat(7), { minLength: 1, maxLength: 3 }),
    alpha: fc.constantFrom(0.001, 0.005, 0.02),
    actValueAlpha: fc.constantFrom(0, 0.3),
    cellsPerColumn: fc.constantFrom(1, 2, 7, 12),
  }),
  columns: fc.oneof(fc.integer({ min: 1, max: 12 }), fc.integer({ min: 1, max: 300 })),
  buckets: fc.integer({ min: 1, max: 150 }),
  seed: fc.nat(),
});

/** The arguments of `compute`: bursting and single cells, with inputs and buckets that grow, gaps and repeats. */
function* records({ options: { cellsPerColumn }, columns, buckets, seed }, length = 50) {
  const random = new Random(seed);
  for (let i = 1, recordNum = 0; i <= length; i++, recordNum += [0, 1, 1, 1, 1, 1, 1, 3][random.below(8)]) {
    const size = Math.ceil((columns * i) / length) * cellsPerColumn;
    const cells = Array.from({ length: random.below(Math.min(3 * i, 2 * columns)) }, () =>
      random.below(size),
    ).flatMap((cell) => {
      const first = cell - (cell % cellsPerColumn);
      return random.next() < 0.3 ? Array.from({ length: cellsPerColumn }, (_, j) => first + j) : [cell];
    });
    const bucket = random.next() < 0.1 ? null : random.below((buckets * i) / length);
    const value = bucket === null ? null : bucket + random.next();
    yield [recordNum, new SDR(size, cells), bucket, value, random.next() < 0.9];
  }
}

const valuesOf = (classifier, step) =>
  Array.from(classifier.probabilities(step), (_, bucket) => classifier.actualValue(bucket));

test('agrees with the plain classifier', () => {
  const property = fc.property(scenarios, (scenario) => {
    const [classifier, plain] = [
      new SDRClassifier(scenario.options),
      new ReferenceClassifier(scenario.options),
    ];
    for (const record of records(scenario)) {
      classifier.compute(...record);
      plain.compute(...record);
      for (const step of scenario.options.steps) {
        const [actual, expected] = [classifier.probabilities(step), plain.probabilities(step)];
        expect(String(valuesOf(classifier, step))).toBe(String(valuesOf(plain, step)));
        expect(Math.max(...expected.map((p, bucket) => Math.abs(p - actual[bucket])))).toBeLessThan(1e-4);
        expect(actual[classifier.mostLikelyBucket(step)]).toBe(Math.max(...actual));
      }
    }
  });
  fc.assert(property, { numRuns: 50 });
});

describe('without cellsPerColumn', () => {
  /** After `calm` records of single cells, about half of the active columns burst. */
  function* cellRecords(cellsPerColumn, calm) {
    const random = new Random(1);
    for (let record = 0; record < 40; record++) {
      const cells = Array.from({ length: 30 }, () => random.below(60 * cellsPerColumn)).flatMap((cell) =>
        record === calm || (record > calm && random.next() < 0.5)
          ? Array.from({ length: cellsPerColumn }, (_, i) => cell - (cell % cellsPerColumn) + i)
          : [cell],
      );
      yield [record, new SDR(60 * cellsPerColumn, cells), record % 7, record % 7];
    }
  }

  test.each([4, 25, 32])(
    'it finds that a column has %i cells, and gives the same results',
    (cellsPerColumn) => {
      const [told, untold] = [new SDRClassifier({ cellsPerColumn }), new SDRClassifier()];
      for (const record of cellRecords(cellsPerColumn, 0)) {
        for (const classifier of [told, untold]) classifier.compute(...record);
        expect(untold.probabilities(1)).toEqual(told.probabilities(1));
      }
      expect(untold.save().weights).toEqual(told.save().weights);
    },
  );

  test('it keeps what it learned before the first burst, through any restore', () => {
    const options = { steps: [1, 3], alpha: 0.01 };
    const [plain, unbroken] = [new ReferenceClassifier(options), new SDRClassifier(options)];
    let restored = new SDRClassifier(options);
    for (const record of cellRecords(8, 15)) {
      restored = SDRClassifier.restore(restored.save());
      for (const classifier of [plain, unbroken, restored]) classifier.compute(...record);
      const actual = unbroken.probabilities(3);
      expect(restored.probabilities(3)).toEqual(actual);
      expect(Math.max(...plain.probabilities(3).map((p, at) => Math.abs(p - actual[at])))).toBeLessThan(1e-5);
    }
    expect(restored.save().cellsPerColumn).toBe(8);
  });
});

test('continues bit for bit after saving and restoring', () => {
  const property = fc.property(scenarios, fc.nat(49), (scenario, savedAt) => {
    const original = new SDRClassifier(scenario.options);
    const all = [...records(scenario)];
    for (const record of all.slice(0, savedAt)) original.compute(...record);
    const restored = SDRClassifier.restore(structuredClone(original.save()));
    for (const record of all.slice(savedAt)) {
      const [actual, expected] = [restored, original].map((classifier) => {
        classifier.compute(...record);
        return scenario.options.steps.map((step) => [
          classifier.mostLikelyValue(step),
          ...classifier.probabilities(step),
        ]);
      });
      expect(String(actual)).toBe(String(expected));
    }
  });
  fc.assert(property, { numRuns: 40 });
});

test('goes on learning when its memory has to grow', () => {
  const classifier = new SDRClassifier({ steps: [0], alpha: 0.1, cellsPerColumn: 1 });
  const pattern = (i) =>
    new SDR(
      2000,
      Array.from({ length: 100 }, (_, bit) => 100 * i + bit),
    );
  for (let i = 0; i < 20; i++) classifier.compute(i, pattern(i), 4000 - i, i);
  for (let i = 0; i < 20; i++) {
    classifier.compute(20 + i, pattern(i));
    expect(classifier.mostLikelyValue(0)).toBe(i);
  }
  expect(classifier.weights.kernel.bytes).toBeGreaterThan(32e6);
});

describe('after learning a cycle', () => {
  const pattern = (i) => new SDR(65_536, [4 * i, 4 * i + 1, 4 * i + 2, 4 * i + 3, 60_000 + 4 * i]);

  function trained() {
    const classifier = new SDRClassifier({ steps: [1, 2], alpha: 0.1, cellsPerColumn: 4 });
    for (let i = 0; i < 31; i++) classifier.compute(i, pattern(i % 3), i % 3, 'abc'[i % 3]);
    return classifier;
  }

  test('names what comes next', () => {
    expect([1, 2].map((step) => trained().mostLikelyValue(step))).toEqual(['b', 'c']);
    expect(() => trained().mostLikelyValue(3)).toThrow('3 is not one of the steps 1, 2');
  });

  test('keeps rows only for the columns and single cells that it saw', () => {
    const { ownRows, sharedRows } = trained().save().weights;
    expect([...ownRows.owners]).toEqual([60_000, 60_004, 60_008]);
    expect([...sharedRows.owners]).toEqual([0, 1, 2]);
  });

  test.each([
    [30.5, 0, 'a'],
    [29, 0, 'a'],
    [31, -1, 'a'],
    [31, 2 ** 20, 'a'],
    [31, 0, NaN],
    [31, [0, 1], ['a']],
  ])('refuses record %s with bucket %j and value %s, and changes nothing', (recordNum, bucket, value) => {
    const classifier = trained();
    expect(() => classifier.compute(recordNum, pattern(7), bucket, value)).toThrow(InputError);
    expect(classifier.save()).toEqual(trained().save());
  });

  test.each([
    ['no options', (state) => delete state.options],
    ['no weights', (state) => delete state.weights],
    ['an extra bucket', (state) => state.values.push(1)],
    ['an object as a value', (state) => (state.values[0] = {})],
    ['a weight that is no number', (state) => (state.weights.ownRows.values[3] = NaN)],
    ['a row of no column', (state) => (state.weights.sharedRows.owners[1] = 20_000)],
    ['an input with two rows', (state) => (state.weights.ownRows.owners[0] = 60_004)],
    ['too many inputs', (state) => (state.inputCount = 2 ** 30)],
    ['history beyond its inputs', (state) => (state.history[0].pattern[4] = 70_000)],
    ['history out of order', (state) => state.history.reverse()],
    ['history without a pattern', (state) => delete state.history[0].pattern],
  ])('refuses a saved state with %s', (_, damage) => {
    const state = trained().save();
    damage(state);
    expect(() => SDRClassifier.restore(state)).toThrow(InputError);
  });
});
