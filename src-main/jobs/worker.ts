import { once } from 'node:events';
import type { MessagePort } from 'node:worker_threads';
import { loadKinds } from '../experiments/load';
import { executeRun, RunStopped, type RunStart } from '../runner/execute-run';
import { describeFailure, type Failure } from '../runner/failure';
import type { Listener } from '../runner/kind';
import { doWork, singleThreadHost } from '../runner/single-thread-host';
import { RunFolder } from '../runs/run-folder';
import type { Progress } from '../runs/run-record';
import { StopFlag } from './stop-flag';

export type Task = { kind: string } & (
  { folder: string; start: RunStart; emits?: Listener['wants'] } | { input: unknown }
);

export interface TaskMessage {
  task: Task;
  stop: SharedArrayBuffer;
  /** Gets `null` when the task starts, and then progress reports and lists of events. It must reply to each list. */
  port: MessagePort;
}

export type TaskOutcome = { value: unknown } | { failure: Failure } | { stopped: true };

/** The entry of a worker thread. */
export default async function perform({ task, stop, port }: TaskMessage): Promise<TaskOutcome> {
  const { reason } = new StopFlag(stop);
  const tell = (progress: Progress | null) => port.postMessage(progress);
  tell(null);
  try {
    await loadKinds(task.kind);
    if ('input' in task) return { value: await doWork(task.kind, task.input, reason) };
    const listener: Listener | undefined = task.emits && {
      wants: task.emits,
      async tell(events) {
        port.postMessage(events);
        return (await once(port, 'message'))[0] !== false;
      },
    };
    const host = { ...singleThreadHost(task.kind, reason, tell), listener };
    return { value: await executeRun(new RunFolder(task.folder), task.start, host) };
  } catch (error) {
    return error instanceof RunStopped ? { stopped: true } : { failure: describeFailure(error) };
  } finally {
    port.close();
  }
}
