import { z } from 'zod';
import { InputError } from '../../common/errors';
import type { Metrics, RunStatus } from '../../runs/run-record';
import type { Cell } from '../../runs/table-writer';
import { meanOf } from '../../common/statistics';
import type { SavedRun } from '../../runner/kind';
import type { PlannedSweep } from './schema';

/** A line when a trial starts and one when it ends, as they happen. `results.csv` is in the trials' order. */
export const JOURNAL_FILE = 'trials.csv';
export const JOURNAL_COLUMNS = [
  'trial',
  'status',
  'values',
  'score',
  'later',
  'baseline',
  'seconds',
  'error',
];

export const trialFolderName = (trial: number) => `trials/${trial}`;

export interface Trial {
  /** From 1. The seeds of a setting have consecutive numbers. */
  number: number;
  seed: number;
  /** Of the varied keys, in their order. */
  values: unknown[];
  status: RunStatus;
  /** The metric that picks the winner: on the earlier rows, if some are held out. */
  score?: number | null;
  later?: number | null;
  baseline?: number | null;
  /** Absent when its config was not valid, so that it has no folder. */
  seconds?: number;
  error?: string;
}

export function journalLine({
  number,
  status,
  values,
  score,
  later,
  baseline,
  seconds,
  error,
}: Trial): Cell[] {
  return [number, status, JSON.stringify(values), score, later, baseline, seconds, error].map(
    (cell) => cell ?? null,
  );
}

const valuesSchema = z.array(z.unknown());

function parseValues(text: string, line: number): unknown[] {
  try {
    return valuesSchema.parse(JSON.parse(text));
  } catch {
    throw new InputError(`${JOURNAL_FILE} is damaged at line ${line}.`);
  }
}

/** The trials that have begun, in their order. */
export async function readTrials(run: SavedRun<PlannedSweep>): Promise<Trial[]> {
  const columns = {
    numbers: ['trial', 'score', 'later', 'baseline', 'seconds'],
    texts: ['status', 'values', 'error'],
  };
  const table = await run.table(JOURNAL_FILE, columns);
  const [numbers, ...measures] = columns.numbers.map((name) => table.numbers(name));
  const [statuses, values, errors] = columns.texts.map((name) => table.texts(name));
  const { seeds } = run.config;
  const lastLines = new Map(Array.from(numbers, (number, line) => [number, line]));
  return [...lastLines]
    .sort(([a], [b]) => a - b)
    .map(([number, line]) => {
      const [score, later, baseline, seconds] = measures.map((column) =>
        Number.isNaN(column[line]) ? undefined : column[line],
      );
      const abandoned = statuses[line] === 'running' && run.record.status !== 'running';
      return {
        ...{ number, score, later, baseline, seconds },
        seed: seeds[(number - 1) % seeds.length],
        values: parseValues(values[line], line + 2),
        status: abandoned ? 'interrupted' : (statuses[line] as RunStatus),
        error: errors[line],
      };
    });
}

/** A setting that has a score with every seed. Its figures are the means over them. */
export interface ScoredSetting {
  trials: Trial[];
  values: unknown[];
  score: number;
  /** The score, turned so that lower is better. */
  loss: number;
  later: number;
  baseline: number;
}

export function scoreSetting(trials: Trial[], { seeds, better }: PlannedSweep): ScoredSetting | undefined {
  const mean = (key: 'score' | 'later' | 'baseline') => meanOf(trials.map((trial) => trial[key] ?? NaN));
  const score = mean('score');
  if (trials.length < seeds.length || Number.isNaN(score)) return undefined;
  const loss = better === 'lower' ? score : -score;
  return { trials, values: trials[0].values, score, loss, later: mean('later'), baseline: mean('baseline') };
}

/** In the order in which they were proposed. */
export function scoredSettings(trials: readonly Trial[], config: PlannedSweep): ScoredSetting[] {
  const settings: Trial[][] = [];
  for (const trial of trials)
    (settings[Math.floor((trial.number - 1) / config.seeds.length)] ??= []).push(trial);
  return settings.flatMap((group) => scoreSetting(group, config) ?? []);
}

/** Best first. Of equals, the earlier wins. */
export const ranked = (settings: ScoredSetting[]) => settings.toSorted((a, b) => a.loss - b.loss);

export function sweepMetrics(trials: readonly Trial[], config: PlannedSweep): Metrics {
  const best: ScoredSetting | undefined = ranked(scoredSettings(trials, config))[0];
  const count = (status: RunStatus) => trials.filter((trial) => trial.status === status).length;
  return {
    best: best?.score ?? null,
    ...(config.holdOut > 0 && { bestLater: best && !Number.isNaN(best.later) ? best.later : null }),
    bestTrial: best?.trials[0].number ?? null,
    finishedTrials: count('finished'),
    failedTrials: count('failed'),
  };
}
