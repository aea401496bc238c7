import { Random } from '../random';
import { SDR } from '../sdr';
import { MAX_SYNAPSES_PER_SEGMENT, NO_LIMIT, type Settings } from './options';
import { NONE, type Segments } from './segments';
import { copyBits } from './storage';

/** Once a synapse of a segment has fallen to 0, all of its synapses below this go. */
const NEGLIGIBLE_PERMANENCE = 0.00001;

// What a cell is to the segment that is learning.
const OUTSIDE = 0;
const IN_CONTEXT = 1;
/** In the context, and already a source of the segment. */
const REACHED = 2;

/** Changes segments so that they recognise a context: the learning cells of an earlier step. */
export class Plasticity {
  random: Random;
  private readonly context: SDR;
  private readonly roles: Uint8Array;
  /** Room to choose among a column's cells or a context's. */
  private readonly candidates: Int32Array;
  /** Segments with a synapse at 0. */
  private readonly worn: number[] = [];
  private readonly maxSynapses: number;
  // Rounded as the permanences are, so that sums land where NuPIC's do.
  private readonly increment: number;
  private readonly decrement: number;

  constructor(
    private readonly segments: Segments,
    private readonly settings: Settings,
  ) {
    this.random = new Random(settings.seed);
    this.context = new SDR(segments.cellCount);
    this.candidates = new Int32Array(segments.cellCount);
    this.roles = new Uint8Array(segments.cellCount);
    const { maxSynapsesPerSegment } = settings;
    this.maxSynapses = maxSynapsesPerSegment === NO_LIMIT ? MAX_SYNAPSES_PER_SEGMENT : maxSynapsesPerSegment;
    this.increment = Math.fround(settings.permanenceIncrement);
    this.decrement = Math.fround(settings.permanenceDecrement);
  }

  setContext(cells: SDR): void {
    const { context, roles } = this;
    for (let i = 0; i < context.count; i++) roles[context.indices[i]] = OUTSIDE;
    copyBits(cells, context);
    for (let i = 0; i < context.count; i++) roles[context.indices[i]] = IN_CONTEXT;
  }

  /** The cell's segment with the most synapses from the context, the newest on a tie, or NONE below `minThreshold`. */
  bestSegmentOn(cell: number): number {
    const { segments, roles } = this;
    let best = NONE;
    let bestActivity = this.settings.minThreshold;
    for (
      let segment = segments.oldestOnCell[cell];
      segment !== NONE;
      segment = segments.nextOnCell[segment]
    ) {
      let activity = 0;
      for (let synapse = segments.firstSynapse[segment]; synapse < segments.synapseEnd[segment]; synapse++) {
        if (roles[segments.sources[synapse]] !== OUTSIDE) activity++;
      }
      if (activity < bestActivity) continue;
      best = segment;
      bestActivity = activity;
    }
    return best;
  }

  /** Strengthens the synapses from the context, weakens the others, and grows more. Follow with `removeWorn`. */
  reinforce(segment: number): void {
    const { segments, roles, increment, decrement } = this;
    const { sources, permanences } = segments;
    const { permanenceMax } = this.settings;
    let active = 0;
    let isWorn = false;
    for (
      let synapse = segments.firstSynapse[segment], end = segments.synapseEnd[segment];
      synapse < end;
      synapse++
    ) {
      const permanence = permanences[synapse];
      if (roles[sources[synapse]] === OUTSIDE) {
        isWorn ||= permanence <= decrement;
        segments.setPermanence(segment, synapse, Math.max(0, permanence - decrement));
      } else {
        roles[sources[synapse]] = REACHED;
        active++;
        segments.setPermanence(segment, synapse, Math.min(permanenceMax, permanence + increment));
      }
    }
    if (isWorn) this.worn.push(segment);
    segments.usage.reinforce(segment);
    this.grow(segment, active);
  }

  /** A cell that is full gets nothing. */
  addSegment(cell: number, isSequence: boolean): void {
    if (this.hasRoom(cell)) this.grow(this.segments.create(cell, isSequence), 0);
  }

  removeWorn(): void {
    const { segments, worn } = this;
    for (let segment = worn.pop(); segment !== undefined; segment = worn.pop()) {
      if (segments.serials[segment] !== NONE) segments.trim(segment, NEGLIGIBLE_PERMANENCE);
    }
  }

  /** A random cell with room, never the start cell unless it is alone. A full column loses its least used segment. */
  cellForNewSegment(column: number): number {
    const { cellsPerColumn } = this.settings;
    const end = (column + 1) * cellsPerColumn;
    const first = end - Math.max(1, cellsPerColumn - 1);
    const { candidates } = this;
    let count = 0;
    for (let cell = first; cell < end; cell++) if (this.hasRoom(cell)) candidates[count++] = cell;
    return count > 0 ? candidates[this.random.below(count)] : this.evictLeastUsed(first, end);
  }

  /** Weakens every segment that has not been reinforced for over `maxAge` steps. */
  decayIdleSegments(): void {
    const { segments } = this;
    const decay = Math.fround(this.settings.globalDecay);
    for (const segment of segments.all()) {
      if (segments.usage.age(segment) <= this.settings.maxAge) continue;
      for (let synapse = segments.firstSynapse[segment]; synapse < segments.synapseEnd[segment]; synapse++) {
        segments.setPermanence(segment, synapse, segments.permanences[synapse] - decay);
      }
      segments.trim(segment, Number.MIN_VALUE);
    }
  }

  private hasRoom(cell: number): boolean {
    const { maxSegmentsPerCell } = this.settings;
    return maxSegmentsPerCell === NO_LIMIT || this.segments.countOnCell[cell] < maxSegmentsPerCell;
  }

  /** Returns the cell that now has room. */
  private evictLeastUsed(firstCell: number, endCell: number): number {
    const { segments } = this;
    const duties = segments.usage.unfadedDutyCycles;
    let least = segments.oldestOnCell[firstCell];
    for (let cell = firstCell; cell < endCell; cell++) {
      for (
        let segment = segments.oldestOnCell[cell];
        segment !== NONE;
        segment = segments.nextOnCell[segment]
      ) {
        if (duties[segment] < duties[least]) least = segment;
      }
    }
    const cell = segments.cells[least];
    segments.destroy(least);
    return cell;
  }

  /** Adds synapses from random cells of the context that the segment lacks, until enough of its synapses are active. */
  private grow(segment: number, activeSynapses: number): void {
    const { segments, context, roles, candidates, settings } = this;
    let count = 0;
    for (let i = 0; i < context.count; i++) {
      const cell = context.indices[i];
      if (roles[cell] === IN_CONTEXT) candidates[count++] = cell;
      else roles[cell] = IN_CONTEXT;
    }
    const wanted = Math.min(count, settings.maxNewSynapseCount - activeSynapses);
    if (wanted <= 0) return;
    while (segments.sizeOf(segment) + wanted > this.maxSynapses) this.removeWeakestInactive(segment);
    segments.reserve(segment, wanted);
    const takesAll = wanted === count;
    for (let i = 0; i < wanted; i++) {
      const pick = takesAll ? i : i + this.random.below(count - i);
      segments.addSynapse(segment, candidates[pick], settings.initialPermanence);
      candidates[pick] = candidates[i];
    }
  }

  /** There always is one, since a segment can hold `maxNewSynapseCount` active synapses. */
  private removeWeakestInactive(segment: number): void {
    const { sources, permanences, firstSynapse, synapseEnd } = this.segments;
    let weakest = NONE;
    for (let synapse = firstSynapse[segment]; synapse < synapseEnd[segment]; synapse++) {
      if (this.roles[sources[synapse]] !== OUTSIDE) continue;
      if (weakest === NONE || permanences[synapse] < permanences[weakest]) weakest = synapse;
    }
    this.segments.removeSynapse(segment, weakest);
  }
}
