import { assertInput } from '../../common/errors';
import { assertState, isCount, restoring, savedOptions } from '../../common/saved-state';
import { Connections } from '../connections/connections';
import { assertSize } from '../connections/options';
import type { ConnectionsState } from '../connections/state';
import { Random, deriveSeed } from '../random';
import { SDR } from '../sdr';
import { randomSdr } from '../sdr-sampling';
import { COLUMN_POOLER_DEFAULTS, type ColumnPoolerOptions, resolveOptions } from './options';

export interface ColumnContext {
  /** The other columns' active cells of the step before, one SDR for each of `lateralInputWidths`. By default empty. */
  lateralInputs?: readonly SDR[];
  /** The feed-forward bits that new synapses may come from. By default, all the active ones. */
  growthCandidates?: SDR;
}

export interface ColumnPoolerState {
  options: Required<ColumnPoolerOptions>;
  random: number[];
  objectCount: number;
  activeCells: number[];
  proximal: ConnectionsState;
  distal: ConnectionsState[];
}

const OWNER = 'column pooler';

/**
 * Gives an object one steady set of cells, whichever part of it is sensed. It is the output layer of Hawkins, Ahmad
 * and Cui (2017), "A Theory of How Columns in the Neocortex Enable Learning the Structure of the World". With learning
 * off, a first input wakes every object that fits it, and later inputs and other columns narrow that union. Call
 * `reset` between objects. With the defaults it begins to confuse them beyond about 4000 inputs in all.
 *
 * @example
 * ```js
 * import { ColumnPooler, SDR } from 'htm-lab';
 *
 * const part = (first) => new SDR(2400, Array.from({ length: 20 }, (_, bit) => first + bit));
 * const [rim, handle, spout] = [0, 100, 200].map(part);
 * const pooler = new ColumnPooler();
 * const [cup, jug] = [[rim, handle], [rim, spout]].map((parts) => {
 *   pooler.reset();
 *   for (const input of [...parts, ...parts]) pooler.compute(input);
 *   return pooler.activeCells.clone();
 * });
 * pooler.reset();
 * console.log(pooler.compute(rim, {}, false).count === cup.union(jug).count); // true
 * console.log(pooler.compute(spout, {}, false).overlap(jug), pooler.activeCells.count); // 40 40
 * ```
 */
export class ColumnPooler {
  readonly options: Readonly<Required<ColumnPoolerOptions>>;
  readonly proximal: Connections;
  /** From the layer's own cells first, then from each lateral input. A cell has at most one segment in each. */
  readonly distal: readonly Connections[];
  activeCells: SDR;
  private objectCount = 0;
  private random: Random;

  constructor(options: ColumnPoolerOptions = {}) {
    this.options = resolveOptions(options);
    const { inputWidth, lateralInputWidths, cellCount, connectedPermanence, seed } = this.options;
    [this.proximal, ...this.distal] = [inputWidth, cellCount, ...lateralInputWidths].map(
      (inputSize, at) =>
        new Connections({ cellCount, inputSize, connectedPermanence, seed: deriveSeed(seed, `input ${at}`) }),
    );
    this.activeCells = new SDR(cellCount);
    this.random = this.freshRandom();
  }

  /** Takes one step, and returns the active cells. Learning holds the object's cells until the next `reset`. */
  compute(feedforwardInput: SDR, context: ColumnContext = {}, learn = true): SDR {
    const { inputWidth, lateralInputWidths: widths } = this.options;
    const { lateralInputs = widths.map((width) => new SDR(width)), growthCandidates = feedforwardInput } =
      context;
    for (const input of [feedforwardInput, growthCandidates]) assertSize('The input', input, inputWidth);
    assertInput(
      lateralInputs.length === widths.length,
      `The column pooler takes ${widths.length} lateral inputs, not ${lateralInputs.length}.`,
    );
    widths.forEach((width, at) => assertSize(`Lateral input ${at}`, lateralInputs[at], width));

    const distalInputs = [this.activeCells, ...lateralInputs];
    if (learn) this.learn(feedforwardInput, growthCandidates, distalInputs);
    else this.infer(feedforwardInput, distalInputs);
    return this.activeCells;
  }

  /** Ends an object. What is recognised next does not depend on what was tested before. */
  reset(): void {
    this.activeCells = new SDR(this.options.cellCount);
    this.random = this.freshRandom();
  }

  save(): ColumnPoolerState {
    return {
      options: resolveOptions(this.options),
      random: this.random.save(),
      objectCount: this.objectCount,
      activeCells: this.activeCells.toArray(),
      proximal: this.proximal.save(),
      distal: this.distal.map((connections) => connections.save()),
    };
  }

  static restore(state: ColumnPoolerState): ColumnPooler {
    const pooler = new ColumnPooler(savedOptions(state, COLUMN_POOLER_DEFAULTS, OWNER));
    assertState(isCount(state.objectCount) && state.distal?.length === pooler.distal.length, OWNER);
    pooler.objectCount = state.objectCount;
    pooler.random = Random.restore(state.random);
    pooler.activeCells = restoring(OWNER, () => new SDR(pooler.options.cellCount, [...state.activeCells]));
    pooler.proximal.load(state.proximal);
    pooler.distal.forEach((connections, at) => connections.load(state.distal[at]));
    return pooler;
  }

  private freshRandom(): Random {
    return new Random(deriveSeed(this.options.seed, `object ${this.objectCount}`));
  }

  private learn(input: SDR, candidates: SDR, distalInputs: SDR[]): void {
    const { options } = this;
    if (this.activeCells.count < options.sdrSize) {
      this.activeCells = randomSdr(options.cellCount, options.sdrSize, this.random);
      this.objectCount++;
    }
    // A union of objects, left by inference, must not be welded into one.
    if (this.activeCells.count > options.sdrSize || input.count === 0) return;
    const cells = this.activeCells.toArray();
    const segmentsIn = (connections: Connections) =>
      cells.map((cell) => connections.segmentsForCell(cell)[0] ?? connections.createSegment(cell));
    const { permanenceIncrement, permanenceDecrement } = options;
    const rule = (sampleSize: number, initialPermanence: number) => ({
      sampleSize,
      initialPermanence,
      permanenceIncrement,
      permanenceDecrement,
    });
    const proximalRule = rule(options.sampleSizeProximal, options.initialProximalPermanence);
    const distalRule = rule(options.sampleSizeDistal, options.initialDistalPermanence);
    this.proximal.trainSegments(segmentsIn(this.proximal), input, proximalRule, candidates);
    this.distal.forEach((connections, at) =>
      connections.trainSegments(segmentsIn(connections), distalInputs[at], distalRule),
    );
  }

  private infer(input: SDR, distalInputs: SDR[]): void {
    const { cellCount, sdrSize, minThresholdProximal, activationThresholdDistal, inertiaFactor } =
      this.options;
    const driven = this.proximal.cellsWithActiveSegments(input, minThresholdProximal).toArray();
    const support = new Uint16Array(cellCount);
    this.distal.forEach((connections, at) => {
      const { indices, count } = connections.cellsWithActiveSegments(
        distalInputs[at],
        activationThresholdDistal,
      );
      for (let i = 0; i < count; i++) support[indices[i]]++;
    });

    const isChosen = new Uint8Array(cellCount);
    let lacking = sdrSize;
    const choose = (cells: number[]) => {
      for (const cell of cells) isChosen[cell] = 1;
      lacking -= cells.length;
    };
    const chooseBySupport = (cells: number[], least: number) => {
      for (let level = this.distal.length; level >= least && lacking > 0; level--) {
        choose(cells.filter((cell) => support[cell] === level));
      }
    };

    chooseBySupport(driven, 1);
    if (lacking > 0) {
      const previous = this.activeCells.toArray().filter((cell) => !isChosen[cell]);
      previous.sort((a, b) => support[b] - support[a]);
      chooseBySupport(previous.slice(0, Math.floor(previous.length * inertiaFactor)), 0);
    }
    if (lacking > 0) {
      const rest = driven.filter((cell) => !isChosen[cell]);
      const count = Math.min(rest.length, Math.max(lacking, Math.floor((rest.length * lacking) / sdrSize)));
      choose(this.random.shuffle(rest, count).slice(0, count));
    }
    this.activeCells.clear();
    for (let cell = 0; cell < cellCount; cell++) if (isChosen[cell]) this.activeCells.push(cell);
  }
}
