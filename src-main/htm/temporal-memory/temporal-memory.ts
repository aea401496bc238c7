import { InputError, assertInteger } from '../../common/errors';
import { savedOptions } from '../../common/saved-state';
import { kernelFactory, type KernelExports } from '../kernel';
import { countColumns } from '../options';
import { Random } from '../random';
import { SDR } from '../sdr';
import { describeSegments, type Segment } from './inspection';
import {
  MEMORY_DEFAULTS,
  kernelSettings,
  resolveOptions,
  type TemporalMemoryOptions,
  type TemporalMemorySettings,
} from './options';
import { CELL_LISTS, OWNER, validateState, type SegmentArrays, type TemporalMemoryState } from './state';
import code from './kernel/temporal-memory.as.ts?kernel';

export type { Segment, Synapse } from './inspection';

type OutputName = (typeof CELL_LISTS)[number] | 'predictiveCells' | 'predictedColumns';
type Global = { value: number };

interface Kernel extends KernelExports, Record<OutputName, Global> {
  settingsAddress: Global;
  randomWords: Global;
  activeColumns: Global;
  learningSteps: Global;
  segmentCount: Global;
  synapseCount: Global;
  initialize(): void;
  compute(learn: number): number;
  predict(similar: number): void;
  listPredictions(): void;
  borrow(segments: number, synapses: number): number;
  measureSegments(cell: number, synapses: number): number;
  exportSegments(firstCell: number, endCell: number): void;
  importSegments(segments: number): void;
  importUse(index: number): void;
}

/** An SDR whose indices lie in the kernel's memory, just after the word that counts them. */
interface Output {
  sdr: SDR;
  countAt: number;
}

const createKernel = kernelFactory<Kernel>(code);
const wordOf = (address: Global) => address.value >>> 2;

/**
 * Learns sequences of SDRs, and predicts the next one in the context of those before (Hawkins and Ahmad, 2016, "Why
 * Neurons Have Thousands of Synapses"). A step costs time in proportion to the synapses that leave the active cells.
 * On noise it grows segments for ever, and slows down, unless `maxSegments` is set. `reference.ts` is the same
 * algorithm in plain code.
 *
 * @example
 * ```js
 * import { SDR, TemporalMemory } from 'htm-lab';
 *
 * const symbol = (first) => new SDR(2048, Array.from({ length: 40 }, (_, bit) => first + bit));
 * const [a, b, c] = [0, 100, 200].map(symbol);
 * const memory = new TemporalMemory();
 * for (let round = 0; round < 10; round++) {
 *   for (const columns of [a, b, c]) memory.compute(columns);
 *   memory.reset();
 * }
 * memory.compute(a);
 * console.log(memory.predictedColumns.overlap(b)); // 40
 * memory.compute(c);
 * console.log(memory.anomaly); // 1
 * ```
 */
export class TemporalMemory {
  readonly options: TemporalMemorySettings;
  readonly columnCount: number;
  /** A cell's index is its column times `cellsPerColumn`, plus its place in the column. */
  readonly cellCount: number;

  private readonly kernel = createKernel();
  private readonly inputAt: number;
  private readonly outputs: Record<OutputName, Output>;
  private words: Uint32Array;
  private predictionsListed = true;
  private burstingShare = 0;

  constructor(options: TemporalMemoryOptions = {}) {
    this.options = resolveOptions(options);
    this.columnCount = countColumns(this.options);
    this.cellCount = this.columnCount * this.options.cellsPerColumn;

    const kernel = this.kernel;
    this.words = new Uint32Array(kernel.memory.buffer);
    this.words.set(kernelSettings(this.options), wordOf(kernel.settingsAddress));
    this.words.set(new Random(this.options.seed).save(), wordOf(kernel.randomWords));
    kernel.initialize();
    this.inputAt = wordOf(kernel.activeColumns);
    const output = (address: Global, size = this.cellCount) => ({
      sdr: new SDR(size),
      countAt: wordOf(address),
    });
    this.outputs = {
      activeCells: output(kernel.activeCells),
      winnerCells: output(kernel.winnerCells),
      correctlyPredictedCells: output(kernel.correctlyPredictedCells),
      predictiveCells: output(kernel.predictiveCells),
      predictedColumns: output(kernel.predictedColumns, this.columnCount),
    };
    this.attach();
  }

  /** Takes one step, and returns the active cells. */
  compute(activeColumns: SDR, learn = true): SDR {
    const { size, count, indices } = activeColumns;
    if (size !== this.columnCount) {
      throw new InputError(
        `The temporal memory has ${this.columnCount} columns, but its input has ${size} bits.`,
      );
    }
    const { words, inputAt } = this;
    words[inputAt] = count;
    for (let i = 0; i < count; i++) words[inputAt + 1 + i] = indices[i];
    try {
      this.burstingShare = this.kernel.compute(learn ? 1 : 0) / (count || 1);
    } catch (cause) {
      throw new InputError('The temporal memory has run out of room. Set maxSegments, or lower it.', {
        cause,
      });
    }
    this.predictionsListed = false;
    return this.activeCells;
  }

  /** Ends a sequence: the next input has no context, and is not learned as following the last. */
  reset(): void {
    for (const name of CELL_LISTS) this.words[this.outputs[name].countAt] = 0;
    this.burstingShare = 0;
    this.predict();
  }

  /** @internal Silences all but the winner cells, so that what follows a burst is learned in its own context alone. */
  keepWinnersOnly(): void {
    const { activeCells, winnerCells } = this.outputs;
    const from = winnerCells.countAt;
    this.words.copyWithin(activeCells.countAt, from, from + 1 + this.words[from]);
    this.predict();
  }

  get activeCells(): SDR {
    return this.read(this.outputs.activeCells);
  }

  /** The cells that stand for the last input in its context: the predicted ones, and one per bursting column. */
  get winnerCells(): SDR {
    return this.read(this.outputs.winnerCells);
  }

  /** The active cells that the step before had predicted. */
  get correctlyPredictedCells(): SDR {
    return this.read(this.outputs.correctlyPredictedCells);
  }

  /** The cells predicted for the next step. Filled when asked for, so ask again after each step. */
  get predictiveCells(): SDR {
    return this.readPrediction(this.outputs.predictiveCells);
  }

  /** The columns of the predictive cells. Filled when asked for, so ask again after each step. */
  get predictedColumns(): SDR {
    return this.readPrediction(this.outputs.predictedColumns);
  }

  /** The raw anomaly score: the share of the last step's active columns that were not predicted. */
  get anomaly(): number {
    return this.burstingShare;
  }

  get segmentCount(): number {
    return this.kernel.segmentCount.value;
  }

  get synapseCount(): number {
    return this.kernel.synapseCount.value;
  }

  /** A cell's segments, oldest first. */
  segmentsOf(cell: number): Segment[] {
    assertInteger('A cell', cell, 0, this.cellCount - 1);
    const arrays = this.borrow(this.kernel.measureSegments(cell, 0), this.kernel.measureSegments(cell, 1));
    this.kernel.exportSegments(cell, cell + 1);
    return describeSegments(arrays, this.activeCells, this.options);
  }

  /** The segments behind the predictive cells, by cell and then by age. */
  activeSegments(): Segment[] {
    const cells = this.predictiveCells.toArray();
    return cells.flatMap((cell) => this.segmentsOf(cell).filter((segment) => segment.active));
  }

  save(): TemporalMemoryState {
    const segments = this.borrow(this.segmentCount, this.synapseCount);
    this.kernel.exportSegments(0, this.cellCount);
    const randomAt = wordOf(this.kernel.randomWords);
    return {
      options: resolveOptions(this.options),
      random: [...this.words.subarray(randomAt, randomAt + 4)],
      learningSteps: this.kernel.learningSteps.value >>> 0,
      anomaly: this.anomaly,
      activeCells: this.activeCells.clone().indices,
      winnerCells: this.winnerCells.clone().indices,
      correctlyPredictedCells: this.correctlyPredictedCells.clone().indices,
      segments: {
        cells: segments.cells.slice(),
        lastUsed: segments.lastUsed.slice(),
        synapseCounts: segments.synapseCounts.slice(),
        presynapticCells: segments.presynapticCells.slice(),
        permanences: segments.permanences.slice(),
      },
    };
  }

  static restore(state: TemporalMemoryState): TemporalMemory {
    const memory = new TemporalMemory(savedOptions(state, MEMORY_DEFAULTS, OWNER));
    validateState(state, memory.options);
    memory.importSegments(state.segments);
    for (const name of CELL_LISTS) {
      const { countAt } = memory.outputs[name];
      memory.words[countAt] = state[name].length;
      memory.words.set(state[name], countAt + 1);
    }
    memory.words.set(Random.restore(state.random).save(), wordOf(memory.kernel.randomWords));
    memory.kernel.learningSteps.value = state.learningSteps;
    memory.burstingShare = state.anomaly;
    memory.predict();
    return memory;
  }

  private importSegments(segments: SegmentArrays): void {
    const { cells, lastUsed, permanences } = segments;
    const arrays = this.borrow(cells.length, permanences.length);
    for (const name of Object.keys(arrays) as (keyof SegmentArrays)[]) arrays[name].set(segments[name]);
    this.kernel.importSegments(cells.length);
    this.followGrowth();
    if (!this.options.maxSegments) return;
    const byUse = Array.from(lastUsed.keys()).sort((a, b) => lastUsed[a] - lastUsed[b]);
    for (const index of byUse) this.kernel.importUse(index);
  }

  /** Views of the kernel's transfer block, laid out as in transfer.as.ts. */
  private borrow(segments: number, synapses: number): SegmentArrays {
    const start = this.kernel.borrow(segments, synapses) >>> 0;
    this.followGrowth();
    const { buffer } = this.words;
    const narrow = start + 8 * segments + 4 * synapses;
    return {
      cells: new Uint32Array(buffer, start, segments),
      lastUsed: new Uint32Array(buffer, start + 4 * segments, segments),
      presynapticCells: new Uint32Array(buffer, start + 8 * segments, synapses),
      synapseCounts: new Uint16Array(buffer, narrow, segments),
      permanences: new Uint16Array(buffer, narrow + 2 * segments, synapses),
    };
  }

  private predict(): void {
    this.kernel.predict(0);
    this.predictionsListed = false;
    this.read(this.outputs.activeCells);
  }

  private readPrediction(output: Output): SDR {
    if (!this.predictionsListed) this.kernel.listPredictions();
    this.predictionsListed = true;
    return this.read(output);
  }

  private read({ sdr, countAt }: Output): SDR {
    this.followGrowth();
    sdr.count = this.words[countAt];
    return sdr;
  }

  /** When the kernel's memory grows, every view of it becomes empty. */
  private followGrowth(): void {
    if (this.words.length === 0) this.attach();
  }

  private attach(): void {
    this.words = new Uint32Array(this.kernel.memory.buffer);
    for (const { sdr, countAt } of Object.values(this.outputs)) {
      sdr.indices = this.words.subarray(countAt + 1, countAt + 1 + sdr.size);
    }
  }
}
