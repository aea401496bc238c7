import { describe, expect, test } from 'vitest';
import { Anomaly } from '../../../src-main/htm/anomaly/anomaly';
import { AnomalyLikelihood } from '../../../src-main/htm/anomaly/anomaly-likelihood';
import { InputError } from '../../../src-main/common/errors';
import { Random } from '../../../src-main/htm/random';
import { SDR } from '../../../src-main/htm/sdr';

const SHORT = { learningPeriod: 10, estimationSamples: 5, reestimationPeriod: 7 };

describe('the anomaly likelihood', () => {
  test.each([5, 40, 8640])(
    'continues exactly when restored after every record, with a history of %i',
    (size) => {
      const random = new Random(size);
      const unbroken = new AnomalyLikelihood({ ...SHORT, historicWindowSize: size });
      let restored = AnomalyLikelihood.restore(unbroken.save());
      for (let row = 0; row < 300; row++) {
        const score = row % 100 > 90 ? 1 : random.next() / 10;
        const value = [random.next(), 'on', null, 1e300][random.below(4)];
        const likelihood = unbroken.compute(score, value);
        expect(likelihood).toBeGreaterThanOrEqual(0.5);
        expect(restored.compute(score, value)).toBe(likelihood);
        restored = AnomalyLikelihood.restore(restored.save());
      }
    },
  );

  test('sees a huge constant with gaps as constant', () => {
    const model = new AnomalyLikelihood(SHORT);
    for (let row = 0; row < 50; row++) model.compute(0, row % 3 ? 8158194850.1 : null);
    expect(model.compute(1, 8158194850.1)).toBeLessThan(0.501);
  });

  test('refuses a score that is not one, and keeps nothing of it', () => {
    const model = new AnomalyLikelihood();
    for (const score of [NaN, -1, 2]) expect(() => model.compute(score)).toThrow(InputError);
    expect(model.save().records).toBe(0);
  });
});

test.each(['pure', 'likelihood', 'weighted'])(
  'the %s score rises on a surprise, and restores exactly',
  (mode) => {
    const [active, nothing] = [new SDR(10, [1, 2]), new SDR(10)];
    const anomaly = new Anomaly({ mode, slidingWindowSize: 3 });
    let calm;
    for (let row = 0; row < 500; row++) calm = anomaly.compute(active, active, row);
    const restored = Anomaly.restore(anomaly.save());
    const surprised = anomaly.compute(active, nothing, 0);
    expect(surprised).toBeGreaterThan(calm);
    expect(restored.compute(active, nothing, 0)).toBe(surprised);
  },
);

test.each([new AnomalyLikelihood(), new Anomaly({ mode: 'weighted' })])(
  'a damaged state is refused',
  (model) => {
    const state = model.save();
    for (const key of Object.keys(state)) {
      expect(() => model.constructor.restore({ ...state, [key]: 'damaged' }), key).toThrow(InputError);
    }
  },
);
