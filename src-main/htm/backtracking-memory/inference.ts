import { countColumns } from '../options';
import { SDR } from '../sdr';
import { Expectation } from './expectation';
import { InputHistory } from './input-history';
import { type Settings } from './options';
import { assertIntact, loadBits } from './saved-segments';
import type { Segments } from './segments';
import { copyBits } from './storage';

export interface SavedInference {
  activeCells: number[];
  predictiveCells: number[];
  correctlyPredictedCells: number[];
  /** The cells with any confidence, and a weight in proportion to it for each. */
  weightedCells: number[];
  weights: number[];
  anomaly: number;
  history: number[][];
}

/** Cell 0 of each column, which stands for "a sequence begins here". */
export function activateStartCells(columns: SDR, cellsPerColumn: number, cells: SDR): void {
  cells.clear();
  for (let i = 0; i < columns.count; i++) cells.push(columns.indices[i] * cellsPerColumn);
}

/** Follows the input through the learned sequences. It changes no segment. */
export class Inference {
  readonly activeCells: SDR;
  readonly predictiveCells: SDR;
  readonly predictedColumns: SDR;
  readonly correctlyPredictedCells: SDR;
  readonly expectation: Expectation;
  anomaly = 0;
  private readonly history: InputHistory;
  private readonly cellsBeforeBacktrack: SDR;
  private enoughColumns = 0;

  constructor(
    private readonly segments: Segments,
    private readonly settings: Settings,
  ) {
    this.activeCells = new SDR(segments.cellCount);
    this.predictiveCells = new SDR(segments.cellCount);
    this.predictedColumns = new SDR(countColumns(settings));
    this.correctlyPredictedCells = new SDR(segments.cellCount);
    this.cellsBeforeBacktrack = new SDR(segments.cellCount);
    this.expectation = new Expectation(segments, settings);
    this.history = new InputHistory(settings.maxInfBacktrack, countColumns(settings));
  }

  step(input: SDR, startsSequence: boolean, averageInputSize: number): void {
    this.anomaly = this.shareWithoutConfidence(input);
    this.enoughColumns = averageInputSize / 2;
    this.history.add(input);
    const wasExpected = startsSequence ? this.start(input) : this.follow(input);
    if (this.history.length > 0) {
      if (!wasExpected || !this.predictsEnough()) this.backtrack();
      this.expectation.weigh(this.activeCells);
    } else if (wasExpected) {
      // As in NuPIC, a memory that cannot backtrack keeps its old predictions through a surprise.
      this.expectation.predict(this.activeCells);
      this.expectation.weigh(this.activeCells);
    }
    this.findCorrectlyPredictedCells();
    this.listPredictions();
  }

  /** Column confidences for the coming steps, taking each step's predictions to come true. */
  lookAhead(steps: number): Float64Array[] {
    const rows = [this.expectation.shares(this.expectation.columnWeights)];
    const ahead = new Expectation(this.segments, this.settings);
    const cells = this.predictiveCells.clone();
    while (rows.length < steps) {
      ahead.predict(cells);
      ahead.weigh(cells);
      ahead.cells.writeTo(cells);
      rows.push(ahead.shares(ahead.columnWeights));
    }
    return rows;
  }

  reset(): void {
    this.activeCells.clear();
    this.correctlyPredictedCells.clear();
    this.expectation.clearCells();
    this.listPredictions();
    this.history.clear();
    this.anomaly = 0;
  }

  save(): SavedInference {
    const weightedCells = this.expectation.weightedCells.writeTo(new SDR(this.segments.cellCount)).toArray();
    return {
      activeCells: this.activeCells.toArray(),
      predictiveCells: this.predictiveCells.toArray(),
      correctlyPredictedCells: this.correctlyPredictedCells.toArray(),
      weightedCells,
      weights: weightedCells.map((cell) => this.expectation.cellWeights[cell]),
      anomaly: this.anomaly,
      history: this.history.save(),
    };
  }

  load(saved: SavedInference): void {
    const cells = (list: number[]): SDR => loadBits(this.segments.cellCount, list, 'cell states');
    const { weightedCells, weights, anomaly } = saved;
    assertIntact(
      Array.isArray(weights) &&
        cells(weightedCells).count === weights.length &&
        weightedCells.length === weights.length &&
        weights.every((weight) => Number.isFinite(weight) && weight >= 0),
      'confidences',
    );
    assertIntact(Number.isFinite(anomaly) && anomaly >= 0 && anomaly <= 1, 'anomaly score');
    copyBits(cells(saved.activeCells), this.activeCells);
    copyBits(cells(saved.correctlyPredictedCells), this.correctlyPredictedCells);
    for (const cell of cells(saved.predictiveCells).toArray()) this.expectation.addCell(cell);
    weightedCells.forEach((cell, i) => this.expectation.addWeight(cell, weights[i]));
    this.listPredictions();
    this.anomaly = anomaly;
    this.history.load(saved.history);
  }

  private start(input: SDR): true {
    activateStartCells(input, this.settings.cellsPerColumn, this.activeCells);
    return true;
  }

  /** Activates the predicted cells and bursts the other columns. True when at least half the input was predicted. */
  private follow(input: SDR): boolean {
    const { cellsPerColumn } = this.settings;
    const { activeCells, expectation } = this;
    activeCells.reserve(input.count * cellsPerColumn);
    const { indices } = activeCells;
    let count = 0;
    let predictedColumns = 0;
    for (let i = 0; i < input.count; i++) {
      const first = input.indices[i] * cellsPerColumn;
      const end = first + cellsPerColumn;
      if (expectation.columns.has(input.indices[i])) {
        predictedColumns++;
        count = expectation.cells.copyRange(first, end, indices, count);
      } else {
        for (let cell = first; cell < end; cell++) indices[count++] = cell;
      }
    }
    activeCells.count = count;
    return 2 * predictedColumns >= input.count;
  }

  /** Predicts from the active cells. On success the count stays open, ready to be weighed. */
  private predictsEnough(): boolean {
    this.expectation.predict(this.activeCells);
    if (this.expectation.columns.count >= this.enoughColumns) return true;
    this.expectation.abandon();
    return false;
  }

  /**
   * Looks for the earliest stored input at which a known sequence could have begun, and carries on in that sequence.
   * Without one the active cells stay. No start is tried twice. Ends with an open count, ready to be weighed.
   */
  private backtrack(): void {
    const { history } = this;
    copyBits(this.activeCells, this.cellsBeforeBacktrack);
    for (let first = 0; first < history.length; first++) {
      if (this.replayFrom(first)) return history.dropOldest(first + 1);
    }
    history.clear();
    this.expectation.predict(copyBits(this.cellsBeforeBacktrack, this.activeCells));
  }

  private replayFrom(first: number): boolean {
    const { history } = this;
    this.start(history.at(first));
    for (let next = first + 1; this.predictsEnough(); next++) {
      if (next === history.length) return true;
      this.expectation.abandon();
      if (!this.follow(history.at(next))) break;
    }
    return false;
  }

  private shareWithoutConfidence(input: SDR): number {
    let unexpected = 0;
    for (let i = 0; i < input.count; i++)
      if (this.expectation.columnWeights[input.indices[i]] === 0) unexpected++;
    return unexpected / Math.max(1, input.count);
  }

  /** Call it while `predictiveCells` still lists the previous step's. */
  private findCorrectlyPredictedCells(): void {
    const { activeCells, predictiveCells, correctlyPredictedCells } = this;
    correctlyPredictedCells.clear();
    for (let i = 0, j = 0; i < predictiveCells.count; i++) {
      const cell = predictiveCells.indices[i];
      while (j < activeCells.count && activeCells.indices[j] < cell) j++;
      if (j < activeCells.count && activeCells.indices[j] === cell) correctlyPredictedCells.push(cell);
    }
  }

  private listPredictions(): void {
    this.expectation.cells.writeTo(this.predictiveCells);
    this.expectation.columns.writeTo(this.predictedColumns);
  }
}
