import { setMaxListeners } from 'node:events';
import type { StopReason } from '../runner/execute-run';

const REASONS = [undefined, 'cancelled', 'interrupted'] as const;

/** A request to stop, in shared memory, so that a busy worker sees it without returning to its event loop. */
export class StopFlag {
  private readonly cell: Int32Array;
  private readonly raised = new AbortController();

  constructor(readonly memory = new SharedArrayBuffer(4)) {
    this.cell = new Int32Array(memory);
    // One listener for each piece of work under way.
    setMaxListeners(0, this.raised.signal);
  }

  /** Fires in the thread that raises the flag. */
  get signal(): AbortSignal {
    return this.raised.signal;
  }

  readonly reason = (): StopReason | undefined => REASONS[Atomics.load(this.cell, 0)];

  raise(reason: StopReason): void {
    Atomics.compareExchange(this.cell, 0, 0, REASONS.indexOf(reason));
    this.raised.abort();
  }
}
