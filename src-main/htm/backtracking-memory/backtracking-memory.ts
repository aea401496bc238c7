import { InputError, assertInteger, assertNumber } from '../../common/errors';
import { countColumns } from '../options';
import { PredictionStats, type PredictionScores, type PredictionStatsState } from '../prediction-stats';
import { SDR } from '../sdr';
import type { Segment } from '../temporal-memory/temporal-memory';
import { Inference, type SavedInference } from './inference';
import { Learning, type SavedLearning } from './learning';
import { countCells, settle, type BacktrackingMemoryOptions, type Settings } from './options';
import { assertIntact, loadSegments, saveSegments, type SavedSegments } from './saved-segments';
import { describeSegment, measureSegments, type SegmentHistory, type SegmentStats } from './segment-stats';
import { Segments } from './segments';
import { BitSet } from './storage';

/** How fast the average number of active columns follows the input. */
const INPUT_SIZE_RATE = 0.01;

export interface BacktrackingMemoryState {
  options: Settings;
  startsSequence: boolean;
  averageInputSize: number | null;
  segments: SavedSegments;
  inference: SavedInference;
  learning: SavedLearning;
  stats: PredictionStatsState;
}

/**
 * NuPIC's older sequence memory, once called the temporal pooler (Numenta, 2011, "Hierarchical Temporal Memory
 * including HTM Cortical Learning Algorithms"). After a surprise it replays its latest inputs to find a known sequence
 * that began among them, so it recovers sooner than `TemporalMemory`. A step costs time in proportion to the synapses
 * that leave the active cells, times the inputs replayed. It never punishes a wrong prediction, so on noise it grows
 * and slows down until its size limits or its decay stop it.
 */
export class BacktrackingMemory {
  readonly options: Readonly<Settings>;
  readonly columnCount: number;
  /** A cell's index is its column times `cellsPerColumn`, plus its place in the column. */
  readonly cellCount: number;

  private readonly segments: Segments;
  private readonly inference: Inference;
  private readonly learning: Learning;
  private readonly output: SDR;
  private readonly outputCells: BitSet;
  private stats: PredictionStats;
  private startsSequence = false;
  private averageInputSize: number | null = null;

  constructor(options: BacktrackingMemoryOptions = {}) {
    this.options = settle(options);
    this.stats = new PredictionStats({ burnIn: this.options.burnIn });
    this.columnCount = countColumns(this.options);
    this.cellCount = countCells(this.options);
    this.segments = new Segments(this.cellCount, this.options.connectedPermanence);
    this.inference = new Inference(this.segments, this.options);
    this.learning = new Learning(this.segments, this.options);
    this.output = new SDR(this.cellCount);
    this.outputCells = new BitSet(this.cellCount);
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
    const { inference, learning, stats, startsSequence } = this;
    const { collectStats } = this.options;
    const average = this.averageInputSize ?? count;
    this.averageInputSize = average + INPUT_SIZE_RATE * (count - average);
    this.startsSequence = false;

    if (learn) this.segments.usage.beginStep();
    if (infer) {
      const { expectation, predictedColumns } = inference;
      if (collectStats) {
        stats.recordWeighted(
          activeColumns,
          predictedColumns,
          expectation.weightOn(activeColumns),
          expectation.totalWeight,
        );
      }
      inference.step(activeColumns, startsSequence, this.averageInputSize);
    }
    if (learn) learning.step(activeColumns, startsSequence);
    // Learning makes predictions of its own, but has no confidence in them.
    if (collectStats && !infer) stats.recordWeighted(activeColumns, learning.expectedColumns, 0, 0);
    return this.listOutput();
  }

  /**
   * Ends a sequence: the next input activates the start cells, and is not learned as following the last. As in NuPIC,
   * the confidences stay, and that input is still scored against them.
   */
  reset(): void {
    this.inference.reset();
    this.learning.reset();
    this.stats.reset();
    this.startsSequence = true;
  }

  get activeCells(): SDR {
    return this.inference.activeCells;
  }

  /** The cells that stood for the last learned input, one in each column. NuPIC calls them the learn state. */
  get winnerCells(): SDR {
    return this.learning.cells;
  }

  /** The active cells that the step before had predicted. */
  get correctlyPredictedCells(): SDR {
    return this.inference.correctlyPredictedCells;
  }

  /** The cells predicted for the next step. */
  get predictiveCells(): SDR {
    return this.inference.predictiveCells;
  }

  /** The columns of the predictive cells. */
  get predictedColumns(): SDR {
    return this.inference.predictedColumns;
  }

  /**
   * The raw anomaly score: the share of the last step's active columns in which there was no confidence. As in NuPIC's
   * models, a column counts as expected before its synapses connect, and so before it is among `predictedColumns`.
   */
  get anomaly(): number {
    return this.inference.anomaly;
  }

  get segmentCount(): number {
    return this.segments.count;
  }

  get synapseCount(): number {
    return this.segments.synapseCount;
  }

  /** A moving average of how many steps learning follows a sequence before it begins another. */
  get averageLearnedSequenceLength(): number {
    return this.learning.averageSequenceLength;
  }

  /** The confidence that each cell is active next. The values add up to 1, or are all 0. */
  cellConfidences(): Float64Array {
    const { expectation } = this.inference;
    return expectation.shares(expectation.cellWeights);
  }

  /** The confidence in each column for each of the next steps. A row adds up to 1, or is all 0. Changes nothing. */
  predict(steps = 1): Float64Array[] {
    assertInteger('The number of steps to predict', steps, 1);
    return this.inference.lookAhead(steps);
  }

  /** A cell's segments, oldest first. Learning follows prediction, so they can be a step newer than `predictiveCells`. */
  segmentsOf(cell: number): (Segment & SegmentHistory)[] {
    assertInteger('A cell', cell, 0, this.cellCount - 1);
    const { segments, activeCells, options } = this;
    return segments.onCell(cell).map((segment) => describeSegment(segments, segment, activeCells, options));
  }

  /** The segments behind the predictive cells, by cell and then by age. */
  activeSegments(): (Segment & SegmentHistory)[] {
    return this.predictiveCells
      .toArray()
      .flatMap((cell) => this.segmentsOf(cell).filter(({ active }) => active));
  }

  /** Counts and histograms of all segments. It visits every synapse. */
  segmentStats(): SegmentStats {
    return measureSegments(this.segments, this.activeCells, this.options.activationThreshold);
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
    const { segments, segmentCount, synapseCount } = this;
    for (const segment of segments.all()) segments.trim(segment, Math.fround(minPermanence), minNumSyns);
    this.learning.refreshMatches();
    return {
      segmentsRemoved: segmentCount - this.segmentCount,
      synapsesRemoved: synapseCount - this.synapseCount,
    };
  }

  /** How good the predictions have been. Null unless `collectStats` is on. */
  getStats(): PredictionScores | null {
    return this.options.collectStats ? this.stats.getStats() : null;
  }

  resetStats(): void {
    this.stats.resetStats();
  }

  save(): BacktrackingMemoryState {
    const order = this.segments.all();
    return {
      options: settle(this.options),
      startsSequence: this.startsSequence,
      averageInputSize: this.averageInputSize,
      segments: saveSegments(this.segments, order),
      inference: this.inference.save(),
      learning: this.learning.save(order),
      stats: this.stats.save(),
    };
  }

  static restore(state: BacktrackingMemoryState): BacktrackingMemory {
    assertIntact(
      Boolean(state?.options && state.segments && state.inference && state.learning),
      'list of parts',
    );
    const { startsSequence, averageInputSize } = state;
    assertIntact(typeof startsSequence === 'boolean', 'place in the sequence');
    assertIntact(averageInputSize === null || Number.isFinite(averageInputSize), 'average input size');
    const memory = new BacktrackingMemory(state.options);
    loadSegments(memory.segments, state.segments, memory.options);
    memory.inference.load(state.inference);
    memory.learning.load(state.learning);
    memory.stats = PredictionStats.restore(state.stats);
    memory.startsSequence = startsSequence;
    memory.averageInputSize = averageInputSize;
    return memory;
  }

  private listOutput(): SDR {
    const { activeCells, outputCells } = this;
    if (this.options.outputType === 'activeState') return activeCells;
    if (this.options.outputType === 'activeState1CellPerCol') return this.listMostConfidentCells();
    outputCells.assign(activeCells);
    outputCells.addAll(this.predictiveCells);
    return outputCells.writeTo(this.output);
  }

  /** One cell for each active column; the lowest on a tie. */
  private listMostConfidentCells(): SDR {
    const { activeCells, output } = this;
    const { cellsPerColumn } = this.options;
    const { cellWeights } = this.inference.expectation;
    output.clear();
    for (let i = 0, end = 0; i < activeCells.count; i++) {
      if (activeCells.indices[i] < end) continue;
      let best = activeCells.indices[i] - (activeCells.indices[i] % cellsPerColumn);
      end = best + cellsPerColumn;
      for (let cell = best + 1; cell < end; cell++) if (cellWeights[cell] > cellWeights[best]) best = cell;
      output.push(best);
    }
    return output;
  }
}
