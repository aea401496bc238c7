import fc from 'fast-check';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { BacktrackingMemory } from '../../../src-main/htm/backtracking-memory/backtracking-memory';
import { worstCaseBacktrackingBytes } from '../../../src-main/htm/backtracking-memory/options';
import { ReferenceBacktrackingMemory } from '../../../src-main/htm/backtracking-memory/reference/memory';
import { InputError } from '../../../src-main/common/errors';
import { Random } from '../../../src-main/htm/random';
import { SDR } from '../../../src-main/htm/sdr';
import { near } from '../../support/near';

const COLUMNS = 40;
const SMALL = {
  columnDimensions: [COLUMNS],
  cellsPerColumn: 4,
  activationThreshold: 3,
  minThreshold: 3,
  maxNewSynapseCount: 4,
};
const upTo = (count) => Array.from({ length: count }, (_, i) => i);
const letter = (name) =>
  new SDR(
    COLUMNS,
    upTo(4).map((i) => 4 * (name.charCodeAt(0) - 65) + i),
  );
const segmentsByCell = (memory) => upTo(memory.cellCount).map((cell) => memory.segmentsOf(cell));

function show(memory, word, learn = true) {
  memory.reset();
  for (const name of word) memory.compute(letter(name), learn);
}

function trained(words, times, options = {}) {
  const memory = new BacktrackingMemory({ ...SMALL, pamLength: 8, ...options });
  for (let i = 0; i < times; i++) for (const word of words) show(memory, word);
  return memory;
}

const whole = (min, max) => fc.integer({ min, max });
const anyOptions = fc
  .tuple(
    fc.record({
      cellsPerColumn: whole(1, 5),
      activationThreshold: whole(2, 4),
      minThreshold: whole(1, 4),
      maxNewSynapseCount: whole(3, 6),
      initialPermanence: fc.constantFrom(0, 0.21, 0.5),
      connectedPermanence: fc.constantFrom(0, 0.3, 0.5),
      permanenceMax: fc.constantFrom(0.7, 1),
      permanenceIncrement: fc.constantFrom(0, 0.1, 0.25),
      permanenceDecrement: fc.constantFrom(0, 0.1, 0.3),
      pamLength: whole(1, 4),
      maxSeqLength: fc.constantFrom(0, 5, 32),
      maxInfBacktrack: whole(0, 6),
      maxLrnBacktrack: whole(0, 4),
      doPooling: fc.boolean(),
      segUpdateValidDuration: whole(0, 5),
      collectSequenceStats: fc.boolean(),
      outputType: fc.constantFrom('normal', 'activeState', 'activeState1CellPerCol'),
      seed: whole(0, 1e6),
    }),
    fc.oneof(
      fc.constant({}),
      fc.record({ maxSegmentsPerCell: whole(1, 3), maxSynapsesPerSegment: whole(6, 8) }),
      fc.record({ globalDecay: fc.constant(0.15), maxAge: whole(1, 12) }),
    ),
  )
  .map(([options, forgetting]) => ({ ...SMALL, collectStats: true, ...options, ...forgetting }));

/** A loop of letters with jumps, stray columns and the odd empty input. */
function noisyStream(seed, length) {
  const random = new Random(seed);
  let place = 0;
  return upTo(length).map(() => {
    place = random.next() < 0.15 ? random.below(8) : (place + 1) % 8;
    const strays = upTo(random.below(3)).map(() => random.below(COLUMNS));
    return new SDR(COLUMNS, random.next() < 0.02 ? [] : [...letter('ABCDEBCF'[place]).toArray(), ...strays]);
  });
}

/** Gives both memories the same steps, resets and trims, and compares all that they hold. */
function expectSameSteps(memory, reference, inputs, random) {
  const { inference, learning, segments } = reference;
  inputs.forEach((input, step) => {
    const chance = random.next();
    if (chance < 0.04) for (const each of [memory, reference]) each.reset();
    if (chance > 0.99) {
      memory.trimSegments({ minPermanence: 0.25, minNumSyns: 2 });
      for (const segment of segments.all()) segments.trim(segment, 0.25, 2);
    }
    const mode = random.below(12);
    const output = memory.compute(input, mode !== 0, mode !== 1);
    reference.compute(input.toArray(), mode !== 0, mode !== 1);
    const { activeCells, predictiveCells } = inference;
    const weights = upTo(memory.cellCount).map((cell) => inference.weights[cell] ?? 0);
    const total = weights.reduce((sum, weight) => sum + weight);
    const outputs = {
      normal: new SDR(memory.cellCount, [...activeCells, ...predictiveCells]).toArray(),
      activeState: activeCells,
      activeState1CellPerCol: [...new Set(activeCells.map((cell) => segments.columnOf(cell)))].map(
        (column) => segments.cellsOf(column).sort((a, b) => weights[b] - weights[a])[0],
      ),
    };
    const saved = memory.save().segments;
    const all = segments.all();
    const synapses = all.flatMap((segment) => segment.synapses);
    const pairs = {
      output: [output.toArray(), outputs[memory.options.outputType]],
      activeCells: [memory.activeCells.toArray(), activeCells],
      predictiveCells: [memory.predictiveCells.toArray(), predictiveCells],
      winnerCells: [memory.winnerCells.toArray(), learning.winners],
      confidences: [memory.cellConfidences(), weights.map((weight) => weight && weight / total)],
      anomaly: [memory.anomaly, inference.anomaly],
      sequenceLength: [memory.averageLearnedSequenceLength, learning.averageSequenceLength],
      fade: [saved.fade, segments.fade],
      cells: [saved.cells, all.map(({ cell }) => cell)],
      isSequence: [saved.isSequence, all.map(({ isSequence }) => Number(isSequence))],
      positive: [saved.positiveActivations, all.map((segment) => segment.positiveActivations)],
      total: [saved.totalActivations, all.map((segment) => segment.totalActivations)],
      dutyCycles: [saved.unfadedDutyCycles, all.map((segment) => segment.unfadedDutyCycle)],
      sizes: [saved.synapseCounts, all.map((segment) => segment.synapses.length)],
      sources: [saved.presynapticCells, synapses.map(({ source }) => source)],
      permanences: [saved.permanences, synapses.map(({ permanence }) => permanence)],
    };
    for (const [name, [actual, expected]] of Object.entries(pairs))
      if (String(actual) !== String(expected))
        expect(String(actual), `${name}, step ${step}`).toBe(String(expected));
  });
}

describe('the kernel of BacktrackingMemory', () => {
  const both = (options) => [new BacktrackingMemory(options), new ReferenceBacktrackingMemory(options)];

  it('takes the same steps as the reference', () => {
    fc.assert(
      fc.property(anyOptions, (options) =>
        expectSameSteps(...both(options), noisyStream(options.seed, 110), new Random(options.seed)),
      ),
      { numRuns: 25, seed: 3 },
    );
  });

  it.each([200, 280])('counts more active synapses than fit a byte, to a threshold of %i', (threshold) => {
    const random = new Random(threshold);
    const [memory, reference] = both({
      columnDimensions: [310],
      cellsPerColumn: 1,
      activationThreshold: threshold,
      minThreshold: threshold - 5,
      maxNewSynapseCount: 300,
      initialPermanence: 0.45,
    });
    const inputs = upTo(16).map((step) =>
      step % 2 ? new SDR(310, [308, 309]) : new SDR(310, random.shuffle(upTo(305)).slice(0, 270 + 2 * step)),
    );
    for (const each of [memory, reference]) each.reset();
    expectSameSteps(memory, reference, inputs, random);
    expect(memory.segmentsOf(309).some(({ positiveActivations }) => positiveActivations > 1)).toBe(true);
  });

  it('learns the same once its segments pass a million, and fill a second page of the index', () => {
    const options = { ...SMALL, columnDimensions: [COLUMNS + 1] };
    const small = new BacktrackingMemory(options);
    const state = small.save();
    const idle = 2 ** 20 - 40;
    for (const [name, list] of Object.entries(state.segments))
      if (list.length === 0 && !['presynapticCells', 'permanences'].includes(name))
        state.segments[name] = new list.constructor(idle);
    state.segments.cells.fill(small.cellCount - 1);
    const large = BacktrackingMemory.restore(state);
    for (const input of noisyStream(1, 150)) {
      const [expected, actual] = [small, large].map((memory) => {
        const output = memory.compute(new SDR(COLUMNS + 1, input.toArray()));
        return String([output.toArray(), memory.topDownCompute(), memory.synapseCount]);
      });
      expect(actual).toBe(expected);
    }
    expect(large.segmentCount).toBeGreaterThan(2 ** 20 + 40);
  });

  it.each([300, 990, 3190, 9990, 31_990, 99_990, 319_990])(
    'fades duty cycles alike from step %i',
    (learningSteps) => {
      const [fresh, reference] = both(SMALL);
      const state = fresh.save();
      // The fade is about to be folded into the duty cycles.
      for (const clock of [state.segments, reference.segments])
        Object.assign(clock, { learningSteps, fade: 1.00002e-30 });
      expectSameSteps(BacktrackingMemory.restore(state), reference, noisyStream(1, 40), new Random(1));
    },
  );
});

describe('the options of BacktrackingMemory', () => {
  afterEach(() => vi.restoreAllMocks());
  function warningsOf(act) {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
    act();
    return warn.mock.calls.flat();
  }

  it.each([
    {
      numberOfCols: 50,
      initialPerm: 0.3,
      connectedPerm: 0.4,
      permanenceInc: 0.2,
      permanenceDec: 0,
      newSynapseCount: 7,
      pamLength: 3,
    },
    {
      NumberOfCols: 50,
      InitialPerm: 0.3,
      ConnectedPerm: 0.4,
      PermanenceInc: 0.2,
      PermanenceDec: 0,
      NewSynapseCount: 7,
      PamLength: 3,
    },
  ])("may be spelled as NuPIC's or the Go port's: %#", (options) => {
    const ours = new BacktrackingMemory({
      columnDimensions: [50],
      initialPermanence: 0.3,
      connectedPermanence: 0.4,
      permanenceIncrement: 0.2,
      permanenceDecrement: 0,
      maxNewSynapseCount: 7,
      pamLength: 3,
    });
    expect(warningsOf(() => expect(new BacktrackingMemory(options).options).toEqual(ours.options))).toEqual(
      [],
    );
  });

  it.each([
    [{ cellsPerColum: 2 }, /cellsPerColum.*Did you mean "cellsPerColumn"/],
    [{ numberOfCols: 50 }, /"numberOfCols", since "columnDimensions" is given/],
    [{ TrivialPredictionMethods: [] }, /TrivialPredictors/],
  ])('warn once of %o', (options, message) => {
    const act = () =>
      expect(new BacktrackingMemory({ ...SMALL, ...options }).save().options).toMatchObject(SMALL);
    expect(warningsOf(act)).toEqual([expect.stringMatching(message)]);
  });

  it('stay ignored, without a warning, where release 1.0.0 ignored and saved them', () => {
    const state = trained(['ABC'], 3).save();
    const old = { ...state, options: { ...state.options, numberOfCols: 50, initialPerm: 0.4, verbosity: 0 } };
    old.options.collectSequenceStats = true;
    expect(warningsOf(() => expect(BacktrackingMemory.restore(old).save()).toEqual(state))).toEqual([]);
  });
});

describe('BacktrackingMemory', () => {
  it('tells apart two sequences that share their middle', () => {
    const memory = trained(['ABCD', 'EBCF'], 8);
    show(memory, 'ABC', false);
    expect(memory.predictedColumns.toArray()).toEqual(letter('D').toArray());
    show(memory, 'EBC', false);
    expect(memory.predictedColumns.toArray()).toEqual(letter('F').toArray());
    expect(memory.activeSegments().map(({ cell }) => cell)).toEqual(memory.predictiveCells.toArray());
  });

  it('counts a column as expected once it has confidence, before it is predicted', () => {
    const memory = trained(['AB'], 1);
    show(memory, 'A', false);
    expect(memory.predictedColumns.count).toBe(0);
    memory.compute(new SDR(COLUMNS, [4, 5, 6, 39]), false);
    expect(memory.anomaly).toBe(0.25);
    memory.compute(new SDR(COLUMNS), false);
    expect(memory.anomaly).toBe(0);
  });

  it('predicts what a scan of every segment would, and keeps its limits', () => {
    fc.assert(
      fc.property(anyOptions, (options) => {
        const memory = new BacktrackingMemory({ ...options, maxInfBacktrack: options.maxInfBacktrack + 1 });
        noisyStream(options.seed, 160).forEach((input, step) => {
          const predicted = memory.predictiveCells.clone();
          const checks = step % 20 === 19;
          memory.compute(input, !checks);
          if (!checks) return;
          const byCell = segmentsByCell(memory);
          const segments = byCell.flat();
          const excited = ({ synapses }) =>
            synapses.filter(({ active }) => active).length >= options.activationThreshold;
          const weights = byCell.map((own) =>
            own.filter(excited).reduce((sum, { dutyCycle }) => sum + dutyCycle, 0),
          );
          const total = weights.reduce((sum, weight) => sum + weight, 0) || 1;
          expect([...memory.cellConfidences()]).toEqual(
            near(
              weights.map((weight) => weight / total),
              1e-7,
            ),
          );
          expect(memory.predictiveCells.toArray()).toEqual([
            ...new Set(segments.filter(({ active }) => active).map(({ cell }) => cell)),
          ]);
          expect(memory.correctlyPredictedCells.toArray()).toEqual(
            predicted.intersection(memory.activeCells).toArray(),
          );
          expect([memory.segmentCount, memory.synapseCount]).toEqual([
            segments.length,
            segments.flatMap(({ synapses }) => synapses).length,
          ]);
          if (!options.maxSegmentsPerCell) return;
          expect(Math.max(...byCell.map((own) => own.length))).toBeLessThanOrEqual(
            options.maxSegmentsPerCell,
          );
          expect(Math.max(...segments.map(({ synapses }) => synapses.length))).toBeLessThanOrEqual(
            options.maxSynapsesPerSegment,
          );
        });
      }),
      { numRuns: 20, seed: 1 },
    );
  });

  it('continues exactly, however often it is restored or asked to look ahead', () => {
    fc.assert(
      fc.property(anyOptions, (options) => {
        const original = new BacktrackingMemory(options);
        let copy = new BacktrackingMemory(options);
        noisyStream(options.seed, 150).forEach((input, step) => {
          const [expected, actual] = [original, copy].map((memory) => {
            if (step % 37 === 36) memory.reset();
            if (step === 90) memory.trimSegments({ minPermanence: 0.2 });
            const output = memory.compute(input, step % 11 !== 10, step % 11 !== 4);
            return JSON.stringify([output.toArray(), memory.anomaly, [...memory.cellConfidences()]]);
          });
          expect(actual).toBe(expected);
          if (step % 37 === 35) for (const memory of [original, copy]) memory.reset();
          if (step % 5 === 0) copy = BacktrackingMemory.restore(structuredClone(copy.save()));
          if (step % 7 === 0) copy.predict(3);
        });
        expect(copy.save()).toEqual(original.save());
      }),
      { numRuns: 25, seed: 2 },
    );
  });

  it('makes room on a full segment by dropping its weakest inactive synapse', () => {
    const memory = trained(['AB'], 1, {
      cellsPerColumn: 1,
      maxSynapsesPerSegment: 4,
      permanenceDecrement: 0.01,
    });
    memory.reset();
    memory.compute(new SDR(COLUMNS, [0, 2, 3, 20]));
    memory.compute(letter('B'));
    expect(memory.segmentsOf(4)[0].synapses.map(({ presynapticCell }) => presynapticCell)).toEqual([
      0, 2, 3, 20,
    ]);
  });

  it('measures its segments', () => {
    const memory = trained(['AB'], 4, { cellsPerColumn: 2 });
    show(memory, 'CD');
    show(memory, 'A', false);
    expect(memory.segmentStats()).toEqual({
      segmentCount: 8,
      synapseCount: 32,
      activeSegmentCount: 4,
      activeSynapseCount: 16,
      segmentsBySize: [0, 0, 0, 0, 8],
      cellsBySegmentCount: [72, 8],
      synapsesByPermanence: [0, 0, 16, 0, 0, 16, 0, 0, 0, 0, 0],
      segmentsByAge: [4, 0, 4, ...new Array(17).fill(0)],
      ageBinWidth: 1,
    });
  });

  it('fades duty cycles at the rate of each age', () => {
    const memory = trained(['AB'], 1, { cellsPerColumn: 1 });
    for (let step = 2; step < 1498; step++) memory.compute(new SDR(COLUMNS));
    show(memory, 'AB');
    expect(memory.segmentsOf(4)[0].dutyCycle).toBeCloseTo(
      0.01 * 0.9968 ** 220 * 0.999 ** 680 * 0.99968 ** 500 + 0.00032,
      12,
    );
  });

  it('finishes learning by removing what can never excite a segment', () => {
    const memory = trained(['AB'], 1, { cellsPerColumn: 1 });
    memory.reset();
    for (const columns of [[20, 21], [30]]) memory.compute(new SDR(COLUMNS, columns));
    expect([memory.segmentCount, memory.synapseCount]).toEqual([5, 18]);
    memory.finishLearning();
    expect([memory.segmentCount, memory.synapseCount]).toEqual([4, 16]);
    show(memory, 'A', false);
    expect([...memory.topDownCompute()]).toEqual([...letter('B').toDense()].map((bit) => bit / 4));
  });

  it('looks ahead along a sequence', () => {
    const memory = trained(['ABCD'], 8);
    show(memory, 'A', false);
    expect(memory.predict(3).map((row) => SDR.fromDense(row))).toMatchObject(
      [...'BCD'].map((name) => SDR.fromDense(letter(name).toDense())),
    );
  });

  it('gives each sequence a signature of the cells that it rightly predicted', () => {
    const memory = trained(['ABCD', 'EBCF'], 8, { collectSequenceStats: true, burnIn: 1 });
    const [first, second] = ['ABC', 'EBC'].map((word) => {
      show(memory, word, false);
      const { activeCells } = memory;
      const { confHistogram } = memory.getStats();
      expect(activeCells.toArray().map((cell) => confHistogram[cell])).toEqual([1, 1, 1, 1]);
      memory.reset();
      expect(memory.getStats()).toMatchObject({ confHistogram: null, prevSequenceSignature: confHistogram });
      return confHistogram;
    });
    expect(first.reduce((sum, value) => sum + value)).toBe(8);
    expect(second).not.toEqual(first);
  });

  it('has no bound on its bytes until segments are limited or counted', () => {
    expect(worstCaseBacktrackingBytes({})).toBe(Infinity);
    const limited = { maxSegmentsPerCell: 2, maxSynapsesPerSegment: 32 };
    expect(worstCaseBacktrackingBytes(limited)).toBe(worstCaseBacktrackingBytes(limited, 2 * 65_536));
    expect(worstCaseBacktrackingBytes(limited, 1000)).toBeLessThan(worstCaseBacktrackingBytes(limited));
  });

  it.each([
    [{ columnDimensions: [] }, /columnDimensions/],
    [{ numberOfCols: 0 }, /numberOfCols/],
    [{ cellsPerColumn: 1e6 }, /number of cells/],
    [{ activationThreshold: 0 }, /activationThreshold/],
    [{ initialPermanence: NaN }, /initialPermanence/],
    [{ globalDecay: 0.1 }, /maxAge/],
    [{ outputType: 'dense' }, /outputType/],
    [{ burnIn: -1 }, /burnIn/],
  ])('refuses %o', (options, message) => {
    expect(() => new BacktrackingMemory(options)).toThrow(message);
  });

  it('refuses a bad call and loses nothing', () => {
    const memory = trained(['ABC'], 3);
    const before = memory.save();
    expect(() => memory.compute(new SDR(41))).toThrow(/40 columns.*41 bits/);
    expect(() => memory.compute(letter('A'), false, false)).toThrow(InputError);
    expect(() => memory.predict(0)).toThrow(InputError);
    expect(() => memory.segmentsOf(160)).toThrow(InputError);
    expect(() => memory.trimSegments({ minPermanence: NaN })).toThrow(InputError);
    expect(memory.save()).toEqual(before);
  });

  it('refuses a saved state with any part missing or out of range', () => {
    const memory = trained(['ABCD'], 5);
    show(memory, 'AB');
    const refuses = (damage, name) => {
      const state = memory.save();
      damage(state);
      expect(() => BacktrackingMemory.restore(state), name).toThrow(InputError);
    };
    const saved = memory.save();
    for (const part of Object.keys(saved)) refuses((state) => (state[part] = undefined), part);
    for (const part of ['segments', 'inference', 'learning']) {
      for (const key of Object.keys(saved[part]))
        refuses((state) => (state[part][key] = null), `${part}.${key}`);
    }
    refuses(({ segments }) => (segments.cells[0] = 160), 'cell');
    refuses(({ segments }) => (segments.permanences[0] = NaN), 'permanence');
    refuses(({ segments }) => segments.synapseCounts[0]++, 'synapse count');
    refuses(({ segments }) => segments.presynapticCells.fill(0), 'twin synapses');
    refuses(({ learning }) => (learning.lessons[0].segments[0] = 999), 'segment update');
  });
});
