import { assertInput } from '../../common/errors';
import { type Global, type Kernel, kernelFactory } from '../kernel';
import { Random } from '../random';
import code from './kernel/pooler.as.ts?kernel';
import { permanenceGrid } from './permanence-grid';
import type { FilledPoolerOptions } from './pooler-options';
import { Topology, type Windows } from './topology';

const CACHE_LINE = 64;
const MAX_BYTES = 2047 * 2 ** 20;
// As in kernel/state.as.ts, which describes every size and array below.
const BLOCK = 128;
const WORD = 32;
const CROSSING_BYTES = 16;
const CROSSING_COLUMNS = 64;

interface PoolerExports {
  exceptionCount: Global;
  computeOverlaps(activeCount: number): void;
  compute(activeCount: number, learn: number, period: number): number;
  setMinDutyCyclesGlobally(share: number): void;
  setMinDutyCyclesLocally(share: number): void;
  meanConnectedSpan(dimensions: number): number;
  connectedCount(column: number): number;
  neighbourhoodSize(column: number): number;
  randomisePool(column: number, share: number): void;
  packPool(column: number, share: number): number;
  unpackPool(column: number, share: number, loss: number): void;
  readPool(column: number): void;
  writePool(column: number): number;
  indexInputs(): void;
}

const createKernel = kernelFactory<PoolerExports>(code);

const roundUp = (value: number, unit: number): number => Math.ceil(value / unit) * unit;

/** Works out the kernel's sizes and where its arrays lie, without allocating them. */
export function planMemory(options: FilledPoolerOptions, keepsPermanences = true) {
  const { inputs, columns } = new Topology(options);
  const paddedInputs = roundUp(inputs.size, WORD);
  const paddedColumns = roundUp(columns.size, BLOCK);
  // A band holds the neighbourhood's rows in full, any padding that they wrap over, and the lead-in to a word.
  const reach = (2 * options.potentialRadius + 1) * (inputs.height > 1 ? inputs.width : 1);
  const bandLength = Math.min(paddedInputs, roundUp(reach + (paddedInputs - inputs.size) + WORD - 1, WORD));
  // An odd number of cache lines keeps one column's bits from all falling in the same cache set.
  const inputRowBytes =
    paddedColumns <= 4 * CACHE_LINE ? paddedColumns / 8 : roundUp(paddedColumns / 8, CACHE_LINE) | CACHE_LINE;
  const perColumn = 4 * paddedColumns;
  const windowBytes = 8 * (columns.width + columns.height);
  const bandStride = keepsPermanences ? 2 * bandLength : 0;
  const arrayBytes = {
    permanences: (columns.size - 1) * bandStride + 2 * bandLength,
    debts: perColumn,
    bandStarts: perColumn,
    connectedInputs: (columns.size * bandLength) / 8,
    connectedColumns: (paddedInputs + 1) * inputRowBytes,
    inputWindows: windowBytes,
    columnWindows: windowBytes,
    activeInputs: 4 * inputs.size,
    activeRows: 4 * inputs.size,
    activeColumns: perColumn,
    overlaps: perColumn,
    boostFactors: perColumn,
    activeDutyCycles: perColumn,
    overlapDutyCycles: perColumn,
    minOverlapDutyCycles: perColumn,
    changes: 2 * (paddedInputs + bandLength + WORD),
    activeVectors: 4 * paddedInputs,
    pool: 2 * bandLength,
    exceptionBits: bandLength / 8,
    exceptions: 2 * bandLength,
    crossings: (CROSSING_BYTES * Math.min(CROSSING_COLUMNS, columns.size) * bandLength) / WORD,
    randomState: 64,
    randomBits: 4 * bandLength,
    boostedOverlaps: perColumn,
    scratchA: 2 * perColumn,
    scratchB: 2 * perColumn,
  };
  const offsets = { ...arrayBytes };
  let bytes = 0;
  for (const name of Object.keys(arrayBytes) as (keyof typeof arrayBytes)[]) {
    offsets[name] = bytes;
    // Vector loops may run up to a cache line past an array's end.
    bytes += roundUp(arrayBytes[name], CACHE_LINE) + CACHE_LINE;
  }
  const sizes = {
    inputCount: inputs.size,
    inputWidth: inputs.width,
    inputHeight: inputs.height,
    paddedInputs,
    columnCount: columns.size,
    columnWidth: columns.width,
    columnHeight: columns.height,
    paddedColumns,
    bandLength,
    bandStride,
    inputRowBytes,
  };
  return { sizes, offsets, bytes };
}

type ArrayName = keyof ReturnType<typeof planMemory>['offsets'];
export type Statistic = 'boostFactors' | 'activeDutyCycles' | 'overlapDutyCycles' | 'minOverlapDutyCycles';

/** An instance of the kernel, set up for one pooler but with no pools yet. */
export class PoolerKernel {
  readonly kernel: Kernel<PoolerExports>;
  readonly addresses: Record<ArrayName, number>;
  readonly fullPermanence: number;
  readonly columnCount: number;

  constructor(
    readonly options: FilledPoolerOptions,
    topology: Topology,
    keepsPermanences = true,
  ) {
    const { sizes, offsets, bytes } = planMemory(options, keepsPermanences);
    const { inputCount, columnCount, columnWidth, paddedInputs, bandLength } = sizes;
    assertInput(
      bytes <= MAX_BYTES,
      `A pooler of ${columnCount} columns and ${inputCount} inputs needs ${Math.ceil(bytes / 2 ** 20)} MB, and the ` +
        'most is 2047 MB. Use fewer of either, or a smaller potentialRadius.',
    );
    const grid = permanenceGrid(options);
    this.fullPermanence = grid.fullPermanence;
    this.columnCount = columnCount;
    const kernel = (this.kernel = createKernel());
    const start = kernel.claim(bytes);
    const addresses = (this.addresses = { ...offsets });
    for (const name of Object.keys(addresses) as ArrayName[]) addresses[name] += start;
    kernel.set({
      ...options,
      ...sizes,
      ...addresses,
      ...grid,
      homeostasis: true,
      hasBoosts: options.boostStrength > 0,
    });
    this.statistic('boostFactors').fill(1);
    kernel.view(Int16Array, addresses.changes, paddedInputs + bandLength).fill(-grid.decrement);

    const windows = topology.inputWindows();
    this.setWindows('inputWindows', windows);
    // A band that holds the whole input starts at 0.
    if (bandLength === paddedInputs) return;
    const bandStarts = kernel.view(Uint32Array, addresses.bandStarts, columnCount);
    for (let column = 0; column < columnCount; column++) {
      const first =
        sizes.inputHeight > 1
          ? windows.down[Math.floor(column / columnWidth)].start * sizes.inputWidth
          : windows.across[column % columnWidth].start;
      bandStarts[column] = first - (first % WORD);
    }
  }

  get run(): PoolerExports {
    return this.kernel.run;
  }

  /** A view, with an entry for each column. */
  statistic(name: Statistic): Float32Array {
    return this.kernel.view(Float32Array, this.addresses[name], this.columnCount);
  }

  /** A view, with an entry for each input within the column's reach. */
  permanenceList(name: 'pool' | 'exceptions', column: number): Int16Array {
    return this.kernel.view(Int16Array, this.addresses[name], this.run.neighbourhoodSize(column));
  }

  /** Starts the random numbers that the pools are drawn from, column by column. */
  seedPools(): void {
    const random = new Random(this.options.seed);
    const state = this.kernel.view(Uint32Array, this.addresses.randomState, 16);
    for (let i = 0; i < state.length; i++) state[i] = random.uint32();
  }

  drawPools(): this {
    const { run, options } = this;
    this.seedPools();
    for (let column = 0; column < this.columnCount; column++) run.randomisePool(column, options.potentialPct);
    run.indexInputs();
    return this;
  }

  setWindows(name: 'inputWindows' | 'columnWindows', { across, down }: Windows): void {
    const windows = across.concat(down);
    const table = this.kernel.view(Uint32Array, this.addresses[name], 2 * windows.length);
    for (let i = 0; i < windows.length; i++) {
      table[2 * i] = windows[i].start;
      table[2 * i + 1] = windows[i].length;
    }
  }
}
