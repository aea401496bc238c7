import { expect, test } from 'vitest';
import { InputError, SequenceLearner } from '../../src-main/library';
import { openTrainedModel } from '../../src-main/experiments/sequences/trained-model';
import { learn } from '../experiments/sequences/support';

const SEQUENCES = { S1: [...'ABCD'], S2: [...'XBCY'], S3: [...'QBCY'] };

function trained(sequences = SEQUENCES) {
  const learner = new SequenceLearner();
  learner.learn(sequences);
  return learner;
}

test('it trains the very model that the sequences kind does', async () => {
  const run = await learn(['ABCD', 'XBCY', 'QBCY'], ['AB']);
  const learner = new SequenceLearner();
  expect(learner.learn(SEQUENCES)).toEqual({ converged: true, cycles: run.record.metrics.cycles });
  expect(learner.save().model).toEqual(openTrainedModel(run).save());
});

test('it predicts from any fragment, best first, and nothing for the unknown', () => {
  const learner = trained();
  expect(learner.predict([...'ABC'])).toEqual([{ element: 'D', share: 1, sequences: ['S1'] }]);
  expect(learner.predict([...'?BC'])).toEqual([
    { element: 'Y', share: 2 / 3, sequences: ['S2', 'S3'] },
    { element: 'D', share: 1 / 3, sequences: ['S1'] },
  ]);
  expect([learner.predict(['?']), learner.predict([]), new SequenceLearner().predict(['A'])]).toEqual([
    [],
    [],
    [],
  ]);
});

test('further sequences are added, a name replaces its sequence, and numbers stay numbers', () => {
  const learner = trained({ up: [1, 2, 3], down: [9, 8, 7] });
  learner.learn({ down: [9, 8, 0] });
  expect([2, 8].map((last) => learner.predict([last]).map(({ element }) => element))).toEqual([[3], [0]]);
});

test('a restored learner answers alike, and a damaged state is refused', () => {
  const learner = trained();
  const state = learner.save();
  expect(SequenceLearner.restore(state).predict([...'BC'])).toEqual(learner.predict([...'BC']));
  expect(SequenceLearner.restore(new SequenceLearner().save()).predict(['A'])).toEqual([]);
  for (const key of Object.keys(state)) {
    expect(() => SequenceLearner.restore({ ...state, [key]: null }), key).toThrow(InputError);
  }
});

test('bad sequences are refused by name, and what was learned stays', () => {
  const learner = trained();
  expect(() => learner.learn({ odd: [1, NaN] })).toThrow('"odd" has NaN at index 1');
  expect(() => learner.learn({ short: [1] })).toThrow('"short" needs at least two');
  expect(() => learner.learn({})).toThrow('needs sequences');
  expect(learner.predict([...'ABC'])[0].element).toBe('D');
});
