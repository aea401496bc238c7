import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { ChosenMetrics, describeChosenMetric } from '../../src-main/experiments/forecast/chosen-metrics';
import { BacktrackingMemory } from '../../src-main/htm/backtracking-memory/backtracking-memory';
import { DateEncoder } from '../../src-main/htm/encoders';
import { SpatialPooler } from '../../src-main/htm/spatial-pooler/spatial-pooler';
import { TemporalMemory } from '../../src-main/htm/temporal-memory/temporal-memory';
import { buildEncoder, encodedColumns, completeEncoder } from '../../src-main/models/region/encoders';
import { metricsSetting } from '../../src-main/runner/settings/metric';
import { regionSettings } from '../../src-main/runner/settings/region';
import ENCODERS from '../../src-main/htm/encoders/table';

const schemaWith = (defaults) => z.strictObject({ ...regionSettings(defaults), metrics: metricsSetting });
const schema = schemaWith();
const described = (source = schema) => z.toJSONSchema(source, { io: 'input' });

function* keysOf(node) {
  for (const inner of [...(node.oneOf ?? node.anyOf ?? []), node.items ?? []].flat()) yield* keysOf(inner);
  for (const entry of Object.entries(node.properties ?? {})) yield* [entry, ...keysOf(entry[1])];
}

describe('the settings of a network', () => {
  test('every key has a title and help', () => {
    const keys = [...keysOf(described())];
    expect(keys.length).toBeGreaterThan(100);
    expect(keys.filter(([, { title, description }]) => !title || !description).map(([key]) => key)).toEqual(
      [],
    );
  });

  test('every option of the pooler and of both memories has a key', () => {
    const { pooler, memory } = described().properties;
    const small = { inputDimensions: [8], columnDimensions: [8] };
    const parts = [
      [new SpatialPooler(small), pooler],
      [new TemporalMemory({ columnDimensions: [8] }), memory.oneOf[0]],
      [new BacktrackingMemory({ columnDimensions: [8] }), memory.oneOf[1]],
    ];
    for (const [{ options }, { properties }] of parts) {
      // Only code can wire a second region, or reset a sequence and read its statistics.
      const libraryOnly = ['externalPredictiveInputs', 'collectSequenceStats'];
      const known = [...Object.keys(properties), 'seed', 'columnDimensions', ...libraryOnly];
      expect(known).toEqual(expect.arrayContaining(Object.keys(options)));
    }
  });

  test("a kind's own defaults show in the form and in the config, and keep their bounds", () => {
    const own = schemaWith({ pooler: { learn: false }, temporal: { cellsPerColumn: 1 } });
    const config = own.parse({ memory: { minThreshold: 5 } });
    expect(config).toMatchObject({
      pooler: { learn: false },
      memory: { type: 'temporal', cellsPerColumn: 1 },
    });
    expect(own.parse(config)).toEqual(config);
    expect(described(own).properties.memory.oneOf[0].properties.cellsPerColumn).toMatchObject({
      default: 1,
      minimum: 1,
      title: 'Cells per column',
    });
    expect(schema.parse({}).memory.cellsPerColumn).toBe(32);
  });

  test.each(Object.entries(ENCODERS))('the %s encoder works with its defaults', (type, { Class }) => {
    const needed = { date: { weekend: {} }, category: { categoryList: ['a', 1] }, passThrough: { n: 3 } }[
      type
    ];
    const [value, count, columns = ['x']] = {
      date: [1, 21, []],
      words: ['two words', 2],
      passThrough: ['101', 2],
      coordinate: [[1, 2], 21, ['x', 'y']],
      gridCell: [[1, 2], 50, ['x', 'y']],
      geospatial: [{ latitude: 1, longitude: 2 }, 21, ['latitude', 'longitude']],
    }[type] ?? [1, 21];
    const { encoders } = schema.parse({ encoders: [{ type, field: 'x', ...needed }] });
    const encoder = buildEncoder(encoders[0], 0);
    expect(encoder).toBeInstanceOf(Class);
    expect(encoder.encode(value).count).toBe(count);
    expect(encodedColumns([...encoders, ...encoders])).toEqual(columns);
  });

  test('every field of a date reaches its encoder', () => {
    const config = completeEncoder({
      type: 'date',
      season: { w: 3, radius: 30 },
      dayOfWeek: { w: 5 },
      weekend: { w: 7 },
      customDays: { w: 9, days: ['tue'] },
      holiday: { w: 11, dates: ['01-01', '2024-03-31'] },
      timeOfDay: { radius: 1 },
    });
    const direct = new DateEncoder({
      season: [3, 30],
      dayOfWeek: 5,
      weekend: 7,
      customDays: [9, 'tue'],
      holiday: 11,
      holidays: [[2024, 3, 31]],
      timeOfDay: [21, 1],
    });
    for (const time of ['2024-03-31T10:00', '2024-04-02']) {
      expect(buildEncoder(config, 0).encode(time).toArray()).toEqual(direct.encode(time).toArray());
    }
  });

  test.each([
    [{ encoders: [{ type: 'rdse', field: 'x', n: 100, w: 13 }] }, 'encoders.0.n', /can keep only/],
    [{ encoders: [{ type: 'scalar', field: 'x', w: 20 }] }, 'encoders.0.w', /odd/],
    [{ encoders: [{ type: 'scalar', field: 'x', resolution: 1e-12 }] }, 'encoders.0', /number of bits/],
    [{ encoders: [{ type: 'date' }] }, 'encoders.0', /something to encode/],
    [{ encoders: [{ type: 'date', holiday: { dates: ['02-30'] } }] }, 'encoders.0.holiday', /not a date/],
    [{ pooler: { columnDimensions: [50] } }, 'pooler.numActiveColumnsPerInhArea', /half of the 50/],
    [{ memory: { minThreshold: 30 } }, 'memory.minThreshold', /activationThreshold/],
    [{ memory: { type: 'backtracking', globalDecay: 0.1 } }, 'memory.globalDecay', /must be 0/],
    [{ memory: { pamLength: 3 } }, 'memory', /pamLength/],
    [{ metrics: [{ metric: 'trivial', expression: 'abs(x)' }] }, 'metrics.0.expression', /character 5/],
    [{ metrics: [{ metric: 'aae', mean_window: 3 }] }, 'metrics.0.mean_window', /does not apply to aae/],
    [{ metrics: [{ metric: 'aae', steps: [1, 5] }] }, 'metrics.0.steps', /several steps/],
  ])('%j is refused at its key', (config, key, reason) => {
    const { issues } = schema.safeParse(config).error;
    expect(issues.map(({ path, message }) => [path.join('.'), message])).toEqual([
      [key, expect.stringMatching(reason)],
    ]);
  });
});

describe('the metrics of a config', () => {
  const HORIZONS = [1, 3];
  const parse = (metrics) => schema.parse({ metrics }).metrics;

  /** The values rise by 10. The forecasts are 1 too high at one step, and 5 too high at three. */
  function scoreRamp(configs) {
    let metrics = new ChosenMetrics(configs, HORIZONS);
    const spread = (value) => ({
      distribution: [
        [value, 0.75],
        [value + 8, 0.25],
      ],
    });
    for (let value = 0; value < 100; value += 10) {
      metrics.update(
        value,
        { 1: value + 11, 3: value + 35 },
        { 1: spread(value + 11), 3: spread(value + 35) },
      );
      metrics = new ChosenMetrics(configs, HORIZONS, structuredClone(metrics.save()));
    }
    return metrics;
  }

  test.each([
    [{ metric: 'aae' }, 1, false],
    [{ metric: 'rmse', steps: 3, window: 0 }, 5, false],
    [{ metric: 'multiStep' }, 3, false],
    [{ metric: 'trivial', steps: 2 }, 20, false],
    [{ metric: 'moving_mean', mean_window: 3, window: 1 }, 20, false],
    [{ metric: 'moving_mode', mode_window: 1, steps: 2 }, 20, false],
    [{ metric: 'custom_error_metric', expression: '(prediction - groundTruth) ** 2', steps: 3 }, 25, false],
    [{ metric: 'custom_error_metric', expression: 'EXP - groundTruth' }, 3, true],
    [{ metric: 'multiStepProbability', steps: 1 }, 3, true],
    [{ metric: 'negativeLogLikelihood' }, -Math.log(0.75), true],
    [{ metric: 'multi', parts: [{ metric: 'aae', weight: 2 }, { metric: 'trivial' }] }, 12, false],
  ])('%j scores each forecast on its own row', (config, value, needsDistributions) => {
    const metrics = scoreRamp(parse([config]));
    expect(metrics.values[0]).toBeCloseTo(value, 9);
    expect(metrics.needsDistributions).toBe(needsDistributions);
  });

  test('a horizon that the run does not forecast is refused', () => {
    expect(() => scoreRamp(parse([{ metric: 'aae', steps: 2 }]))).toThrow(/metrics.0.steps is 2.*1, 3/);
  });

  test('each has a label in plain words', () => {
    const configs = parse([
      { metric: 'trivial', errorMetric: 'acc', window: 0 },
      { metric: 'multiStep' },
      { metric: 'aae', name: 'Mine' },
    ]);
    expect(configs.map((config) => describeChosenMetric(config, HORIZONS))).toEqual([
      { label: 'Accuracy (last value, 1 step)', better: 'higher' },
      { label: 'Mean absolute error (1 and 3 steps, last 1,000 rows)', better: 'lower' },
      { label: 'Mine', better: 'lower' },
    ]);
  });
});
