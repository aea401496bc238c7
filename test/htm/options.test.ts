import { afterEach, describe, expect, it, vi } from 'vitest';
import * as library from '../../src-main/library';

const { Metric, SpatialPooler, TemporalMemory } = library;

function warningsOf(work) {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  warn.mockClear();
  work();
  return warn.mock.calls.flat();
}

afterEach(() => vi.restoreAllMocks());

describe.each([
  ['SpatialPooler', 'potentialPct', { inputDimensions: [20], columnDimensions: [20] }],
  ['TemporalMemory', 'cellsPerColumn', {}],
  ['SDRClassifier', 'actValueAlpha', {}],
  ['SoftClassifier', 'learningRate', { inputSize: 5, buckets: 3 }],
  ['Anomaly', 'binaryAnomalyThreshold', {}],
  ['AnomalyLikelihood', 'learningPeriod', {}],
  ['AnnealEncoder', 'stability', {}],
  ['GradientEncoder', 'batchSize', {}],
  ['PredictionStats', 'burnIn', {}],
  ['TrivialPredictors', 'columnDimensions', {}],
  ['MetricsManager', 'inferenceType', { metricSpecs: [] }],
])('%s', (name, option, required) => {
  const typo = option.slice(0, -1);

  it('warns of a misspelt option, with the nearest name', () => {
    expect(warningsOf(() => new library[name]({ ...required, [typo]: 4 }))).toEqual([
      `${name} ignores the option "${typo}". Did you mean "${option}"?`,
    ]);
  });

  it('silently restores a state in which release 1.0.0 kept such an option', () => {
    const state = new library[name](required).save();
    const options = { ...state.options, [typo]: 4, initialPerm: 0.9 };
    expect(
      warningsOf(() => expect(library[name].restore({ ...state, options }).save()).toEqual(state)),
    ).toEqual([]);
  });
});

it("takes NuPIC's and the Go port's spellings", () => {
  expect(new TemporalMemory({ initialPerm: 0.3, PermanenceInc: 0.05, CellsPerColumn: 4 }).options).toEqual(
    new TemporalMemory({ initialPermanence: 0.3, permanenceIncrement: 0.05, cellsPerColumn: 4 }).options,
  );
  expect(new SpatialPooler({ InputDimensions: [9], NumActiveColumnsPerInhArea: 7 }).options).toEqual(
    new SpatialPooler({ inputDimensions: [9], numActiveColumnsPerInhArea: 7 }).options,
  );
});

it('says what to use in place of an option that does nothing', () => {
  expect(warningsOf(() => new SpatialPooler({ inputDimensions: [9], maxBoost: 10 }))).toEqual([
    expect.stringMatching(/"maxBoost".*Use boostStrength/),
  ]);
});

it("warns of a metric's misspelt or misplaced parameter, but not on restoring", () => {
  const spec = {
    metric: 'multi',
    window: 3,
    params: { weights: [1], metrics: [{ metric: 'aae', params: { windw: 3 } }] },
  };
  expect(warningsOf(() => Metric.restore(new Metric(spec).save()))).toEqual([
    'Metric ignores the option "window". Put it in params.',
    'Metric ignores the option "windw". Did you mean "window"?',
  ]);
});
