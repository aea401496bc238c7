import { describe, expect, it } from 'vitest';
import { BacktrackingMemory } from '../../src-main/htm/backtracking-memory/backtracking-memory';
import { InputError } from '../../src-main/common/errors';
import { SDR } from '../../src-main/htm/sdr';
import { near } from '../support/near';
import { readVectors } from '../support/vectors';

const TOLERANCE = 1e-4;

const create = (params) => new BacktrackingMemory({ maxAge: 100_000, ...params });

const nonZero = (confidences) => [...confidences.entries()].filter(([, confidence]) => confidence > 0);

const OPERATIONS = {
  compute(memory, { columns, learn, infer }) {
    const output = memory.compute(new SDR(memory.columnCount, columns), learn, infer);
    return {
      output: output.toArray(),
      activeCells: memory.activeCells.toArray(),
      predictedCells: memory.predictiveCells.toArray(),
      predictedColumns: memory.predictedColumns.toArray(),
      colConfidence: nonZero(memory.predict()[0]),
      score: memory.getStats().curPredictionScore2,
      learnCells: memory.winnerCells.toArray(),
      numSegments: memory.segmentCount,
      numSynapses: memory.synapseCount,
    };
  },
  reset: (memory) => memory.reset(),
  resetStats: (memory) => memory.resetStats(),
  predict: (memory, { steps }) => ({ colConfidence: memory.predict(steps).map(nonZero) }),
  getStats: (memory) => memory.getStats(),
  trimSegments: (memory, { op: _, ...limits }) => memory.trimSegments(limits),
};

const allSegments = (memory) =>
  Array.from({ length: memory.cellCount }, (_, cell) => memory.segmentsOf(cell))
    .flat()
    .map(({ cell, sequence, positiveActivations, totalActivations, synapses }) => ({
      cell,
      sequence,
      positiveActivations,
      totalActivations,
      synapses: synapses
        .map((synapse) => [synapse.presynapticCell, synapse.permanence])
        .sort(([a], [b]) => a - b),
    }));

describe('backtracking memory against NuPIC', () => {
  it.each(readVectors('backtracking-tm').cases)('$name', ({ params, inputs, expected }) => {
    if (expected.constructorError) return expect(() => create(params)).toThrow(InputError);
    const memory = create(params);
    const { outputs, ...final } = expected;
    inputs.forEach((input, i) => {
      const answer = OPERATIONS[input.op](memory, input);
      if (outputs[i]) expect(answer, `operation ${i}`).toMatchObject(near(outputs[i], TOLERANCE));
    });
    expect({
      avgLearnedSeqLength: memory.averageLearnedSequenceLength,
      finalSegments: allSegments(memory),
    }).toEqual(near(final, TOLERANCE));
  });
});
