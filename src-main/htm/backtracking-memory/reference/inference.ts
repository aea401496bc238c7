import type { Settings } from '../options';
import type { Segments } from './segments';

/** Duty cycles are scaled by this and rounded up, since whole numbers add up the same in any order. */
const WEIGHT_SCALE = 2 ** 36;

/** Follows the input through the learned sequences. It changes no segment. */
export class Inference {
  activeCells: number[] = [];
  predictiveCells: number[] = [];
  /** By cell, its confidence before that is divided by the sum of all. */
  weights: number[] = [];
  anomaly = 0;
  /** The latest inputs, oldest first. */
  private history: number[][] = [];

  constructor(
    private readonly segments: Segments,
    private readonly settings: Settings,
  ) {}

  step(input: number[], startsSequence: boolean, averageInputSize: number): void {
    const { segments } = this;
    const { maxInfBacktrack } = this.settings;
    const unexpected = input.filter((column) => !segments.cellsOf(column).some((cell) => this.weights[cell]));
    this.anomaly = unexpected.length / Math.max(1, input.length);
    this.history = [...this.history, input].slice(-maxInfBacktrack - 1);
    if (startsSequence) this.activeCells = segments.startCells(input);
    const wasExpected = startsSequence || this.follow(input);
    // As in NuPIC, a memory that cannot backtrack keeps its old predictions through a surprise.
    if (!wasExpected && maxInfBacktrack === 0) return;
    const isOnTrack = wasExpected && this.predict() >= averageInputSize / 2;
    if (!isOnTrack && maxInfBacktrack > 0) this.backtrack(averageInputSize / 2);
    this.weigh();
  }

  reset(): void {
    this.activeCells = [];
    this.predictiveCells = [];
    this.history = [];
    this.anomaly = 0;
  }

  /** Activates the predicted cells and bursts the other columns. True when at least half the input was predicted. */
  private follow(input: number[]): boolean {
    let predictedColumns = 0;
    this.activeCells = input.flatMap((column) => {
      const cells = this.segments.cellsOf(column);
      const predicted = cells.filter((cell) => this.predictiveCells.includes(cell));
      if (predicted.length === 0) return cells;
      predictedColumns++;
      return predicted;
    });
    return 2 * predictedColumns >= input.length;
  }

  /** Predicts through connected synapses. Returns the number of predicted columns. */
  private predict(): number {
    const { segments, activeCells } = this;
    const { connectedPermanence, activationThreshold } = this.settings;
    const active = segments
      .all()
      .filter(
        (segment) => segments.activity(segment, activeCells, connectedPermanence) >= activationThreshold,
      );
    this.predictiveCells = [...new Set(active.map(({ cell }) => cell))];
    return new Set(active.map(({ cell }) => segments.columnOf(cell))).size;
  }

  /** Counts unconnected synapses too, and trusts each excited segment as far as its duty cycle. */
  private weigh(): void {
    const { segments, activeCells } = this;
    this.weights = segments.byCell.map((own) =>
      own
        .filter((segment) => segments.activity(segment, activeCells) >= this.settings.activationThreshold)
        .reduce(
          (sum, segment) => sum + Math.ceil(segment.unfadedDutyCycle * segments.fade * WEIGHT_SCALE),
          0,
        ),
    );
  }

  /**
   * Looks for the earliest stored input at which a known sequence could have begun, and carries on in that sequence.
   * Without one the active cells stay. No start is tried twice.
   */
  private backtrack(enoughColumns: number): void {
    const { activeCells } = this;
    while (this.history.length > 0) {
      const [first, ...rest] = this.history;
      this.history = rest;
      this.activeCells = this.segments.startCells(first);
      const staysOnTrack = (input: number[]) => this.follow(input) && this.predict() >= enoughColumns;
      if (this.predict() >= enoughColumns && rest.every(staysOnTrack)) return;
    }
    this.activeCells = activeCells;
    this.predict();
  }
}
