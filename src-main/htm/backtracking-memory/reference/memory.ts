import { resolveOptions, type BacktrackingMemoryOptions } from '../options';
import { Inference } from './inference';
import { Learning } from './learning';
import { Segments } from './segments';

/**
 * The backtracking memory, written to be read. It is slow and only tests use it: they hold the kernel to exactly its
 * results. Cells and columns are ascending lists of numbers.
 */
export class ReferenceBacktrackingMemory {
  readonly segments: Segments;
  readonly inference: Inference;
  readonly learning: Learning;
  private startsSequence = false;
  private averageInputSize?: number;

  constructor(options: BacktrackingMemoryOptions) {
    const settings = resolveOptions(options);
    this.segments = new Segments(settings);
    this.inference = new Inference(this.segments, settings);
    this.learning = new Learning(this.segments, settings);
  }

  compute(activeColumns: number[], learn = true, infer = true): void {
    this.averageInputSize ??= activeColumns.length;
    this.averageInputSize += 0.01 * (activeColumns.length - this.averageInputSize);
    if (learn) this.segments.fadeDutyCycles();
    if (infer) this.inference.step(activeColumns, this.startsSequence, this.averageInputSize);
    if (learn) this.learning.step(activeColumns, this.startsSequence);
    this.startsSequence = false;
  }

  reset(): void {
    this.inference.reset();
    this.learning.reset();
    this.startsSequence = true;
  }
}
