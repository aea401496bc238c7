import { InputError, demand } from '../errors';
import { kernelFactory, type KernelExports } from '../kernel';
import type { SDR } from '../sdr';
import code from './weights.as.ts?kernel';

type Global = { value: number };

interface Kernel extends KernelExports {
  terms: Global;
  error: Global;
  probabilities: Global;
  firstRow: Global;
  reserve(horizons: number, terms: number, buckets: number, usedRows: number, rows: number): number;
  infer(horizon: number, terms: number, buckets: number): number;
  predict(horizon: number, terms: number, buckets: number): void;
  correct(horizon: number, terms: number, buckets: number, alpha: number, cellsPerColumn: number): void;
}

/** A pattern as pairs of row numbers. weights.as.ts explains them. */
export class Terms {
  rows = new Uint32Array(0);
  count = 0;
}

export interface WeightsState {
  /** Per row, its input; or -1 - column, for a column's shared row and then for its total. */
  owners: Int32Array;
  /** By row, then horizon, then bucket. */
  values: Float32Array;
}

export const MAX_INPUTS = 2 ** 26;
const BUCKETS_PER_LINE = 16;
const createKernel = kernelFactory<Kernel>(code);

const roundToLines = (count: number) => Math.ceil(count / BUCKETS_PER_LINE) * BUCKETS_PER_LINE;

function lengthened(array: Uint32Array, length: number): Uint32Array<ArrayBuffer> {
  const longer = new Uint32Array(Math.max(length, 2 * array.length));
  longer.set(array);
  return longer;
}

/**
 * The classifier's weights, by input, horizon and bucket. An input gets a row when it is first seen. What all cells
 * of a column learn together is kept once, beside the column's total, so a bursting column costs as much as one cell.
 */
export class Weights {
  private readonly kernel = createKernel();
  private readonly owners: number[] = [];
  private rowOfInput = new Uint32Array(0);
  private rowOfColumn = new Uint32Array(0);
  private rowCapacity = 0;
  private termCapacity = 0;
  private bucketCapacity = 0;
  private termWords = new Uint32Array(0);
  private error = new Float32Array(0);
  private readonly distributions: Float32Array[] = [];

  constructor(
    private readonly horizons: number,
    private readonly cellsPerColumn: number,
  ) {}

  /** Writes a pattern as terms, and gives rows to its new inputs. Call `reserve` before using them. */
  describe({ size, indices, count }: SDR, terms: Terms): void {
    if (size > this.rowOfInput.length) this.admitInputs(size);
    const { cellsPerColumn, rowOfInput, rowOfColumn } = this;
    const others = cellsPerColumn - 1;
    let end = 0;
    for (let i = 0; i < count; i++, end += 2) {
      if (end === terms.rows.length) terms.rows = lengthened(terms.rows, 128);
      const input = indices[i];
      const column = (input / cellsPerColumn) | 0;
      const bursts =
        others > 0 && i + others < count && indices[i + others] === column * cellsPerColumn + others;
      terms.rows[end] = bursts ? 0 : rowOfInput[input] || this.addInputRow(input);
      terms.rows[end + 1] = others > 0 ? rowOfColumn[column] || this.addColumnRows(column) : 0;
      if (bursts) i += others;
    }
    terms.count = end / 2;
    if (terms.rows.length > 2 * this.termCapacity) this.resize(terms.rows.length / 2, this.bucketCapacity);
  }

  /** The inverse of `describe`. */
  inputsOf({ rows, count }: Terms): Uint32Array {
    const inputs: number[] = [];
    for (let i = 0; i < 2 * count; i += 2) {
      if (rows[i]) {
        inputs.push(this.owners[rows[i] - 1]);
        continue;
      }
      const first = (-1 - this.owners[rows[i + 1] - 1]) * this.cellsPerColumn;
      for (let cell = 0; cell < this.cellsPerColumn; cell++) inputs.push(first + cell);
    }
    return Uint32Array.from(inputs);
  }

  /** Makes room for this many buckets and for all rows. It may wipe the inferred distributions. */
  reserve(bucketCount: number): void {
    const capacity = this.bucketCapacity;
    if (bucketCount > capacity)
      this.resize(this.termCapacity, roundToLines(Math.max(bucketCount, 1.125 * capacity)));
    else if (this.owners.length > this.rowCapacity) this.resize(this.termCapacity, capacity);
  }

  /** Infers every horizon's distribution, and writes down its most likely bucket. */
  infer(terms: Terms, bucketCount: number, mostLikely: Uint32Array): void {
    this.termWords.set(terms.rows);
    for (let horizon = 0; horizon < this.horizons; horizon++) {
      mostLikely[horizon] = this.kernel.infer(horizon, terms.count, bucketCount);
    }
  }

  /** A view of the last inferred distribution. */
  distribution(horizon: number, bucketCount: number): Float32Array {
    if (this.distributions[horizon]?.length !== bucketCount) {
      const start = this.kernel.probabilities.value + 4 * horizon * this.bucketCapacity;
      this.distributions[horizon] = new Float32Array(this.kernel.memory.buffer, start, bucketCount);
    }
    return this.distributions[horizon];
  }

  /** One step of gradient descent towards equal probabilities on the true buckets. */
  learn(horizon: number, terms: Terms, bucketCount: number, truth: readonly number[], alpha: number): void {
    this.termWords.set(terms.rows);
    this.kernel.predict(horizon, terms.count, bucketCount);
    for (let i = 0; i < truth.length; i++) this.error[truth[i]] -= 1 / truth.length;
    this.kernel.correct(horizon, terms.count, bucketCount, alpha, this.cellsPerColumn);
  }

  save(bucketCount: number): WeightsState {
    this.reserve(bucketCount);
    const values = new Float32Array(this.owners.length * this.horizons * bucketCount);
    const strips = this.strips();
    for (let to = 0, from = 0; to < values.length; to += bucketCount, from += this.bucketCapacity) {
      values.set(strips.subarray(from, from + bucketCount), to);
    }
    return { owners: Int32Array.from(this.owners), values };
  }

  /** Into weights that are still empty. */
  load(state: WeightsState | undefined, bucketCount: number): void {
    const damaged = "The saved classifier's weights are damaged.";
    demand(state?.owners instanceof Int32Array && state.values instanceof Float32Array, damaged);
    const { owners, values } = state;
    demand(values.length === owners.length * this.horizons * bucketCount, damaged);
    for (let i = 0; i < values.length; i++) if (!Number.isFinite(values[i])) throw new InputError(damaged);
    for (let row = 0; row < owners.length; row++) {
      const owner = owners[row];
      this.admitInputs(1 + (owner >= 0 ? owner : (-1 - owner) * this.cellsPerColumn));
      if (owner >= 0 && !this.rowOfInput[owner]) this.addInputRow(owner);
      else if (owner < 0 && !this.rowOfColumn[-1 - owner] && owners[++row] === owner)
        this.addColumnRows(-1 - owner);
      else throw new InputError(damaged);
    }
    this.reserve(bucketCount);
    const strips = this.strips();
    for (let from = 0, to = 0; from < values.length; from += bucketCount, to += this.bucketCapacity) {
      strips.set(values.subarray(from, from + bucketCount), to);
    }
  }

  private strips(): Float32Array {
    return new Float32Array(this.kernel.memory.buffer, this.kernel.firstRow.value >>> 0);
  }

  private admitInputs(size: number): void {
    if (size <= this.rowOfInput.length) return;
    demand(size <= MAX_INPUTS, `The classifier takes at most ${MAX_INPUTS} inputs, not ${size}.`);
    this.rowOfInput = lengthened(this.rowOfInput, size);
    this.rowOfColumn = lengthened(this.rowOfColumn, Math.ceil(this.rowOfInput.length / this.cellsPerColumn));
  }

  private addInputRow(input: number): number {
    return (this.rowOfInput[input] = this.owners.push(input));
  }

  private addColumnRows(column: number): number {
    return (this.rowOfColumn[column] = this.owners.push(-1 - column, -1 - column) - 1);
  }

  private resize(termCapacity: number, bucketCapacity: number): void {
    const { kernel, owners } = this;
    const usedRows = Math.min(owners.length, this.rowCapacity);
    const rows = owners.length > this.rowCapacity ? Math.ceil(1.5 * owners.length) + 1024 : this.rowCapacity;
    const fits = (count: number) =>
      kernel.reserve(this.horizons, termCapacity, bucketCapacity, usedRows, count);
    const rowCapacity = [rows, owners.length].find(fits);
    demand(
      rowCapacity !== undefined,
      `The classifier has run out of room for ${owners.length} inputs by ${bucketCapacity} buckets. Use fewer buckets.`,
    );
    this.rowCapacity = rowCapacity;
    this.termCapacity = termCapacity;
    this.bucketCapacity = bucketCapacity;
    this.termWords = new Uint32Array(kernel.memory.buffer, kernel.terms.value, 2 * termCapacity);
    this.error = new Float32Array(kernel.memory.buffer, kernel.error.value, bucketCapacity);
    this.distributions.length = 0;
  }
}
