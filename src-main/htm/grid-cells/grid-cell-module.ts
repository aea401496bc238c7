import { assertInput } from '../../common/errors';
import { exp, sinDegrees } from '../../common/portable-math';
import { areFinite, assertState, restoring, savedOptions } from '../../common/saved-state';
import { Connections } from '../connections/connections';
import type { ConnectionsState } from '../connections/state';
import { Random, deriveSeed } from '../random';
import { SDR } from '../sdr';
import { GRID_DEFAULTS, type GridCellModuleOptions, resolveOptions } from './options';

export interface GridCellModuleState {
  options: Required<GridCellModuleOptions>;
  random: number[];
  /** Two phases for each bump. */
  bumps: Float64Array;
  anchoredCells: number[];
  connections: ConnectionsState;
}

type Phase = [number, number];

const OWNER = 'grid-cell module';
/** A bump's standard deviation, in cells. The paper fits it to recordings from rats. */
const SIGMA = 0.18172 * 6;
/** Beyond this many cells along an axis, a bump's excitation is below a millionth. */
const REACH = 7;

const excitationAt = (squaredCells: number) => exp(-squaredCells / (2 * SIGMA * SIGMA));
const ACTIVE_FROM = excitationAt(4 / 3);
const wrap = (value: number, period: number) => value - period * Math.floor(value / period);
/** The axes are 60 degrees apart. */
const squaredLength = (a: number, b: number) => a * a + a * b + b * b;

/**
 * Keeps track of where a sensor is on an object, from its movements and what it senses (Lewis, Purdy, Ahmad and
 * Hawkins, 2019, "Locations in the Neocortex"). Each place where it may be is a bump of activity on a small sheet that
 * wraps around. One module repeats every `scale`, so it takes several of different orientations to tell a place. With
 * too many bumps at once, most cells are active and the place is lost.
 *
 * @example
 * ```js
 * import { GridCellModule, SDR } from 'htm-lab';
 *
 * const feel = (first) => new SDR(2400, Array.from({ length: 10 }, (_, bit) => first + bit));
 * const module = new GridCellModule();
 * module.activateRandomLocation();
 * module.learn(feel(0));
 * module.move(20, 5);
 * const [handle] = module.learningCells.toArray();
 * module.reset();
 * module.anchor(feel(0));
 * console.log(module.move(20, 5).has(handle)); // true
 * ```
 */
export class GridCellModule {
  readonly options: Readonly<Required<GridCellModuleOptions>>;
  /** A cell's index is its place along the first axis times `cellsPerAxis`, plus its place along the second. */
  readonly cellCount: number;
  /** From the sensory input. */
  readonly connections: Connections;
  /** The cells that the last sensory input recalled, or was learned on. */
  anchoredCells: SDR;
  private bumps: Phase[] = [];
  private reading?: { active: SDR; learning: SDR };
  private random: Random;

  constructor(options: GridCellModuleOptions = {}) {
    this.options = resolveOptions(options);
    const { cellsPerAxis, anchorInputSize: inputSize, connectedPermanence, seed } = this.options;
    const cellCount = (this.cellCount = cellsPerAxis * cellsPerAxis);
    this.connections = new Connections({ cellCount, inputSize, connectedPermanence, seed });
    this.anchoredCells = new SDR(cellCount);
    this.random = new Random(deriveSeed(seed, 'bumps'));
  }

  /** The cells that the bumps excite enough. */
  get activeCells(): SDR {
    return (this.reading ??= this.read()).active;
  }

  /** The most excited cell, unless there is no bump. */
  get learningCells(): SDR {
    return (this.reading ??= this.read()).learning;
  }

  /** Forgets where the sensor is. */
  reset(): void {
    this.place([]);
    this.anchoredCells = new SDR(this.cellCount);
  }

  /** Begins a new object, with one bump at random. */
  activateRandomLocation(): void {
    this.reset();
    this.place([[this.random.next(), this.random.next()]]);
  }

  /** Shifts every bump by the sensor's movement, and returns the active cells. */
  move(dx: number, dy: number): SDR {
    assertInput(Number.isFinite(dx) && Number.isFinite(dy), 'A movement must be two numbers.');
    const { scale, orientation } = this.options;
    const across = (degrees: number) =>
      (dx * sinDegrees(degrees) - dy * sinDegrees(degrees + 90)) / (scale * sinDegrees(60));
    const [first, second] = [across(orientation + 60), -across(orientation)];
    this.place(this.bumps.map(([a, b]) => [wrap(a + first, 1), wrap(b + second, 1)]));
    return this.activeCells;
  }

  /** Ties the present place to a sensory input. */
  learn(input: SDR): void {
    const threshold = this.options.activationThreshold;
    const active = this.connections
      .computeActivity(input, threshold)
      .filter(({ connected }) => connected >= threshold);
    const segments = this.learningCells.toArray().flatMap((learner) => {
      const own = active.filter(({ cell }) => cell === learner).map(({ segment }) => segment);
      return own.length > 0 || input.count === 0 ? own : this.connections.createSegment(learner);
    });
    this.connections.trainSegments(segments, input, this.options);
    this.anchoredCells = this.learningCells.clone();
  }

  /** Replaces the bumps with one on each cell that a sensory input recalls, and returns those cells. */
  anchor(input: SDR): SDR {
    const { cellsPerAxis: side } = this.options;
    this.anchoredCells = this.connections.cellsWithActiveSegments(input, this.options.activationThreshold);
    const phaseOf = (cell: number): Phase => [
      (Math.floor(cell / side) + 0.5) / side,
      ((cell % side) + 0.5) / side,
    ];
    this.place(this.anchoredCells.toArray().map(phaseOf));
    return this.anchoredCells;
  }

  save(): GridCellModuleState {
    return {
      options: { ...this.options },
      random: this.random.save(),
      bumps: Float64Array.from(this.bumps.flat()),
      anchoredCells: this.anchoredCells.toArray(),
      connections: this.connections.save(),
    };
  }

  static restore(state: GridCellModuleState): GridCellModule {
    const module = new GridCellModule(savedOptions(state, GRID_DEFAULTS, OWNER));
    const { bumps } = state;
    const arePhases = areFinite(bumps) && bumps.every((phase) => phase >= 0 && phase <= 1);
    assertState(arePhases && bumps.length % 2 === 0, OWNER, 'its bumps are not phases');
    module.place(Array.from({ length: bumps.length / 2 }, (_, at) => [bumps[2 * at], bumps[2 * at + 1]]));
    module.anchoredCells = restoring(OWNER, () => new SDR(module.cellCount, [...state.anchoredCells]));
    module.random = Random.restore(state.random);
    module.connections.load(state.connections);
    return module;
  }

  private place(bumps: Phase[]): void {
    this.bumps = bumps;
    this.reading = undefined;
  }

  /** Bumps combine like independent chances. */
  private read() {
    const { cellsPerAxis: side } = this.options;
    const span = Math.min(side, 2 * REACH + 1);
    const unexcited = new Float64Array(this.cellCount).fill(1);
    for (const bump of this.bumps) {
      const [rows, columns] = bump.map((phase) =>
        Array.from({ length: span }, (_, step) => {
          const index = wrap(Math.floor(phase * side) - REACH + step, side);
          return { index, distance: wrap(index + 0.5 - phase * side, side) };
        }),
      );
      for (const { index: row, distance: a } of rows) {
        for (const { index: column, distance: b } of columns) {
          const nearest = Math.min(
            Math.min(squaredLength(a, b), squaredLength(a - side, b)),
            Math.min(squaredLength(a, b - side), squaredLength(a - side, b - side)),
          );
          unexcited[row * side + column] *= 1 - excitationAt(nearest);
        }
      }
    }
    const active = new SDR(this.cellCount);
    let best = 0;
    for (let cell = 0; cell < this.cellCount; cell++) {
      if (1 - unexcited[cell] >= ACTIVE_FROM) active.push(cell);
      if (unexcited[cell] < unexcited[best]) best = cell;
    }
    return { active, learning: new SDR(this.cellCount, this.bumps.length > 0 ? [best] : []) };
  }
}
