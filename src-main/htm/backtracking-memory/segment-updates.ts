import { SDR } from '../sdr';
import type { Settings } from './options';
import type { Plasticity } from './plasticity';
import { assertIntact, isWhole, loadBits } from './saved-segments';
import { NONE, type Segments } from './segments';
import { BitSet, copyBits, withRoom } from './storage';

/** Cells that are to learn a context, each on a given segment or on a new one (NONE), if their column turns active. */
class Lesson {
  step = 0;
  count = 0;
  cells = new Int32Array(0);
  segments = new Int32Array(0);
  /** Tells a segment from a later one with the same number. */
  serials = new Float64Array(0);

  constructor(readonly context: SDR) {}

  add(cell: number, segment: number, serial: number): void {
    if (this.count === this.cells.length) {
      this.cells = withRoom(this.cells, this.count + 1);
      this.segments = withRoom(this.segments, this.count + 1);
      this.serials = withRoom(this.serials, this.count + 1);
    }
    this.cells[this.count] = cell;
    this.segments[this.count] = segment;
    this.serials[this.count++] = serial;
  }
}

export interface SavedLesson {
  step: number;
  context: number[];
  cells: number[];
  /** Places among the saved segments, or -1 for a segment yet to be made. */
  segments: number[];
}

/**
 * Predictions that wait to come true before they are reinforced. Most never do, so only the context is noted, and
 * the synapses are worked out when one does.
 */
export class PendingLessons {
  /** Oldest first. Entries from `count` on are spare. */
  private readonly lessons: Lesson[] = [];
  private count = 0;
  private readonly activeColumns: BitSet;

  constructor(
    private readonly segments: Segments,
    private readonly plasticity: Plasticity,
    private readonly settings: Settings,
  ) {
    this.activeColumns = new BitSet(segments.cellCount / settings.cellsPerColumn);
  }

  /** Opens the lesson that `add` adds to. */
  open(context: SDR, step = this.segments.usage.step): void {
    if (this.count === this.lessons.length) this.lessons.push(new Lesson(new SDR(context.size)));
    const lesson = this.lessons[this.count++];
    copyBits(context, lesson.context);
    lesson.step = step;
    lesson.count = 0;
  }

  add(cell: number, segment: number): void {
    this.lessons[this.count - 1].add(cell, segment, segment === NONE ? NONE : this.segments.serials[segment]);
  }

  /**
   * Teaches the cells whose column is active. The rest are dropped, except that with pooling a cell waits on while it
   * is the one predicted in its column.
   */
  settle(input: SDR, predictedCellByColumn: Int32Array): void {
    const { lessons, settings } = this;
    const patience = settings.doPooling ? settings.segUpdateValidDuration : 1;
    this.activeColumns.assign(input);
    let kept = 0;
    for (let i = 0; i < this.count; i++) {
      const lesson = lessons[i];
      if (this.segments.usage.step - lesson.step > patience) continue;
      this.teach(lesson, predictedCellByColumn);
      if (lesson.count === 0) continue;
      lessons[i] = lessons[kept];
      lessons[kept++] = lesson;
    }
    this.count = kept;
    this.plasticity.removeWorn();
  }

  clear(): void {
    this.count = 0;
  }

  /** `order` lists the segments as they are saved. */
  save(order: number[]): SavedLesson[] {
    const places = new Int32Array(this.segments.cells.length);
    order.forEach((segment, place) => (places[segment] = place));
    return this.lessons.slice(0, this.count).map((lesson) => {
      const entries = Array.from({ length: lesson.count }, (_, i) => i).filter((i) =>
        this.isAlive(lesson, i),
      );
      return {
        step: lesson.step,
        context: lesson.context.toArray(),
        cells: entries.map((i) => lesson.cells[i]),
        segments: entries.map((i) => (lesson.segments[i] === NONE ? NONE : places[lesson.segments[i]])),
      };
    });
  }

  load(saved: SavedLesson[]): void {
    const { cellCount, count, cells: owners } = this.segments;
    assertIntact(
      Array.isArray(saved) &&
        saved.every((lesson) => Array.isArray(lesson?.cells) && Array.isArray(lesson.segments)),
      'pending lessons',
    );
    for (const { step, context, cells, segments } of saved) {
      const fits = (cell: number, i: number): boolean =>
        isWhole(cell, cellCount) &&
        (segments[i] === NONE || (isWhole(segments[i], count) && owners[segments[i]] === cell));
      assertIntact(isWhole(step) && cells.every(fits), 'pending lessons');
      this.open(loadBits(cellCount, context, 'pending lessons'), step);
      cells.forEach((cell, i) => this.add(cell, segments[i]));
    }
  }

  private teach(lesson: Lesson, predictedCellByColumn: Int32Array): void {
    const { plasticity, settings } = this;
    const { count } = lesson;
    plasticity.setContext(lesson.context);
    lesson.count = 0;
    for (let i = 0; i < count; i++) {
      const cell = lesson.cells[i];
      const segment = lesson.segments[i];
      const column = (cell / settings.cellsPerColumn) | 0;
      if (this.activeColumns.has(column)) {
        if (segment === NONE) plasticity.addSegment(cell, false);
        else if (this.isAlive(lesson, i)) plasticity.reinforce(segment);
      } else if (settings.doPooling && predictedCellByColumn[column] === cell && this.isAlive(lesson, i)) {
        lesson.add(cell, segment, lesson.serials[i]);
      }
    }
  }

  private isAlive(lesson: Lesson, entry: number): boolean {
    const segment = lesson.segments[entry];
    return segment === NONE || this.segments.serials[segment] === lesson.serials[entry];
  }
}
