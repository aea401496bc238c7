import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Random } from '../../../src-main/htm/random';
import { SDR } from '../../../src-main/htm/sdr';
import { randomSdr, subsample } from '../../../src-main/htm/sdr-sampling';
import { ReferenceMemory } from '../../../src-main/htm/temporal-memory/reference';
import { TemporalMemory } from '../../../src-main/htm/temporal-memory/temporal-memory';

const bits = (first, size = 2048) =>
  new SDR(
    size,
    Array.from({ length: 40 }, (_, bit) => first + bit),
  );

it('agrees with the plain memory on outside context, dead cells and matching segments', () => {
  const settings = fc.record({
    cellsPerColumn: fc.constantFrom(1, 2, 5),
    externalPredictiveInputs: fc.constantFrom(0, 12, 300),
    maxSegments: fc.constantFrom(0, 40),
    maxSegmentsPerCell: fc.constantFrom(2, 255),
    maxSynapsesPerSegment: fc.constantFrom(8, 40),
    seed: fc.nat(),
  });
  const property = fc.property(settings, (drawn) => {
    const options = {
      ...drawn,
      columnDimensions: [40],
      minThreshold: 3,
      activationThreshold: 4,
      maxNewSynapseCount: 7,
      initialPermanence: 0.41,
      predictedSegmentDecrement: 0.05,
    };
    const random = new Random(drawn.seed);
    const size = drawn.externalPredictiveInputs;
    const symbols = [0, 1, 2, 3].map(() => [
      randomSdr(40, 8, random),
      size ? randomSdr(size, 6, random) : undefined,
    ]);
    const plain = new ReferenceMemory(options);
    let memory = new TemporalMemory(options);
    for (let step = 0; step < 60; step++) {
      const [columns, context] = symbols[random.next() < 0.8 ? step % 4 : random.below(4)];
      const external = context && random.next() < 0.9 ? [context, subsample(context, 4, random)] : [];
      const learn = random.next() < 0.9;
      if (context && step % 7 === 0) memory.activateDendrites(symbols[0][1]);
      for (const either of [memory, plain]) either.compute(columns, learn, ...external);
      if (random.next() < 0.04) {
        memory.killCells(0.3);
        plain.kill(memory.deadCells.toArray());
      }
      if (random.next() < 0.05) memory = TemporalMemory.restore(structuredClone(memory.save()));
      const matching = memory
        .matchingSegments()
        .map(({ cell, active, synapses }) => [cell, active, synapses.map((each) => each.presynapticCell)]);
      const plainMatching = plain.matches.map(({ segment, isActive }) => [
        segment.cell,
        isActive,
        segment.synapses.map((each) => each.cell),
      ]);
      expect(
        JSON.stringify([
          memory.activeCells.toArray(),
          memory.winnerCells.toArray(),
          memory.segmentCount,
          matching,
        ]),
      ).toBe(JSON.stringify([[...plain.active], plain.winners, plain.segments.size, plainMatching]));
    }
  });
  fc.assert(property, { numRuns: 40 });
});

it('predicts from another region what it cannot from its own past', () => {
  const other = new TemporalMemory({ cellsPerColumn: 1 });
  const memory = new TemporalMemory({ externalPredictiveInputs: other.cellCount });
  for (let round = 0; round < 12; round++) {
    const first = 100 * (round % 2);
    memory.reset();
    other.compute(bits(first + 1000));
    memory.compute(bits(first), true, other.activeCells, other.winnerCells);
  }
  memory.reset();
  expect(memory.predictedColumns.count).toBe(0);
  memory.activateDendrites(bits(1100));
  expect(memory.predictedColumns.toArray()).toEqual(bits(100).toArray());
  expect(memory.activeSegments()).toHaveLength(40);
  expect(() => memory.compute(bits(0), true, bits(0, 99))).toThrow(
    'has 99 bits, but externalPredictiveInputs is 2048',
  );
  expect(() => memory.compute(bits(0), true, bits(0), bits(1))).toThrow('must all be active');
});

it('kills the share that is asked for, and those cells never fire again', () => {
  const memory = new TemporalMemory();
  const cycle = () => [0, 100, 200].map((first) => memory.compute(bits(first)).overlap(memory.deadCells));
  for (let round = 0; round < 5; round++) cycle();
  memory.killCells(0.75);
  expect(memory.deadCells.count).toBe(49_152);
  expect([...cycle(), ...cycle()]).toEqual([0, 0, 0, 0, 0, 0]);
  memory.killCells(1);
  expect([memory.compute(bits(0)).count, memory.segmentCount, memory.anomaly]).toEqual([0, 0, 1]);
});
