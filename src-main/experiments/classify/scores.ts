import { meanOf, sumOf } from '../../common/statistics';
import type { Metrics } from '../../runs/run-record';
import type { Scores } from './run-files';
import type { Variant } from './variants';

type Answers = ArrayLike<number>;

export const answersOf = ({ variants }: Scores, variant: Variant) => variants[variant]?.tested?.answers;

export const commonestAnswers = ({ actual, commonest }: Scores): Answers => actual.map(() => commonest);

export const accuracyOf = ({ actual }: Scores, answers?: Answers) =>
  answers ? actual.filter((category, at) => category === answers[at]).length / actual.length : null;

/** For each class, its held-out records, how many were given it, and how many of those rightly. */
export function classTallies({ classes, actual }: Scores, answers: Answers) {
  const tallies = classes.map(() => ({ held: 0, given: 0, right: 0 }));
  actual.forEach((category, at) => {
    tallies[category].held++;
    tallies[answers[at]].given++;
    if (answers[at] === category) tallies[category].right++;
  });
  return tallies;
}

/**
 * 1 if the first answers are better than the second by more than chance explains, -1 if worse, and else 0. It is
 * McNemar's test at two standard deviations, on the records that only one of them got right.
 */
export function compareAnswers({ actual }: Scores, first: Answers, second: Answers): number {
  const gains = Array.from(
    actual,
    (category, at) => Number(first[at] === category) - Number(second[at] === category),
  );
  const lead = sumOf(gains);
  return Math.abs(lead) > 2 * Math.sqrt(gains.filter(Boolean).length) ? Math.sign(lead) : 0;
}

export function metricsOf(scores: Scores, model: Variant): Metrics {
  const answers = answersOf(scores, model);
  const tested = answers && classTallies(scores, answers).filter(({ held }) => held > 0);
  return {
    accuracy: accuracyOf(scores, answers),
    balancedAccuracy: tested ? meanOf(tested.map(({ right, held }) => right / held)) : null,
    commonestAccuracy: accuracyOf(scores, commonestAnswers(scores)),
    aloneAccuracy: accuracyOf(scores, answersOf(scores, 'alone')),
    untrainedAccuracy: accuracyOf(scores, answersOf(scores, 'untrained')),
    trainingRecords: sumOf(scores.trainingCounts),
    testRecords: scores.actual.length,
  };
}
