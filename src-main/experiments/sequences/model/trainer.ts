import { Random, deriveSeed } from '../../../htm/random';
import { SDR } from '../../../htm/sdr';
import { countPredictions } from '../sequence-sets';
import type { Context } from './contexts';
import { layOut } from './layout';
import type { SequenceModel } from './sequence-model';

/** How one cycle went. Each step is scored before it is learned. */
export interface CycleScore {
  /** The share of steps at which the next element was among the candidates. */
  predicted: number;
  /** The share at which, besides, every candidate follows that beginning in some sequence. */
  exact: number;
  /** The number of sequences without a faulty step. */
  learned: number;
}

/**
 * Shows the sequences to the memory, and labels the cells that come to stand for each context.
 *
 * Plain learning merges contexts: a burst predicts every successor that the element has anywhere, so the next element
 * takes the cells of some other sequence. Two rules keep them separate. A start signal precedes each sequence, so that
 * its first element has cells of its own. And after a burst only the winner cells stay active.
 */
export class Trainer {
  private readonly separate: boolean;
  private readonly startSignal: SDR;

  constructor(private readonly model: SequenceModel) {
    const { config, memory } = model;
    this.separate = config.training.contexts === 'separate';
    const count = Math.min(layOut(config).activeColumns, memory.columnCount);
    const columns = Array.from({ length: memory.columnCount }, (_, column) => column);
    new Random(deriveSeed(config.seed, 'start')).shuffle(columns, count);
    this.startSignal = new SDR(memory.columnCount, columns.slice(0, count));
  }

  cycle(onStep: () => void): CycleScore {
    const total = { predicted: 0, exact: 0, learned: 0 };
    for (const path of this.model.contexts.paths) {
      const { predicted, exact } = this.present(path, onStep);
      total.predicted += predicted;
      total.exact += exact;
      // With merged contexts the first element bursts, so other sequences' candidates are no fault.
      total.learned += Number((this.separate ? exact : predicted) === path.length - 1);
    }
    const steps = countPredictions(this.model.training);
    return { predicted: total.predicted / steps, exact: total.exact / steps, learned: total.learned };
  }

  private present(path: readonly Context[], onStep: () => void): { predicted: number; exact: number } {
    const { model, separate } = this;
    const { memory, labels } = model;
    const score = { predicted: 0, exact: 0 };
    memory.reset();
    if (separate) memory.compute(this.startSignal);
    for (const [position, { element, index }] of path.entries()) {
      onStep();
      const expected = position > 0 ? model.candidates().map((candidate) => candidate.element) : [];
      if (expected.includes(element)) {
        score.predicted++;
        score.exact += Number(expected.every((other) => path[position - 1].next.has(other)));
      }
      memory.compute(model.columnsOf(element));
      if (position > 0) labels.assign(index, memory.winnerCells.toArray());
      if (separate && memory.anomaly > 0) memory.keepWinnersOnly();
    }
    return score;
  }
}
