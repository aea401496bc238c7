import { describe, expect, test } from 'vitest';
import { InputError } from '../../src-main/common/errors';
import { SDR } from '../../src-main/htm/sdr';
import { SpatialPooler } from '../../src-main/htm/spatial-pooler/spatial-pooler';
import { Topology } from '../../src-main/htm/spatial-pooler/topology';
import { readVectors } from '../support/vectors';

const { cases, tolerance } = readVectors('spatial-pooler');
const BOOST_TOLERANCE = parseFloat(tolerance.boostFactors);

const eachColumn = (pooler, read) => Array.from({ length: pooler.columnCount }, (_, column) => read(column));

function expectClose(actual, expected, margin) {
  expect(actual.length).toBe(expected.length);
  expect(Math.max(...expected.map((value, i) => Math.abs(actual[i] - value)))).toBeLessThanOrEqual(margin);
}

function poolerWithPools(params, { potentialPools, permanences }) {
  const state = new SpatialPooler(params).save();
  const topology = new Topology(state.options);
  const steps = potentialPools.flatMap((pool, column) =>
    topology
      .neighbourhood(column)
      .map((input) =>
        pool.includes(input)
          ? Math.round(permanences[column][pool.indexOf(input)] * state.fullPermanence)
          : -1,
      ),
  );
  const pooler = SpatialPooler.restore({ ...state, permanences: Int16Array.from(steps) });
  pooler.refreshInhibitionRadius();
  return pooler;
}

const checks = {
  stream({ params, inputs, expected }) {
    const pooler = poolerWithPools(params, inputs);
    expect(eachColumn(pooler, (column) => pooler.potentialPool(column))).toEqual(inputs.potentialPools);
    expect(pooler.inhibitionRadius).toBe(expected.initialInhibitionRadius);
    inputs.activeBits.forEach((bits, step) => {
      const columns = pooler.compute(new SDR(pooler.inputCount, bits), inputs.learn[step]);
      if (step === 0) expect([...pooler.overlaps()]).toEqual(expected.firstOverlaps);
      expect(columns.toArray(), `step ${step}`).toEqual(expected.activeColumns[step]);
      expect(pooler.inhibitionRadius, `step ${step}`).toBe(expected.inhibitionRadius[step]);
    });
    const { final } = expected;
    expectClose(
      eachColumn(pooler, (column) => pooler.permanences(column)).flat(),
      final.permanences.flat(),
      tolerance.permanences,
    );
    expect([...pooler.connectedCounts()]).toEqual(final.connectedCounts);
    for (const name of ['activeDutyCycles', 'overlapDutyCycles', 'minOverlapDutyCycles']) {
      expectClose(pooler[name](), final[name], tolerance.dutyCycles);
    }
    expectClose(
      pooler.boostFactors().map(Math.log),
      final.boostFactors.map(Math.log),
      Math.log1p(BOOST_TOLERANCE),
    );
  },

  pools({ params, expected }) {
    const pooler = new SpatialPooler(params);
    expect(eachColumn(pooler, (column) => pooler.potentialPool(column))).toEqual(expected.potentialPools);
    const centres = new SpatialPooler({ ...params, potentialRadius: 0 });
    expect(eachColumn(centres, (column) => centres.potentialPool(column)).flat()).toEqual(expected.centers);
  },

  reject({ params }) {
    expect(() => new SpatialPooler(params)).toThrow(InputError);
  },
};

describe("the spatial pooler against NuPIC's", () => {
  for (const vector of cases) test(vector.name, () => checks[vector.kind](vector));
});
