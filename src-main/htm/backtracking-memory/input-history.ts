import { SDR } from '../sdr';
import { assertIntact, loadBits } from './saved-segments';
import { copyBits } from './storage';

/** The latest inputs, oldest first, for a backtrack to replay. */
export class InputHistory {
  length = 0;
  /** Entries from `length` on are spare. */
  private readonly inputs: SDR[] = [];

  /** It keeps the current input and `depth` before it, or nothing at all when `depth` is 0. */
  constructor(
    private readonly depth: number,
    private readonly columnCount: number,
  ) {}

  at(index: number): SDR {
    return this.inputs[index];
  }

  add(input: SDR): void {
    if (this.depth === 0) return;
    if (this.length > this.depth) this.dropOldest(1);
    if (this.length === this.inputs.length) this.inputs.push(new SDR(this.columnCount));
    copyBits(input, this.inputs[this.length++]);
  }

  dropOldest(count: number): void {
    const { inputs } = this;
    this.length -= count;
    for (let i = 0; i < this.length; i++) {
      const spare = inputs[i];
      inputs[i] = inputs[i + count];
      inputs[i + count] = spare;
    }
  }

  clear(): void {
    this.length = 0;
  }

  save(): number[][] {
    return this.inputs.slice(0, this.length).map((input) => input.toArray());
  }

  load(inputs: number[][]): void {
    assertIntact(Array.isArray(inputs), 'input history');
    for (const columns of inputs) this.add(loadBits(this.columnCount, columns, 'input history'));
  }
}
