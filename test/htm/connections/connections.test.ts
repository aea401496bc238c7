import fc from 'fast-check';
import { expect, it, vi } from 'vitest';
import { Connections } from '../../../src-main/htm/connections/connections';
import { ReferenceConnections } from '../../../src-main/htm/connections/reference';
import { Random } from '../../../src-main/htm/random';
import { SDR } from '../../../src-main/htm/sdr';
import { randomSdr } from '../../../src-main/htm/sdr-sampling';

const settings = fc.record({
  cellCount: fc.integer({ min: 1, max: 20 }),
  inputSize: fc.integer({ min: 1, max: 70 }),
  connectedPermanence: fc.constantFrom(0, 0.2, 0.5, 1),
  seed: fc.nat(),
});

function expectSame(connections, plain) {
  const { cellCount, inputSize } = plain.options;
  const segments = [...plain.segments];
  const ends = (synapse) => Object.values(connections.dataForSynapse(synapse));
  const synapses = segments.flatMap(({ segment, synapses }) =>
    [...synapses].map(([input, steps]) => [segment, input, steps / 40_000]),
  );
  const range = (length) => [...Array(length).keys()];
  expect(range(cellCount).map((cell) => connections.segmentsForCell(cell))).toEqual(
    range(cellCount).map((cell) => segments.filter((each) => each.cell === cell).map((each) => each.segment)),
  );
  expect(segments.flatMap(({ segment }) => connections.synapsesForSegment(segment).map(ends))).toEqual(
    synapses,
  );
  expect(range(inputSize).flatMap((cell) => connections.synapsesForPresynapticCell(cell).map(ends))).toEqual(
    synapses.toSorted((a, b) => a[1] - b[1]),
  );
  expect([connections.segmentCount, connections.synapseCount]).toEqual([segments.length, synapses.length]);
}

it('agrees with the plain connections through any edits, training, saving and restoring', () => {
  const property = fc.property(settings, (options) => {
    const random = new Random(options.seed);
    const plain = new ReferenceConnections(options);
    let connections = new Connections(options);
    const bits = () => randomSdr(options.inputSize, random.below(options.inputSize + 1), random);
    const tenth = () => random.below(11) / 10;
    for (let step = 0; step < 80; step++) {
      const segments = [...plain.segments];
      const chosen = segments[random.below(segments.length)];
      const input = random.below(options.inputSize);
      const action = chosen ? random.below(12) : 0;
      const synapse =
        chosen &&
        connections
          .synapsesForSegment(chosen.segment)
          .find((each) => connections.dataForSynapse(each).presynapticCell === input);
      if (action < 3) {
        const cell = random.below(options.cellCount);
        expect(connections.createSegment(cell)).toBe(plain.createSegment(cell).segment);
      } else if (action === 3) {
        connections.destroySegment(chosen.segment);
        plain.destroySegment(chosen);
      } else if (action === 4) connections = Connections.restore(structuredClone(connections.save()));
      else if (action === 5 && synapse !== undefined) {
        connections.destroySynapse(synapse);
        plain.destroySynapse(chosen, input);
      } else if (action < 8) {
        const permanence = tenth();
        if (synapse === undefined) connections.createSynapse(chosen.segment, input, permanence);
        else connections.updateSynapsePermanence(synapse, permanence);
        plain.setSynapse(chosen, input, permanence);
      } else {
        const trained = segments.filter(() => random.next() < 0.5);
        const rule = {
          sampleSize: random.below(40),
          initialPermanence: tenth(),
          permanenceIncrement: tenth() / 2,
          permanenceDecrement: tenth() / 4,
        };
        const [active, candidates] = [bits(), bits()];
        connections.trainSegments(
          trained.map(({ segment }) => segment),
          active,
          rule,
          candidates,
        );
        plain.trainSegments(trained, active, rule, candidates);
      }
      const [active, threshold] = [bits(), 1 + random.below(6)];
      const activity = plain.computeActivity(active, threshold);
      const cells = activity.filter(({ connected }) => connected >= threshold).map(({ cell }) => cell);
      expect(JSON.stringify(connections.computeActivity(active, threshold))).toBe(JSON.stringify(activity));
      expect(connections.cellsWithActiveSegments(active, threshold).toArray()).toEqual([...new Set(cells)]);
    }
    expectSame(connections, plain);
  });
  fc.assert(property, { numRuns: 40 });
});

it('keeps references while others go, and refuses those of what is gone', () => {
  const connections = new Connections({ cellCount: 10 });
  const [first, second] = [3, 3].map((cell) => connections.createSegment(cell));
  const [lost, older, kept] = [
    [first, 1],
    [second, 1],
    [second, 2],
  ].map(([segment, cell]) => connections.createSynapse(segment, cell, 0.25));
  connections.destroySegment(first);
  connections.destroySynapse(older);
  for (let more = 0; more < 1000; more++) connections.createSynapse(connections.createSegment(4), 1, 1);

  for (const either of [connections, Connections.restore(connections.save())]) {
    expect(either.dataForSynapse(kept)).toEqual({ segment: second, presynapticCell: 2, permanence: 0.25 });
    expect(either.computeActivity(new SDR(10, [1]))).toHaveLength(1000);
    expect(() => either.cellForSegment(first)).toThrow('There is no segment 0');
    for (const gone of [lost, older, -1, kept + 0.5, NaN])
      expect(() => either.destroySynapse(gone)).toThrow('There is no synapse');
  }
  expect(() => connections.createSynapse(second, 2, 0.5)).toThrow('already has a synapse from cell 2');
  expect(() => connections.computeActivity(new SDR(11))).toThrow('an SDR of 10 bits, not 11');
});

it('refuses a damaged state, and warns of an unknown option', () => {
  const connections = new Connections({ cellCount: 10 });
  for (const input of [1, 2]) connections.createSynapse(connections.createSegment(0), input, 0.5);
  for (const damage of [
    { presynapticCells: Uint32Array.of(1, 10) },
    { segments: Float64Array.of(1, 1) },
    { cells: Uint32Array.of(0) },
    { synapseCounts: Uint32Array.of(2, 0), presynapticCells: Uint32Array.of(1, 1) },
  ]) {
    expect(() => Connections.restore({ ...connections.save(), ...damage })).toThrow('is damaged');
  }
  const warn = vi.spyOn(console, 'warn').mockImplementationOnce(() => undefined);
  new Connections({ celCount: 5 });
  expect(warn).toHaveBeenCalledWith(expect.stringContaining('Did you mean "cellCount"?'));
});
