import type { SDR } from '../sdr';

/** The sizes of column that `burstSize` tries. A larger column counts as several. */
const [FEWEST_CELLS, MOST_CELLS] = [4, 32];
/** A pattern that has fewer active bits is quick anyway. */
const FEWEST_ACTIVE = 64;

/** A pattern in short: each term is an input, or ~column where all cells of that column are active. */
export class Terms {
  /** Spare room follows the first `count`. */
  items = new Uint32Array(0);
  count = 0;

  set(pattern: SDR, cellsPerColumn: number): void {
    while ((this.count = writeTerms(pattern, cellsPerColumn, this.items)) > this.items.length)
      this.items = new Uint32Array(2 * this.count);
  }

  toInputs(cellsPerColumn: number): Uint32Array {
    const inputsOf = (term: number) =>
      (term | 0) >= 0
        ? [term]
        : Array.from({ length: cellsPerColumn }, (_, cell) => ~term * cellsPerColumn + cell);
    return Uint32Array.from([...this.items.subarray(0, this.count)].flatMap(inputsOf));
  }
}

/** Counts all the terms, also those that do not fit. */
function writeTerms({ indices, count }: SDR, cellsPerColumn: number, items: Uint32Array): number {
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

const NO_ROOM = new Uint32Array(0);

/** The cells per column that make the pattern shortest, if they leave at most a third of it. Otherwise 1. */
export function burstSize(pattern: SDR): number {
  let [best, fewest] = [1, pattern.count / 3];
  for (let cells = FEWEST_CELLS; cells <= MOST_CELLS && pattern.count >= FEWEST_ACTIVE; cells++) {
    const terms = pattern.size % cells === 0 ? writeTerms(pattern, cells, NO_ROOM) : Infinity;
    if (terms <= fewest) [best, fewest] = [cells, terms];
  }
  return best;
}
