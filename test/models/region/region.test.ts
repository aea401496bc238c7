import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { Region } from '../../../src-main/models/region/region';
import { planRegion } from '../../../src-main/models/region/layout';
import { regionSettings } from '../../../src-main/runner/settings/region';
import { InputError } from '../../../src-main/common/errors';

const HOUR = 3_600_000;
const FIELDS = ['label', 'value'];
const VALUE = { type: 'hashed', field: 'value' };
const schema = z.strictObject({ seed: z.int().default(0), ...regionSettings() });

const configOf = ({ pooler, memory, ...rest } = {}) =>
  schema.parse({
    encoders: [VALUE],
    pooler: { columnDimensions: [512], numActiveColumnsPerInhArea: 20, boostStrength: 0, ...pooler },
    memory: { cellsPerColumn: 4, initialPermanence: 0.55, ...memory },
    ...rest,
  });
const rowOf = (index, value = (index % 5) * 100) => ({
  index,
  wallClock: index * HOUR,
  values: ['a', value],
});

function trained(config, rows) {
  const network = new Region(config, FIELDS);
  for (let row = 0; row < rows; row++) {
    if (row % 5 === 0) network.reset();
    network.step(rowOf(row));
  }
  return network;
}

const outputsOf = ({ encoding, activeColumns, memory }) => [
  ...[
    encoding,
    activeColumns,
    memory.activeCells,
    memory.correctlyPredictedCells,
    memory.predictedColumns,
  ].map((sdr) => sdr.toArray().join()),
  memory.anomaly,
  memory.segmentCount,
  memory.synapseCount,
];

describe.each([
  ['a temporal memory', {}],
  ['a backtracking memory', { memory: { type: 'backtracking' } }],
  ['no pooler', { pooler: { enabled: false } }],
  ['a sheet of columns', { pooler: { columnDimensions: [24, 24], learn: false } }],
])('a network with %s', (_, changes) => {
  test('learns a sequence, beats the trivial predictors, and is surprised by a break', () => {
    const network = trained(configOf({ ...changes, trivialPredictors: ['last', 'zeroth'] }), 103);
    expect(network.memory.anomaly).toBe(0);
    const { memory, ...trivial } = network.predictionScores();
    expect(Object.keys(trivial)).toEqual(['last', 'zeroth']);
    for (const scores of Object.values(trivial)) {
      expect(scores.nPredictions).toBe(memory.nPredictions);
      expect(scores.predictionScoreAvg2).toBeLessThan(memory.predictionScoreAvg2 - 0.5);
    }
    network.step(rowOf(103, 8158194850));
    expect(network.memory.anomaly).toBeGreaterThan(0.5);
  });

  test('continues exactly when saved and restored after every row', () => {
    const encoders = [
      { type: 'rdse', field: 'value' },
      { type: 'delta', field: 'value', n: 60 },
      { type: 'date', timeOfDay: {} },
    ];
    const config = configOf({ ...changes, encoders, trivialPredictors: ['random'] });
    const unbroken = new Region(config, FIELDS);
    let restored = unbroken;
    for (let index = 0; index < 25; index++) {
      restored = Region.restore(config, FIELDS, structuredClone(restored.save()));
      expect(outputsOf(restored)).toEqual(outputsOf(unbroken));
      const row = rowOf(index, index % 7 === 6 ? NaN : undefined);
      expect(restored.step(row).toArray()).toEqual(unbroken.step(row).toArray());
    }
    expect(restored.predictionScores()).toEqual(unbroken.predictionScores());
  });

  test('learns nothing from a row without bits, or when told not to', () => {
    const network = trained(configOf(changes), 3);
    const before = [
      network.memory.synapseCount,
      network.pooler?.permanences(network.activeColumns.indices[0]),
    ];
    const column = network.activeColumns.indices[0];
    network.step(rowOf(3, 201), false);
    network.step(rowOf(4, NaN));
    expect(network.activeColumns.count).toBe(0);
    expect([network.memory.synapseCount, network.pooler?.permanences(column)]).toEqual(before);
  });
});

test('the seed decides the columns', () => {
  const [first, again, other] = [1, 1, 2].map((seed) => outputsOf(trained(configOf({ seed }), 10)));
  expect(again).toEqual(first);
  expect(other[1]).not.toEqual(first[1]);
});

test('a state that is damaged, or from other settings, is refused', () => {
  const config = configOf({ trivialPredictors: ['all'] });
  const state = trained(config, 5).save();
  for (const key of Object.keys(state)) {
    for (const damage of [null, 'damaged', {}]) {
      expect(() => Region.restore(config, FIELDS, { ...state, [key]: damage }), key).toThrow(InputError);
    }
  }
  const other = { ...config, memory: { ...config.memory, cellsPerColumn: 5 } };
  expect(() => Region.restore(other, FIELDS, state)).toThrow(/other settings/);
});

test('clipped values and unlisted categories are reported, and a refused value names its row', () => {
  const scalar = { type: 'scalar', field: 'value', maxval: 250 };
  const encoders = [scalar, { type: 'category', field: 'label', categoryList: ['b'] }];
  expect(trained(configOf({ encoders }), 5).warnings()).toEqual([
    expect.stringContaining('clipped 2 values of "value"'),
    expect.stringContaining('lacked 5 values of "label"'),
  ]);
  const strict = configOf({ encoders: [{ ...scalar, clipInput: false }] });
  expect(() => trained(strict, 5)).toThrow("Row 3: value: 300 is outside the encoder's range, 0 to 250.");
});

describe('planning a network', () => {
  test("gives each field's share of the active bits", () => {
    const encoders = [VALUE, { type: 'date', weekend: {}, timeOfDay: { w: 63 } }];
    const { fields, warnings } = planRegion(configOf({ encoders }), 100);
    expect(fields.map(({ name, offset, share }) => [name, offset, share])).toEqual([
      ['value', 0, 0.2],
      ['timestamp: weekend', 400, 0.2],
      ['timestamp: time of day', 442, 0.6],
    ]);
    expect(warnings).toEqual([]);
  });

  test('warns of rates finer than the grid, and of a threshold that cannot be reached', () => {
    const changes = {
      pooler: { synPermInactiveDec: 1e-6, numActiveColumnsPerInhArea: 10 },
      memory: { permanenceDecrement: 1e-6 },
    };
    expect(planRegion(configOf(changes), 100).warnings).toEqual([
      expect.stringContaining('pooler.synPermInactiveDec is 0.000001'),
      expect.stringContaining('memory.permanenceDecrement is 0.000001'),
      expect.stringContaining('above the number of active columns (10)'),
    ]);
  });

  test('expects growth up to the segment budget, and warns when there is none', () => {
    const plan = (maxSegments, rows) =>
      planRegion(configOf({ memory: { maxSegments, cellsPerColumn: 64 } }), rows);
    expect(plan(5000, 1e6).estimatedBytes).toBeGreaterThan(plan(5000, 10).estimatedBytes);
    expect(plan(5000, 1e7)).toEqual(plan(5000, 1e6));
    expect(plan(0, 1e6).warnings).toEqual([expect.stringContaining('memory.maxSegments')]);
  });

  test.each([
    [{ pooler: { columnDimensions: [1e6] }, encoders: [{ ...VALUE, n: 1e5 }] }, /needs [\d.]+ GB/],
    [{ pooler: { columnDimensions: [1e6, 1e6] } }, /columns|cells/i],
    [{ pooler: { columnDimensions: [20, 20], inputDimensions: [10, 10] } }, /room for 100 bits.*give 400/],
  ])('refuses what cannot fit', (changes, reason) => {
    expect(() => planRegion(configOf(changes), 10)).toThrow(reason);
    expect(() => new Region(configOf(changes), FIELDS)).toThrow(reason);
  });
});
