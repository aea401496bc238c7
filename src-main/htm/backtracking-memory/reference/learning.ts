import type { Settings } from '../options';
import type { Segment, Segments } from './segments';

/** For this many learning steps, the average sequence length follows new lengths quickly. */
const EARLY_STEPS = 100;

/** Cells that are to learn a context if their column turns active, each on a given segment or else a new one. */
interface SegmentUpdate {
  step: number;
  context: number[];
  targets: { cell: number; segment?: Segment }[];
}

/**
 * Learns sequences along a path of its own, with one cell for each active column and never a burst. When it has been
 * lost for `pamLength` steps, or the sequence has grown too long, it begins another on the start cells.
 */
export class Learning {
  winners: number[] = [];
  averageSequenceLength = 0;
  private previousWinners: number[] = [];
  private predictedWinners: number[] = [];
  private updates: SegmentUpdate[] = [];
  /** The latest inputs, oldest first. */
  private history: number[][] = [];
  private attentionLeft: number;
  private sequenceLength = 0;

  constructor(
    private readonly segments: Segments,
    private readonly settings: Settings,
  ) {
    this.attentionLeft = settings.pamLength;
  }

  step(input: number[], startsSequence: boolean): void {
    const { pamLength, maxSeqLength, maxLrnBacktrack, globalDecay, maxAge } = this.settings;
    this.history = [...this.history, input].slice(-maxLrnBacktrack - 1);
    this.attentionLeft--;
    this.sequenceLength++;
    if (!startsSequence && this.advance(input, true)) this.attentionLeft = pamLength;
    const isTooLong = maxSeqLength > 0 && this.sequenceLength >= maxSeqLength;
    if (startsSequence || this.attentionLeft === 0 || isTooLong) this.beginSequence(input, !startsSequence);
    this.predict(true);
    if (globalDecay > 0 && this.segments.learningSteps % maxAge === 0) this.segments.decayIdle();
  }

  reset(): void {
    this.winners = [];
    this.predictedWinners = [];
    this.updates = [];
    this.history = [];
  }

  /** Picks a cell for each column of the input; without `learn`, only the predicted ones. True while in sequence. */
  private advance(input: number[], learn: boolean): boolean {
    if (learn) this.applyUpdates(input);
    this.previousWinners = this.winners;
    let unpredicted = 0;
    this.winners = input.flatMap((column) => {
      const predicted = this.predictedWinners.filter((cell) => this.segments.columnOf(cell) === column);
      if (predicted.length > 0) return predicted;
      unpredicted++;
      return learn ? [this.learnColumn(column, this.previousWinners)] : [];
    });
    this.segments.removeWorn();
    return unpredicted < Math.floor(input.length / 2);
  }

  /** Teaches the cells whose column is active. The rest are dropped, but with pooling a cell waits while predicted. */
  private applyUpdates(input: number[]): void {
    const { segments } = this;
    const { doPooling, segUpdateValidDuration } = this.settings;
    const patience = doPooling ? segUpdateValidDuration : 1;
    this.updates = this.updates.filter(({ step }) => segments.learningSteps - step <= patience);
    for (const update of this.updates) {
      update.targets = update.targets.filter(({ cell, segment }) => {
        if (segment && !segments.byCell[cell].includes(segment)) return false;
        if (!input.includes(segments.columnOf(cell)))
          return doPooling && this.predictedWinners.includes(cell);
        if (segment) segments.reinforce(segment, update.context);
        else segments.add(cell, update.context, false);
        return false;
      });
    }
    segments.removeWorn();
  }

  /** Teaches an unpredicted column's best matching segment, or a new one. Returns its cell. */
  private learnColumn(column: number, context: number[]): number {
    const match = this.bestInColumn(column, context, this.settings.minThreshold);
    if (match?.isSequence) {
      match.totalActivations++;
      this.segments.reinforce(match, context);
      return match.cell;
    }
    const cell = this.segments.cellForNewSegment(column);
    this.segments.add(cell, context, true);
    return cell;
  }

  /** Predicts at most one cell in each column. With `learn`, its segment is reinforced if it turns out right. */
  private predict(learn: boolean): void {
    const { segments, winners, previousWinners } = this;
    const { cellsPerColumn, activationThreshold, minThreshold, doPooling } = this.settings;
    const matches = Array.from({ length: segments.byCell.length / cellsPerColumn }, (_, column) =>
      this.bestInColumn(column, winners, activationThreshold),
    ).filter((match) => match !== undefined);
    this.predictedWinners = matches.map(({ cell }) => cell);
    if (!learn) return;
    const step = segments.learningSteps;
    for (const match of matches) match.totalActivations++;
    this.updates.push({
      step,
      context: winners,
      targets: matches.map((segment) => ({ cell: segment.cell, segment })),
    });
    if (!doPooling || previousWinners.length === 0) return;
    // Each predicted cell learns the step before, too, so that next time it is predicted a step sooner.
    const targets = this.predictedWinners.map((cell) => ({
      cell,
      segment: this.mostActive(segments.byCell[cell].toReversed(), previousWinners, minThreshold),
    }));
    this.updates.push({ step, context: previousWinners, targets });
  }

  /** Ties go to the highest cell, and then to the oldest segment. */
  private bestInColumn(column: number, context: number[], threshold: number): Segment | undefined {
    const cells = this.segments.cellsOf(column).reverse();
    const candidates = cells.flatMap((cell) => this.segments.byCell[cell]);
    return this.mostActive(candidates, context, threshold);
  }

  /** The first of those with the most active synapses, connected or not, if that reaches the threshold. */
  private mostActive(candidates: Segment[], context: number[], threshold: number): Segment | undefined {
    const activities = candidates.map((segment) => this.segments.activity(segment, context));
    return candidates[activities.indexOf(Math.max(threshold, ...activities))];
  }

  private beginSequence(input: number[], mayBacktrack: boolean): void {
    const { pamLength } = this.settings;
    const learnedLength = this.sequenceLength - (this.attentionLeft === 0 ? pamLength : 0);
    const rate = this.segments.learningSteps < EARLY_STEPS ? 0.5 : 0.1;
    this.averageSequenceLength += rate * (learnedLength - this.averageSequenceLength);
    if (!mayBacktrack) this.previousWinners = [];
    this.sequenceLength = mayBacktrack ? this.backtrack() : 0;
    if (this.sequenceLength === 0) {
      this.winners = this.segments.startCells(input);
      this.history = [];
    }
    this.attentionLeft = pamLength;
    this.updates = [];
  }

  /** Relearns the stored inputs from the earliest that starts a known sequence. Returns how many steps back, or 0. */
  private backtrack(): number {
    while (this.history.length > 1) {
      const [first, ...rest] = this.history;
      this.history = rest;
      if (!this.replay(first, rest, false)) continue;
      this.updates = [];
      this.replay(first, rest, true);
      return rest.length;
    }
    return 0;
  }

  private replay(first: number[], rest: number[][], learn: boolean): boolean {
    this.previousWinners = this.winners;
    this.winners = this.segments.startCells(first);
    return rest.every((input) => {
      this.predict(learn);
      return this.advance(input, learn);
    });
  }
}
