import { restoring, savedOptions } from '../../common/saved-state';
import { positionOf } from '../../common/statistics';
import { Connections } from '../connections/connections';
import { type SegmentActivity, assertSize } from '../connections/options';
import type { ConnectionsState } from '../connections/state';
import { Random, deriveSeed } from '../random';
import { SDR } from '../sdr';
import { PAIR_DEFAULTS, type PairMemoryOptions, resolveOptions } from './options';

/** An input that is left out is empty. */
export interface PairContext {
  /** Where the feature is. */
  basalInput?: SDR;
  /** Feedback from above, which chooses among the predicted cells. */
  apicalInput?: SDR;
  /** The bits that new synapses may come from. By default, the whole input. */
  basalGrowthCandidates?: SDR;
  apicalGrowthCandidates?: SDR;
}

export interface PairMemoryState {
  options: Required<PairMemoryOptions>;
  random: number[];
  basal: ConnectionsState;
  apical: ConnectionsState;
  activeCells: number[];
  winnerCells: number[];
  correctlyPredictedCells: number[];
  predictedCells: number[];
}

const OWNER = 'pair memory';
const CELL_LISTS = ['activeCells', 'winnerCells', 'correctlyPredictedCells', 'predictedCells'] as const;

/**
 * Learns a feature in a context, such as a touch at a location, and gives each such pair its own cells. It is the
 * input layer of Hawkins, Ahmad and Cui (2017), "A Theory of How Columns in the Neocortex Enable Learning the Structure
 * of the World". Nothing carries over between steps. With the defaults, a pair is predicted on its third showing.
 *
 * @example
 * ```js
 * import { PairMemory, SDR } from 'htm-lab';
 *
 * const bits = (size, first) => new SDR(size, Array.from({ length: 20 }, (_, bit) => first + bit));
 * const [edge, top, side] = [bits(150, 0), bits(2400, 0), bits(2400, 100)];
 * const memory = new PairMemory();
 * for (let step = 0; step < 3; step++) memory.compute(edge, { basalInput: top });
 * console.log(memory.compute(edge, { basalInput: top }, false).count); // 20
 * console.log(memory.compute(edge, { basalInput: side }, false).count); // 320
 * ```
 */
export class PairMemory {
  readonly options: Readonly<Required<PairMemoryOptions>>;
  /** A cell's index is its minicolumn times `cellsPerColumn`, plus its place in the minicolumn. */
  readonly cellCount: number;
  readonly basal: Connections;
  readonly apical: Connections;
  activeCells: SDR;
  /** The cells that stand for the pair: the predicted ones, and one per bursting minicolumn. */
  winnerCells: SDR;
  correctlyPredictedCells: SDR;
  /** The cells that the last step's context predicted, whether or not their minicolumns were active. */
  predictedCells: SDR;
  private random: Random;

  constructor(options: PairMemoryOptions = {}) {
    this.options = resolveOptions(options);
    const { columnCount, cellsPerColumn, connectedPermanence, seed } = this.options;
    const cellCount = (this.cellCount = columnCount * cellsPerColumn);
    const connect = (name: string, inputSize: number) =>
      new Connections({ cellCount, inputSize, connectedPermanence, seed: deriveSeed(seed, name) });
    this.basal = connect('basal', this.options.basalInputSize);
    this.apical = connect('apical', this.options.apicalInputSize);
    this.random = new Random(seed);
    [this.activeCells, this.winnerCells, this.correctlyPredictedCells, this.predictedCells] = CELL_LISTS.map(
      () => new SDR(cellCount),
    );
  }

  /** Takes one step, and returns the active cells. */
  compute(activeColumns: SDR, context: PairContext = {}, learn = true): SDR {
    const { columnCount, basalInputSize, apicalInputSize, cellsPerColumn } = this.options;
    const { activationThreshold, reducedBasalThreshold, minThreshold } = this.options;
    const { basalInput = new SDR(basalInputSize), apicalInput = new SDR(apicalInputSize) } = context;
    const { basalGrowthCandidates = basalInput, apicalGrowthCandidates = apicalInput } = context;
    assertSize('The active columns', activeColumns, columnCount);
    for (const input of [basalInput, basalGrowthCandidates]) assertSize('Basal input', input, basalInputSize);
    for (const input of [apicalInput, apicalGrowthCandidates])
      assertSize('Apical input', input, apicalInputSize);

    const least = Math.min(activationThreshold, minThreshold);
    const reduced = learn ? activationThreshold : reducedBasalThreshold;
    const basal = this.basal.computeActivity(basalInput, Math.min(least, reduced));
    for (const name of CELL_LISTS) this[name].clear();
    if (basal.length > 0) this.predict(basal, apicalInput, reduced);

    const predicted = this.predictedCells.toArray();
    for (const column of activeColumns.toArray()) {
      const [first, end] = [column * cellsPerColumn, (column + 1) * cellsPerColumn];
      const cells = predicted.slice(positionOf(predicted, first), positionOf(predicted, end));
      for (const cell of cells) {
        this.activeCells.push(cell);
        this.winnerCells.push(cell);
        this.correctlyPredictedCells.push(cell);
      }
      if (cells.length > 0) continue;
      for (let cell = first; cell < end; cell++) this.activeCells.push(cell);
      const best = this.bestMatch(basal.filter(({ cell }) => cell >= first && cell < end));
      this.winnerCells.push(best?.cell ?? this.leastUsed(first, end));
    }

    if (learn) {
      const apical = this.apical.computeActivity(apicalInput, least);
      this.train(this.basal, basal, basalInput, basalGrowthCandidates);
      this.train(this.apical, apical, apicalInput, apicalGrowthCandidates);
    }
    return this.activeCells;
  }

  save(): PairMemoryState {
    return {
      options: { ...this.options },
      random: this.random.save(),
      basal: this.basal.save(),
      apical: this.apical.save(),
      activeCells: this.activeCells.toArray(),
      winnerCells: this.winnerCells.toArray(),
      correctlyPredictedCells: this.correctlyPredictedCells.toArray(),
      predictedCells: this.predictedCells.toArray(),
    };
  }

  static restore(state: PairMemoryState): PairMemory {
    const memory = new PairMemory(savedOptions(state, PAIR_DEFAULTS, OWNER));
    memory.random = Random.restore(state.random);
    memory.basal.load(state.basal);
    memory.apical.load(state.apical);
    for (const name of CELL_LISTS) {
      memory[name] = restoring(OWNER, () => new SDR(memory.cellCount, [...state[name]]));
    }
    return memory;
  }

  /** Where feedback supports some of a minicolumn's predicted cells, only those stay predicted. */
  private predict(basal: SegmentActivity[], apicalInput: SDR, reducedThreshold: number): void {
    const { activationThreshold, cellsPerColumn } = this.options;
    const supported = this.apical.cellsWithActiveSegments(apicalInput, activationThreshold);
    const columnOf = (cell: number) => Math.floor(cell / cellsPerColumn);
    const predicting = basal.filter(
      ({ cell, connected }) =>
        connected >= activationThreshold || (connected >= reducedThreshold && supported.has(cell)),
    );
    const favoured = new Set(
      predicting.filter(({ cell }) => supported.has(cell)).map(({ cell }) => columnOf(cell)),
    );
    predicting.forEach(({ cell }, at) => {
      if (cell === predicting[at + 1]?.cell) return;
      if (!favoured.has(columnOf(cell)) || supported.has(cell)) this.predictedCells.push(cell);
    });
  }

  /** The first of the matching segments with the most active synapses. */
  private bestMatch(segments: SegmentActivity[]): SegmentActivity | undefined {
    const matching = segments.filter(({ potential }) => potential >= this.options.minThreshold);
    return matching.sort((a, b) => b.potential - a.potential).at(0);
  }

  private leastUsed(first: number, end: number): number {
    let tied: number[] = [];
    for (let cell = first, fewest = Infinity; cell < end; cell++) {
      const count = this.basal.segmentCountOf(cell);
      if (count < fewest) [fewest, tied] = [count, []];
      if (count === fewest) tied.push(cell);
    }
    return tied[this.random.below(tied.length)];
  }

  /** Each winner trains its active segments, else its best match, else a new one. */
  private train(connections: Connections, activity: SegmentActivity[], input: SDR, candidates: SDR): void {
    const segments: number[] = [];
    let at = 0;
    for (const winner of this.winnerCells.toArray()) {
      while (at < activity.length && activity[at].cell < winner) at++;
      const first = at;
      while (at < activity.length && activity[at].cell === winner) at++;
      const own = activity.slice(first, at);
      const active = own.filter(({ connected }) => connected >= this.options.activationThreshold);
      const best = active.length > 0 ? undefined : this.bestMatch(own);
      for (const { segment } of best ? [best] : active) segments.push(segment);
      if (active.length === 0 && !best && candidates.count > 0)
        segments.push(connections.createSegment(winner));
    }
    connections.trainSegments(segments, input, this.options, candidates);
  }
}
