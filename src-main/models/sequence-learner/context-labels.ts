import { assertState } from '../../common/saved-state';
import type { SDR } from '../../htm/sdr';

/** A context is recognised when this share of its columns have one of its cells in the query. */
const LEAST_SHARE = 0.8;

/** Each context's cells, one context after another. */
export interface LabelState {
  counts: Uint32Array;
  cells: Uint32Array;
}

/**
 * Remembers which cells stood for each context, so that predictive cells can be named. It knows nothing of what
 * follows what. A query costs time in proportion to its cells.
 */
export class ContextLabels {
  private readonly cellsOf: number[][];
  private readonly columnCounts: Uint32Array;
  private readonly contextsOf = new Map<number, number[]>();
  /** By context, during a query: how many columns agree, and the last of them. */
  private readonly agreeing: Uint32Array;
  private readonly lastColumns: Uint32Array;

  constructor(
    contextCount: number,
    private readonly cellsPerColumn: number,
  ) {
    this.cellsOf = Array.from({ length: contextCount }, () => []);
    this.columnCounts = new Uint32Array(contextCount);
    this.agreeing = new Uint32Array(contextCount);
    this.lastColumns = new Uint32Array(contextCount);
  }

  /** `cells` ascend, and replace the context's earlier ones. */
  assign(context: number, cells: number[]): void {
    const earlier = this.cellsOf[context];
    if (earlier.length === cells.length && earlier.every((cell, at) => cell === cells[at])) return;
    for (const cell of earlier) {
      const contexts = this.contextsOf.get(cell);
      contexts?.splice(contexts.indexOf(context), 1);
    }
    for (const cell of cells) {
      const contexts = this.contextsOf.get(cell);
      if (contexts) contexts.push(context);
      else this.contextsOf.set(cell, [context]);
    }
    this.cellsOf[context] = cells;
    this.columnCounts[context] = new Set(cells.map((cell) => this.columnOf(cell))).size;
  }

  /** The contexts that the cells stand for, each with the share of its columns that agree. */
  recognise({ indices, count }: SDR): { context: number; share: number }[] {
    const { agreeing, lastColumns, columnCounts } = this;
    const touched: number[] = [];
    for (let i = 0; i < count; i++) {
      const column = this.columnOf(indices[i]);
      for (const context of this.contextsOf.get(indices[i]) ?? []) {
        if (agreeing[context] === 0) touched.push(context);
        else if (lastColumns[context] === column) continue;
        agreeing[context]++;
        lastColumns[context] = column;
      }
    }
    const recognised = touched
      .filter((context) => agreeing[context] >= LEAST_SHARE * columnCounts[context])
      .map((context) => ({ context, share: agreeing[context] / columnCounts[context] }));
    for (const context of touched) agreeing[context] = 0;
    return recognised;
  }

  save(): LabelState {
    return {
      counts: Uint32Array.from(this.cellsOf, (cells) => cells.length),
      cells: Uint32Array.from(this.cellsOf.flat()),
    };
  }

  load(state: LabelState | undefined): void {
    assertState(
      state?.counts instanceof Uint32Array &&
        state.cells instanceof Uint32Array &&
        state.counts.length === this.cellsOf.length &&
        state.counts.reduce((sum, count) => sum + count, 0) === state.cells.length,
      'model',
      'its labels do not fit the training sequences',
    );
    let end = 0;
    state.counts.forEach((count, context) =>
      this.assign(context, [...state.cells.subarray(end, (end += count))]),
    );
  }

  private columnOf(cell: number): number {
    return Math.floor(cell / this.cellsPerColumn);
  }
}
