import { describe, expect, test } from 'vitest';
import { InputError } from '../../src-main/common/errors';
import { SDR } from '../../src-main/htm/sdr';
import { PERMANENCE_STEPS } from '../../src-main/htm/temporal-memory/options';
import { TemporalMemory } from '../../src-main/htm/temporal-memory/temporal-memory';
import { readVectors } from '../support/vectors';

const { cases, tolerance } = readVectors('temporal-memory');

function memoryWith(params, initialSegments) {
  const segments = initialSegments.toSorted((a, b) => a.cell - b.cell);
  const synapses = segments.flatMap((segment) => segment.synapses);
  return TemporalMemory.restore({
    ...new TemporalMemory(params).save(),
    segments: {
      cells: Uint32Array.from(segments, (segment) => segment.cell),
      lastUsed: new Uint32Array(segments.length),
      synapseCounts: Uint16Array.from(segments, (segment) => segment.synapses.length),
      presynapticCells: Uint32Array.from(synapses, ([cell]) => cell),
      permanences: Uint16Array.from(synapses, ([, permanence]) => Math.round(permanence * PERMANENCE_STEPS)),
    },
  });
}

function expectState(memory, { segments: expectedSegments, ...expected }, where) {
  const segments = Array.from({ length: memory.cellCount }, (_, cell) => memory.segmentsOf(cell)).flat();
  expect(
    {
      activeCells: memory.activeCells.toArray(),
      winnerCells: memory.winnerCells.toArray(),
      predictiveCells: memory.predictiveCells.toArray(),
      numActiveSegments: memory.activeSegments().length,
      numMatchingSegments: segments.filter((segment) => segment.matching).length,
      numSegments: memory.segmentCount,
      numSynapses: memory.synapseCount,
    },
    where,
  ).toEqual(expected);
  expectedSegments?.forEach(({ cell, synapses }, i) => {
    const actual = segments[i].synapses.toSorted((a, b) => a.presynapticCell - b.presynapticCell);
    expect([segments[i].cell, actual.map((synapse) => synapse.presynapticCell)], where).toEqual([
      cell,
      synapses.map(([presynapticCell]) => presynapticCell),
    ]);
    const errors = synapses.map(([, permanence], j) => Math.abs(actual[j].permanence - permanence));
    expect(Math.max(...errors), where).toBeLessThanOrEqual(tolerance.permanences);
  });
}

describe("NuPIC's temporal memory", () => {
  test.each(cases)('$name', ({ params, inputs, expected }) => {
    if (expected.constructorError) {
      expect(() => new TemporalMemory(params)).toThrow(InputError);
      return;
    }
    const memory = memoryWith(params, inputs.initialSegments);
    expect(inputs.steps).toHaveLength(expected.steps.length);
    inputs.steps.forEach((step, i) => {
      if (step.reset) memory.reset();
      else memory.compute(new SDR(memory.columnCount, step.activeColumns), step.learn);
      expectState(memory, expected.steps[i], `step ${i}`);
    });
  });
});
