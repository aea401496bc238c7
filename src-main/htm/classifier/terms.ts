import type { SDR } from '../sdr';

/** A pattern in short: each term is an input, or ~column where all cells of that column are active. */
export class Terms {
  /** Spare room follows the first `count`. There is never more than twice the pattern's size in all. */
  items = new Int32Array(0);
  count = 0;

  constructor(private readonly cellsPerColumn: number) {}

  set(pattern: SDR): void {
    while ((this.count = this.fill(pattern)) > this.items.length) this.items = new Int32Array(2 * this.count);
  }

  /** Counts all the terms, also those that do not fit. */
  private fill({ indices, count }: SDR): number {
    const { items, cellsPerColumn } = this;
    let terms = 0;
    for (let i = 0; i < count; terms++) {
      const input = indices[i];
      const column = (input / cellsPerColumn) | 0;
      const end = i + cellsPerColumn;
      const bursts = end <= count && indices[end - 1] === (column + 1) * cellsPerColumn - 1;
      if (terms < items.length) items[terms] = bursts ? ~column : input;
      i += bursts ? cellsPerColumn : 1;
    }
    return terms;
  }

  toInputs(): Uint32Array {
    const { cellsPerColumn } = this;
    const inputsOf = (term: number) =>
      term >= 0 ? [term] : Array.from({ length: cellsPerColumn }, (_, cell) => ~term * cellsPerColumn + cell);
    return Uint32Array.from([...this.items.subarray(0, this.count)].flatMap(inputsOf));
  }
}
