import { SDR } from '../sdr';
import type { Settings } from './options';
import type { Segments } from './segments';
import { BitSet } from './storage';

/**
 * Duty cycles are summed as whole multiples of one over this. Whole numbers add up the same in any order, and the
 * order of the presynaptic index changes when a memory is restored.
 */
const WEIGHT_SCALE = 2 ** 36;

/** What some active cells say about the next input: which cells they predict, and the confidence in each. */
export class Expectation {
  readonly cells: BitSet;
  readonly columns: BitSet;
  /** Confidence before it is divided by `totalWeight`. */
  readonly cellWeights: Float64Array;
  readonly columnWeights: Float64Array;
  totalWeight = 0;
  /** The cells with any weight. */
  readonly weightedCells: BitSet;
  private readonly listedCells: SDR;

  constructor(
    private readonly segments: Segments,
    private readonly settings: Settings,
  ) {
    const { cellCount } = segments;
    const columnCount = cellCount / settings.cellsPerColumn;
    this.cells = new BitSet(cellCount);
    this.columns = new BitSet(columnCount);
    this.cellWeights = new Float64Array(cellCount);
    this.columnWeights = new Float64Array(columnCount);
    this.weightedCells = new BitSet(cellCount);
    this.listedCells = new SDR(cellCount);
  }

  /** Predicts through connected synapses. It leaves the count open: go on with `weigh` or `abandon`. */
  predict(activeCells: SDR): void {
    const { index, cells } = this.segments;
    index.beginCount(this.settings.activationThreshold);
    index.count(activeCells, true);
    this.clearCells();
    for (let i = 0; i < index.excitedCount; i++) this.addCell(cells[index.excited[i]]);
  }

  /** Adds the same cells' unconnected synapses, and trusts each excited segment as far as its duty cycle. */
  weigh(activeCells: SDR): void {
    const { index, cells, usage } = this.segments;
    index.count(activeCells, false);
    index.endCount();
    this.clearWeights();
    for (let i = 0; i < index.excitedCount; i++) {
      const segment = index.excited[i];
      this.addWeight(cells[segment], Math.ceil(usage.dutyCycle(segment) * WEIGHT_SCALE));
    }
  }

  /** Ends a prediction whose confidences nobody will read. */
  abandon(): void {
    this.segments.index.endCount();
  }

  addCell(cell: number): void {
    this.cells.add(cell);
    this.columns.add(this.columnOf(cell));
  }

  addWeight(cell: number, weight: number): void {
    this.weightedCells.add(cell);
    this.cellWeights[cell] += weight;
    this.columnWeights[this.columnOf(cell)] += weight;
    this.totalWeight += weight;
  }

  clearCells(): void {
    this.cells.clear();
    this.columns.clear();
  }

  clearWeights(): void {
    const { indices, count } = this.weightedCells.writeTo(this.listedCells);
    for (let i = 0; i < count; i++)
      this.cellWeights[indices[i]] = this.columnWeights[this.columnOf(indices[i])] = 0;
    this.weightedCells.clear();
    this.totalWeight = 0;
  }

  weightOn(columns: SDR): number {
    let weight = 0;
    for (let i = 0; i < columns.count; i++) weight += this.columnWeights[columns.indices[i]];
    return weight;
  }

  /** Cell or column weights as shares of the whole. */
  shares(weights: Float64Array): Float64Array {
    return weights.map((weight) => weight && weight / this.totalWeight);
  }

  private columnOf(cell: number): number {
    return (cell / this.settings.cellsPerColumn) | 0;
  }
}
