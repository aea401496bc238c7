import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { BacktrackingMemory } from '../../../src-main/htm/backtracking-memory/backtracking-memory';
import { worstCaseBacktrackingBytes } from '../../../src-main/htm/backtracking-memory/options';
import { SegmentUsage } from '../../../src-main/htm/backtracking-memory/segment-usage';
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
      initialPermanence: fc.constantFrom(0.21, 0.5),
      permanenceDecrement: fc.constantFrom(0, 0.1, 0.3),
      pamLength: whole(1, 4),
      maxSeqLength: fc.constantFrom(0, 5, 32),
      maxInfBacktrack: whole(0, 6),
      maxLrnBacktrack: whole(0, 4),
      doPooling: fc.boolean(),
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
      { numRuns: 40 },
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
      { numRuns: 50 },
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
    const usage = new SegmentUsage();
    usage.beginStep();
    usage.enrol(0);
    while (usage.step < 1500) usage.beginStep();
    usage.reinforce(0);
    expect(usage.dutyCycle(0)).toBeCloseTo(
      0.01 * 0.9968 ** 220 * 0.999 ** 680 * 0.99968 ** 500 + 0.00032,
      12,
    );
    usage.fade *= 1e-40;
    usage.unfadedDutyCycles[0] = 0.5 / usage.fade;
    usage.beginStep();
    expect([usage.dutyCycle(0), usage.fade]).toEqual(near([0.5 * 0.99968, 0.99968], 1e-12));
  });

  it('has no bound on its bytes until segments are limited or counted', () => {
    expect(worstCaseBacktrackingBytes({})).toBe(Infinity);
    const limited = { maxSegmentsPerCell: 2, maxSynapsesPerSegment: 32 };
    expect(worstCaseBacktrackingBytes(limited)).toBe(worstCaseBacktrackingBytes(limited, 2 * 65_536));
    expect(worstCaseBacktrackingBytes(limited, 1000)).toBeLessThan(worstCaseBacktrackingBytes(limited));
  });

  it.each([
    [{ columnDimensions: [] }, /columnDimensions/],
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
    refuses(({ learning }) => (learning.lessons[0].segments[0] = 999), 'lesson');
  });
});
