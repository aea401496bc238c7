import { InputError, assertInput } from '../../common/errors';
import { assertState } from '../../common/saved-state';
import { findDistinctRows, writeRows } from '../distinct-rows';
import { type Global, kernelFactory } from '../kernel';
import { MAX_INPUTS } from './options';
import type { Terms } from './terms';
import code from './kernel/weights.as.ts?kernel';

const TABLES = ['ownRows', 'sharedRows', 'totalRows'] as const;
type Table = (typeof TABLES)[number];
type Address = Table | 'mostLikely' | 'truth' | 'terms' | 'probabilities';

interface Exports extends Record<Address, Global> {
  initialize(horizons: number, columns: number, cellsPerColumn: number, truthCapacity: number): void;
  widen(bucketCapacity: number): void;
  addRow(original: number): number;
  rowAt(row: number): number;
  gatherOwnRows(column: number): number;
  infer(terms: number, buckets: number): void;
  learn(horizon: number, terms: number, buckets: number, trueBuckets: number, alpha: number): void;
}

/**
 * The three kinds of row of kernel/weights.as.ts. Each lists its cells or columns, and their weights for one horizon
 * after another, as `findDistinctRows` gives them.
 */
export type WeightsState = Record<Table, { owners: Uint32Array; values: Float32Array; copies?: Uint32Array }>;

export const MAX_TRUE_BUCKETS = 4096;
const BUCKETS_PER_LINE = 16;
const createKernel = kernelFactory<Exports>(code);

const oneFloat = new Float32Array(1);
const oneWord = new Uint32Array(oneFloat.buffer);

const outOfRoom = (cause: unknown) =>
  new InputError('The classifier has run out of room. Use fewer buckets, horizons or inputs.', { cause });

/** The classifier's weights, by input, horizon and bucket, for a fixed number of inputs. */
export class Weights {
  readonly inputCapacity: number;

  private readonly kernel = createKernel();
  private readonly columns: number;
  private readonly termsAddress: number;
  private readonly truthIndex: number;
  private readonly mostLikelyIndex: number;
  private bucketCapacity = 0;
  private probabilitiesAddress = 0;
  /** Set if memory ran out when only some rows had been widened. */
  private failure?: InputError;
  private readonly distributions: Float32Array[] = [];

  constructor(
    private readonly horizons: number,
    readonly cellsPerColumn: number,
    inputs: number,
  ) {
    assertInput(inputs <= MAX_INPUTS, `The classifier takes at most ${MAX_INPUTS} inputs, not ${inputs}.`);
    this.columns = Math.ceil(inputs / cellsPerColumn);
    this.inputCapacity = this.columns * cellsPerColumn;
    const { run } = this.kernel;
    run.initialize(horizons, this.columns, cellsPerColumn, MAX_TRUE_BUCKETS);
    this.termsAddress = run.terms.value;
    this.truthIndex = run.truth.value >>> 2;
    this.mostLikelyIndex = run.mostLikely.value >>> 2;
    this.reserve(1);
  }

  /** Makes room to learn this many buckets. It may wipe the inferred distributions. */
  reserve(bucketCount: number): void {
    if (this.failure) throw this.failure;
    this.kernel.makeRoom();
    if (bucketCount <= this.bucketCapacity) return;
    const lines = Math.ceil(Math.max(bucketCount, 1.125 * this.bucketCapacity) / BUCKETS_PER_LINE);
    try {
      this.kernel.run.widen(lines * BUCKETS_PER_LINE);
    } catch (cause) {
      if (cause instanceof RangeError) this.failure = outOfRoom(cause);
      throw outOfRoom(cause);
    }
    this.bucketCapacity = lines * BUCKETS_PER_LINE;
    this.probabilitiesAddress = this.kernel.run.probabilities.value >>> 0;
  }

  infer(terms: Terms, bucketCount: number): void {
    if (this.failure) throw this.failure;
    this.kernel.write(this.termsAddress, terms.items, terms.count);
    this.kernel.run.infer(terms.count, bucketCount);
  }

  /** Of the last inference. */
  mostLikelyBucket(horizon: number): number {
    return this.kernel.words[this.mostLikelyIndex + horizon];
  }

  /** Of the last inference, in an array that is reused. */
  distribution(horizon: number, bucketCount: number): Float32Array {
    const { kernel, distributions } = this;
    if (distributions[horizon]?.length !== bucketCount)
      distributions[horizon] = new Float32Array(bucketCount);
    distributions[horizon].set(kernel.view(Float32Array, this.addressOf(horizon), bucketCount));
    return distributions[horizon];
  }

  /** Of the last inference. */
  probability(horizon: number, bucket: number): number {
    oneWord[0] = this.kernel.words[(this.addressOf(horizon) >>> 2) + bucket];
    return oneFloat[0];
  }

  /** Names one of the true buckets that `learn` aims at. */
  setTruth(index: number, bucket: number): void {
    this.kernel.words[this.truthIndex + index] = bucket;
  }

  learn(horizon: number, terms: Terms, bucketCount: number, truthCount: number, alpha: number): void {
    this.kernel.write(this.termsAddress, terms.items, terms.count);
    try {
      this.kernel.run.learn(horizon, terms.count, bucketCount, truthCount, alpha);
    } catch (cause) {
      throw outOfRoom(cause);
    }
  }

  save(bucketCount: number): WeightsState {
    if (this.failure) throw this.failure;
    const saveTable = (name: Table) => {
      const rows = this.table(name);
      const owners: number[] = [];
      for (let owner = 0; owner < rows.length; owner++) if (rows[owner]) owners.push(owner);
      const strips = this.stripsOf(owners.map((owner) => rows[owner]));
      const { distinct, copies } = findDistinctRows(this.kernel.words, strips, bucketCount);
      return { owners: Uint32Array.from(owners), values: distinct, copies };
    };
    return {
      ownRows: saveTable('ownRows'),
      sharedRows: saveTable('sharedRows'),
      totalRows: saveTable('totalRows'),
    };
  }

  /** Into weights that are still empty. */
  load(state: WeightsState, bucketCount: number): void {
    this.reserve(bucketCount);
    const { run } = this.kernel;
    for (const name of TABLES) {
      const { owners, values, copies } = state?.[name] ?? {};
      assertState(owners instanceof Uint32Array && owners.length <= this.table(name).length, 'classifier');
      const added = Array.from(owners, () => run.addRow(0));
      const rows = this.table(name);
      owners.forEach((owner, i) => {
        assertState(rows[owner] === 0, 'classifier', 'a row of weights is misplaced');
        rows[owner] = added[i];
      });
      writeRows(this.kernel.words, this.stripsOf(added), bucketCount, values, copies);
    }
    for (const cell of state.ownRows.owners) {
      assertState(
        run.gatherOwnRows(Math.floor(cell / this.cellsPerColumn)),
        'classifier',
        'a total is missing',
      );
    }
  }

  /** Returns the same weights with room for more inputs. These are dead afterwards. */
  enlarged(inputs: number, bucketCount: number): Weights {
    return this.replacedBy(
      new Weights(this.horizons, this.cellsPerColumn, inputs),
      this.save(bucketCount),
      bucketCount,
    );
  }

  /** Likewise, for weights that so far have a column for each input, in columns of this many cells. */
  inColumnsOf(cellsPerColumn: number, bucketCount: number): Weights {
    const { sharedRows: ownRows, ownRows: none } = this.save(bucketCount);
    const columnOf = (cell: number) => Math.floor(cell / cellsPerColumn);
    const columns = [...new Set(ownRows.owners.map(columnOf))];
    const totals = new Float32Array(columns.length * this.horizons * bucketCount);
    let row = 0;
    ownRows.copies?.forEach((copy, strip) => {
      if (columns[row] !== columnOf(ownRows.owners[Math.floor(strip / this.horizons)])) row++;
      const total = (row * this.horizons + (strip % this.horizons)) * bucketCount;
      for (let i = 0; i < bucketCount; i++) totals[total + i] += ownRows.values[copy * bucketCount + i];
    });
    const state = {
      ownRows,
      sharedRows: none,
      totalRows: { owners: Uint32Array.from(columns), values: totals },
    };
    return this.replacedBy(
      new Weights(this.horizons, cellsPerColumn, this.inputCapacity),
      state,
      bucketCount,
    );
  }

  private replacedBy(weights: Weights, state: WeightsState, bucketCount: number): Weights {
    weights.load(state, bucketCount);
    this.kernel.discard();
    return weights;
  }

  private addressOf(horizon: number): number {
    return this.probabilitiesAddress + 4 * horizon * this.bucketCapacity;
  }

  private table(name: Table): Uint32Array {
    return this.kernel.view(
      Uint32Array,
      this.kernel.run[name],
      name === 'ownRows' ? this.inputCapacity : this.columns,
    );
  }

  /** The address of each horizon's strip in each of these rows. */
  private stripsOf(rows: readonly number[]): number[] {
    const strips = [];
    for (const row of rows) {
      const first = this.kernel.run.rowAt(row);
      for (let horizon = 0; horizon < this.horizons; horizon++)
        strips.push(first + 4 * horizon * this.bucketCapacity);
    }
    return strips;
  }
}
