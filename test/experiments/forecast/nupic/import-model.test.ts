import { expect, test } from 'vitest';
import { loadConfig } from '../../../../src-main/runner/config/load-config';
import { parseConfig } from '../../../../src-main/runner/config/parse-config';
import { importNupicModel } from '../../../../src-main/experiments/forecast/nupic/import-model';
import { readResults, runInline, writeScratchFile } from '../../../support/inline-run';
import { hasSharedData, sharedData } from '../../../support/prerequisites';
import { hourly, series, tableFile } from '../tables';

const VALUE = { fieldname: 'value', type: 'RandomDistributedScalarEncoder', resolution: 1 };

const model = ({ encoders = { value: VALUE }, ...params } = {}, top = {}) => ({
  ...top,
  modelParams: {
    inferenceType: 'TemporalMultiStep',
    sensorParams: { encoders },
    spParams: { globalInhibition: 1, numActiveColumnsPerInhArea: 40 },
    ...params,
  },
});

const imported = (...parts) =>
  parseConfig({ ...importNupicModel(model(...parts)).config, data: 'data.csv' }).config;

test.runIf(hasSharedData())(
  "NuPIC's quick start runs as it is, and each ignored key is named",
  async () => {
    const { raw, warnings } = await loadConfig(sharedData('hotgym', 'model.yaml'));
    const run = await runInline({ ...raw, data: sharedData('hotgym', 'gymdata.csv'), scoreFrom: 1000 });
    expect(run.config).toMatchObject({
      field: 'consumption',
      steps: [1, 5],
      aggregate: { every: 1, unit: 'hours', fields: [{ field: 'consumption', method: 'mean' }] },
      pooler: { boostStrength: 3, potentialPct: 0.85, localAreaDensity: 0 },
      memory: { type: 'backtracking', maxNewSynapseCount: 20, initialPermanence: 0.21, globalDecay: 0 },
      classifier: { type: 'sdr', alpha: 0.1 },
    });
    expect(run.record.metrics.mae_5).toBeLessThan(run.record.metrics.last_value_mae_5 / 2);
    for (const key of [
      'predictAheadTime',
      'spParams.inputWidth',
      'tmParams.seed',
      'clParams.maxCategoryCount',
    ])
      expect(warnings.join()).toContain(key);
    expect(warnings.join()).not.toMatch(/may differ|boostStrength/);
  },
  60_000,
);

test('every type of encoder is translated', () => {
  const encoders = {
    a: { type: 'ScalarEncoder', w: 21, minval: 0, maxval: 7, periodic: 1, n: 0, radius: 1.5 },
    b: { type: 'AdaptiveScalarEncoder', w: 21, n: 100, minval: null },
    c: { type: 'DeltaEncoder', w: 21, n: 100 },
    d: { type: 'ScalarSpaceEncoder', w: 21, n: 100, space: 'delta' },
    e: { type: 'LogEncoder', maxval: 1000, resolution: 0.1 },
    f: { type: 'CategoryEncoder', w: 3, categoryList: ['x', 'y'] },
    g: { type: 'SDRCategoryEncoder', w: 21, n: 121 },
    h: {
      type: 'DateEncoder',
      season: 3,
      dayOfWeek: [5, 2],
      weekend: 0,
      holiday: 7,
      holidays: [[7, 4]],
      customDays: [9, ['Monday', 'wed']],
    },
    i: null,
    _classifierInput: { fieldname: 'b', classifierOnly: true, type: 'AdaptiveScalarEncoder' },
  };
  const config = imported({ encoders });
  expect(config.field).toBe('b');
  expect(config.encoders).toMatchObject([
    { type: 'scalar', field: 'a', maxval: 7, periodic: true, radius: 1.5 },
    { type: 'adaptive', n: 100 },
    { type: 'delta' },
    { type: 'delta' },
    { type: 'log', w: 5, resolution: 0.1 },
    { type: 'category', categoryList: ['x', 'y'] },
    { type: 'hashedCategory', n: 121 },
    {
      season: { w: 3, radius: 91.5 },
      dayOfWeek: { w: 5, radius: 2 },
      holiday: { w: 7, dates: ['07-04'] },
      customDays: { w: 9, days: ['mon', 'wed'] },
    },
  ]);
});

test.each(Object.entries({ py: 'backtracking', cpp: 'backtracking', tm_py: 'temporal', tm_cpp: 'temporal' }))(
  'temporalImp %s is the %s memory',
  (temporalImp, type) => {
    const params = { tmParams: { temporalImp, pamLength: 3 } };
    expect(imported(params).memory).toMatchObject({ type, cellsPerColumn: 10 });
    expect(importNupicModel(model(params)).warnings.join().includes('tmParams.pamLength is ignored')).toBe(
      type === 'temporal',
    );
  },
);

test('periods add up, and a weighted mean keeps its weights', () => {
  const aggregationInfo = {
    hours: 1,
    minutes: 15,
    fields: [
      ['timestamp', 'first'],
      ['value', 'wmean:size'],
    ],
  };
  expect(imported({}, { aggregationInfo }).aggregate).toMatchObject({
    every: 75,
    unit: 'minutes',
    fields: [{ field: 'value', method: 'mean', weight: 'size' }],
  });
  expect(imported({}, { aggregationInfo: { hours: 0, fields: [] } }).aggregate.every).toBeUndefined();
});

test('an anomaly model in JSON runs as a detector with the likelihood', async () => {
  const document = {
    inferenceArgs: { predictedField: 'value' },
    modelConfig: model({ inferenceType: 'TemporalAnomaly', clParams: { alpha: 0.1 } }),
  };
  const { raw, warnings } = await loadConfig(writeScratchFile('model.json', JSON.stringify(document)));
  const run = await runInline({
    ...raw,
    data: tableFile(
      series(60, (row) => row % 5),
      hourly,
    ),
  });
  expect(run.config).toMatchObject({
    kind: 'anomaly',
    detector: { type: 'likelihood', spatial: false },
    pooler: { learn: true },
  });
  expect(readResults(run)[0].raw_score).toBe('1');
  expect(warnings.join()).toContain('modelConfig.modelParams.clParams is ignored');
});

async function runModel(lines, ...parts) {
  const { config, warnings } = importNupicModel(model(...parts));
  const run = await runInline({ ...config, data: writeScratchFile('data.csv', lines.join('\n')) });
  return { run, warnings, rows: readResults(run) };
}

const cycle = (rows, items) => Array.from({ length: rows }, (_, at) => items[at % items.length]);

test.each([true, false])(
  'a non-temporal model classifies, never by its label (pooler: %s)',
  async (spEnable) => {
    const encoders = {
      bits: { type: 'PassThroughEncoder', n: 6 },
      answer: { type: 'SDRCategoryEncoder', n: 121, w: 21 },
    };
    const { run, warnings } = await runModel(
      ['bits,answer', ...cycle(60, ['000111,low', '111000,high', '001111,low'])],
      {
        inferenceType: 'NontemporalClassification',
        encoders,
        spEnable,
        clParams: { steps: '0', alpha: 0.01 },
      },
      { predictedField: 'answer' },
    );
    expect(run.config).toMatchObject({
      kind: 'classify',
      encoders: [{ field: 'bits' }],
      pooler: { enabled: spEnable },
    });
    expect(run.record.metrics.accuracy).toBe(1);
    expect(warnings[0]).toContain('The encoder of "answer" is left out');
  },
);

test('a model without a memory forecasts from the present row alone', async () => {
  const encoders = {
    bits: { type: 'SparsePassThroughEncoder', n: 400 },
    value: { classifierOnly: true },
  };
  const lines = ['bits,value', 'list,float', ',', ...cycle(150, ['1 100,10', '2 200,50', '3 300,90'])];
  const { run, rows } = await runModel(lines, {
    encoders,
    tmEnable: false,
    spEnable: false,
    clParams: { alpha: 0.5 },
  });
  expect(run.config.memory.cellsPerColumn).toBe(1);
  expect(rows.slice(-3).map((row) => Math.round(row.forecast_1))).toEqual([10, 50, 90]);
});

test.each([
  ['GeospatialCoordinateEncoder', 'latitude,longitude,speed', { scale: 10, timestep: 10 }],
  ['CoordinateEncoder', 'x,y,radius', {}],
])('a %s model learns a round, and is surprised off it', async (type, header, keys) => {
  const round = cycle(120, ['10.5,10,3', '30.5,10,3', '30.5,40,3', '10.5,40,3']);
  const { rows, warnings } = await runModel([header, ...round, '10.5,70,3'], {
    inferenceType: 'TemporalAnomaly',
    encoders: { vector: { type, n: 2048, w: 51, ...keys } },
  });
  expect(warnings[0]).toContain(`"${header.replaceAll(',', '", "')}"`);
  expect(rows.slice(-2).map((row) => Math.round(row.raw_score))).toEqual([0, 1]);
});

test.each([
  [{ inferenceType: 'TemporalClassification' }, /^modelParams.inferenceType: /],
  [{ inferenceType: 'TemporalAnomaly', tmEnable: false }, /^modelParams.tmEnable: /],
  [{ tmParams: { temporalImp: 'r' } }, /^modelParams.tmParams.temporalImp: /],
  [{ clParams: { steps: '1,x' } }, /^modelParams.clParams.steps: /],
  [{ spParams: [] }, /^modelParams.spParams: /],
  [{ encoders: {} }, /^modelParams.sensorParams.encoders: /],
  [{ encoders: { place: { type: 'NoSuchEncoder' } } }, /encoders.place.type: /],
  [{ encoders: { value: { ...VALUE, resolution: null } } }, /encoders.value.resolution: /],
])('%j is refused at its key', (params, message) => {
  expect(() => importNupicModel(model(params))).toThrow(message);
});

test('other documents are left alone', () => {
  expect(importNupicModel({ sdr_length: 2048 })).toBeUndefined();
});
