import type { SDR } from '../sdr';

/** A pattern in short: each term is an input, or ~column where all cells of that column are active. */
export class Terms {
  /** Spare room follows the first `count`. There is never more than twice the pattern's size in all. */
  items = new Int32Array(0);
  count = 0;

  constructor(private readonly cellsPerColumn: number) {}

  set({ indices, count }: SDR): void {
    if (!this.fill(indices, count)) {
      this.items = new Int32Array(2 * this.count);
      this.fill(indices, count);
    }
  }

  toInputs(): Uint32Array {
    const { cellsPerColumn } = this;
    const inputsOf = (term: number) =>
      term >= 0 ? [term] : Array.from({ length: cellsPerColumn }, (_, cell) => ~term * cellsPerColumn + cell);
    return Uint32Array.from([...this.items.subarray(0, this.count)].flatMap(inputsOf));
  }

  /** Counts all the terms, and says whether they fitted. */
  private fill(inputs: Uint32Array, count: number): boolean {
    const { items, cellsPerColumn } = this;
    let terms = 0;
    for (let i = 0; i < count; terms++) {
      const input = inputs[i];
      const column = (input / cellsPerColumn) | 0;
      const end = i + cellsPerColumn;
      const bursts = end <= count && inputs[end - 1] === (column + 1) * cellsPerColumn - 1;
      if (terms < items.length) items[terms] = bursts ? ~column : input;
      i = bursts ? end : i + 1;
    }
    this.count = terms;
    return terms <= items.length;
  }
}
