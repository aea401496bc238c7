import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { InputError } from '../../../src-main/common/errors';
import { Random } from '../../../src-main/htm/random';
import { SDR } from '../../../src-main/htm/sdr';
import { roundedMemorySettings, worstCaseMemoryBytes } from '../../../src-main/htm/temporal-memory/options';
import { unpackSegments } from '../../../src-main/htm/temporal-memory/state';
import { TemporalMemory } from '../../../src-main/htm/temporal-memory/temporal-memory';
import { ReferenceMemory } from '../../../src-main/htm/temporal-memory/reference';

const whole = (min, max) => fc.integer({ min, max });
const thousandths = (min, max) => whole(min, max).map((count) => count / 1000);
const randomSdr = (random, size, count) =>
  new SDR(
    size,
    Array.from({ length: count }, () => random.below(size)),
  );

const settings = fc
  .record({
    columns: whole(1, 150),
    cellsPerColumn: fc.constantFrom(1, 1, 2, 3, 5, 9, 33),
    minThreshold: whole(1, 6),
    margin: whole(0, 3),
    maxNewSynapseCount: fc.oneof(whole(1, 12), whole(13, 90)),
    initialPermanence: thousandths(1, 700),
    connectedPermanence: thousandths(0, 700),
    permanenceIncrement: fc.oneof(thousandths(0, 400), thousandths(0, 1000)),
    permanenceDecrement: fc.oneof(thousandths(0, 20), thousandths(0, 300), thousandths(800, 1000)),
    predictedSegmentDecrement: fc.oneof(fc.constant(0), thousandths(0, 300), thousandths(800, 1000)),
    maxSegmentsPerCell: fc.constantFrom(1, 2, 3, 255),
    maxSynapsesPerSegment: fc.oneof(whole(1, 70), fc.constantFrom(20, 32, 33, 128, 255)),
    maxSegments: fc.oneof(fc.constant(0), whole(1, 300)),
    seed: fc.nat(),
  })
  .map(({ columns, margin, ...options }) => ({
    ...options,
    columnDimensions: [columns],
    activationThreshold: options.minThreshold + margin,
  }));

/** A few symbols, mostly in a cycle, with stray and missing columns. */
function* noisyCycle(random, columns, length) {
  const width = 1 + random.below(Math.ceil(columns / 2));
  const symbols = Array.from({ length: 2 + random.below(8) }, () => randomSdr(random, columns, width));
  for (let step = 0; step < length; step++) {
    const symbol = symbols[random.next() < 0.8 ? step % symbols.length : random.below(symbols.length)];
    const kept = symbol.toArray().filter(() => random.next() < 0.9);
    const input = new SDR(columns, kept).union(randomSdr(random, columns, random.below(1 + width / 3)));
    yield random.next() < 0.02 ? new SDR(columns) : input;
  }
}

const outputsOf = (memory) =>
  JSON.stringify([
    memory.activeCells.toArray(),
    memory.winnerCells.toArray(),
    memory.correctlyPredictedCells.toArray(),
    memory.predictiveCells.toArray(),
    memory.predictedColumns.toArray(),
    memory.anomaly,
    memory.segmentCount,
    memory.synapseCount,
  ]);

function plainOutputsOf(plain) {
  const predicting = plain.matches.filter((match) => match.isActive);
  return JSON.stringify([
    [...plain.active],
    plain.winners,
    plain.correctlyPredicted,
    [...new Set(predicting.map((match) => match.segment.cell))],
    [...new Set(predicting.map((match) => match.column))],
    plain.anomaly,
    plain.segments.size,
    [...plain.segments].reduce((sum, segment) => sum + segment.synapses.length, 0),
  ]);
}

function expectSameSegments(memory, plain) {
  const segments = plain.segmentsOn.flat();
  const synapses = segments.flatMap((segment) => segment.synapses);
  expect(Object.values(unpackSegments(memory.save().segments)).map(String)).toEqual(
    [
      segments.map((segment) => segment.cell),
      segments.map((segment) => segment.lastUsed),
      segments.map((segment) => segment.synapses.length),
      synapses.map((synapse) => synapse.cell),
      synapses.map((synapse) => synapse.permanence),
    ].map(String),
  );
}

describe('against the plain memory', () => {
  test('agrees on every step, through resets, pauses in learning, and saving and restoring', () => {
    const property = fc.property(settings, (options) => {
      const random = new Random(options.seed + 1);
      const plain = new ReferenceMemory(options);
      let memory = new TemporalMemory(options);
      for (const input of noisyCycle(random, memory.columnCount, 70)) {
        const learn = random.next() < 0.9;
        expect(memory.compute(input, learn).count).toBe(plain.compute(input, learn).count);
        if (random.next() < 0.03) for (const either of [memory, plain]) either.reset();
        if (random.next() < 0.03) memory = TemporalMemory.restore(structuredClone(memory.save()));
        expect(outputsOf(memory)).toBe(plainOutputsOf(plain));
      }
      expectSameSegments(memory, plain);
    });
    fc.assert(property, { numRuns: 150 });
  });

  test.each([0, 65_400])(
    'agrees on which segments a budget forgets, from learning step %i',
    (learningSteps) => {
      const options = {
        columnDimensions: [40],
        cellsPerColumn: 2,
        activationThreshold: 3,
        minThreshold: 2,
        initialPermanence: 0.5,
        maxSegments: 60,
      };
      const memory = TemporalMemory.restore({ ...new TemporalMemory(options).save(), learningSteps });
      const plain = Object.assign(new ReferenceMemory(options), { learningSteps });
      const random = new Random(5);
      for (let step = 0; step < 600; step++) {
        const input = randomSdr(random, 40, 5);
        expect(memory.compute(input).toArray()).toEqual(plain.compute(input).toArray());
      }
      expect(plain.segments.size).toBeGreaterThan(50);
      expectSameSegments(memory, plain);
    },
  );

  test.each([32, 128])(
    'agrees while its storage grows, with %i synapses per segment',
    (maxSynapsesPerSegment) => {
      const options = {
        columnDimensions: [700],
        cellsPerColumn: 4,
        maxSynapsesPerSegment,
        initialPermanence: 0.5,
      };
      const [memory, plain] = [new TemporalMemory(options), new ReferenceMemory(options)];
      const { activeCells } = memory;
      const random = new Random(1);
      const symbols = Array.from({ length: 110 }, () => randomSdr(random, 700, 45));
      for (const input of [...symbols, ...symbols.slice(0, 20)]) {
        memory.compute(input);
        expect(activeCells.toArray()).toEqual(plain.compute(input).toArray());
      }
      expect(memory.segmentCount).toBeGreaterThan(4096);
      expectSameSegments(memory, plain);
    },
  );
});

test('finds its synapses in long lists when very many cells leave few bits for their positions', () => {
  const options = { cellsPerColumn: 1, activationThreshold: 3, minThreshold: 3, maxSegments: 1500 };
  const [small, huge] = [2000, 2 ** 24].map((columns) => {
    const memory = new TemporalMemory({
      ...options,
      columnDimensions: [columns],
      predictedSegmentDecrement: 0.01,
    });
    const random = new Random(3);
    for (let step = 0; step < 80; step++) {
      memory.compute(new SDR(columns, [0, 1, 2, 3, ...randomSdr(random, 2000, 60).toArray()]));
    }
    return memory.save().segments;
  });
  expect(huge.presynapticCells.filter((cell) => cell === 0).length).toBeGreaterThan(256);
  expect(Object.values(huge).map(String)).toEqual(Object.values(small).map(String));
});

describe('after learning a sequence', () => {
  const symbol = (first) => new SDR(30, [first, first + 1, first + 2]);
  const [a, b, c] = [symbol(0), symbol(10), symbol(20)];

  function trained() {
    const options = { columnDimensions: [30], cellsPerColumn: 4, activationThreshold: 3, minThreshold: 2 };
    const memory = new TemporalMemory({
      ...options,
      maxNewSynapseCount: 3,
      maxSynapsesPerSegment: 4,
      maxSegments: 6,
    });
    for (let pass = 0; pass < 4; pass++) {
      memory.reset();
      for (const input of [a, b, c]) memory.compute(input);
    }
    memory.reset();
    memory.compute(a, false);
    return memory;
  }

  test('predicts it, and scores a surprise', () => {
    const memory = trained();
    expect(memory.predictedColumns.toArray()).toEqual(b.toArray());
    memory.compute(new SDR(30, [10, 11, 12, 29]));
    expect(memory.anomaly).toBe(0.25);
    expect(memory.predictedColumns.toArray()).toEqual(c.toArray());
  });

  test('predicts from the winner cells alone when the rest of a burst is silenced', () => {
    const memory = trained();
    memory.compute(c, false);
    memory.compute(b, false);
    expect(memory.predictedColumns.toArray()).toEqual(c.toArray());
    memory.keepWinnersOnly();
    expect(memory.activeCells.toArray()).toEqual(memory.winnerCells.toArray());
    expect(memory.activeCells.count).toBe(3);
    expect(memory.predictedColumns.count).toBe(0);
  });

  test('shows the synapses behind a prediction', () => {
    const memory = trained();
    const segments = memory.activeSegments();
    expect(segments.map((segment) => segment.cell)).toEqual(memory.predictiveCells.toArray());
    expect(segments).toHaveLength(3);
    for (const { synapses } of segments) {
      expect(synapses.map((synapse) => Math.floor(synapse.presynapticCell / 4)).sort()).toEqual(a.toArray());
      expect(synapses).toMatchObject(Array(3).fill({ permanence: 0.51, connected: true, active: true }));
    }
    expect(() => memory.segmentsOf(120)).toThrow(/0 to 119/);
  });

  test.each([
    ['no options', (state) => delete state.options],
    ['no segments', (state) => delete state.segments],
    ['no random state', (state) => delete state.random],
    ['a plain array', (state) => (state.activeCells = [...state.activeCells])],
    ['unsorted cells', (state) => state.activeCells.reverse()],
    ['an inactive winner', (state) => (state.winnerCells[2] = 119)],
    ['a segment on no cell', (state) => (state.segments.cells[5] = 120)],
    ['unsorted segments', (state) => state.segments.cells.reverse()],
    ['a use in the future', (state) => (state.segments.lastUsed[0] = 99)],
    ['a wrong count', (state) => state.segments.synapseCounts[0]++],
    ['an overfull segment', (state) => state.segments.synapseCounts.set([5, 1])],
    ['more segments than the budget', (state) => (state.options.maxSegments = 5)],
    ['a synapse from no cell', (state) => (state.segments.presynapticCells[0] = 120)],
    ['twin synapses', (state) => state.segments.presynapticCells.copyWithin(0, 1, 2)],
    ['a permanence of 0', (state) => (state.segments.permanences[0] = 0)],
    ['a permanence above 1', (state) => (state.segments.permanenceUnit *= 2)],
  ])('refuses a saved state with %s', (_, damage) => {
    const state = trained().save();
    damage(state);
    expect(() => TemporalMemory.restore(state)).toThrow(InputError);
  });
});

describe('options', () => {
  test.each([
    { maxSynapsesPerSegment: 0 },
    { maxSegments: -1 },
    { initialPermanence: 1.5 },
    { permanenceIncrement: NaN },
    { cellsPerColumn: 1e6 },
    { columnDimensions: [2.5] },
  ])('%o is refused by name', (options) => {
    expect(() => new TemporalMemory(options)).toThrow(Object.keys(options)[0]);
  });

  test('an input of another size is refused', () => {
    expect(() => new TemporalMemory().compute(new SDR(100))).toThrow(/2048 columns.*100 bits/);
  });

  test('settings finer than the grid are listed', () => {
    expect(roundedMemorySettings({ permanenceIncrement: 0.0001, initialPermanence: 23 / 64 })).toEqual([]);
    expect(roundedMemorySettings({ permanenceDecrement: 0.00004, predictedSegmentDecrement: 1e-9 })).toEqual([
      { name: 'permanenceDecrement', given: 0.00004, used: 0.00005 },
      { name: 'predictedSegmentDecrement', given: 1e-9, used: 0.000025 },
    ]);
  });

  test('the estimate of bytes follows the budget, or else the length of the run', () => {
    const options = { maxSynapsesPerSegment: 32 };
    expect(worstCaseMemoryBytes({ ...options, maxSegments: 5000 })).toBe(worstCaseMemoryBytes(options, 5000));
    expect(worstCaseMemoryBytes(options, 5000)).toBeLessThan(20e6);
    expect(worstCaseMemoryBytes(options)).toBeGreaterThan(4e9);
  });

  test('on noise, a budget holds and the storage stays within the estimate', () => {
    const options = {
      cellsPerColumn: 4,
      maxSynapsesPerSegment: 32,
      maxNewSynapseCount: 32,
      maxSegments: 5000,
    };
    const memory = new TemporalMemory(options);
    const random = new Random(2);
    for (let step = 0; step < 2000; step++) memory.compute(randomSdr(random, 2048, 40));
    expect(memory.segmentCount).toBeGreaterThan(4900);
    expect(memory.segmentCount).toBeLessThanOrEqual(5000);
    expect(memory.kernel.bytes).toBeLessThan(worstCaseMemoryBytes(options));
  });
});
