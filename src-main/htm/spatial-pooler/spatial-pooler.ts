import { InputError, assertInput, assertInteger } from '../../common/errors';
import { Recent } from '../../common/recent';
import { assertState, isCount, savedOptions } from '../../common/saved-state';
import { SDR } from '../sdr';
import { type RoundedSetting, roundedSettings } from './permanence-grid';
import { PoolerKernel, planMemory } from './pooler-kernel';
import {
  type FilledPoolerOptions,
  MAX_DENSITY,
  POOLER_DEFAULTS,
  type SpatialPoolerOptions,
  fillPoolerOptions,
} from './pooler-options';
import { type SpatialPoolerState, loadColumns, savePermanences } from './pooler-state';
import { Topology } from './topology';

export type { RoundedSetting, SpatialPoolerOptions, SpatialPoolerState };

/** The inhibition radius and the minimum duty cycles are refreshed once in this many steps. */
const REFRESH_PERIOD = 50;

/** By their options, the connections that frozen poolers share. */
const frozenTables = new Recent<string, PoolerKernel>(8);
/** Larger tables are not kept for a later pooler. */
const MOST_SHARED_BYTES = 2 ** 22;

/**
 * Turns any input into a sparse set of columns, such that similar inputs share columns. Each column counts its
 * connected synapses on active inputs, the best columns win, and the winners adapt to the input.
 *
 * It takes a little over two bytes for each column and input within reach. A step costs one bit operation for each
 * column and active input, plus a pass over each winner's permanences. Those are 16-bit, so learning rates below
 * about 0.0003 are rounded (see `roundedSettings`). Learning and boosting keep moving an input's columns, which
 * unsettles whatever learns from them.
 *
 * Cui, Ahmad and Hawkins (2017), "The HTM Spatial Pooler: a neocortical algorithm for online sparse distributed coding".
 * `reference.ts` is the same algorithm in plain code.
 *
 * @example
 * ```js
 * import { ScalarEncoder, SpatialPooler } from 'htm-lab';
 *
 * const encoder = new ScalarEncoder({ minval: 0, maxval: 100, n: 400, w: 21 });
 * const pooler = new SpatialPooler({ inputDimensions: [encoder.size] });
 * const columnsOf = (value) => pooler.compute(encoder.encode(value)).clone();
 * const [ten, eleven, ninety] = [10, 11, 90].map(columnsOf);
 * console.log(ten.count); // 40
 * console.log(ten.overlap(eleven) > ten.overlap(ninety)); // true
 * ```
 */
export class SpatialPooler {
  readonly options: FilledPoolerOptions;
  readonly inputCount: number;
  readonly columnCount: number;
  private readonly topology: Topology;
  private tables: PoolerKernel;
  private readonly output: SDR;
  /** The last input of a frozen pooler, whose overlaps another may have overwritten. */
  private lastInput?: SDR;
  private steps = 0;
  private homeostasis = true;
  private radius = 0;

  constructor(options: SpatialPoolerOptions, state?: SpatialPoolerState);
  /** @internal */
  constructor(options: SpatialPoolerOptions, start: 'frozen');
  /**
   * `restore` gives a state. A frozen pooler is one that is not meant to learn. It keeps only which synapses are
   * connected, and shares even that with its equals. It draws its permanences if they are needed after all.
   */
  constructor(options: SpatialPoolerOptions, start?: SpatialPoolerState | 'frozen') {
    this.options = fillPoolerOptions(options);
    this.topology = new Topology(this.options);
    this.inputCount = this.topology.inputs.size;
    this.columnCount = this.topology.columns.size;
    this.output = new SDR(this.columnCount);
    if (typeof start === 'object') {
      this.tables = new PoolerKernel(this.options, this.topology);
      this.load(start);
      return;
    }
    const { potentialPct, stimulusThreshold } = this.options;
    const smallestPool = Math.floor(this.topology.fewestNeighbours() * potentialPct + 0.5);
    assertInput(
      smallestPool >= stimulusThreshold,
      `stimulusThreshold is ${stimulusThreshold}, but some columns have only ${smallestPool} potential inputs. ` +
        'Lower it, or raise potentialRadius or potentialPct.',
    );
    this.tables = start ? this.sharedTables() : new PoolerKernel(this.options, this.topology).drawPools();
    if (start) this.lastInput = new SDR(this.inputCount);
    this.refreshInhibitionRadius();
  }

  /** About how many bytes a pooler with these options takes. It never grows. */
  static estimateBytes(options: SpatialPoolerOptions): number {
    return planMemory(fillPoolerOptions(options)).bytes;
  }

  /** The learning rates that are too fine for 16-bit permanences, with the values that are used instead. */
  static roundedSettings(options: SpatialPoolerOptions): RoundedSetting[] {
    return roundedSettings(fillPoolerOptions(options));
  }

  /** Returns the winning columns, in an SDR that the next call overwrites. See `keepBoosts` for `learn = false`. */
  compute(input: SDR, learn = true): SDR {
    if (input.size !== this.inputCount) {
      throw new InputError(`The pooler takes ${this.inputCount} input bits, not ${input.size}.`);
    }
    if (this.lastInput) {
      if (learn) this.thaw();
      else this.lastInput.assign(input);
    }
    const { kernel, addresses } = this.tables;
    const period = Math.min(this.options.dutyCyclePeriod, ++this.steps);
    kernel.write(addresses.activeInputs, input.indices, input.count);
    const winners = kernel.run.compute(input.count, learn ? 1 : 0, period);
    if (learn && this.steps % REFRESH_PERIOD === 0) this.refresh();
    return kernel.read(addresses.activeColumns, winners, this.output);
  }

  /** Ends boosting and the bumping of weak columns for good, so that each input's columns can settle. */
  stopHomeostasis(): void {
    this.homeostasis = false;
    this.thaw().kernel.set({ homeostasis: false, hasBoosts: false });
    this.tables.statistic('boostFactors').fill(1);
    this.tables.statistic('minOverlapDutyCycles').fill(0);
  }

  /** How far a column's rivals are from it, in columns. It follows the size of the receptive fields. */
  get inhibitionRadius(): number {
    return this.radius;
  }

  /** The inputs that a column can connect to, ascending. */
  potentialPool(column: number): number[] {
    return this.synapsesOf(column).map(({ input }) => input);
  }

  /** A column's permanences, from 0 to 1, in the order of its `potentialPool`. */
  permanences(column: number): number[] {
    return this.synapsesOf(column).map(({ steps }) => steps / this.tables.fullPermanence);
  }

  /** Each column's overlap with the last input, before boosting; not saved. Like the lists below, it is a copy. */
  overlaps(): Uint32Array {
    const { kernel, addresses } = this.tables;
    if (this.lastInput) this.countOverlaps(this.lastInput);
    return kernel.view(Uint32Array, addresses.overlaps, this.columnCount).slice();
  }

  /** What each column's overlap is multiplied by on the next learning step. */
  boostFactors(): Float32Array {
    return this.tables.statistic('boostFactors').slice();
  }

  /** How often each column has won lately, from 0 to 1. */
  activeDutyCycles(): Float32Array {
    return this.tables.statistic('activeDutyCycles').slice();
  }

  /** How often each column has had any overlap lately, from 0 to 1. */
  overlapDutyCycles(): Float32Array {
    return this.tables.statistic('overlapDutyCycles').slice();
  }

  /** The overlap duty cycle below which each column is bumped. */
  minOverlapDutyCycles(): Float32Array {
    return this.tables.statistic('minOverlapDutyCycles').slice();
  }

  /** How many of each column's synapses are connected. */
  connectedCounts(): Uint32Array {
    return new Uint32Array(this.columnCount).map((_, column) => this.tables.run.connectedCount(column));
  }

  save(): SpatialPoolerState {
    return {
      options: fillPoolerOptions(this.options),
      steps: this.steps,
      homeostasis: this.homeostasis,
      inhibitionRadius: this.radius,
      fullPermanence: this.tables.fullPermanence,
      learned: savePermanences(this.thaw()),
      boostFactors: this.boostFactors(),
      activeDutyCycles: this.activeDutyCycles(),
      overlapDutyCycles: this.overlapDutyCycles(),
      minOverlapDutyCycles: this.minOverlapDutyCycles(),
    };
  }

  static restore(state: SpatialPoolerState): SpatialPooler {
    return new SpatialPooler(savedOptions(state, POOLER_DEFAULTS, 'pooler'), state);
  }

  /** @internal Fits the inhibition radius to the mean size of the connected receptive fields. */
  refreshInhibitionRadius(): void {
    const { globalInhibition, inputDimensions, columnDimensions } = this.options;
    if (globalInhibition) return this.setRadius(Math.max(...columnDimensions));
    const dimensions = columnDimensions.length;
    const columnsPerInput =
      columnDimensions.reduce((sum, size, i) => sum + size / inputDimensions[i], 0) / dimensions;
    const diameter = this.tables.run.meanConnectedSpan(dimensions) * columnsPerInput;
    const radius = Math.max(1, Math.round((diameter - 1) / 2));
    if (radius !== this.radius) this.setRadius(radius);
  }

  private countOverlaps({ indices, count }: SDR): void {
    const { kernel, addresses } = this.tables;
    kernel.write(addresses.activeInputs, indices, count);
    kernel.run.computeOverlaps(count);
  }

  private refresh(): void {
    const { run } = this.tables;
    const { globalInhibition, minPctOverlapDutyCycle } = this.options;
    if (!globalInhibition) this.refreshInhibitionRadius();
    if (!this.homeostasis) return;
    if (globalInhibition || this.radius > this.inputCount)
      run.setMinDutyCyclesGlobally(minPctOverlapDutyCycle);
    else run.setMinDutyCyclesLocally(minPctOverlapDutyCycle);
  }

  private setRadius(radius: number): void {
    const { globalInhibition, columnDimensions, localAreaDensity, numActiveColumnsPerInhArea } = this.options;
    const area = Math.min(
      this.columnCount,
      columnDimensions.reduce((product) => product * (2 * radius + 1), 1),
    );
    this.radius = radius;
    const density =
      localAreaDensity > 0 ? localAreaDensity : Math.min(MAX_DENSITY, numActiveColumnsPerInhArea / area);
    // The margin keeps rounding from losing a winner: 29 / 100 * 100 is just under 29.
    const winners = Math.max(1, Math.floor(density * this.columnCount + 1e-6));
    const globalWinners = globalInhibition || radius > Math.max(...columnDimensions) ? winners : 0;
    this.tables.kernel.set({ density, globalWinners });
    if (!globalInhibition) this.tables.setWindows('columnWindows', this.topology.columnWindows(radius));
  }

  private sharedTables(): PoolerKernel {
    const key = JSON.stringify(this.options);
    const tables = frozenTables.get(key) ?? new PoolerKernel(this.options, this.topology, false).drawPools();
    return tables.kernel.bytes > MOST_SHARED_BYTES ? tables : frozenTables.set(key, tables);
  }

  /** Returns tables that are this pooler's own, and have its permanences. */
  private thaw(): PoolerKernel {
    if (!this.lastInput) return this.tables;
    this.tables = new PoolerKernel(this.options, this.topology).drawPools();
    this.setRadius(this.radius);
    this.countOverlaps(this.lastInput);
    this.lastInput = undefined;
    return this.tables;
  }

  private load(state: SpatialPoolerState): void {
    assertState(isCount(state.steps), 'pooler', 'it has no count of steps');
    assertState(isCount(state.inhibitionRadius - 1), 'pooler', 'it has no inhibition radius');
    assertState(typeof state.homeostasis === 'boolean', 'pooler', 'homeostasis is neither true nor false');
    loadColumns(this.tables, state);
    this.steps = state.steps;
    this.homeostasis = state.homeostasis;
    this.tables.kernel.set({ homeostasis: state.homeostasis });
    if (state.boostFactors.some((boost) => boost !== 1)) this.tables.kernel.set({ hasBoosts: true });
    this.setRadius(state.inhibitionRadius);
  }

  private synapsesOf(column: number): { input: number; steps: number }[] {
    assertInteger('The column', column, 0, this.columnCount - 1);
    this.thaw().run.readPool(column);
    const pool = this.tables.permanenceList('pool', column);
    return this.topology
      .neighbourhood(column)
      .map((input, i) => ({ input, steps: pool[i] }))
      .filter(({ steps }) => steps >= 0)
      .sort((a, b) => a.input - b.input);
  }
}
