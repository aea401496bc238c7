import { statSync } from 'node:fs';
import { Piscina } from 'piscina';
import { errorOf } from '../runner/failure';
import type { Frame } from '../views/frame';
import type { Outline, Place, UnderWay } from '../runner/replay';
import { InputError } from '../common/errors';
import type { Answer, Question } from '../jobs/inspector-worker';
import { CONFIG_FILE, type RunFolder } from '../runs/run-folder';

/** After this long without a question, the thread ends and its models are freed. */
const IDLE_MS = 300_000;
/** The thread answers within a fraction of a second, if only to say how far it has got. */
const PATIENCE_MS = 60_000;

/**
 * Replays runs in a thread of its own, which never waits behind training. A run may come from a stranger, so a thread
 * that hangs is ended, and the next question starts a new one.
 */
export class Inspector {
  private thread?: Piscina<Question, Answer>;

  constructor(
    private readonly workerFile: string,
    private readonly patienceMs = PATIENCE_MS,
  ) {}

  outline(folder: RunFolder, stream?: string): Promise<Outline> {
    return this.ask(folder, { outlineOf: stream });
  }

  frame(folder: RunFolder, place: Place): Promise<Frame | UnderWay> {
    return this.ask(folder, { place });
  }

  async close(): Promise<void> {
    await this.thread?.destroy();
    this.thread = undefined;
  }

  private async ask<Value>(
    folder: RunFolder,
    wish: { place: Place } | { outlineOf?: string },
  ): Promise<Value> {
    const config = statSync(folder.file(CONFIG_FILE));
    const question = { folder: folder.path, stamp: `${config.ino} ${config.mtimeMs}`, ...wish };
    const signal = AbortSignal.timeout(this.patienceMs);
    const answer = await (this.thread ??= this.start()).run(question, { signal }).catch((error: Error) => {
      const fate = signal.aborted ? 'did not answer, and was stopped' : `crashed (${error.message})`;
      throw new InputError(`The replay ${fate}. The run's checkpoints may be damaged.`);
    });
    if ('failure' in answer) throw errorOf(answer.failure);
    return answer.value as Value;
  }

  private start(): Piscina<Question, Answer> {
    const thread = new Piscina<Question, Answer>({
      filename: this.workerFile,
      minThreads: 0,
      maxThreads: 1,
      idleTimeout: IDLE_MS,
      atomics: 'disabled',
      recordTiming: false,
    });
    // An error event without a listener would end the app. No request is waiting to be told of it.
    return thread.on('error', () => undefined);
  }
}
