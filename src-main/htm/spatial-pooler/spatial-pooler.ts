import { InputError, assertInput, assertInteger } from '../../common/errors';
import { assertState, isCount, savedOptions } from '../../common/saved-state';
import { Random } from '../random';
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
  private readonly kernel: PoolerKernel;
  private readonly output: SDR;
  /** As much of the kernel's list of winners as a step can fill. */
  private readonly winnerRoom: Uint32Array;
  private steps = 0;
  private homeostasis = true;
  private radius = 0;
  /** How many columns win if all compete with each other, and 0 if only neighbours do. */
  private globalWinners = 0;

  /** `state` is for `restore`, which is the way to continue a saved pooler. */
  constructor(options: SpatialPoolerOptions, state?: SpatialPoolerState) {
    this.options = fillPoolerOptions(options);
    this.topology = new Topology(this.options);
    this.inputCount = this.topology.inputs.size;
    this.columnCount = this.topology.columns.size;
    this.kernel = new PoolerKernel(this.options, this.topology);
    if (state) this.load(state);
    else this.randomise();
    this.kernel.run.indexInputs();
    const mostWinners = this.options.globalInhibition ? this.globalWinners : this.columnCount;
    this.winnerRoom = this.kernel.activeColumns.subarray(0, mostWinners);
    this.output = new SDR(this.columnCount);
    this.output.reserve(mostWinners);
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
    const { run, activeInputs } = this.kernel;
    const { indices, count } = input;
    // Whole lists are copied, spare room and all, which is quicker than a loop until that has been compiled.
    activeInputs.set(indices.length > this.inputCount ? indices.subarray(0, count) : indices);
    this.steps++;

    run.computeOverlaps(count);
    run.scoreColumns(learn || this.options.keepBoosts);
    const winners = this.globalWinners ? run.inhibitGlobally(this.globalWinners) : run.inhibitLocally();
    if (learn) this.learn(count, winners);

    this.output.indices.set(this.winnerRoom);
    this.output.count = winners;
    return this.output;
  }

  /** Ends boosting and the bumping of weak columns for good, so that each input's columns can settle. */
  stopHomeostasis(): void {
    this.homeostasis = false;
    this.kernel.boostFactors.fill(1);
    this.kernel.minOverlapDutyCycles.fill(0);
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
    return this.synapsesOf(column).map(({ steps }) => steps / this.kernel.fullPermanence);
  }

  /** Each column's overlap with the last input, before boosting; not saved. Like the lists below, it is a copy. */
  overlaps(): Uint32Array {
    return this.kernel.overlaps.slice();
  }

  /** What each column's overlap is multiplied by on the next learning step. */
  boostFactors(): Float32Array {
    return this.kernel.boostFactors.slice();
  }

  /** How often each column has won lately, from 0 to 1. */
  activeDutyCycles(): Float32Array {
    return this.kernel.activeDutyCycles.slice();
  }

  /** How often each column has had any overlap lately, from 0 to 1. */
  overlapDutyCycles(): Float32Array {
    return this.kernel.overlapDutyCycles.slice();
  }

  /** The overlap duty cycle below which each column is bumped. */
  minOverlapDutyCycles(): Float32Array {
    return this.kernel.minOverlapDutyCycles.slice();
  }

  /** How many of each column's synapses are connected. */
  connectedCounts(): Uint32Array {
    return new Uint32Array(this.columnCount).map((_, column) => this.kernel.run.connectedCount(column));
  }

  save(): SpatialPoolerState {
    return {
      options: fillPoolerOptions(this.options),
      steps: this.steps,
      homeostasis: this.homeostasis,
      inhibitionRadius: this.radius,
      fullPermanence: this.kernel.fullPermanence,
      permanences: savePermanences(this.kernel, this.columnCount),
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
    const diameter = this.kernel.run.meanConnectedSpan(dimensions) * columnsPerInput;
    this.setRadius(Math.max(1, Math.round((diameter - 1) / 2)));
  }

  private learn(activeCount: number, winners: number): void {
    const { run } = this.kernel;
    const { boostStrength, dutyCyclePeriod, globalInhibition } = this.options;
    run.adaptSynapses(activeCount, winners);
    const someAreWeak = run.updateDutyCycles(winners, Math.min(dutyCyclePeriod, this.steps));
    if (someAreWeak) run.bumpWeakColumns();
    if (this.homeostasis && boostStrength > 0) {
      if (globalInhibition) run.boostGlobally();
      else run.boostLocally();
    }
    if (this.steps % REFRESH_PERIOD === 0) this.refresh();
  }

  private refresh(): void {
    const { run } = this.kernel;
    const { globalInhibition, minPctOverlapDutyCycle } = this.options;
    if (!globalInhibition) this.refreshInhibitionRadius();
    if (!this.homeostasis) return;
    if (globalInhibition || this.radius > this.inputCount)
      run.setMinDutyCyclesGlobally(minPctOverlapDutyCycle);
    else run.setMinDutyCyclesLocally(minPctOverlapDutyCycle);
  }

  private setRadius(radius: number): void {
    if (radius === this.radius) return;
    const { globalInhibition, columnDimensions, localAreaDensity, numActiveColumnsPerInhArea } = this.options;
    const area = Math.min(
      this.columnCount,
      columnDimensions.reduce((product) => product * (2 * radius + 1), 1),
    );
    this.radius = radius;
    const density =
      localAreaDensity > 0 ? localAreaDensity : Math.min(MAX_DENSITY, numActiveColumnsPerInhArea / area);
    this.kernel.run.density.value = density;
    // The margin keeps rounding from losing a winner: 29 / 100 * 100 is just under 29.
    const winners = Math.max(1, Math.floor(density * this.columnCount + 1e-6));
    this.globalWinners = globalInhibition || radius > Math.max(...columnDimensions) ? winners : 0;
    if (!globalInhibition) this.kernel.setColumnWindows(this.topology.columnWindows(radius));
  }

  private randomise(): void {
    const { potentialPct, stimulusThreshold, seed } = this.options;
    const smallestPool = Math.floor(this.topology.fewestNeighbours() * potentialPct + 0.5);
    assertInput(
      smallestPool >= stimulusThreshold,
      `stimulusThreshold is ${stimulusThreshold}, but some columns have only ${smallestPool} potential inputs. ` +
        'Lower it, or raise potentialRadius or potentialPct.',
    );
    const { run, randomState } = this.kernel;
    const random = new Random(seed);
    for (let i = 0; i < randomState.length; i++) randomState[i] = random.uint32();
    for (let column = 0; column < this.columnCount; column++) run.randomisePool(column, potentialPct);
    this.refreshInhibitionRadius();
  }

  private load(state: SpatialPoolerState): void {
    assertState(isCount(state.steps), 'pooler', 'it has no count of steps');
    assertState(isCount(state.inhibitionRadius - 1), 'pooler', 'it has no inhibition radius');
    assertState(typeof state.homeostasis === 'boolean', 'pooler', 'homeostasis is neither true nor false');
    loadColumns(this.kernel, this.columnCount, this.options.stimulusThreshold, state);
    this.steps = state.steps;
    this.homeostasis = state.homeostasis;
    this.setRadius(state.inhibitionRadius);
  }

  private synapsesOf(column: number): { input: number; steps: number }[] {
    assertInteger('The column', column, 0, this.columnCount - 1);
    this.kernel.run.readPool(column);
    return this.topology
      .neighbourhood(column)
      .map((input, i) => ({ input, steps: this.kernel.pool[i] }))
      .filter(({ steps }) => steps >= 0)
      .sort((a, b) => a.input - b.input);
  }
}
