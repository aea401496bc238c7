import type { SingleBar } from 'cli-progress';
import { sumOf } from '../common/statistics';
import type { Lab } from '../lab/lab';
import type { StartedRun } from '../lab/run-starter';
import { summaryText } from './summary';
import { EXIT_CODES, print, printError, printNote, untilSignalled } from './terminal';

const BAR_STEPS = 1000;
/** A run that is over sooner needs no bar. */
const BAR_DELAY_MS = 500;

/** One bar for all the runs. In a log file it becomes a line every few seconds. */
function showProgress(lab: Lab, runs: StartedRun[]): () => void {
  const shares = new Map<string, number>();
  let detail = '';
  let bar: SingleBar | undefined;
  let isOver = false;
  const steps = () => Math.round((sumOf(shares.values()) / runs.length) * BAR_STEPS);
  const delay = setTimeout(async () => {
    const { Presets, SingleBar } = (await import('cli-progress')).default;
    if (isOver) return;
    const format = '{bar} {percentage}%  {detail}';
    const options = { format, stream: process.stderr, barsize: 30, noTTYOutput: true, clearOnComplete: true };
    bar = new SingleBar({ ...options, gracefulExit: false, notTTYSchedule: 5000 }, Presets.shades_classic);
    bar.start(BAR_STEPS, steps(), { detail });
  }, BAR_DELAY_MS);
  const stopListening = lab.events.listen((event) => {
    const progress =
      event.type === 'run-ended' ? event.record.progress : 'progress' in event && event.progress;
    if (!progress || !('id' in event)) return;
    shares.set(event.id, progress.done / (progress.total || 1));
    detail =
      runs.length > 1 ? `${runs.length} runs` : `${progress.done} of ${progress.total} ${progress.unit}`;
    bar?.update(steps(), { detail });
  });
  return () => {
    isOver = true;
    clearTimeout(delay);
    stopListening();
    bar?.stop();
  };
}

/** Waits for runs, prints how each ended, and sets the exit code. Ctrl+C cancels them. */
export async function followRuns(
  lab: Lab,
  runs: StartedRun[],
  { json: asJson, emit }: { json?: boolean; emit?: string },
): Promise<void> {
  // The events have the standard output to themselves.
  const say = emit ? printNote : print;
  void untilSignalled().then((signal) => {
    for (const { job } of runs) job.stop(signal === 'SIGINT' ? 'cancelled' : 'interrupted');
  });
  const isLive = runs.some(({ job }) => job.isLive);
  const hideProgress = isLive || emit ? undefined : showProgress(lab, runs);
  const endings = await Promise.all(runs.map(({ job }) => job.ended));
  hideProgress?.();
  await lab.jobs.close();

  for (const warning of new Set(endings.flatMap(({ record }) => record.warnings)))
    printNote(`warning: ${warning}`);
  for (const [at, { record, failure }] of endings.entries()) {
    const { id, job } = runs[at];
    if (failure) printError(failure.stack ?? failure.message);
    if (failure || record.status !== 'finished') {
      process.exitCode ||= failure ? EXIT_CODES[failure.cause] : 1;
      if (record.status === 'failed' || record.status === 'finished') continue;
      printNote(`The run was ${record.status}. To go on: htm-lab resume "${job.folder.path}"`);
    } else if (!asJson) {
      if (runs.length > 1) say(`${at > 0 ? '\n' : ''}${record.name}, seed ${record.seed}\n`);
      say(await summaryText(lab.catalogue.open(id)));
    }
  }
  const records = endings.map(({ record }) => record);
  if (asJson) say(JSON.stringify(records.length > 1 ? records : records[0], null, 2));
}
