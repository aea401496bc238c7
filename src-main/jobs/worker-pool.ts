import { MessageChannel } from 'node:worker_threads';
import type { Piscina } from 'piscina';
import { RunStopped } from '../runner/execute-run';
import { errorOf } from '../runner/failure';
import type { Listener } from '../runner/kind';
import type { StreamEvent } from '../runner/stream/stream-model';
import type { Progress } from '../runs/run-record';
import type { StopFlag } from './stop-flag';
import type { Task, TaskMessage, TaskOutcome } from './worker';

const IDLE_MS = 60_000;
/** How long a worker may take to stop by itself before it is ended. */
const STOP_GRACE_MS = 8_000;

type OnProgress = (progress: Progress | null) => void;

/** Worker threads, made on demand. Tasks beyond their number wait their turn. */
export class WorkerPool {
  private threads?: Piscina<TaskMessage, TaskOutcome>;
  private tasks = 0;

  constructor(
    private readonly workerFile: string,
    readonly size: number,
  ) {}

  /** Whether a new task would start without waiting for another to end. */
  get hasRoom(): boolean {
    return this.tasks < this.size;
  }

  /** `onProgress` gets `null` when the task starts. Throws RunStopped if it was stopped, or whatever it threw. */
  async run(task: Task, stop: StopFlag, onProgress?: OnProgress, listener?: Listener): Promise<unknown> {
    this.tasks++;
    try {
      // Loaded when needed, since a short command starts no thread.
      const { Piscina } = await import('piscina');
      if (stop.reason()) throw new RunStopped();
      this.threads ??= new Piscina({
        filename: this.workerFile,
        minThreads: 0,
        maxThreads: this.size,
        idleTimeout: IDLE_MS,
        atomics: 'disabled',
        recordTiming: false,
      });
      return await this.runOn(this.threads, task, stop, onProgress, listener);
    } finally {
      this.tasks--;
    }
  }

  private async runOn(
    threads: Piscina<TaskMessage, TaskOutcome>,
    task: Task,
    stop: StopFlag,
    onProgress?: OnProgress,
    listener?: Listener,
  ): Promise<unknown> {
    const { port1, port2 } = new MessageChannel();
    const abort = new AbortController();
    let started = false;
    let grace: NodeJS.Timeout | undefined;
    const onStop = () => (grace = setTimeout(() => abort.abort(), started ? STOP_GRACE_MS : 0));
    stop.signal.addEventListener('abort', onStop);
    port1.on('message', async (message: Progress | StreamEvent[] | null) => {
      started = true;
      if (Array.isArray(message)) port1.postMessage(await listener?.tell(message));
      else onProgress?.(message);
    });
    const outcome = await threads
      .run({ task, stop: stop.memory, port: port2 }, { transferList: [port2], signal: abort.signal })
      .catch((error: Error): TaskOutcome => {
        if (abort.signal.aborted) return { stopped: true };
        return {
          failure: { message: `The worker crashed: ${error.message}`, cause: 'internal', stack: error.stack },
        };
      });
    clearTimeout(grace);
    stop.signal.removeEventListener('abort', onStop);
    port1.close();
    if ('stopped' in outcome) throw new RunStopped();
    if ('failure' in outcome) throw errorOf(outcome.failure);
    return outcome.value;
  }

  async close(): Promise<void> {
    await this.threads?.destroy();
    this.threads = undefined;
  }
}
