import type { Candidate, SequenceModel } from './sequence-model';

/** An element is a surprise when more than this share of its columns burst. */
const SURPRISE = 0.5;

/**
 * Takes a trained model through a fragment that may start anywhere. The first element bursts, which wakes all of its
 * contexts, and each further one keeps those that predicted it. When none is left, the memory starts again from a
 * later element, as NuPIC's backtracking memory does. So it holds the longest context that still predicts something.
 */
export class Recall {
  /** The elements that the memory has seen since its last reset. */
  readonly context: string[] = [];

  constructor(private readonly model: SequenceModel) {
    model.memory.reset();
  }

  /** Returns what the memory expects after the last of the elements. */
  feedAll(elements: readonly string[]): Candidate[] {
    return elements.map((element) => this.feed(element)).at(-1) ?? [];
  }

  /** Returns what the memory then expects. */
  feed(element: string): Candidate[] {
    let candidates = this.extend(element);
    while (candidates.length === 0 && this.context.length > 1) {
      this.context.shift();
      this.model.memory.reset();
      if (this.context.every((earlier, at) => this.step(earlier, at))) candidates = this.model.candidates();
    }
    return candidates;
  }

  /** Feeds an element and then each best candidate, for as long as the context holds. Returns them all. */
  continueWith(element: string, most: number): string[] {
    const continuation: string[] = [];
    for (let next: string | undefined = element; next !== undefined && continuation.length < most;) {
      continuation.push(next);
      next = this.extend(next).at(0)?.element;
    }
    return continuation;
  }

  private extend(element: string): Candidate[] {
    return this.step(element, this.context.push(element) - 1) ? this.model.candidates() : [];
  }

  /** Returns whether the context holds. */
  private step(element: string, position: number): boolean {
    const { memory } = this.model;
    memory.compute(this.model.columnsOf(element), false);
    return position === 0 || memory.anomaly <= SURPRISE;
  }
}
