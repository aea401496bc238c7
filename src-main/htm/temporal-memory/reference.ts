// The temporal memory written for reading, not for speed. The kernel must agree with it on every step.

import { countColumns } from '../options';
import { Random } from '../random';
import { SDR } from '../sdr';
import {
  PERMANENCE_STEPS,
  resolveOptions,
  type TemporalMemoryOptions,
  type TemporalMemorySettings,
} from './options';

interface Segment {
  cell: number;
  lastUsed: number;
  /** Oldest first. Permanences are in whole steps. */
  synapses: { cell: number; permanence: number }[];
}

/** A segment with at least `minThreshold` active synapses. */
interface Match {
  segment: Segment;
  column: number;
  activeSynapses: number;
  isActive: boolean;
}

const steps = (permanence: number) => Math.round(permanence * PERMANENCE_STEPS);

/** The first of the items with the lowest score. */
const least = <Item>(items: Item[], score: (item: Item) => number) =>
  items.reduce((best, item) => (score(item) < score(best) ? item : best));

export class ReferenceMemory {
  readonly options: TemporalMemorySettings;
  readonly cellCount: number;
  /** By cell, oldest first. */
  readonly segmentsOn: Segment[][];
  readonly segments = new Set<Segment>();
  active = new Set<number>();
  winners: number[] = [];
  correctlyPredicted: number[] = [];
  matches: Match[] = [];
  anomaly = 0;
  readonly dead = new Set<number>();
  private previous = { active: this.active, winners: this.winners };
  private readonly random: Random;
  private learningSteps = 0;

  constructor(options: TemporalMemoryOptions = {}) {
    this.options = resolveOptions(options);
    this.random = new Random(this.options.seed);
    this.cellCount = countColumns(this.options) * this.options.cellsPerColumn;
    this.segmentsOn = Array.from({ length: this.cellCount }, () => []);
  }

  reset(): void {
    this.active = new Set();
    this.winners = [];
    this.correctlyPredicted = [];
    this.matches = [];
    this.anomaly = 0;
  }

  kill(cells: number[]): void {
    for (const cell of cells) {
      this.dead.add(cell);
      this.active.delete(cell);
      for (const segment of this.segmentsOn[cell]) this.destroy(segment);
    }
    this.winners = this.winners.filter((cell) => !this.dead.has(cell));
    this.correctlyPredicted = this.correctlyPredicted.filter((cell) => !this.dead.has(cell));
    this.activateDendrites(false);
  }

  compute(activeColumns: SDR, learn = true, externalActive?: SDR, externalWinners = externalActive): SDR {
    if (this.options.externalPredictiveInputs > 0) {
      // Outside inputs count as further cells of the last step.
      const asCells = (inputs?: SDR) => inputs?.toArray().map((input) => this.cellCount + input) ?? [];
      this.active = new Set([...this.active, ...asCells(externalActive)]);
      this.winners = [...this.winners, ...asCells(externalWinners)];
      const recordsUse = learn && this.learningSteps > 0;
      if (recordsUse) this.learningSteps--;
      this.activateDendrites(recordsUse);
    }
    const columns = activeColumns.toArray();
    const { matches } = this;
    this.previous = { active: this.active, winners: this.winners };
    this.reset();

    if (learn) this.punish(matches.filter((match) => !activeColumns.has(match.column)));
    let bursting = 0;
    for (const column of columns) {
      const own = matches.filter((match) => match.column === column);
      const predicting = own.filter((match) => match.isActive);
      if (predicting.length > 0) {
        this.activatePredictedColumn(predicting, learn);
      } else {
        this.burstColumn(column, own, learn);
        bursting++;
      }
    }
    this.anomaly = columns.length > 0 ? bursting / columns.length : 0;

    this.keepToBudget();
    this.activateDendrites(learn);
    return new SDR(this.cellCount, this.active);
  }

  private activatePredictedColumn(predicting: Match[], learn: boolean): void {
    for (const cell of new Set(predicting.map((match) => match.segment.cell))) {
      this.active.add(cell);
      this.winners.push(cell);
      this.correctlyPredicted.push(cell);
    }
    if (learn) for (const match of predicting) this.reinforce(match);
  }

  private burstColumn(column: number, matches: Match[], learn: boolean): void {
    const size = this.options.cellsPerColumn;
    const cells = Array.from({ length: size }, (_, i) => column * size + i).filter(
      (cell) => !this.dead.has(cell),
    );
    if (cells.length === 0) return;
    for (const cell of cells) this.active.add(cell);
    if (matches.length > 0) {
      const best = least(matches, (match) => -match.activeSynapses);
      this.winners.push(best.segment.cell);
      if (learn) this.reinforce(best);
      return;
    }
    const fewest = Math.min(...cells.map((cell) => this.segmentsOn[cell].length));
    const leastUsed = cells.filter((cell) => this.segmentsOn[cell].length === fewest);
    const winner = leastUsed[this.random.below(leastUsed.length)];
    this.winners.push(winner);
    if (learn && this.previous.winners.length > 0) {
      this.grow(this.createSegment(winner), this.options.maxNewSynapseCount);
    }
  }

  private punish(matches: Match[]): void {
    for (const { segment } of matches) this.adapt(segment, -this.options.predictedSegmentDecrement, 0);
  }

  private reinforce({ segment, activeSynapses }: Match): void {
    this.adapt(segment, this.options.permanenceIncrement, -this.options.permanenceDecrement);
    this.grow(segment, Math.max(0, this.options.maxNewSynapseCount - activeSynapses));
  }

  private adapt(segment: Segment, ifActive: number, ifInactive: number): void {
    for (const synapse of segment.synapses) {
      const change = this.previous.active.has(synapse.cell) ? ifActive : ifInactive;
      synapse.permanence = Math.min(PERMANENCE_STEPS, synapse.permanence + steps(change));
    }
    segment.synapses = segment.synapses.filter((synapse) => synapse.permanence > 0);
    if (segment.synapses.length === 0) this.destroy(segment);
  }

  private grow(segment: Segment, wanted: number): void {
    const { winners } = this.previous;
    const limit = this.options.maxSynapsesPerSegment;
    const candidates = winners.filter((cell) => !segment.synapses.some((synapse) => synapse.cell === cell));
    const overrun = segment.synapses.length + Math.min(wanted, candidates.length) - limit;
    const evicted = segment.synapses
      .filter((synapse) => !winners.includes(synapse.cell))
      .sort((a, b) => a.permanence - b.permanence)
      .slice(0, Math.max(0, overrun));
    segment.synapses = segment.synapses.filter((synapse) => !evicted.includes(synapse));

    const count = Math.min(wanted, candidates.length, limit - segment.synapses.length);
    // Shuffles the winners, only as far as it takes to meet enough candidates.
    for (let i = 0, left = count; left > 0; i++) {
      const other = i + this.random.below(winners.length - i);
      [winners[i], winners[other]] = [winners[other], winners[i]];
      if (!candidates.includes(winners[i])) continue;
      segment.synapses.push({ cell: winners[i], permanence: steps(this.options.initialPermanence) });
      left--;
    }
  }

  private createSegment(cell: number): Segment {
    if (this.segmentsOn[cell].length === this.options.maxSegmentsPerCell) {
      this.destroy(least(this.segmentsOn[cell], (segment) => segment.lastUsed));
    }
    const segment = { cell, lastUsed: this.learningSteps, synapses: [] };
    this.segmentsOn[cell].push(segment);
    this.segments.add(segment);
    return segment;
  }

  private destroy(segment: Segment): void {
    this.segmentsOn[segment.cell] = this.segmentsOn[segment.cell].filter((other) => other !== segment);
    this.segments.delete(segment);
  }

  private keepToBudget(): void {
    while (this.segments.size > (this.options.maxSegments || Infinity)) {
      const { lastUsed } = least([...this.segments], (segment) => segment.lastUsed);
      for (const segment of this.segments) if (segment.lastUsed === lastUsed) this.destroy(segment);
    }
  }

  private activateDendrites(learn: boolean): void {
    const { minThreshold, activationThreshold, connectedPermanence, cellsPerColumn } = this.options;
    const connectedFrom = (connectedPermanence - 1e-5) * PERMANENCE_STEPS;
    this.matches = [];
    for (const segment of this.segments) {
      const active = segment.synapses.filter((synapse) => this.active.has(synapse.cell));
      if (active.length < minThreshold) continue;
      const isActive =
        active.filter((synapse) => synapse.permanence >= connectedFrom).length >= activationThreshold;
      const column = Math.floor(segment.cell / cellsPerColumn);
      this.matches.push({ segment, column, activeSynapses: active.length, isActive });
      if (learn && isActive) segment.lastUsed = this.learningSteps;
    }
    // The sort is stable, so a cell's segments stay in order of age.
    this.matches.sort((a, b) => a.segment.cell - b.segment.cell);
    if (learn) this.learningSteps++;
  }
}
