import { deepStrictEqual } from 'node:assert';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Random } from '../../../src-main/htm/random';
import { SDR } from '../../../src-main/htm/sdr';
import { fillPoolerOptions } from '../../../src-main/htm/spatial-pooler/pooler-options';
import { SpatialPooler } from '../../../src-main/htm/spatial-pooler/spatial-pooler';
import { Topology } from '../../../src-main/htm/spatial-pooler/topology';
import { ReferencePooler, neighbourhood } from '../../../src-main/htm/spatial-pooler/reference';

const between = (min, max) => fc.noBias(fc.integer({ min, max }));
const sizes = (most, dimensions) =>
  fc.array(between(1, most), { minLength: dimensions, maxLength: dimensions });

const shape = fc.oneof(
  fc.record({
    inputDimensions: sizes(600, 1),
    columnDimensions: sizes(280, 1),
    potentialRadius: between(0, 40),
  }),
  fc.record({ inputDimensions: sizes(400, 1), columnDimensions: sizes(140, 1) }),
  fc.record({
    inputDimensions: sizes(16, 1),
    columnDimensions: sizes(140, 1),
    potentialRadius: between(1, 2),
  }),
  fc.record({
    inputDimensions: sizes(40, 2),
    columnDimensions: sizes(17, 2),
    potentialRadius: between(0, 5),
  }),
  fc.record({ inputDimensions: sizes(6, 2), columnDimensions: sizes(17, 2), potentialRadius: between(0, 3) }),
);
const sparsity = fc.oneof(
  fc.record({ localAreaDensity: fc.constantFrom(0.02, 0.1, 0.29, 0.5) }),
  fc.record({ numActiveColumnsPerInhArea: between(1, 30) }),
);
const settings = fc.record({
  potentialPct: fc.constantFrom(0.1, 0.5, 0.85, 1),
  globalInhibition: fc.boolean(),
  wrapAround: fc.boolean(),
  keepBoosts: fc.boolean(),
  stimulusThreshold: fc.constantFrom(0, 0, 1, 3, 8),
  synPermActiveInc: fc.constantFrom(0, 0.003, 0.05, 0.0703125, 0.19),
  synPermInactiveDec: fc.constantFrom(0, 0.00001, 0.008, 0.07, 0.1, 1),
  synPermConnected: fc.constantFrom(0.1, 0.2, 0.55555, 1),
  minPctOverlapDutyCycle: fc.constantFrom(0, 0.001, 0.5, 1),
  dutyCyclePeriod: fc.constantFrom(1, 2, 25, 1000),
  boostStrength: fc.constantFrom(0, 0.5, 3, 40),
  seed: fc.nat(),
});
const poolerOptions = fc.tuple(shape, sparsity, settings).map((parts) => {
  const options = fillPoolerOptions(Object.assign({}, ...parts));
  const smallestPool = Math.round(new Topology(options).fewestNeighbours() * options.potentialPct);
  return { ...options, stimulusThreshold: Math.min(options.stimulusThreshold, smallestPool) };
});

/** From empty to full, with part of the input silent so that some columns grow weak. */
function randomInput(size, random) {
  const density = [0, 0.03, 0.03, 0.2, 0.2, 0.6, 1][random.below(7)];
  const silent = random.below(8) === 0 ? 0 : size / 3;
  return SDR.fromDense(Array.from({ length: size }, (_, bit) => bit >= silent && random.next() < density));
}

function expectSameStep(pooler, plain) {
  deepStrictEqual([...pooler.overlaps()], plain.overlaps);
  deepStrictEqual(pooler.inhibitionRadius, plain.inhibitionRadius);
  for (const name of ['activeDutyCycles', 'overlapDutyCycles', 'minOverlapDutyCycles']) {
    deepStrictEqual(pooler[name](), plain[name]);
  }
  const boosts = pooler.boostFactors();
  expect(
    Math.max(...boosts.map((boost, column) => Math.abs(boost / plain.boostFactors[column] - 1))),
  ).toBeLessThan(3e-5);
  // The two exponentials differ in their last digits, which could decide a near tie.
  plain.boostFactors.set(boosts);
}

test(
  'the kernel follows the plain pooler step by step, through saves and restores',
  { timeout: 120_000 },
  () => {
    const property = fc.property(poolerOptions, (options) => {
      let pooler = new SpatialPooler(options);
      const plain = new ReferencePooler(options);
      const random = new Random(options.seed);
      for (let step = 0; step < 110; step++) {
        if (random.below(40) === 0) pooler = SpatialPooler.restore(structuredClone(pooler.save()));
        if (random.below(400) === 0) for (const each of [pooler, plain]) each.stopHomeostasis();
        const input = randomInput(pooler.inputCount, random);
        const learn = random.below(8) > 0;
        deepStrictEqual(pooler.compute(input, learn).toArray(), plain.compute(input, learn).toArray());
        expectSameStep(pooler, plain);
      }
      for (const column of plain.columns) {
        deepStrictEqual(pooler.potentialPool(column), plain.pools[column]);
        deepStrictEqual(
          pooler.permanences(column),
          plain.permanences[column].map((steps) => steps / plain.grid.fullPermanence),
        );
      }
      deepStrictEqual(
        [...pooler.connectedCounts()],
        plain.columns.map((column) => plain.connectedInputs(column).length),
      );
    });
    fc.assert(property, { numRuns: 200, endOnFailure: true });
  },
);

test("a new pool is the right share of its column's neighbourhood, and can reach the threshold", () => {
  const property = fc.property(poolerOptions, (options) => {
    const { inputDimensions, columnDimensions, potentialRadius, wrapAround, potentialPct } = options;
    const pooler = new SpatialPooler(options);
    const centres = new SpatialPooler({
      inputDimensions,
      columnDimensions,
      potentialRadius: 0,
      potentialPct: 1,
    });
    for (let column = 0; column < pooler.columnCount; column++) {
      const [centre] = centres.potentialPool(column);
      const near = new Set(neighbourhood(centre, inputDimensions, potentialRadius, wrapAround));
      const pool = pooler.potentialPool(column);
      deepStrictEqual(pool.length, Math.round(near.size * potentialPct));
      deepStrictEqual(
        pool.filter((input) => !near.has(input)),
        [],
      );
    }
    expect(Math.min(...pooler.connectedCounts())).toBeGreaterThanOrEqual(options.stimulusThreshold);
  });
  fc.assert(property, { numRuns: 40 });
});
