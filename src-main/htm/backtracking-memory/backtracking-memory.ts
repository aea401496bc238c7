import { InputError, assertInteger, assertNumber } from '../../common/errors';
import { savedOptions } from '../../common/saved-state';
import { countColumns } from '../options';
import { PredictionStats } from '../prediction-stats';
import { SDR } from '../sdr';
import type { Segment } from '../temporal-memory/temporal-memory';
import { MemoryKernel, type ListName } from './kernel';
import {
  DEFAULTS,
  countCells,
  resolveOptions,
  type BacktrackingMemoryOptions,
  type Settings,
} from './options';
import { OWNER, check, loadSegments, saveSegments } from './saved-segments';
import { describeSegments, measureSegments, type SegmentHistory, type SegmentStats } from './segment-stats';
import {
  loadInference,
  loadLearning,
  loadPredictions,
  saveInference,
  saveLearning,
  savePredictions,
  type BacktrackingMemoryState,
} from './state';

export type { BacktrackingMemoryState };

/** How fast the average number of active columns follows the input. */
const INPUT_SIZE_RATE = 0.01;
/** `finishLearning` removes the synapses below this, as NuPIC does. */
const SPENT_PERMANENCE = 0.0001;

/**
 * NuPIC's older sequence memory, once called the temporal pooler (Numenta, 2011, "Hierarchical Temporal Memory
 * including HTM Cortical Learning Algorithms"). After a surprise it replays its latest inputs to find a known sequence
 * that began among them, so it recovers sooner than `TemporalMemory`. A step costs time in proportion to the synapses
 * that leave the active cells, times the inputs replayed. It never punishes a wrong prediction, so on noise it grows
 * and slows down until its size limits or its decay stop it.
 *
 * The work is done in WebAssembly, by kernel/. To learn how it works, read reference/, which gives the same results.
 *
 * @example
 * ```js
 * import { BacktrackingMemory, SDR } from 'htm-lab';
 *
 * const memory = new BacktrackingMemory({ columnDimensions: [9], activationThreshold: 3, minThreshold: 3 });
 * const [a, b] = [new SDR(9, [0, 1, 2]), new SDR(9, [6, 7, 8])];
 * for (let pass = 0; pass < 5; pass++) {
 *   memory.reset();
 *   for (const input of [a, b]) memory.compute(input);
 * }
 * memory.reset();
 * memory.compute(a, false);
 * console.log(memory.predictedColumns.toArray()); // [ 6, 7, 8 ]
 * ```
 */
export class BacktrackingMemory {
  readonly options: Readonly<Settings>;
  readonly columnCount: number;
  /** A cell's index is its column times `cellsPerColumn`, plus its place in the column. */
  readonly cellCount: number;

  private readonly kernel: MemoryKernel;
  /** Each SDR is a copy of the kernel's list at that address. */
  private readonly copies: { list: number; sdr: SDR }[] = [];
  private readonly sdrs: Record<Exclude<ListName, 'input' | 'weightedCells' | `${string}Winners`>, SDR>;
  private readonly inputList: number;
  private stats: PredictionStats;
  private startsSequence = false;
  private averageInputSize: number | null = null;

  constructor(options: BacktrackingMemoryOptions = {}) {
    this.options = resolveOptions(options);
    const { burnIn, collectSequenceStats } = this.options;
    this.stats = new PredictionStats({ burnIn, collectSequenceStats });
    this.columnCount = countColumns(this.options);
    this.cellCount = countCells(this.options);
    this.kernel = new MemoryKernel(this.options);
    this.inputList = this.kernel.run.input.value;
    const copyOf = (name: ListName, size = this.cellCount) => {
      const sdr = new SDR(size);
      this.copies.push({ list: this.kernel.run[name].value, sdr });
      return sdr;
    };
    this.sdrs = {
      output: copyOf('output'),
      activeCells: copyOf('activeCells'),
      winnerCells: copyOf('winnerCells'),
      correctlyPredictedCells: copyOf('correctlyPredictedCells'),
      predictiveCells: copyOf('predictiveCells'),
      predictedColumns: copyOf('predictedColumns', this.columnCount),
    };
  }

  /**
   * Takes one step, and returns the cells that `outputType` names. Without `infer` it only learns, which is quicker:
   * the active cells, predictions and anomaly score stay as they were.
   */
  compute(activeColumns: SDR, learn = true, infer = true): SDR {
    const { size, count } = activeColumns;
    if (size !== this.columnCount) {
      throw new InputError(
        `The backtracking memory has ${this.columnCount} columns, but its input has ${size} bits.`,
      );
    }
    if (!learn && !infer)
      throw new InputError('A step of the backtracking memory must learn, infer or do both.');
    const { kernel, stats } = this;
    const { collectStats, collectSequenceStats, cellsPerColumn, outputType } = this.options;
    const average = this.averageInputSize ?? count;
    this.averageInputSize = average + INPUT_SIZE_RATE * (count - average);
    if (collectStats && infer) this.scorePredictions(activeColumns);
    const confidences = collectSequenceStats && infer && kernel.weights('cellWeights').slice();
    kernel.makeRoom();
    try {
      kernel.write(this.inputList, activeColumns.indices, count);
      kernel.run.compute(learn ? 1 : 0, infer ? 1 : 0, this.startsSequence ? 1 : 0, this.averageInputSize);
      if (outputType === 'normal') kernel.run.outputActiveAndPredictive();
      if (outputType === 'activeState1CellPerCol') kernel.run.outputMostConfident();
    } catch (cause) {
      const advice = 'Set maxSegmentsPerCell and maxSynapsesPerSegment, or lower them.';
      throw new InputError(`The backtracking memory has run out of room. ${advice}`, { cause });
    }
    this.startsSequence = false;
    this.copyLists();
    if (confidences) stats.recordSignature(this.activeCells, confidences, cellsPerColumn);
    if (collectStats && !infer) {
      // Learning makes predictions of its own, but has no confidence in them.
      const columns = kernel.list('expectedWinners').map((cell) => Math.floor(cell / cellsPerColumn));
      stats.recordWeighted(activeColumns, new SDR(size, columns), 0, 0);
    }
    return outputType === 'activeState' ? this.activeCells : this.sdrs.output;
  }

  /**
   * Ends a sequence: the next input activates the start cells, and is not learned as following the last. As in NuPIC,
   * the confidences stay, and that input is still scored against them.
   */
  reset(): void {
    this.kernel.run.reset();
    this.copyLists();
    this.stats.reset();
    this.startsSequence = true;
  }

  get activeCells(): SDR {
    return this.sdrs.activeCells;
  }

  /** The cells that stood for the last learned input, one in each column. NuPIC calls them the learn state. */
  get winnerCells(): SDR {
    return this.sdrs.winnerCells;
  }

  /** The active cells that the step before had predicted. */
  get correctlyPredictedCells(): SDR {
    return this.sdrs.correctlyPredictedCells;
  }

  /** The cells predicted for the next step. */
  get predictiveCells(): SDR {
    return this.sdrs.predictiveCells;
  }

  /** The columns of the predictive cells. */
  get predictedColumns(): SDR {
    return this.sdrs.predictedColumns;
  }

  /**
   * The raw anomaly score: the share of the last step's active columns in which there was no confidence. As in NuPIC's
   * models, a column counts as expected before its synapses connect, and so before it is among `predictedColumns`.
   */
  get anomaly(): number {
    return this.kernel.run.anomaly.value;
  }

  get segmentCount(): number {
    return this.kernel.run.segmentCount.value;
  }

  get synapseCount(): number {
    return this.kernel.run.synapseCount.value;
  }

  /** A moving average of how many steps learning follows a sequence before it begins another. */
  get averageLearnedSequenceLength(): number {
    return this.kernel.run.averageSequenceLength.value;
  }

  /** The confidence that each cell is active next. The values add up to 1, or are all 0. */
  cellConfidences(): Float64Array {
    return this.confidences('cellWeights');
  }

  /** The input that the memory expects next, as a confidence for each column. The same as `predict()[0]`. */
  topDownCompute(): Float64Array {
    return this.confidences('columnWeights');
  }

  /** The confidence in each column for each of the next steps. A row adds up to 1, or is all 0. Changes nothing. */
  predict(steps = 1): Float64Array[] {
    assertInteger('The number of steps to predict', steps, 1);
    const rows = [this.topDownCompute()];
    if (steps === 1) return rows;
    const present = savePredictions(this.kernel);
    while (rows.length < steps) {
      this.kernel.run.lookAhead();
      rows.push(this.topDownCompute());
    }
    loadPredictions(this.kernel, present);
    return rows;
  }

  /** A cell's segments, oldest first. Learning follows prediction, so they can be a step newer than `predictiveCells`. */
  segmentsOf(cell: number): (Segment & SegmentHistory)[] {
    assertInteger('A cell', cell, 0, this.cellCount - 1);
    return describeSegments(saveSegments(this.kernel, cell, cell + 1).saved, this.activeCells, this.options);
  }

  /** The segments behind the predictive cells, by cell and then by age. */
  activeSegments(): (Segment & SegmentHistory)[] {
    return this.predictiveCells
      .toArray()
      .flatMap((cell) => this.segmentsOf(cell).filter(({ active }) => active));
  }

  /** Counts and histograms of all segments. It visits every synapse. */
  segmentStats(): SegmentStats {
    return measureSegments(saveSegments(this.kernel).saved, this.activeCells, this.options);
  }

  /** Removes the synapses below a permanence, then the segments left with too few. By default, all that cannot predict. */
  trimSegments({
    minPermanence = this.options.connectedPermanence,
    minNumSyns = this.options.activationThreshold,
  }: { minPermanence?: number; minNumSyns?: number } = {}): {
    segmentsRemoved: number;
    synapsesRemoved: number;
  } {
    assertNumber('minPermanence', minPermanence, 0);
    assertInteger('minNumSyns', minNumSyns, 0);
    const { segmentCount, synapseCount } = this;
    this.kernel.run.trimSegments(minPermanence, minNumSyns);
    return {
      segmentsRemoved: segmentCount - this.segmentCount,
      synapsesRemoved: synapseCount - this.synapseCount,
    };
  }

  /**
   * Tidies up after training: removes spent synapses, and the segments left with fewer than `activationThreshold`.
   * Weak synapses stay, since they give confidences. Learning can go on afterwards.
   */
  finishLearning(): void {
    this.trimSegments({ minPermanence: SPENT_PERMANENCE });
  }

  /** How good the predictions have been. Null unless `collectStats` is on. */
  getStats(): ReturnType<PredictionStats['getStats']> | null {
    return this.options.collectStats ? this.stats.getStats() : null;
  }

  resetStats(): void {
    this.stats.resetStats();
  }

  save(): BacktrackingMemoryState {
    const { saved, ids } = saveSegments(this.kernel);
    return {
      options: resolveOptions(this.options),
      startsSequence: this.startsSequence,
      averageInputSize: this.averageInputSize,
      segments: saved,
      inference: saveInference(this.kernel),
      learning: saveLearning(this.kernel, ids),
      stats: this.stats.save(),
    };
  }

  static restore(state: BacktrackingMemoryState): BacktrackingMemory {
    const options = savedOptions(state, DEFAULTS, OWNER);
    const stats = PredictionStats.restore(state.stats);
    // Release 1.0.0 saved this option too, but ignored it.
    const memory = new BacktrackingMemory({
      ...options,
      collectSequenceStats: stats.options.collectSequenceStats,
    });
    const { startsSequence, averageInputSize, segments, inference, learning } = state;
    check(segments && inference && learning, 'list of parts');
    check(typeof startsSequence === 'boolean', 'place in the sequence');
    check(averageInputSize === null || Number.isFinite(averageInputSize), 'average input size');
    const ids = loadSegments(memory.kernel, segments);
    loadInference(memory.kernel, inference);
    loadLearning(memory.kernel, learning, ids, segments.cells);
    memory.copyLists();
    memory.stats = stats;
    memory.startsSequence = startsSequence;
    memory.averageInputSize = averageInputSize;
    return memory;
  }

  private copyLists(): void {
    for (const { list, sdr } of this.copies) this.kernel.read(list, sdr);
  }

  private confidences(table: 'cellWeights' | 'columnWeights'): Float64Array {
    const total = this.kernel.run.totalWeight.value;
    return this.kernel.weights(table).map((weight) => weight && weight / total);
  }

  private scorePredictions(input: SDR): void {
    const weights = this.kernel.weights('columnWeights');
    let onInput = 0;
    for (let i = 0; i < input.count; i++) onInput += weights[input.indices[i]];
    this.stats.recordWeighted(input, this.predictedColumns, onInput, this.kernel.run.totalWeight.value);
  }
}
