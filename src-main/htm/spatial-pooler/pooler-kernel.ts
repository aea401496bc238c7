import { assertInput } from '../../common/errors';
import { type KernelExports, kernelFactory } from '../kernel';
import code from './kernel/pooler.as.ts?kernel';
import { permanenceGrid } from './permanence-grid';
import type { FilledPoolerOptions } from './pooler-options';
import { Topology, type Windows } from './topology';

const PAGE_BYTES = 65_536;
const CACHE_LINE = 64;
const MAX_BYTES = 2 ** 31 - PAGE_BYTES;
// As in kernel/state.as.ts, which describes every size and array below.
const BLOCK = 128;
const WORD = 32;
const CROSSING_BYTES = 16;
const CROSSING_COLUMNS = 64;

interface PoolerExports extends KernelExports {
  density: WebAssembly.Global;
  computeOverlaps(activeCount: number): void;
  scoreColumns(boosted: boolean): void;
  inhibitGlobally(wanted: number): number;
  inhibitLocally(): number;
  adaptSynapses(activeCount: number, winnerCount: number): void;
  updateDutyCycles(winnerCount: number, period: number): number;
  bumpWeakColumns(): void;
  boostGlobally(): void;
  boostLocally(): void;
  setMinDutyCyclesGlobally(share: number): void;
  setMinDutyCyclesLocally(share: number): void;
  meanConnectedSpan(dimensions: number): number;
  connectedCount(column: number): number;
  neighbourhoodSize(column: number): number;
  randomisePool(column: number, share: number): void;
  readPool(column: number): void;
  writePool(column: number): number;
  indexInputs(): void;
}

const instantiate = kernelFactory<PoolerExports>(code);

const roundUp = (value: number, unit: number): number => Math.ceil(value / unit) * unit;

/** Works out the kernel's sizes and where its arrays lie, without allocating them. */
export function planMemory(options: FilledPoolerOptions) {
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
  const arrayBytes = {
    permanences: 2 * columns.size * bandLength,
    bandStarts: perColumn,
    connectedInputs: (columns.size * bandLength) / 8,
    connectedColumns: (paddedInputs + 1) * inputRowBytes,
    inputWindows: windowBytes,
    columnWindows: windowBytes,
    activeInputs: 4 * inputs.size,
    activeColumns: perColumn,
    overlaps: perColumn,
    boostFactors: perColumn,
    activeDutyCycles: perColumn,
    overlapDutyCycles: perColumn,
    minOverlapDutyCycles: perColumn,
    changes: 2 * (paddedInputs + bandLength + WORD),
    pool: 2 * bandLength,
    crossings: (CROSSING_BYTES * Math.min(CROSSING_COLUMNS, columns.size) * bandLength) / WORD,
    randomState: 64,
    randomBits: 4 * bandLength,
    scores: perColumn,
    scratchA: 2 * perColumn,
    scratchB: 2 * perColumn,
  };
  const addresses = { ...arrayBytes };
  let bytes = 0;
  for (const name of Object.keys(arrayBytes) as (keyof typeof arrayBytes)[]) {
    addresses[name] = bytes;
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
    inputRowBytes,
  };
  return { sizes, addresses, bytes: roundUp(bytes, PAGE_BYTES) };
}

function writeWindows(table: Uint32Array, { across, down }: Windows): void {
  const windows = across.concat(down);
  for (let i = 0; i < windows.length; i++) {
    table[2 * i] = windows[i].start;
    table[2 * i + 1] = windows[i].length;
  }
}

/** An instance of the kernel, set up for one pooler but with no pools yet, and views of its arrays. */
export class PoolerKernel {
  readonly run: PoolerExports;
  readonly fullPermanence: number;
  readonly activeInputs: Uint32Array;
  readonly activeColumns: Uint32Array;
  readonly overlaps: Uint32Array;
  readonly boostFactors: Float32Array;
  readonly activeDutyCycles: Float32Array;
  readonly overlapDutyCycles: Float32Array;
  readonly minOverlapDutyCycles: Float32Array;
  readonly pool: Int16Array;
  readonly randomState: Uint32Array;
  private readonly columnWindows: Uint32Array;

  constructor(options: FilledPoolerOptions, topology: Topology) {
    const { sizes, addresses, bytes } = planMemory(options);
    const { inputCount, columnCount, columnWidth, columnHeight, paddedInputs, bandLength } = sizes;
    assertInput(
      bytes <= MAX_BYTES,
      `A pooler of ${columnCount} columns and ${inputCount} inputs needs ${Math.ceil(bytes / 2 ** 20)} MB, and the ` +
        'most is 2047 MB. Use fewer of either, or a smaller potentialRadius.',
    );
    const grid = permanenceGrid(options);
    this.fullPermanence = grid.fullPermanence;
    this.run = instantiate();
    const globals = this.run as unknown as Record<string, WebAssembly.Global>;
    const { stimulusThreshold, boostStrength } = options;
    const values = { ...sizes, ...addresses, ...grid, stimulusThreshold, boostStrength };
    for (const [name, value] of Object.entries(values)) globals[name].value = value;
    this.run.memory.grow((bytes - this.run.memory.buffer.byteLength) / PAGE_BYTES);

    const { buffer } = this.run.memory;
    const windowEntries = 2 * (columnWidth + columnHeight);
    this.activeInputs = new Uint32Array(buffer, addresses.activeInputs, inputCount);
    this.activeColumns = new Uint32Array(buffer, addresses.activeColumns, columnCount);
    this.overlaps = new Uint32Array(buffer, addresses.overlaps, columnCount);
    this.boostFactors = new Float32Array(buffer, addresses.boostFactors, columnCount).fill(1);
    this.activeDutyCycles = new Float32Array(buffer, addresses.activeDutyCycles, columnCount);
    this.overlapDutyCycles = new Float32Array(buffer, addresses.overlapDutyCycles, columnCount);
    this.minOverlapDutyCycles = new Float32Array(buffer, addresses.minOverlapDutyCycles, columnCount);
    this.pool = new Int16Array(buffer, addresses.pool, bandLength);
    this.randomState = new Uint32Array(buffer, addresses.randomState, 16);
    this.columnWindows = new Uint32Array(buffer, addresses.columnWindows, windowEntries);
    new Int16Array(buffer, addresses.changes, paddedInputs + bandLength).fill(-grid.decrement);

    const windows = topology.inputWindows();
    writeWindows(new Uint32Array(buffer, addresses.inputWindows, windowEntries), windows);
    // A band that holds the whole input starts at 0.
    if (bandLength === paddedInputs) return;
    const bandStarts = new Uint32Array(buffer, addresses.bandStarts, columnCount);
    for (let column = 0; column < columnCount; column++) {
      const first =
        sizes.inputHeight > 1
          ? windows.down[Math.floor(column / columnWidth)].start * sizes.inputWidth
          : windows.across[column % columnWidth].start;
      bandStarts[column] = first - (first % WORD);
    }
  }

  setColumnWindows(windows: Windows): void {
    writeWindows(this.columnWindows, windows);
  }
}
