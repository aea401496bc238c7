import { Random, deriveSeed } from '../../htm/random';
import { SDR } from '../../htm/sdr';
import { layOut } from '../region/layout';
import { type Context, countPredictions } from './contexts';
import type { SequenceModel } from './sequence-model';
import { regionConfigOf } from './settings';

/** How one cycle went. Each step is scored before it is learned. */
export interface CycleScore {
  /** The share of steps at which the next element was among the candidates. */
  predicted: number;
  /** The share at which, besides, every candidate follows that beginning in some sequence. */
  exact: number;
  /** The number of sequences without a faulty step. */
  learned: number;
  segments: number;
  synapses: number;
  /** The mean share of active columns that were not predicted, after a sequence's first element. */
  bursting: number;
  /** The share of all columns that were active. */
  usage: number;
}

/** Whether the latest cycles, as many as the settings ask for, had no fault. */
export function hasConverged({ config, training }: SequenceModel, scores: readonly CycleScore[]): boolean {
  const { stableCycles } = config.training;
  const latest = scores.slice(-stableCycles);
  return latest.length === stableCycles && latest.every(({ learned }) => learned === training.length);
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
    const count = Math.min(layOut(regionConfigOf(config)).activeColumns, memory.columnCount);
    const columns = Array.from({ length: memory.columnCount }, (_, column) => column);
    new Random(deriveSeed(config.seed, 'start')).shuffle(columns, count);
    this.startSignal = new SDR(memory.columnCount, columns.slice(0, count));
  }

  cycle(onStep = () => {}): CycleScore {
    const total = { predicted: 0, exact: 0, learned: 0, bursting: 0 };
    const used = new Set<number>();
    for (const path of this.model.contexts.paths) {
      const { predicted, exact, bursting } = this.present(path, onStep, used);
      total.bursting += bursting;
      total.predicted += predicted;
      total.exact += exact;
      // With merged contexts the first element bursts, so other sequences' candidates are no fault.
      total.learned += Number((this.separate ? exact : predicted) === path.length - 1);
    }
    const steps = countPredictions(this.model.training);
    const { segmentCount, synapseCount, columnCount } = this.model.memory;
    return {
      predicted: total.predicted / steps,
      exact: total.exact / steps,
      learned: total.learned,
      segments: segmentCount,
      synapses: synapseCount,
      bursting: total.bursting / steps,
      usage: used.size / columnCount,
    };
  }

  private present(path: readonly Context[], onStep: () => void, used: Set<number>) {
    const { model, separate } = this;
    const { memory, labels } = model;
    const score = { predicted: 0, exact: 0, bursting: 0 };
    memory.reset();
    if (separate) memory.compute(this.startSignal);
    for (const [position, { element, index }] of path.entries()) {
      onStep();
      const expected = position > 0 ? model.candidates().map((candidate) => candidate.element) : [];
      if (expected.includes(element)) {
        score.predicted++;
        score.exact += Number(expected.every((other) => path[position - 1].next.has(other)));
      }
      const columns = model.columnsOf(element);
      for (const column of columns.toArray()) used.add(column);
      memory.compute(columns);
      if (position > 0) score.bursting += memory.anomaly;
      if (position > 0) labels.assign(index, memory.winnerCells.toArray());
      if (separate && memory.anomaly > 0) memory.keepWinnersOnly();
    }
    return score;
  }
}
