import { InputError, assertInput } from '../../common/errors';
import { assertState } from '../../common/saved-state';
import { kernelFactory, type KernelExports } from '../kernel';
import { MAX_INPUTS } from './options';
import type { Terms } from './terms';
import code from './kernel/weights.as.ts?kernel';

const TABLES = ['ownRows', 'sharedRows', 'totalRows'] as const;
type Table = (typeof TABLES)[number];
type Address = Table | 'mostLikely' | 'truth' | 'terms' | 'probabilities' | 'firstRow';

interface Kernel extends KernelExports, Record<Address, { value: number }> {
  initialize(horizons: number, columns: number, cellsPerColumn: number, truthCapacity: number): void;
  widen(bucketCapacity: number): void;
  addRow(original: number): number;
  gatherOwnRows(column: number): number;
  infer(terms: number, buckets: number): void;
  learn(horizon: number, terms: number, buckets: number, trueBuckets: number, alpha: number): void;
}

/** The three kinds of row of weights.as.ts. Each lists its cells or columns, and their values by horizon and bucket. */
export type WeightsState = Record<Table, { owners: Uint32Array; values: Float32Array }>;

export const MAX_TRUE_BUCKETS = 4096;
const BUCKETS_PER_LINE = 16;
const createKernel = kernelFactory<Kernel>(code);

const outOfRoom = (cause: unknown) =>
  new InputError('The classifier has run out of room. Use fewer buckets, horizons or inputs.', { cause });

/** The classifier's weights, by input, horizon and bucket, for a fixed number of inputs. */
export class Weights {
  readonly inputCapacity: number;
  /** Per horizon, from the last inference. */
  mostLikely = new Uint32Array(0);
  /** The true buckets of the next lesson. */
  truth = new Uint32Array(0);

  private readonly kernel = createKernel();
  private readonly columns: number;
  private bucketCapacity = 0;
  private terms = new Int32Array(0);
  private readonly distributions: Float32Array[] = [];

  constructor(
    private readonly horizons: number,
    readonly cellsPerColumn: number,
    inputs: number,
  ) {
    assertInput(inputs <= MAX_INPUTS, `The classifier takes at most ${MAX_INPUTS} inputs, not ${inputs}.`);
    this.columns = Math.ceil(inputs / cellsPerColumn);
    this.inputCapacity = this.columns * cellsPerColumn;
    this.kernel.initialize(horizons, this.columns, cellsPerColumn, MAX_TRUE_BUCKETS);
    this.reserve(1);
  }

  /** Makes room for this many buckets. It may wipe the inferred distributions. */
  reserve(bucketCount: number): void {
    if (bucketCount <= this.bucketCapacity) return;
    const lines = Math.ceil(Math.max(bucketCount, 1.125 * this.bucketCapacity) / BUCKETS_PER_LINE);
    try {
      this.kernel.widen(lines * BUCKETS_PER_LINE);
    } catch (cause) {
      throw outOfRoom(cause);
    }
    this.bucketCapacity = lines * BUCKETS_PER_LINE;
    this.attach();
  }

  infer(terms: Terms, bucketCount: number): void {
    this.terms.set(terms.items);
    this.kernel.infer(terms.count, bucketCount);
  }

  /** A view of the last inferred distribution. */
  distribution(horizon: number, bucketCount: number): Float32Array {
    if (this.distributions[horizon]?.length !== bucketCount) {
      const start = this.kernel.probabilities.value + 4 * horizon * this.bucketCapacity;
      this.distributions[horizon] = new Float32Array(this.kernel.memory.buffer, start, bucketCount);
    }
    return this.distributions[horizon];
  }

  learn(horizon: number, terms: Terms, bucketCount: number, truthCount: number, alpha: number): void {
    this.terms.set(terms.items);
    try {
      this.kernel.learn(horizon, terms.count, bucketCount, truthCount, alpha);
    } catch (cause) {
      throw outOfRoom(cause);
    } finally {
      // When the kernel's memory grows, every view of it becomes empty.
      if (this.truth.length === 0) this.attach();
    }
  }

  save(bucketCount: number): WeightsState {
    const { horizons, bucketCapacity } = this;
    const strips = this.strips();
    const saveTable = (name: Table) => {
      const rows = this.table(name);
      const owners: number[] = [];
      for (let owner = 0; owner < rows.length; owner++) if (rows[owner]) owners.push(owner);
      const values = new Float32Array(owners.length * horizons * bucketCount);
      for (let strip = 0; strip < owners.length * horizons; strip++) {
        const from =
          (rows[owners[Math.floor(strip / horizons)]] * horizons + (strip % horizons)) * bucketCapacity;
        values.set(strips.subarray(from, from + bucketCount), strip * bucketCount);
      }
      return { owners: Uint32Array.from(owners), values };
    };
    return {
      ownRows: saveTable('ownRows'),
      sharedRows: saveTable('sharedRows'),
      totalRows: saveTable('totalRows'),
    };
  }

  /** Into weights that are still empty. */
  load(state: WeightsState | undefined, bucketCount: number): void {
    this.reserve(bucketCount);
    for (const name of TABLES) {
      const { owners, values } = state?.[name] ?? {};
      assertState(owners instanceof Uint32Array && values instanceof Float32Array, 'classifier');
      assertState(values.length === owners.length * this.horizons * bucketCount, 'classifier');
      for (let i = 0; i < values.length; i++) assertState(Number.isFinite(values[i]), 'classifier');
      this.loadTable(name, owners, values, bucketCount);
    }
    for (const cell of state?.ownRows.owners ?? []) {
      assertState(this.kernel.gatherOwnRows(Math.floor(cell / this.cellsPerColumn)) !== 0, 'classifier');
    }
    this.attach();
  }

  /** The same weights, which so far have a column for each input, for columns of this many cells. */
  inColumnsOf(cellsPerColumn: number, bucketCount: number): Weights {
    const { sharedRows: ownRows, ownRows: none } = this.save(bucketCount);
    const width = this.horizons * bucketCount;
    const totals = new Map<number, Float32Array>();
    ownRows.owners.forEach((cell, row) => {
      const column = Math.floor(cell / cellsPerColumn);
      const total = totals.get(column) ?? new Float32Array(width);
      totals.set(
        column,
        total.map((sum, at) => sum + ownRows.values[row * width + at]),
      );
    });
    const totalRows = {
      owners: Uint32Array.from(totals.keys()),
      values: new Float32Array(totals.size * width),
    };
    [...totals.values()].forEach((total, row) => totalRows.values.set(total, row * width));
    const weights = new Weights(this.horizons, cellsPerColumn, this.inputCapacity);
    weights.load({ ownRows, sharedRows: none, totalRows }, bucketCount);
    return weights;
  }

  private loadTable(name: Table, owners: Uint32Array, values: Float32Array, bucketCount: number): void {
    const added = owners.map(() => this.kernel.addRow(0));
    const rows = this.table(name);
    owners.forEach((owner, i) => {
      assertState(rows[owner] === 0, 'classifier');
      rows[owner] = added[i];
    });
    const strips = this.strips();
    let to = added[0] * this.horizons * this.bucketCapacity;
    for (let from = 0; from < values.length; from += bucketCount, to += this.bucketCapacity) {
      strips.set(values.subarray(from, from + bucketCount), to);
    }
  }

  private table(name: Table): Uint32Array {
    const length = name === 'ownRows' ? this.inputCapacity : this.columns;
    return new Uint32Array(this.kernel.memory.buffer, this.kernel[name].value, length);
  }

  private strips(): Float32Array {
    return new Float32Array(this.kernel.memory.buffer, this.kernel.firstRow.value);
  }

  private attach(): void {
    const { memory, terms, truth, mostLikely } = this.kernel;
    this.terms = new Int32Array(memory.buffer, terms.value, 2 * this.inputCapacity);
    this.truth = new Uint32Array(memory.buffer, truth.value, MAX_TRUE_BUCKETS);
    this.mostLikely = new Uint32Array(memory.buffer, mostLikely.value, this.horizons);
    this.distributions.length = 0;
  }
}
