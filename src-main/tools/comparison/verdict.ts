import { formatNumber, listSome, shortened } from '../../common/format';
import { meanOf } from '../../common/statistics';
import type { SavedRun } from '../../runner/kind';
import type { Verdict } from '../../views/panels';
import { closeCallText, differClearly, meanScore, settingText, type Sample } from '../../views/samples';
import type { Metric } from './metrics';

export type RunSample = Sample & { name: string; position: number };

export interface Ranking {
  runs: readonly SavedRun[];
  /** The finished runs that have the metric. */
  samples: RunSample[];
  /** The same, grouped by their values of `keys`, best first. */
  settings: RunSample[][];
  keys: string[];
  metric: Metric;
  /** The key by which the runs were given different tasks, if they were. */
  otherTask?: string;
  /** Their scores begin at different rows. */
  otherRows: boolean;
}

const MOST_REMARKS = 3;

const uncapitalised = (text: string) => text[0].toLowerCase() + text.slice(1);
const scoresOf = (samples: readonly Sample[]) => samples.map(({ score }) => score);

export const hasWinner = ({ settings, metric, otherTask }: Ranking) =>
  Boolean(metric.better) &&
  !otherTask &&
  settings.length > 1 &&
  differClearly(scoresOf(settings[0]), scoresOf(settings[1]), metric.leastGap);

/** Of just two runs, the original and its edited copy, in that order. */
export function changeOf({ runs, samples }: Pick<Ranking, 'runs' | 'samples'>): RunSample[] | undefined {
  if (samples.length !== 2) return undefined;
  return [samples, samples.toReversed()].find(
    ([original, copy]) => runs[copy.position].record.copyOf === runs[original.position].id,
  );
}

/** The two settings that the verdict is about, in one order for all its sentences. */
const pairOf = (ranking: Ranking) =>
  changeOf(ranking)?.map((sample) => [sample]) ?? ranking.settings.slice(0, 2);

function pairText(ranking: Ranking, label: string, scores: number[]): string {
  const [first, second] = scores.map((score) => formatNumber(score));
  const [one, other] = pairOf(ranking).map(([{ position }]) => `#${position + 1}`);
  if (!changeOf(ranking)) return `${label}: ${first} for ${one}, against ${second} for ${other}`;
  return first === second ? `${label} stayed at ${first}` : `${label} went from ${first} to ${second}`;
}

function rangeText(samples: readonly Sample[]): string {
  const scores = scoresOf(samples);
  const [lowest, highest] = [Math.min(...scores), Math.max(...scores)].map((end) => formatNumber(end));
  return lowest === highest ? lowest : `between ${lowest} and ${highest}`;
}

/** `isPartial`: the runs have other results, of which it cannot be said that they are alike. */
function sentenceOf(ranking: Ranking, isPartial: boolean): Verdict {
  const { runs, samples, settings, keys, metric, otherTask } = ranking;
  const { label } = metric;
  const neutral = (text: string): Verdict => ({ text, tone: 'neutral' });
  if (samples.length < 2)
    return neutral('Fewer than two of these runs have finished with this metric, so none is ranked.');
  if (otherTask) {
    const cause =
      otherTask === 'data'
        ? 'read different data'
        : `differ in ${otherTask}, and are scored on different values`;
    return neutral(`These runs ${cause}, so none is ranked.`);
  }
  const change = changeOf(ranking);
  const isPair = change !== undefined || settings.length > 1;
  const pair = isPair ? `${pairText(ranking, label, pairOf(ranking).map(meanScore))}.` : '';
  const range = `${label}: ${rangeText(samples)}.`;
  if (settings.length === 1) return neutral(`These runs have the same settings. ${pair || range}`);
  if (!metric.better) {
    const text = 'Neither more nor less is better.';
    return samples.length === 2 ? { answer: pair, text, tone: 'neutral' } : neutral(`${range} ${text}`);
  }

  const [best, next] = settings;
  const settingOf = ([{ values }]: RunSample[]) => shortened(settingText(keys, values), 120);
  const figures =
    samples.length === 2
      ? pair
      : `${label}: ${formatNumber(meanScore(best))}, against ${formatNumber(meanScore(next))} for the next.`;
  if (!hasWinner(ranking)) {
    const among = settings.length > 2 ? ' between the best two' : '';
    const doubt =
      meanScore(best) === meanScore(next)
        ? ''
        : metric.leastGap
          ? ' In so few trials, so small a gap may be chance.'
          : ` ${closeCallText(Math.min(best.length, next.length))}`;
    const answer = `No real difference${among}${isPartial ? ` in ${uncapitalised(label)}` : ''}.`;
    return { answer, text: figures + doubt, tone: 'neutral' };
  }
  if (change) {
    const copy = change[1];
    const [word, tone] = copy === best[0] ? (['better', 'good'] as const) : (['worse', 'bad'] as const);
    return { answer: `The change made it ${word} (${settingOf([copy])}).`, text: figures, tone };
  }
  const winner =
    best.length > 1
      ? `${settingOf(best)}, over ${best.length} runs`
      : `#${best[0].position + 1} ${shortened(runs[best[0].position].record.name, 32)}, with ${settingOf(best)}`;
  return { answer: `The best is ${winner}.`, text: figures, tone: 'good' };
}

/** What the other main scores say of the best two settings. They dispute a winner if one clearly favours its rival. */
function otherScores(ranking: Ranking, mains: Metric[]): { remarks: string[]; isDisputed: boolean } {
  const { settings, metric, otherTask } = ranking;
  const pair = pairOf(ranking);
  const others = (otherTask || settings.length < 2 ? [] : mains)
    .filter(({ key }) => key !== metric.key)
    .map(({ label, better, values, leastGap }) => {
      const [first, second] = pair.map((setting) =>
        setting.flatMap(({ position }) => values[position] ?? []),
      );
      const figures = [first, second].flatMap((scores, at) =>
        scores.length > 0 ? `${formatNumber(meanOf(scores))} for #${pair[at][0].position + 1}` : [],
      );
      const differs = figures.length === 2 && differClearly(first, second);
      const isClear = differs && differClearly(first, second, leastGap);
      const favoursSecond = better !== undefined && meanOf(second) < meanOf(first) === (better === 'lower');
      const disputes = isClear && hasWinner(ranking) && favoursSecond === (pair[0][0] === settings[0][0]);
      return {
        label,
        figures,
        means: [first, second].map(meanOf),
        differs,
        isClear,
        disputes: disputes && better !== undefined,
      };
    });
  const isDisputed = others.some(({ disputes }) => disputes);
  const differing = others
    .filter(({ differs, disputes }) => (isDisputed ? disputes : differs))
    .map(
      ({ label, means, isClear }) =>
        `${pairText(ranking, label, means)}${isClear ? '' : ', which in so few trials may be chance'}.`,
    );
  const lone = others
    .filter(({ figures }) => figures.length === 1)
    .map(({ label, figures }) => `${uncapitalised(label)} (${figures[0]})`);
  const remarks = [
    ...differing.slice(0, MOST_REMARKS),
    ...(lone.length > 0 ? [`Not ranked, since only one has it: ${listSome(lone, MOST_REMARKS, '; ')}.`] : []),
  ];
  return { remarks, isDisputed };
}

export const isDisputed = (ranking: Ranking, mains: Metric[]) => otherScores(ranking, mains).isDisputed;

/** `mains` are the runs' main scores, of which none may be passed over in silence. */
export function verdictOf(ranking: Ranking, mains: Metric[]): Verdict {
  const { remarks, isDisputed } = otherScores(ranking, mains);
  const { answer, text, tone } = sentenceOf(ranking, remarks.length > 0);
  const [ranked, all] = [ranking.samples.length, ranking.runs.length];
  const otherRows = ranking.otherRows && !ranking.otherTask;
  const doubts = [
    ...remarks,
    otherRows && 'Their scores begin at different rows, which may explain a gap.',
    ranked > 1 && ranked < all && `Only ${ranked} of the ${all} runs finished with this metric.`,
  ].filter(Boolean);
  return {
    answer: isDisputed ? 'The measures disagree, so there is no clear winner.' : answer,
    text: [text, ...doubts].join(' '),
    tone: otherRows || isDisputed ? 'neutral' : tone,
  };
}
