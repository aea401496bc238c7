import { formatNumber, shortened } from '../../common/format';
import type { MetricInfo, SavedRun } from '../../runner/kind';
import type { Verdict } from '../../views/panels';
import { closeCallText, differClearly, meanScore, settingText, type Sample } from '../../views/samples';

export type RunSample = Sample & { name: string; position: number };

export interface Ranking {
  runs: readonly SavedRun[];
  /** The finished runs, grouped by their values of `keys`, best first. */
  settings: RunSample[][];
  keys: string[];
  metric: MetricInfo;
  /** The key by which the runs were given different tasks, if they were. */
  otherTask?: string;
  /** Their scores begin at different rows. */
  otherRows: boolean;
}

const scoresOf = (samples: readonly Sample[]) => samples.map(({ score }) => score);

export const hasWinner = ({ settings, metric, otherTask }: Ranking) =>
  Boolean(metric.better) &&
  !otherTask &&
  settings.length > 1 &&
  differClearly(scoresOf(settings[0]), scoresOf(settings[1]));

function rangeText(samples: readonly Sample[]): string {
  const scores = scoresOf(samples);
  return [...new Set([Math.min(...scores), Math.max(...scores)].map((end) => formatNumber(end)))].join(
    ' to ',
  );
}

function sentenceOf(ranking: Ranking): Verdict {
  const { runs, settings, keys, metric, otherTask } = ranking;
  const { label } = metric;
  const neutral = (text: string): Verdict => ({ text, tone: 'neutral' });
  const samples = settings.flat();
  if (samples.length < 2)
    return neutral('Fewer than two of these runs have finished with this metric, so none is ranked.');
  if (otherTask) {
    const cause =
      otherTask === 'data'
        ? 'read different data'
        : `differ in ${otherTask}, and are scored on different values`;
    return neutral(`These runs ${cause}, so none is ranked.`);
  }
  if (settings.length === 1)
    return neutral(`These runs have the same settings. ${label}: ${rangeText(samples)}.`);
  if (!metric.better) return neutral(`${label}: ${rangeText(samples)}. Neither more nor less is better.`);

  const [best, next] = settings;
  const settingOf = ([{ values }]: RunSample[]) => shortened(settingText(keys, values), 120);
  const against = (own: RunSample[], rival: RunSample[], name: string) =>
    `${label}: ${formatNumber(meanScore(own))}, against ${formatNumber(meanScore(rival))} for ${name}.`;
  const isCopy = ([own]: RunSample[], [other]: RunSample[]) =>
    runs[own.position].record.copyOf === runs[other.position].id;
  const [copy, original] = isCopy(next, best) ? [next, best] : [best, next];
  const isChange = samples.length === 2 && isCopy(copy, original);
  const figures = isChange ? against(copy, original, 'the original') : against(best, next, 'the next');
  if (!hasWinner(ranking)) {
    const among = settings.length > 2 ? ' between the best two' : '';
    const doubt =
      meanScore(best) === meanScore(next) ? '' : ` ${closeCallText(Math.min(best.length, next.length))}`;
    return neutral(`No real difference${among}. ${figures}${doubt}`);
  }
  if (isChange) {
    const [word, tone] = copy === best ? (['better', 'good'] as const) : (['worse', 'bad'] as const);
    return { text: `The change made it ${word} (${settingOf(copy)}). ${figures}`, tone };
  }
  const winner =
    best.length > 1
      ? `${settingOf(best)}, over ${best.length} runs`
      : `#${best[0].position + 1} ${shortened(runs[best[0].position].record.name, 32)}, with ${settingOf(best)}`;
  return { text: `The best is ${winner}. ${figures}`, tone: 'good' };
}

export function verdictOf(ranking: Ranking): Verdict {
  const { text, tone } = sentenceOf(ranking);
  const [ranked, all] = [ranking.settings.flat().length, ranking.runs.length];
  const otherRows = ranking.otherRows && !ranking.otherTask;
  const doubts = [
    otherRows && 'Their scores begin at different rows, which may explain a gap.',
    ranked > 1 && ranked < all && `Only ${ranked} of the ${all} runs finished with this metric.`,
  ];
  return { text: [text, ...doubts].filter(Boolean).join(' '), tone: otherRows ? 'neutral' : tone };
}
