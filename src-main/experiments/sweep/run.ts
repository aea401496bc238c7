import { assertInput } from '../../common/errors';
import type { RunContext } from '../../runner/kind';
import { ResultsTable } from './results-table';
import { runTrial } from './run-trial';
import type { PlannedSweep } from './schema';
import { Search } from './search/search';
import { JOURNAL_COLUMNS, JOURNAL_FILE, journalLine, scoreSetting, sweepMetrics, type Trial } from './trials';

/**
 * The trials' folders are the sweep's only memory. A resumed sweep proposes the same settings again, and finds
 * the results of those that have ended.
 */
export async function runSweep(context: RunContext<PlannedSweep>): Promise<void> {
  const config = await context.details();
  const { seeds } = config;
  const journal = context.table(JOURNAL_FILE, JOURNAL_COLUMNS);
  const results = new ResultsTable(config, context);
  const trials: Trial[] = [];
  const underWay = new Map<number, Promise<void>>();
  const failures: unknown[] = [];
  let done = 0;
  /** What every finished trial warns of, which is about the data or the base. */
  let sharedWarnings: string[] | undefined;

  const note = (trial: Trial) => {
    trials[trial.number - 1] = trial;
    journal.write(journalLine(trial));
    journal.flush();
    context.progress({ done, total: config.trials, unit: 'trials' }, () => sweepMetrics(trials, config));
  };
  const begin = (values: unknown[], seed: number) => {
    const trial: Trial = { number: trials.length + 1, seed, values, status: 'running', seconds: 0 };
    note(trial);
    const ending = runTrial(trial, config, context).then((ended) => {
      done++;
      const { warnings } = ended;
      if (warnings) sharedWarnings = sharedWarnings?.filter((text) => warnings.includes(text)) ?? warnings;
      results.add(ended.trial, ended.metrics);
      note(ended.trial);
    });
    underWay.set(
      trial.number,
      ending.catch((error) => void failures.push(error)).finally(() => underWay.delete(trial.number)),
    );
  };
  const waitWhile = async (busy: () => boolean) => {
    while (failures.length === 0 && busy()) await Promise.race(underWay.values());
    if (failures.length > 0) throw failures[0];
    context.throwIfStopped();
  };

  const search = new Search(config);
  const losses: number[] = [];
  try {
    while (trials.length < config.trials) {
      while (losses.length < search.lossesNeeded) {
        const [from, to] = [losses.length * seeds.length, (losses.length + 1) * seeds.length];
        await waitWhile(() => [...underWay.keys()].some((number) => number <= to));
        losses.push(scoreSetting(trials.slice(from, to), config)?.loss ?? Infinity);
      }
      const values = search.propose(losses);
      if (!values) break;
      for (const seed of seeds) {
        // Trials that are invalid or have ended never wait, and the window must be heard between them.
        await new Promise(setImmediate);
        await waitWhile(() => underWay.size >= context.workers.size);
        begin(values, seed);
      }
    }
  } finally {
    await Promise.all(underWay.values());
  }
  if (failures.length > 0) throw failures[0];
  context.progress({ done, total: done, unit: 'trials' });
  for (const warning of sharedWarnings ?? []) context.warn(warning);
  const failed = trials.filter(({ status }) => status === 'failed');
  assertInput(failed.length < trials.length, `Every trial failed. The first: ${failed[0]?.error}`);
  if (failed.length > 0) {
    context.warn(
      `${failed.length} of ${trials.length} trials failed. Trial ${failed[0].number}: ${failed[0].error}`,
    );
  }
}
