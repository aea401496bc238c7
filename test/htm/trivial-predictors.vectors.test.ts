import { describe, expect, it } from 'vitest';
import { SDR } from '../../src-main/htm/sdr';
import { TrivialPredictors } from '../../src-main/htm/trivial-predictors';
import { near } from '../support/near';
import { readVectors } from '../support/vectors';

const TOLERANCE = 1e-5;

function create({ numberOfCols, burnIn }, { initialColumnCount, initialAverageDensity }) {
  const state = new TrivialPredictors({ columnDimensions: [numberOfCols], burnIn }).save();
  state.columnCounts.set(initialColumnCount ?? []);
  return TrivialPredictors.restore({
    ...state,
    averageDensity: initialAverageDensity ?? state.averageDensity,
  });
}

const OPERATIONS = {
  learn: (predictors, columns) => predictors.compute(new SDR(predictors.columnCount, columns)),
  infer: (predictors, columns) => predictors.compute(new SDR(predictors.columnCount, columns), false),
  reset: (predictors) => predictors.reset(),
  resetStats: (predictors) => predictors.resetStats(),
};

describe('trivial predictors against NuPIC', () => {
  it.each(readVectors('trivial-predictors').cases)('$name', ({ params, inputs, expected }) => {
    const method = params.predictionMethod;
    const predictors = create(params, inputs);
    const { outputs, ...final } = expected;
    inputs.steps.forEach(({ op, columns }, i) => {
      OPERATIONS[op](predictors, columns);
      if (!outputs[i]) return;
      const { tiedColumns = [], ...certain } = outputs[i];
      const predicted = predictors.predictedColumns(method).toArray();
      const answer = {
        predictedColumns: predicted.filter((column) => !tiedColumns.includes(column)),
        numPredicted: predicted.length,
        averageDensity: predictors.averageDensity,
        ...predictors.getStats()[method],
      };
      expect(answer, `step ${i}`).toMatchObject(near(certain, TOLERANCE));
    });
    expect({
      finalStats: predictors.getStats()[method],
      finalColumnCount: [...predictors.save().columnCounts],
    }).toMatchObject(near(final, TOLERANCE));
  });
});
