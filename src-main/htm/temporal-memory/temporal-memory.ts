import { InputError, assertInput, assertInteger, assertNumber } from '../../common/errors';
import { savedOptions } from '../../common/saved-state';
import { type Global, kernelFactory } from '../kernel';
import { countColumns } from '../options';
import { Random, deriveSeed } from '../random';
import { SDR } from '../sdr';
import { describeSegments, type Segment } from './inspection';
import {
  MEMORY_DEFAULTS,
  kernelSettings,
  resolveOptions,
  type TemporalMemoryOptions,
  type TemporalMemorySettings,
} from './options';
import {
  CELL_LISTS,
  OWNER,
  checkState,
  packSegments,
  type SegmentArrays,
  type TemporalMemoryState,
} from './state';
import code from './kernel/temporal-memory.as.ts?kernel';

export type { Segment } from './inspection';

type OutputName = (typeof CELL_LISTS)[number] | 'predictiveCells' | 'predictedColumns';

interface Exports extends Record<OutputName, Global> {
  randomWords: Global;
  activeColumns: Global;
  learningSteps: Global;
  segmentCount: Global;
  synapseCount: Global;
  matchCount: Global;
  initialize(): void;
  recordLateUse(): void;
  killCell(cell: number): void;
  matchedCell(index: number): number;
  compute(learn: number): number;
  predict(similar: number): void;
  listPredictions(): void;
  openTransfer(segments: number, synapses: number): number;
  closeTransfer(): void;
  measureSegments(cell: number, synapses: number): number;
  exportSegments(firstCell: number, endCell: number): void;
  reducePermanences(synapses: number): number;
  importSegments(segments: number): void;
}

/** A list in the kernel, which is its count and then its indices, and the SDR that it is copied to. */
interface Output {
  address: number;
  sdr: SDR;
}

const createKernel = kernelFactory<Exports>(code);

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
  private readonly inputAddress: number;
  private readonly outputs: Record<OutputName, Output>;
  private predictionsListed = true;
  private burstingShare = 0;
  private dead?: SDR;
  /** The active cells and outside inputs, while the predictions rest on both. */
  private context?: SDR;

  constructor(options: TemporalMemoryOptions = {}) {
    this.options = resolveOptions(options);
    this.columnCount = countColumns(this.options);
    this.cellCount = this.columnCount * this.options.cellsPerColumn;

    const { kernel } = this;
    const { run } = kernel;
    kernel.set(kernelSettings(this.options));
    this.randomWords().set(new Random(this.options.seed).save());
    run.initialize();
    this.inputAddress = run.activeColumns.value;
    const output = (address: Global, size = this.cellCount) => ({
      address: address.value,
      sdr: new SDR(size),
    });
    this.outputs = {
      activeCells: output(run.activeCells),
      winnerCells: output(run.winnerCells),
      correctlyPredictedCells: output(run.correctlyPredictedCells),
      predictiveCells: output(run.predictiveCells),
      predictedColumns: output(run.predictedColumns, this.columnCount),
    };
  }

  /**
   * Takes one step, and returns the active cells. As in htm.core, the outside inputs join the last step's cells as the
   * context of these columns: the active ones predict, and new synapses grow to the winners among them.
   */
  compute(activeColumns: SDR, learn = true, externalActive?: SDR, externalWinners = externalActive): SDR {
    const { size, count, indices } = activeColumns;
    if (size !== this.columnCount) {
      throw new InputError(
        `The temporal memory has ${this.columnCount} columns, but its input has ${size} bits.`,
      );
    }
    this.kernel.makeRoom();
    if (externalWinners || this.options.externalPredictiveInputs)
      this.takeContext(learn, externalActive, externalWinners);
    this.write(this.inputAddress, indices, count);
    try {
      this.burstingShare = this.kernel.run.compute(learn ? 1 : 0) / (count || 1);
    } catch (cause) {
      throw new InputError('The temporal memory has run out of room. Set maxSegments, or lower it.', {
        cause,
      });
    }
    this.predictionsListed = false;
    return this.read(this.outputs.activeCells);
  }

  /** Shows what an outside context would make the memory predict. It lasts until the next step, and is not saved. */
  activateDendrites(externalActive: SDR): void {
    const { activeCells } = this;
    const { address } = this.outputs.activeCells;
    this.context = this.withExternal(activeCells, externalActive);
    this.write(address, this.context.indices, this.context.count);
    this.kernel.run.predict(1);
    this.write(address, activeCells.indices, activeCells.count);
    this.predictionsListed = false;
  }

  /** Kills a share of the living cells, chosen at random. They lose their segments, and never fire or learn again. */
  killCells(share: number): void {
    assertNumber('The share of cells', share, 0, 1);
    const isDead = this.deadCells.toDense();
    const living = [...isDead.keys()].filter((cell) => !isDead[cell]);
    const count = Math.round(share * living.length);
    const random = new Random(deriveSeed(this.options.seed, `death among ${living.length}`));
    for (const cell of random.shuffle(living, count).slice(0, count)) isDead[cell] = 1;
    this.kill(SDR.fromDense(isDead));
    for (const name of CELL_LISTS) {
      const survivors = this.read(this.outputs[name])
        .toArray()
        .filter((cell) => !isDead[cell]);
      this.write(this.outputs[name].address, Uint32Array.from(survivors), survivors.length);
    }
    this.predict();
  }

  get deadCells(): SDR {
    return this.dead?.clone() ?? new SDR(this.cellCount);
  }

  /** Ends a sequence: the next input has no context, and is not learned as following the last. */
  reset(): void {
    for (const name of CELL_LISTS) this.kernel.words[this.outputs[name].address >>> 2] = 0;
    this.burstingShare = 0;
    this.predict();
  }

  /** @internal Silences all but the winner cells, so that what follows a burst is learned in its own context alone. */
  keepWinnersOnly(): void {
    const { indices, count } = this.winnerCells;
    this.write(this.outputs.activeCells.address, indices, count);
    this.predict();
  }

  get activeCells(): SDR {
    return this.outputs.activeCells.sdr;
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
    return this.kernel.run.segmentCount.value;
  }

  get synapseCount(): number {
    return this.kernel.run.synapseCount.value;
  }

  /** A cell's segments, oldest first. */
  segmentsOf(cell: number): Segment[] {
    assertInteger('A cell', cell, 0, this.cellCount - 1);
    const { run } = this.kernel;
    return this.transfer(run.measureSegments(cell, 0), run.measureSegments(cell, 1), (arrays) => {
      run.exportSegments(cell, cell + 1);
      return describeSegments(arrays, this.context ?? this.activeCells, this.options);
    });
  }

  /** The segments behind the predictive cells, by cell and then by age. */
  activeSegments(): Segment[] {
    const cells = this.predictiveCells.toArray();
    return cells.flatMap((cell) => this.segmentsOf(cell).filter((segment) => segment.active));
  }

  /** The segments with at least `minThreshold` active synapses, connected or not, by cell and then by age. */
  matchingSegments(): Segment[] {
    const { run } = this.kernel;
    const cells = Array.from({ length: run.matchCount.value }, (_, index) => run.matchedCell(index));
    const owners = new SDR(this.cellCount, cells).toArray();
    return owners.flatMap((cell) => this.segmentsOf(cell).filter((segment) => segment.matching));
  }

  save(): TemporalMemoryState {
    const { run } = this.kernel;
    return {
      options: resolveOptions(this.options),
      random: [...this.randomWords()],
      learningSteps: run.learningSteps.value >>> 0,
      anomaly: this.anomaly,
      activeCells: this.activeCells.clone().indices,
      winnerCells: this.winnerCells.clone().indices,
      correctlyPredictedCells: this.correctlyPredictedCells.clone().indices,
      ...(this.dead && { deadCells: this.deadCells.indices }),
      segments: this.transfer(this.segmentCount, this.synapseCount, (arrays) => {
        run.exportSegments(0, this.cellCount);
        return packSegments(arrays, run.reducePermanences(this.synapseCount), this.options);
      }),
    };
  }

  static restore(state: TemporalMemoryState): TemporalMemory {
    const memory = new TemporalMemory(savedOptions(state, MEMORY_DEFAULTS, OWNER));
    memory.importSegments(checkState(state, memory.options));
    for (const name of CELL_LISTS)
      memory.write(memory.outputs[name].address, state[name], state[name].length);
    memory.randomWords().set(Random.restore(state.random).save());
    memory.kernel.run.learningSteps.value = state.learningSteps;
    memory.burstingShare = state.anomaly;
    if (state.deadCells) memory.kill(new SDR(memory.cellCount, state.deadCells));
    memory.predict();
    return memory;
  }

  private kill(cells: SDR): void {
    this.dead = cells;
    for (const cell of cells.toArray()) this.kernel.run.killCell(cell);
  }

  private takeContext(
    learn: boolean,
    active = new SDR(this.options.externalPredictiveInputs),
    winners = active,
  ): void {
    const { indices, count } = this.withExternal(this.winnerCells, winners);
    assertInput(winners.overlap(active) === winners.count, 'The outside winners must all be active.');
    this.activateDendrites(active);
    if (learn) this.kernel.run.recordLateUse();
    this.write(this.outputs.winnerCells.address, indices, count);
    this.context = undefined;
  }

  /** Outside inputs are numbered after the cells. */
  private withExternal(cells: SDR, external: SDR): SDR {
    const size = this.options.externalPredictiveInputs;
    assertInput(
      external.size === size,
      `The outside context has ${external.size} bits, but externalPredictiveInputs is ${size}.`,
    );
    const all = new SDR(this.cellCount + size);
    for (const cell of cells.toArray()) all.push(cell);
    for (const input of external.toArray()) all.push(this.cellCount + input);
    return all;
  }

  private importSegments(segments: SegmentArrays): void {
    const { cells, permanences } = segments;
    const { run } = this.kernel;
    this.transfer(cells.length, permanences.length, (arrays) => {
      for (const name of Object.keys(arrays) as (keyof SegmentArrays)[]) arrays[name].set(segments[name]);
      run.importSegments(cells.length);
    });
  }

  /** Lends views of a block that is laid out as in kernel/transfer.as.ts. */
  private transfer<Result>(
    segments: number,
    synapses: number,
    use: (arrays: SegmentArrays) => Result,
  ): Result {
    const { kernel } = this;
    const start = kernel.run.openTransfer(segments, synapses);
    const narrow = start + 8 * segments + 4 * synapses;
    const result = use({
      cells: kernel.view(Uint32Array, start, segments),
      lastUsed: kernel.view(Uint32Array, start + 4 * segments, segments),
      synapseCounts: kernel.view(Uint16Array, narrow, segments),
      presynapticCells: kernel.view(Uint32Array, start + 8 * segments, synapses),
      permanences: kernel.view(Uint16Array, narrow + 2 * segments, synapses),
    });
    kernel.run.closeTransfer();
    return result;
  }

  private randomWords(): Uint32Array {
    return this.kernel.view(Uint32Array, this.kernel.run.randomWords, 4);
  }

  private predict(): void {
    this.context = undefined;
    this.kernel.run.predict(0);
    this.predictionsListed = false;
    this.read(this.outputs.activeCells);
  }

  private readPrediction(output: Output): SDR {
    if (!this.predictionsListed) this.kernel.run.listPredictions();
    this.predictionsListed = true;
    return this.read(output);
  }

  private read({ address, sdr }: Output): SDR {
    return this.kernel.read(address + 4, this.kernel.words[address >>> 2], sdr);
  }

  private write(address: number, indices: Uint32Array, count: number): void {
    this.kernel.words[address >>> 2] = count;
    this.kernel.write(address + 4, indices, count);
  }
}
