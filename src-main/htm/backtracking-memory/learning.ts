import { countColumns } from '../options';
import { Random } from '../random';
import { SDR } from '../sdr';
import { BestMatches } from './best-matches';
import { activateStartCells } from './inference';
import { InputHistory } from './input-history';
import { type Settings } from './options';
import { PendingLessons, type SavedLesson } from './segment-updates';
import { Plasticity } from './plasticity';
import { assertIntact, isWhole, loadBits } from './saved-segments';
import { NONE, type Segments } from './segments';
import { copyBits } from './storage';

/** For this many learning steps, the average sequence length follows new lengths quickly. */
const EARLY_STEPS = 100;

export interface SavedLearning {
  cells: number[];
  predictedCells: number[];
  lessons: SavedLesson[];
  history: number[][];
  attentionLeft: number;
  sequenceLength: number;
  averageSequenceLength: number;
  random: number[];
}

/**
 * Learns sequences along a path of its own, with one cell for each active column and never a burst. When it has been
 * lost for `pamLength` steps, or the sequence has grown too long, it begins another on the start cells.
 */
export class Learning {
  readonly cells: SDR;
  /** The columns that learning expected for the latest input. */
  readonly expectedColumns: SDR;
  averageSequenceLength = 0;
  private readonly previousCells: SDR;
  private readonly predictedColumns: SDR;
  private readonly predictedCellByColumn: Int32Array;
  /** Between steps, these are the matches for `cells`. */
  private readonly matches: BestMatches;
  private readonly plasticity: Plasticity;
  private readonly lessons: PendingLessons;
  private readonly history: InputHistory;
  private attentionLeft: number;
  private sequenceLength = 0;

  constructor(
    private readonly segments: Segments,
    private readonly settings: Settings,
  ) {
    const columnCount = countColumns(settings);
    this.cells = new SDR(segments.cellCount);
    this.previousCells = new SDR(segments.cellCount);
    this.expectedColumns = new SDR(columnCount);
    this.predictedColumns = new SDR(columnCount);
    this.predictedCellByColumn = new Int32Array(columnCount).fill(NONE);
    this.matches = new BestMatches(segments, settings);
    this.plasticity = new Plasticity(segments, settings);
    this.lessons = new PendingLessons(segments, this.plasticity, settings);
    this.history = new InputHistory(settings.maxLrnBacktrack, columnCount);
    this.attentionLeft = settings.pamLength;
  }

  step(input: SDR, startsSequence: boolean): void {
    const { pamLength, maxSeqLength, globalDecay, maxAge } = this.settings;
    this.history.add(input);
    this.attentionLeft--;
    this.sequenceLength++;
    if (!startsSequence && this.advance(input, true)) this.attentionLeft = pamLength;
    if (
      startsSequence ||
      this.attentionLeft === 0 ||
      (maxSeqLength > 0 && this.sequenceLength >= maxSeqLength)
    ) {
      this.beginSequence(input, !startsSequence);
    }
    copyBits(this.predictedColumns, this.expectedColumns);
    this.predict(true);
    if (globalDecay > 0 && this.segments.usage.step % maxAge === 0) {
      this.plasticity.decayIdleSegments();
      this.refreshMatches();
    }
  }

  /** For after a change to the segments that learning did not expect. */
  refreshMatches(): void {
    this.matches.find(this.cells);
  }

  reset(): void {
    this.cells.clear();
    this.clearPredictions();
    this.refreshMatches();
    this.lessons.clear();
    this.history.clear();
  }

  /** `order` lists the segments as they are saved. */
  save(order: number[]): SavedLearning {
    return {
      cells: this.cells.toArray(),
      predictedCells: this.predictedColumns.toArray().map((column) => this.predictedCellByColumn[column]),
      lessons: this.lessons.save(order),
      history: this.history.save(),
      attentionLeft: this.attentionLeft,
      sequenceLength: this.sequenceLength,
      averageSequenceLength: this.averageSequenceLength,
      random: this.plasticity.random.save(),
    };
  }

  load(saved: SavedLearning): void {
    const { attentionLeft, sequenceLength, averageSequenceLength } = saved;
    assertIntact(
      isWhole(attentionLeft - 1, this.settings.pamLength) &&
        isWhole(sequenceLength) &&
        Number.isFinite(averageSequenceLength),
      'place in the sequence',
    );
    copyBits(loadBits(this.cells.size, saved.cells, 'learning cells'), this.cells);
    for (const cell of loadBits(
      this.cells.size,
      saved.predictedCells,
      'predicted learning cells',
    ).toArray()) {
      const column = Math.floor(cell / this.settings.cellsPerColumn);
      assertIntact(this.predictedCellByColumn[column] === NONE, 'predicted learning cells');
      this.predictedCellByColumn[column] = cell;
      this.predictedColumns.push(column);
    }
    this.lessons.load(saved.lessons);
    this.history.load(saved.history);
    this.attentionLeft = attentionLeft;
    this.sequenceLength = sequenceLength;
    this.averageSequenceLength = averageSequenceLength;
    assertIntact(Array.isArray(saved.random), 'random state');
    this.plasticity.random = Random.restore(saved.random);
    this.refreshMatches();
  }

  private start(input: SDR): void {
    activateStartCells(input, this.settings.cellsPerColumn, this.cells);
  }

  /** Picks a cell for each column of the input; without `learn`, only the predicted ones. True while in sequence. */
  private advance(input: SDR, learn: boolean): boolean {
    const { cells, plasticity } = this;
    if (learn) {
      this.lessons.settle(input, this.predictedCellByColumn);
      // Only a lesson that has waited can change the segments of an unpredicted column.
      if (this.settings.doPooling) this.refreshMatches();
      plasticity.setContext(cells);
    }
    copyBits(cells, this.previousCells);
    cells.clear();
    let unpredicted = 0;
    for (let i = 0; i < input.count; i++) {
      const column = input.indices[i];
      const cell = this.predictedCellByColumn[column];
      if (cell === NONE) unpredicted++;
      if (cell !== NONE) cells.push(cell);
      else if (learn) cells.push(this.learnColumn(column));
    }
    plasticity.removeWorn();
    return unpredicted < input.count >> 1;
  }

  /** Teaches an unpredicted column's best matching segment, or a new one. Returns its cell. */
  private learnColumn(column: number): number {
    const { segments, matches, plasticity } = this;
    const match = matches.segments[column];
    if (matches.activities[column] >= this.settings.minThreshold && segments.isSequence[match]) {
      segments.usage.totalActivations[match]++;
      plasticity.reinforce(match);
      return segments.cells[match];
    }
    const cell = plasticity.cellForNewSegment(column);
    plasticity.addSegment(cell, true);
    return cell;
  }

  /** Predicts at most one cell in each column. With `learn`, its segment is reinforced if it turns out right. */
  private predict(learn: boolean): void {
    const { segments, matches, lessons } = this;
    this.refreshMatches();
    this.clearPredictions();
    if (learn) lessons.open(this.cells);
    for (let i = 0; i < matches.columns.count; i++) {
      const column = matches.columns.indices[i];
      if (matches.activities[column] < this.settings.activationThreshold) continue;
      const segment = matches.segments[column];
      this.predictedColumns.push(column);
      this.predictedCellByColumn[column] = segments.cells[segment];
      if (!learn) continue;
      segments.usage.totalActivations[segment]++;
      lessons.add(segments.cells[segment], segment);
    }
    if (learn && this.settings.doPooling && this.previousCells.count > 0) this.pool();
  }

  /** Has each predicted cell learn the step before, too, so that next time it is predicted a step sooner. */
  private pool(): void {
    const { predictedColumns, plasticity, lessons } = this;
    plasticity.setContext(this.previousCells);
    lessons.open(this.previousCells);
    for (let i = 0; i < predictedColumns.count; i++) {
      const cell = this.predictedCellByColumn[predictedColumns.indices[i]];
      lessons.add(cell, plasticity.bestSegmentOn(cell));
    }
  }

  private clearPredictions(): void {
    const { predictedColumns } = this;
    for (let i = 0; i < predictedColumns.count; i++)
      this.predictedCellByColumn[predictedColumns.indices[i]] = NONE;
    predictedColumns.clear();
  }

  private beginSequence(input: SDR, mayBacktrack: boolean): void {
    const { pamLength } = this.settings;
    const learnedLength = this.sequenceLength - (this.attentionLeft === 0 ? pamLength : 0);
    const rate = this.segments.usage.step < EARLY_STEPS ? 0.5 : 0.1;
    this.averageSequenceLength += rate * (learnedLength - this.averageSequenceLength);
    if (!mayBacktrack) this.previousCells.clear();
    this.sequenceLength = mayBacktrack ? this.backtrack() : 0;
    if (this.sequenceLength === 0) {
      this.start(input);
      this.history.clear();
    }
    this.attentionLeft = pamLength;
    this.lessons.clear();
  }

  /** Relearns the stored inputs from the earliest that starts a known sequence. Returns how many steps back, or 0. */
  private backtrack(): number {
    const latest = this.history.length - 1;
    for (let first = 0; first < latest; first++) {
      if (!this.replayFrom(first, false)) continue;
      this.lessons.clear();
      this.replayFrom(first, true);
      this.history.dropOldest(first + 1);
      return latest - first;
    }
    return 0;
  }

  private replayFrom(first: number, learn: boolean): boolean {
    copyBits(this.cells, this.previousCells);
    this.start(this.history.at(first));
    for (let next = first + 1; next < this.history.length; next++) {
      this.predict(learn);
      if (!this.advance(this.history.at(next), learn)) return false;
    }
    return true;
  }
}
