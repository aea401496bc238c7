import { formatCount, formatNumber, formatPercent } from '../../../common/format';
import type { RunRecord } from '../../../runs/run-record';
import type { SavedRun } from '../../../runner/kind';
import type { Figure, Verdict } from '../../../views/panels';
import type { SequencesConfig } from '../schema';
import { type StepResult, countOf } from './results';

const outOf = (part: number | null | undefined, whole: number | null | undefined) =>
  `${formatNumber(part)} of ${formatNumber(whole)}`;

export function verdictOf({ record, config }: SavedRun<SequencesConfig>, steps: StepResult[]): Verdict {
  const { converged, cycles, sequences, learnedSequences } = record.metrics;
  const trained = formatCount(cycles ?? 0, 'cycle');
  if (steps.length === 0) {
    const text =
      record.status === 'running'
        ? 'The memory is learning the sequences; the tests follow.'
        : `The run stopped after ${trained} of training, before any test.`;
    return { text, tone: 'neutral' };
  }
  const hits = countOf(steps, (step) => step.hit);
  const best = countOf(steps, (step) => step.baselineHit);
  const where = config.test === undefined ? 'in fragments cut from the training data' : 'in the tests';
  const soFar = record.status === 'finished' ? '' : ' so far';
  const beside =
    hits === best ? 'level with an exact lookup' : `where an exact lookup gets ${formatNumber(best)}`;
  const score = `predicted ${outOf(hits, steps.length)} next elements ${where}${soFar}, ${beside}.`;
  if (!converged) {
    const learned = outOf(learnedSequences, sequences);
    return {
      text: `Training did not converge in ${trained} (${learned} sequences learned); the memory ${score}`,
      tone: 'bad',
    };
  }
  const all = sequences === 1 ? 'the sequence' : `all ${formatNumber(sequences)} sequences`;
  return {
    text: `The memory learned ${all} and ${score}`,
    tone: hits >= best && hits > 0 ? 'good' : 'neutral',
  };
}

export function figuresOf({ metrics }: RunRecord, steps: StepResult[]): Figure[] {
  const shareAmong = (among: StepResult[], key: 'hit' | 'baselineHit') => {
    const right = countOf(among, (step) => step[key]);
    return {
      value: formatPercent(right / among.length, 1),
      note: among.length > 0 ? outOf(right, among.length) : undefined,
    };
  };
  const ties = countOf(steps, (step) => step.tied);
  return [
    {
      label: 'Accuracy',
      ...shareAmong(steps, 'hit'),
      help: 'How often the first candidate is the next element. No candidate counts as a miss.',
    },
    {
      label: 'Longest-suffix baseline',
      ...shareAmong(steps, 'baselineHit'),
      help: "Looks up the longest end of the fragment in the training sequences, and answers with that end's commonest successor.",
    },
    {
      label: 'Where context decides',
      ...shareAmong(
        steps.filter((step) => step.determined),
        'hit',
      ),
      help: 'Accuracy at the steps where the training sequences continue the fragment in one way only, as the test does.',
    },
    {
      label: 'Ties',
      value: steps.length > 0 ? formatNumber(ties) : '–',
      note:
        steps.length > 0
          ? `and ${formatNumber(countOf(steps, (step) => !step.predicted))} never seen`
          : undefined,
      help: 'Steps with several equally likely candidates, and steps with none.',
    },
    {
      label: 'Sequences learned',
      value: metrics.cycles ? outOf(metrics.learnedSequences, metrics.sequences) : '–',
      note: metrics.cycles ? `after ${formatCount(metrics.cycles, 'cycle')}` : undefined,
      help: 'Those without a fault in the latest cycle of training.',
    },
  ];
}
