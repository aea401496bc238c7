import { kernelFactory, type Global } from '../kernel';
import { countColumns } from '../options';
import { Random } from '../random';
import type { SDR } from '../sdr';
import code from './kernel/memory.as.ts?kernel';
import { countCells, limitsOf, type Settings } from './options';

/** The kernel's lists of cells or columns. */
export type ListName =
  | 'input'
  | 'output'
  | 'activeCells'
  | 'predictiveCells'
  | 'predictedColumns'
  | 'correctlyPredictedCells'
  | 'weightedCells'
  | 'winnerCells'
  | 'predictedWinners'
  | 'expectedWinners';
export type QueueName = 'inferenceHistory' | 'learningHistory' | 'updates';
type TableName = 'cellWeights' | 'columnWeights' | 'randomWords';
type NumberName =
  | 'anomaly'
  | 'totalWeight'
  | 'segmentCount'
  | 'synapseCount'
  | 'learningSteps'
  | 'fade'
  | 'attentionLeft'
  | 'sequenceLength'
  | 'averageSequenceLength';

interface Exports extends Record<ListName | QueueName | TableName | NumberName, Global> {
  initialize(): void;
  compute(learn: number, infer: number, startsSequence: number, averageInputSize: number): void;
  reset(): void;
  trimSegments(minPermanence: number, minSynapses: number): void;
  outputActiveAndPredictive(): void;
  outputMostConfident(): void;
  lookAhead(): void;
  // The rest serves saving and restoring. A list, a queue and a segment's record are given by address.
  resizeList(list: number, count: number): void;
  queueAt(queue: number, index: number): number;
  addInput(history: number): number;
  addUpdate(context: number, step: number): number;
  segmentsOn(cell: number): number;
  segmentAt(id: number): number;
  createSegment(cell: number, isSequence: boolean): number;
  reserveSynapses(id: number, count: number): void;
  addSynapse(id: number, source: number, permanence: number): void;
  clearWeights(): void;
  addWeight(cell: number, weight: number): void;
  listWeightedCells(): void;
  listPredictedColumns(): void;
  findMatches(): void;
}

const instantiate = kernelFactory<Exports>(code);

/** An instance of kernel/memory.as.ts, and the way to its lists. Views hold only until the next call of any model. */
export class MemoryKernel {
  private readonly kernel = instantiate();

  constructor(readonly settings: Settings) {
    this.kernel.set({ ...settings, ...limitsOf(settings), columnCount: countColumns(settings) });
    this.run.initialize();
    this.randomWords.set(new Random(settings.seed).save());
  }

  get run(): Exports {
    return this.kernel.run;
  }

  get words(): Uint32Array {
    return this.kernel.words;
  }

  get randomWords(): Int32Array {
    return this.kernel.view(Int32Array, this.run.randomWords, 4);
  }

  makeRoom(): void {
    this.kernel.makeRoom();
  }

  /** Confidences before they are divided by `totalWeight`. */
  weights(table: 'cellWeights' | 'columnWeights'): Float64Array {
    const count = table === 'cellWeights' ? countCells : countColumns;
    return this.kernel.view(Float64Array, this.run[table], count(this.settings));
  }

  /** A list starts with the address of its items, and then their count. */
  items(list: number): number[] {
    const { words } = this;
    return Array.from(this.kernel.view(Uint32Array, words[list >>> 2], words[(list >>> 2) + 1]));
  }

  list(name: ListName): number[] {
    return this.items(this.run[name].value);
  }

  /** The addresses of a queue's records, oldest first. A queue starts with their count. */
  queue(name: QueueName): number[] {
    const address = this.run[name].value;
    return Array.from({ length: this.words[address >>> 2] }, (_, i) => this.run.queueAt(address, i));
  }

  read(list: number, sdr: SDR): void {
    const { words } = this;
    this.kernel.read(words[list >>> 2], words[(list >>> 2) + 1], sdr);
  }

  write(list: number, items: Uint32Array, count = items.length): void {
    this.run.resizeList(list, count);
    this.kernel.write(this.words[list >>> 2], items, count);
  }
}
