import { lockRun } from '../runs/run-lock';
import { executeRun, RunStopped, type RunHost } from './execute-run';
import { kindNamed } from './registry';

/** Does one piece of a coordinating kind's work, in this thread. */
export function doWork(
  kindName: string,
  input: unknown,
  stopReason: RunHost['stopReason'],
): Promise<unknown> {
  const kind = kindNamed(kindName);
  if (!kind.work) throw new Error(`The kind ${kindName} hands out no work.`);
  return kind.work(input, () => {
    if (stopReason()) throw new RunStopped();
  });
}

/** The host of a run that has only this thread, and so does itself whatever it hands out. */
export function singleThreadHost(
  kindName: string,
  stopReason: RunHost['stopReason'],
  onProgress: RunHost['onProgress'] = () => undefined,
): RunHost {
  return {
    stopReason,
    onProgress,
    workers: {
      size: 1,
      work: (input) => doWork(kindName, input, stopReason),
      async runTrial(folder) {
        const unlock = lockRun(folder.path);
        const host = singleThreadHost(folder.readRecord().kind, stopReason);
        return (await executeRun(folder, {}, host).finally(unlock)).record;
      },
    },
  };
}
