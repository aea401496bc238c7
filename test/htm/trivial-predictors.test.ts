import { describe, expect, it } from 'vitest';
import { InputError } from '../../src-main/common/errors';
import { PredictionStats } from '../../src-main/htm/prediction-stats';
import { SDR } from '../../src-main/htm/sdr';
import { TRIVIAL_METHODS, TrivialPredictors } from '../../src-main/htm/trivial-predictors';

const create = () => new TrivialPredictors({ columnDimensions: [4, 5] });
const inputAt = (step) =>
  new SDR(
    20,
    [0, 1, 2, 3].map((i) => (step * step + 3 * i) % 20),
  );

describe('TrivialPredictors', () => {
  it('draws the usual number of random columns, all equally often', () => {
    const predictors = create();
    for (let step = 0; step < 200; step++) predictors.compute(inputAt(step));
    const draws = new Array(20).fill(0);
    for (let step = 0; step < 2000; step++) {
      predictors.compute(inputAt(step));
      for (const column of predictors.predictedColumns('random').toArray()) draws[column]++;
    }
    expect(draws.reduce((sum, count) => sum + count)).toBe(8000);
    expect(Math.max(...draws.map((count) => Math.abs(count - 400)))).toBeLessThan(70);
  });

  it('predicts no frequent columns once inputs are empty', () => {
    const predictors = create();
    for (let step = 0; step < 50; step++) predictors.compute(new SDR(20));
    expect(TRIVIAL_METHODS.map((method) => predictors.predictedColumns(method).count)).toEqual([
      0, 0, 0, 20, 0,
    ]);
  });

  it('scores as a PredictionStats beside it does', () => {
    const predictors = create();
    const stats = new PredictionStats();
    for (let step = 0; step < 30; step++) {
      stats.record(inputAt(step), step === 0 ? new SDR(20) : inputAt(step - 1));
      predictors.compute(inputAt(step));
    }
    expect(stats.getStats().nPredictions).toBe(28);
    expect(predictors.getStats().last).toEqual(stats.getStats());
  });

  it('gives each sequence a signature of its rightly predicted columns', () => {
    let predictors = new TrivialPredictors({ columnDimensions: [4], burnIn: 1, collectSequenceStats: true });
    for (const bits of [
      [0, 1],
      [1, 2],
      [1, 2],
    ]) {
      predictors.compute(new SDR(4, bits));
      predictors = TrivialPredictors.restore(predictors.save());
    }
    expect([...predictors.topDownCompute('last')]).toEqual([0, 1, 1, 0]);
    expect([...predictors.getStats().last.confHistogram]).toEqual([0, 2, 1, 0]);
    predictors.reset();
    expect(predictors.getStats().last).toMatchObject({
      confHistogram: null,
      prevSequenceSignature: Float32Array.of(0, 2, 1, 0),
    });
    predictors.reset();
    expect(predictors.getStats().last.prevSequenceSignature).toBeNull();
  });

  it('splits a column of a signature among its active cells, by their confidence', () => {
    const stats = new PredictionStats({ burnIn: 0, collectSequenceStats: true });
    stats.recordWeighted(new SDR(2, [0, 1]), new SDR(2), 0, 0);
    stats.recordSignature(new SDR(4, [0, 1, 3]), [0.1, 0.3, 0.9, 0.2], 2);
    expect([...stats.getStats().confHistogram]).toEqual([0.25, 0.75, 0, 1]);
  });

  it('continues exactly after every restore', () => {
    const original = create();
    let copy = create();
    for (let step = 0; step < 60; step++) {
      for (const predictors of [original, copy]) {
        predictors.compute(inputAt(step), step % 7 !== 0);
        if (step % 25 === 24) predictors.reset();
      }
      copy = TrivialPredictors.restore(structuredClone(copy.save()));
      expect(copy.save()).toEqual(original.save());
    }
  });

  it('refuses bad options, inputs and saved states', () => {
    expect(() => new TrivialPredictors({ columnDimensions: [0] })).toThrow(InputError);
    expect(() => create().compute(new SDR(21))).toThrow(/20 columns.*21 bits/);
    expect(() => create().predictedColumns('first')).toThrow(/zeroth/);
    const state = create().save();
    for (const key of Object.keys(state)) {
      expect(() => TrivialPredictors.restore({ ...state, [key]: null }), key).toThrow(InputError);
    }
  });
});
